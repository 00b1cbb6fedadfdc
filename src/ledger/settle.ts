import { type Amount, abs, compare, minorUnit, sum } from './amount.ts';
import { type Debt, type Net, netsOf, paymentsFor, reversed } from './debts.ts';
import { roundDebts } from './rounding.ts';

/** Up to this many balances, the search is exhaustive. It doubles with each one more. */
export const MAX_EXACT = 20;
/** What splitting many IOUs in thirds can leave of a sum that is really zero. */
const NEGLIGIBLE: Amount = 10_000n;
const MAX_TRIPLE_SEARCH = 500;

/**
 * The fewest payments, in whole minor units, that leave every balance of one currency settled.
 *
 * Accounts joined by payments must add up to zero, and n such accounts need n - 1 payments. So the fewest payments
 * come from the most sets that each add up to zero.
 */
export function settle(debts: readonly Debt[], digits: number): Debt[] {
  const step = minorUnit(digits);
  const exact = netsOf(debts);
  if (exact.every(({ amount }) => abs(amount) < step)) return [];
  const shown = roundDebts(debts, () => digits);
  const rounded = clears(shown, debts, step) ? netsOf(shown) : roundNets(exact, step);
  const plan = zeroSumSets(rounded, 0n).flatMap(paymentsFor);
  if (exact.length > MAX_EXACT || exact.every(({ amount }) => amount % step === 0n)) return plan;
  // Rounding everyone together can spoil a set that added up exactly.
  const other = zeroSumSets(exact, NEGLIGIBLE).flatMap((set) => paymentsFor(roundNets(set, step)));
  return other.length < plan.length && clears(other, debts, step) ? other : plan;
}

/** Whether making these payments would leave every balance under one minor unit. */
export const clears = (payments: readonly Debt[], debts: readonly Debt[], step: Amount): boolean =>
  netsOf([...debts, ...payments.map(reversed)]).every(({ amount }) => abs(amount) < step);

/** Rounds each up or down so that they add up to zero, sparing those that are settled already where it can. */
function roundNets(nets: readonly Net[], step: Amount): Net[] {
  const remainder = ({ amount }: Net): Amount => ((amount % step) + step) % step;
  const eagerness = (net: Net): Amount =>
    remainder(net) + (abs(net.amount) >= step ? 0n : net.amount < 0n ? step : -step);
  const stepsShort = -sum(nets.map((net) => net.amount - remainder(net))) / step;
  const inexact = nets
    .filter((net) => remainder(net) > 0n)
    .sort((a, b) => compare(eagerness(b), eagerness(a)) || a.account - b.account);
  const raised = new Set(inexact.slice(0, Number(stepsShort)));
  return nets
    .map((net) => ({ ...net, amount: net.amount - remainder(net) + (raised.has(net) ? step : 0n) }))
    .filter(({ amount }) => amount !== 0n);
}

function zeroSumSets(nets: readonly Net[], tolerance: Amount): Net[][] {
  const left = new Set(nets.toSorted((a, b) => a.account - b.account));
  const byAmount = new Map<Amount, Net[]>();
  for (const net of left) if (!byAmount.get(net.amount)?.push(net)) byAmount.set(net.amount, [net]);
  const sets: Net[][] = [];
  function complete(...part: Net[]): void {
    const last = byAmount
      .get(-sum(part.map(({ amount }) => amount)))
      ?.find((net) => left.has(net) && !part.includes(net));
    if (!last || !part.every((net) => left.has(net))) return;
    sets.push([...part, last]);
    for (const net of [...part, last]) left.delete(net);
  }
  // Two opposite balances are always best paired. Three that cancel nearly always are, so that is only for big groups.
  for (const net of left) complete(net);
  const candidates = [...left].slice(0, MAX_TRIPLE_SEARCH);
  for (const [index, first] of candidates.entries()) {
    for (const second of candidates.slice(index + 1))
      if (left.size > MAX_EXACT && left.has(first)) complete(first, second);
  }
  return [...sets, ...(left.size > MAX_EXACT ? [[...left]] : mostSets([...left], tolerance))];
}

/** Finds the order of the balances whose running total returns to zero most often, over all subsets. */
function mostSets(nets: readonly Net[], tolerance: Amount): Net[][] {
  // The last balance closes the last set wherever the others fall, which halves the search.
  const size = 2 ** Math.max(0, nets.length - 1);
  const cancels = cancelTest(
    nets.slice(0, -1).map(({ amount }) => amount),
    tolerance,
  );
  const most = new Uint8Array(size);
  for (let subset = 1; subset < size; subset++) {
    let best = 0;
    for (let rest = subset; rest !== 0; rest &= rest - 1)
      best = Math.max(best, most[subset ^ (rest & -rest)] as number);
    most[subset] = cancels(subset) ? best + 1 : best;
  }

  const sets: Net[][] = [nets.slice(-1)];
  for (let subset = size - 1; subset !== 0; ) {
    const closes = cancels(subset);
    if (closes) sets.push([]);
    const goal = (most[subset] as number) - Number(closes);
    const index = nets.findIndex((_, bit) => (subset >> bit) & 1 && most[subset ^ (1 << bit)] === goal);
    sets.at(-1)?.push(nets[index] as Net);
    subset ^= 1 << index;
  }
  return sets;
}

/** Floats rule out nearly every subset quickly. Whatever they let through is added up exactly. */
function cancelTest(amounts: readonly Amount[], tolerance: Amount): (subset: number) => boolean {
  const sumsOf = (some: readonly Amount[]): Amount[] =>
    some.reduce((sums, amount) => sums.concat(sums.map((each) => each + amount)), [0n]);
  const [low, high] = [sumsOf(amounts.slice(0, 10)), sumsOf(amounts.slice(10))];
  const [roughLow, roughHigh] = [Float64Array.from(low, Number), Float64Array.from(high, Number)];
  const margin = Number(tolerance) + Number(sum(amounts.map(abs))) * 2 ** -50;
  return (subset) =>
    Math.abs((roughLow[subset & 1023] as number) + (roughHigh[subset >> 10] as number)) <= margin &&
    abs((low[subset & 1023] as Amount) + (high[subset >> 10] as Amount)) <= tolerance;
}

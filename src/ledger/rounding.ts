import { type Amount, abs, divideRounded, minorUnit } from './amount.ts';
import type { Debt } from './debts.ts';
import { add } from './pair.ts';
import type { AccountId } from './shares.ts';

interface Rounded {
  readonly debt: Debt;
  shown: Amount;
}

/**
 * Rounds debts to what can be paid. Each debt, and each account's total, ends up less than one minor unit from its
 * exact value, so the lines of a statement add up to its total however many there are. Anything smaller is settled.
 */
export function roundDebts(debts: readonly Debt[], digitsOf: (currency: string) => number): Debt[] {
  return [...new Set(debts.map(({ currency }) => currency))].flatMap((currency) => {
    const step = minorUnit(digitsOf(currency));
    const payable = debts.filter((debt) => debt.currency === currency && debt.amount >= step);
    return roundTogether(payable, step);
  });
}

function roundTogether(debts: readonly Debt[], step: Amount): Debt[] {
  const rounded: Rounded[] = debts.map((debt) => ({ debt, shown: divideRounded(debt.amount, step) * step }));
  const excess = new Map<AccountId, Amount>();
  const touching = new Map<AccountId, Rounded[]>();
  for (const line of rounded) {
    add(excess, line.debt.to, line.shown - line.debt.amount);
    add(excess, line.debt.from, line.debt.amount - line.shown);
    for (const account of [line.debt.from, line.debt.to])
      touching.set(account, [...(touching.get(account) ?? []), line]);
  }
  const excessOf = (account: AccountId): Amount => excess.get(account) ?? 0n;

  /** Rounds a chain of debts the other way, which hands one step of the account's error to one that errs oppositely. */
  function passOn(source: AccountId): void {
    const shift = excessOf(source) > 0n ? -step : step;
    const paths = new Map<AccountId, [Rounded, Amount][]>([[source, []]]);
    for (const [account, path] of paths) {
      if (excessOf(account) * shift > 0n) {
        for (const [line, change] of path) line.shown += change;
        add(excess, source, shift);
        add(excess, account, -shift);
        return;
      }
      for (const line of touching.get(account) ?? []) {
        const [other, change] = line.debt.to === account ? [line.debt.from, shift] : [line.debt.to, -shift];
        const staysClose = abs(line.shown + change - line.debt.amount) < step;
        if (staysClose && !paths.has(other)) paths.set(other, [...path, [line, change]]);
      }
    }
    throw new Error('Rounding errors must cancel within a connected set of debts');
  }

  for (const account of excess.keys()) while (abs(excessOf(account)) >= step) passOn(account);
  return rounded.map(({ debt, shown }) => ({ ...debt, amount: shown }));
}

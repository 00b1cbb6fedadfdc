import { type Amount, fromDecimal, toDecimal } from '../ledger/amount.ts';
import type { Flow } from '../ledger/flow.ts';
import { add, type Balances, inForceOrder, type Pair, pairOf, type Rate } from '../ledger/pair.ts';
import { pairName } from './keys.ts';

/** What a group's sheet says of one pair: all that today's balance needs, however long its history. */
export interface PairSheet {
  readonly pair: Pair;
  /** The sum of its one-off IOUs, of whatever date. */
  readonly totals: Balances;
  readonly series: Flow[];
  rates: Rate[];
  /** Moves on whenever the pair changes in any way but by gaining a one-off IOU. */
  revision: string;
}

/** Redis counts in 64 bits, which is only 9 million of a currency, so a total is kept in limbs. */
const LIMB = 10n ** 9n;

const totalField = (pair: Pair, currency: string, limb: number): string =>
  `${pairName(pair)} total ${currency} ${limb}`;

/** The increments that add `amount` to a pair's total. Nothing is carried until the total is read. */
export function totalIncrements(pair: Pair, currency: string, amount: Amount): [field: string, by: bigint][] {
  const increments: [string, bigint][] = [];
  for (let rest = amount, limb = 0; rest !== 0n; rest /= LIMB, limb++) {
    if (rest % LIMB !== 0n) increments.push([totalField(pair, currency, limb), rest % LIMB]);
  }
  return increments;
}

export const revisionField = (pair: Pair): string => `${pairName(pair)} revision`;

/** Every field whose change could move a pair's balance in one currency. */
export const balanceFields = (pair: Pair, currency: string): string[] => [
  revisionField(pair),
  ...[0, 1, 2].map((limb) => totalField(pair, currency, limb)),
];

export const seriesField = (flow: Flow): [field: string, value: string] => [
  `${pairName(pairOf(flow.from, flow.to))} series ${flow.entry} ${flow.from}`,
  JSON.stringify({ ...flow, amount: toDecimal(flow.amount), lastAmount: toDecimal(flow.lastAmount) }),
];

export const rateField = (pair: Pair, { entry, when, rate }: Rate): [field: string, value: string] => [
  `${pairName(pair)} rate ${entry}`,
  JSON.stringify({ entry, when, rate: toDecimal(rate) }),
];

export function parseSheet(fields: ReadonlyMap<string, string>): Map<string, PairSheet> {
  const sheets = new Map<string, PairSheet>();
  for (const [field, value] of fields) {
    const [name = '', kind, currency = '', limb = '0'] = field.split(' ');
    const sheet = sheets.get(name) ?? emptySheet(name);
    sheets.set(name, sheet);
    if (kind === 'total') {
      add(sheet.totals, currency, BigInt(value) * LIMB ** BigInt(limb));
    } else if (kind === 'revision') {
      sheet.revision = value;
    } else if (kind === 'series') {
      const stored = JSON.parse(value);
      sheet.series.push({ ...stored, amount: fromDecimal(stored.amount), lastAmount: fromDecimal(stored.lastAmount) });
    } else if (kind === 'rate') {
      const stored = JSON.parse(value);
      sheet.rates = inForceOrder([...sheet.rates, { ...stored, rate: fromDecimal(stored.rate) }]);
    }
  }
  return sheets;
}

function emptySheet(name: string): PairSheet {
  const [first, second] = name.split(':');
  return { pair: [Number(first), Number(second)], totals: new Map(), series: [], rates: [], revision: '0' };
}

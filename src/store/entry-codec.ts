import { fromDecimal, toDecimal } from '../ledger/amount.ts';
import type { Entry, EntryNumber, Iou, RateChange, Terms } from '../ledger/entry.ts';
import type { AccountId, Share } from '../ledger/shares.ts';

type StoredShare = [account: AccountId, weight: string];

interface StoredIou extends Omit<Iou, 'number' | 'terms'>, Pick<Terms, 'currency' | 'schedule'> {
  amount: string;
  debtors: StoredShare[];
  creditors: StoredShare[];
}

interface StoredRateChange extends Omit<RateChange, 'number' | 'rate'> {
  rate: string;
}

/** With no optional field left out. */
type Whole<Shape> = { [Field in keyof Required<Shape>]: Shape[Field] };

const encodeShare = ({ account, weight }: Share): StoredShare => [account, String(weight)];
const decodeShare = ([account, weight]: StoredShare): Share => ({ account, weight: BigInt(weight) });

/** Amounts and weights go in strings, so that no reader of the JSON takes them for floats. */
export function encodeEntry(entry: Entry): string {
  if (entry.kind === 'rate') {
    const { number: _, ...change } = entry;
    return JSON.stringify({ ...change, rate: toDecimal(entry.rate) } satisfies StoredRateChange);
  }
  // Each field is spelt out, here and below: spreading them takes several times as long.
  const { terms } = entry;
  return JSON.stringify({
    kind: entry.kind,
    by: entry.by,
    signed: entry.signed,
    at: entry.at,
    batch: entry.batch,
    import: entry.import,
    group: entry.group,
    typed: entry.typed,
    window: entry.window,
    origin: entry.origin,
    replaces: entry.replaces,
    effective: entry.effective,
    amount: toDecimal(terms.amount),
    currency: terms.currency,
    debtors: terms.debtors.map(encodeShare),
    creditors: terms.creditors.map(encodeShare),
    schedule: terms.schedule,
  } satisfies Whole<StoredIou>);
}

export function decodeEntry(number: EntryNumber, json: string): Entry {
  const stored: StoredIou | StoredRateChange = JSON.parse(json);
  if (stored.kind === 'rate') return { ...stored, number, rate: fromDecimal(stored.rate) };
  return {
    kind: stored.kind,
    number,
    by: stored.by,
    signed: stored.signed,
    at: stored.at,
    batch: stored.batch,
    import: stored.import,
    group: stored.group,
    typed: stored.typed,
    window: stored.window,
    origin: stored.origin,
    replaces: stored.replaces,
    effective: stored.effective,
    terms: {
      amount: fromDecimal(stored.amount),
      currency: stored.currency,
      debtors: stored.debtors.map(decodeShare),
      creditors: stored.creditors.map(decodeShare),
      schedule: stored.schedule,
    },
  } satisfies Whole<Iou>;
}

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

const encodeShare = ({ account, weight }: Share): StoredShare => [account, String(weight)];
const decodeShare = ([account, weight]: StoredShare): Share => ({ account, weight: BigInt(weight) });

/** Amounts and weights go in strings, so that no reader of the JSON takes them for floats. */
export function encodeEntry({ number: _, ...entry }: Entry): string {
  if (entry.kind === 'rate')
    return JSON.stringify({ ...entry, rate: toDecimal(entry.rate) } satisfies StoredRateChange);
  const { terms, ...rest } = entry;
  return JSON.stringify({
    ...rest,
    ...terms,
    amount: toDecimal(terms.amount),
    debtors: terms.debtors.map(encodeShare),
    creditors: terms.creditors.map(encodeShare),
  } satisfies StoredIou);
}

export function decodeEntry(number: EntryNumber, json: string): Entry {
  const stored: StoredIou | StoredRateChange = JSON.parse(json);
  if (stored.kind === 'rate') return { ...stored, number, rate: fromDecimal(stored.rate) };
  const { amount, currency, debtors, creditors, schedule, ...rest } = stored;
  const terms: Terms = {
    amount: fromDecimal(amount),
    currency,
    debtors: debtors.map(decodeShare),
    creditors: creditors.map(decodeShare),
    schedule,
  };
  return { ...rest, number, terms };
}

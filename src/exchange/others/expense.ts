import { type Amount, abs, sum, toDecimal, UNIT } from '../../ledger/amount.ts';
import type { Iou } from '../../ledger/entry.ts';
import { MAX_REASON_LENGTH } from '../../ledger/entry.ts';
import { begin } from '../../ledger/lineage.ts';
import type { AccountId, Share } from '../../ledger/shares.ts';
import type { Book } from '../book.ts';
import type { CurrencyResolver } from '../currencies.ts';
import { type Day, midnightsIn } from '../dates.ts';
import { rowFingerprinter } from '../fingerprint.ts';
import { atomCounter, requireAtMost } from '../limits.ts';
import { checkAmount } from '../numbers.ts';
import { mapPaced } from '../pace.ts';
import { reduced, writeSide } from '../sides.ts';
import { type Contents, type Source, within } from '../source.ts';
import { tidy } from '../text.ts';

/** Who shared in an amount and who paid it. Weights are positive, and scaled as amounts are. */
export interface Split {
  /** Negative for a refund. */
  readonly amount: Amount;
  readonly sharers: readonly Share[];
  readonly payers: readonly Share[];
}

/** One row of another tool's file. */
export interface Expense extends Split {
  readonly place: string;
  readonly day: Day;
  readonly reason: string;
  readonly currency: string;
  readonly payment: boolean;
}

export interface Expenses extends Pick<Book, 'title' | 'people'> {
  readonly tool: string;
  readonly purse: CurrencyResolver;
  readonly expenses: readonly Expense[];
  /** A later export may give the same row other weights, so it is not to be known by them. */
  readonly weightsDrift?: boolean;
}

export const alone = (account: AccountId): Share[] => [{ account, weight: UNIT }];

/** The split that leaves each person with their net. With one payer it keeps the cost, of which they owe their share. */
export function splitOfNets(nets: ReadonlyMap<AccountId, Amount>, cost: Amount): Split {
  const sign = cost < 0n ? -1n : 1n;
  const side = (direction: bigint): Share[] =>
    [...nets].map(([account, net]) => ({ account, weight: net * direction })).filter(({ weight }) => weight > 0n);
  const [payers, sharers] = [side(sign), side(-sign)];
  const [payer] = payers;
  if (!payer) return { amount: 0n, sharers: alone(0), payers: alone(0) };
  const ownShare = abs(cost) - payer.weight;
  if (payers.length > 1 || ownShare <= 0n)
    return { amount: sign * sum(payers.map(({ weight }) => weight)), sharers, payers };
  const everyone = [...sharers, { account: payer.account, weight: ownShare }].sort((a, b) => a.account - b.account);
  return { amount: cost, sharers: everyone, payers };
}

export async function contentsOf(file: Expenses, source: Source): Promise<Contents> {
  const { title, people, tool, purse, expenses } = file;
  const names = people.map(({ name }) => name);
  const [midnightOf, countAtoms] = [midnightsIn(source.zone), atomCounter()];

  function iouOf({ day, reason, currency, amount, sharers, payers, payment }: Expense, number: number): Iou {
    requireAtMost(reason.length, MAX_REASON_LENGTH, 'characters in the description', 'Shorten it.');
    const [debtors, creditors] = amount < 0n ? [payers, sharers] : [sharers, payers];
    const terms = {
      amount: abs(checkAmount(amount)),
      currency,
      debtors: reduced(debtors),
      creditors: reduced(creditors),
      schedule: { start: midnightOf(day), zone: source.zone },
    };
    countAtoms(terms);
    const typed = {
      amount: toDecimal(amount),
      from: writeSide(sharers, names, UNIT),
      to: writeSide(payers, names, UNIT),
      reason: tidy(reason),
      ...(payment && { payment }),
    };
    return { kind: 'iou', number, by: 0, at: source.now, group: 0, terms, typed };
  }

  const inAnyOrder = (shares: readonly Share[]): string =>
    shares
      .map(({ account, weight }) => `${names[account]} ${file.weightsDrift ? '' : weight}`)
      .sort()
      .join();

  const fingerprint = rowFingerprinter();
  const fingerprints: string[] = [];
  const lineages = await mapPaced(expenses, source.breathe, (expense, index) => {
    const iou = within(expense.place, () => iouOf(expense, index + 1));
    const { amount, currency, debtors, creditors } = iou.terms;
    // A row of zeros names nobody, and is put down to whoever comes first.
    const sides = amount === 0n ? [] : [debtors, creditors].map(inAnyOrder);
    fingerprints.push(fingerprint([expense.day, expense.reason, currency, amount, ...sides]));
    return begin(iou);
  });
  return { book: { title, people, authors: [tool], currencies: purse.currencies, lineages, limits: [] }, fingerprints };
}

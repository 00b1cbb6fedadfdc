import { type Amount, divideRounded, minorUnit, sum, toDecimal } from '../ledger/amount.ts';
import { type Debt, offset } from '../ledger/debts.ts';
import type { RateChange, Terms, Typed } from '../ledger/entry.ts';
import { atomsOf } from '../ledger/flow.ts';
import { roundDebts } from '../ledger/rounding.ts';
import type { Period, Schedule } from '../ledger/schedule.ts';
import type { Atom } from '../ledger/shares.ts';
import { whoOwesWhom } from './debts.ts';
import { day, excerpt, isToday, money, nameOf, paragraph, type Reader } from './format.ts';

export interface IouText {
  readonly terms: Terms;
  readonly typed: Pick<Typed, 'reason' | 'payment'>;
}

export interface Framing {
  /** Which atoms to tell of, if not all. */
  readonly shows?: (atom: Pick<Atom, 'from' | 'to'>) => boolean;
  /** Leave out the date of a one-off IOU, since it is shown beside. */
  readonly undated?: boolean;
}

/** "Bob and Carol each owe you $20.00 for dinner ($60.00 in total) on Mar 5". */
export function describeIou(
  reader: Reader,
  { terms, typed }: IouText,
  { shows = () => true, undated }: Framing = {},
): string {
  const { currency, schedule } = terms;
  const exact = offset(atomsOf(terms).map((atom) => ({ ...atom, currency })));
  const debts = asShown(reader, exact, currency).filter(shows);
  const whole = exact.every(shows);
  const shared = whole && (debts.length > 1 || sum(exact.map(({ amount }) => amount)) !== terms.amount);
  return paragraph(
    debts.length > 0 ? whoOwesWhom(reader, debts, typed.payment) : 'nobody owes anything',
    typed.reason !== '' && `for ${excerpt(typed.reason)}`,
    shared && `(${money(reader, terms.amount, currency)} in total)`,
    timing(reader, schedule, undated),
  );
}

/** One debt is simply rounded, so that half a cent is not called nothing. */
function asShown(reader: Reader, debts: readonly Debt[], currency: string): Debt[] {
  const { digits } = reader.currency(currency);
  const step: Amount = minorUnit(digits);
  if (debts.length > 1) return roundDebts(debts, () => digits);
  return debts.map((debt) => ({ ...debt, amount: divideRounded(debt.amount, step) * step }));
}

function timing(reader: Reader, { start, zone, every, until }: Schedule, undated = false): string {
  if (!every) return undated || isToday(reader, start, zone) ? '' : `on ${day(reader, start, zone)}`;
  return paragraph(
    `every ${periodOf(every)}`,
    `from ${isToday(reader, start, zone) ? 'today' : day(reader, start, zone)}`,
    until !== undefined && `until ${day(reader, until, zone)}`,
  );
}

function periodOf({ count, unit }: Period): string {
  const [size, larger] = unit === 'day' ? [7, 'week'] : [12, 'year'];
  const [many, noun] = count % size === 0 ? [count / size, larger] : [count, unit];
  return many === 1 ? noun : `${many} ${noun}s`;
}

export const percentage = (rate: Amount): string => `${toDecimal(rate * 100n, 4)}%`;

export function describeRate(reader: Reader, { accounts, rate, when }: RateChange): string {
  const [first, second] = accounts.map((account) => nameOf(reader, account));
  return `interest between ${first} and ${second} is ${percentage(rate)} a year from ${day(reader, when)}`;
}

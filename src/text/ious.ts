import { type Amount, divideRounded, minorUnit, sum, toDecimal } from '../ledger/amount.ts';
import { type Debt, offset } from '../ledger/debts.ts';
import type { RateChange, Terms, Typed } from '../ledger/entry.ts';
import { atomsOf } from '../ledger/flow.ts';
import { roundDebts } from '../ledger/rounding.ts';
import type { Period, Schedule } from '../ledger/schedule.ts';
import type { Atom, Share } from '../ledger/shares.ts';
import { names, whoOwesWhom } from './debts.ts';
import { day, excerpt, isToday, money, nameOf, paragraph, type Reader } from './format.ts';
import { listOf, t } from './message.ts';

/** Ends the reason of a payment that stands for a debt which was let off. */
export const FORGIVEN = '(forgiven)';

export interface IouText {
  readonly terms: Terms;
  readonly typed: Pick<Typed, 'reason' | 'payment'>;
}

export interface Framing {
  /** Which atoms to tell of, if not all. */
  readonly shows?: (atom: Pick<Atom, 'from' | 'to'>) => boolean;
  /** Leave out the date of a one-off IOU, since it is shown beside. */
  readonly undated?: boolean;
  /** Give the total even where only some atoms are told of. */
  readonly withTotal?: boolean;
  /** If the sharers are exactly these, give their number in place of their names. */
  readonly everyone?: readonly string[];
}

/** "Bob and Carol each owe you $20.00 for dinner ($60.00 in total) on Mar 5". */
export function describeIou(
  reader: Reader,
  { terms, typed }: IouText,
  { shows = () => true, undated, withTotal, everyone }: Framing = {},
): string {
  const { currency, schedule } = terms;
  const exact = offset(atomsOf(terms).map((atom) => ({ ...atom, currency })));
  const debts = asShown(reader, exact, currency).filter(shows);
  const whole = exact.every(shows);
  const isExpense =
    !typed.payment &&
    terms.debtors.length > 1 &&
    terms.creditors.every(({ account }) => terms.debtors.some((each) => each.account === account));
  if (reader.isRoom && whole && isExpense && !withTotal)
    return describeExpense(reader, { terms, typed }, timing(reader, schedule, undated), everyone);
  const shared = (whole || withTotal) && (debts.length > 1 || sum(exact.map(({ amount }) => amount)) !== terms.amount);
  const [forgiven] = typed.payment && typed.reason.endsWith(FORGIVEN) && debts.length === 1 ? debts : [];
  const reason = forgiven ? typed.reason.slice(0, -FORGIVEN.length).trim() : typed.reason;
  return paragraph(
    forgiven
      ? t('iou.forgiven', {
          creditor: nameOf(reader, forgiven.from),
          debtor: nameOf(reader, forgiven.to),
          sum: money(reader, forgiven.amount, currency),
        })
      : debts.length > 0
        ? whoOwesWhom(reader, debts, typed.payment)
        : 'nobody owes anything',
    reason !== '' && `for ${excerpt(reason)}`,
    shared && `(${money(reader, terms.amount, currency)} in total)`,
    timing(reader, schedule, undated),
  );
}

const MAX_SHARES_SHOWN = 8;

/** Returns each one's part of one side: "Alice $8.75 and Bob $11.25". */
function partsOf(reader: Reader, { amount, currency }: Terms, shares: readonly Share[]): string[] {
  const whole = sum(shares.map(({ weight }) => weight));
  const parts = shares.map(
    ({ account, weight }) =>
      `${nameOf(reader, account)} ${money(reader, divideRounded(amount * weight, whole), currency)}`,
  );
  return parts.length > MAX_SHARES_SHOWN
    ? [...parts.slice(0, MAX_SHARES_SHOWN - 1), t('iou.others', { count: parts.length - MAX_SHARES_SHOWN + 1 })]
    : parts;
}

const isEven = (shares: readonly Share[]): boolean => shares.every(({ weight }) => weight === shares[0]?.weight);
const accountsIn = (shares: readonly Share[]): number[] => shares.map(({ account }) => account);

/** "Alice paid $60.00 for dinner, shared by Alice, Bob and Carol ($20.00 each)". */
function describeExpense(
  reader: Reader,
  { terms, typed }: IouText,
  when: string,
  everyone: readonly string[] = [],
): string {
  const { amount, currency, debtors, creditors } = terms;
  const isAll =
    debtors.length > 2 &&
    debtors.length === everyone.length &&
    debtors.every(({ account }) => everyone.includes(reader.labelOf(account)));
  return t('iou.expense', {
    payers: names(reader, accountsIn(creditors)),
    sum: money(reader, amount, currency),
    paid: creditors.length > 1 && partsOf(reader, terms, creditors),
    reason: excerpt(typed.reason),
    when,
    sharers: isAll ? t('iou.all', { count: debtors.length }) : names(reader, accountsIn(debtors)),
    each: isEven(debtors) && money(reader, divideRounded(amount, BigInt(debtors.length)), currency),
    parts: !isEven(debtors) && partsOf(reader, terms, debtors),
  });
}

/** Returns what an edit changed, as it was before: "Before: $100.00, paid by Alice." */
export function describeChange(reader: Reader, before: IouText, after: IouText): string {
  const [old, next] = [before.terms, after.terms];
  const key = (shares: readonly Share[]): string =>
    String(shares.map(({ account, weight }) => `${account} ${weight}`).sort());
  const side = (shares: readonly Share[]): string =>
    isEven(shares) ? names(reader, accountsIn(shares)) : listOf(partsOf(reader, old, shares));
  const [isOtherPayer, isOtherSharer] = [
    key(old.creditors) !== key(next.creditors),
    key(old.debtors) !== key(next.debtors),
  ];
  const isDirect =
    old.debtors.length === 1 &&
    old.creditors.length === 1 &&
    (isOtherPayer || isOtherSharer || before.typed.payment !== after.typed.payment);
  const when = ({ schedule }: Terms): string => timing(reader, schedule) || t('iou.today');
  const changes = [
    isDirect && describeIou(reader, { terms: old, typed: { ...before.typed, reason: '' } }, { undated: true }),
    !isDirect &&
      (old.amount !== next.amount || old.currency !== next.currency) &&
      money(reader, old.amount, old.currency),
    !isDirect && isOtherPayer && t('iou.wasPaidBy', { names: side(old.creditors) }),
    !isDirect && isOtherSharer && t('iou.wasSharedBy', { names: side(old.debtors) }),
    before.typed.reason !== after.typed.reason && t('iou.wasFor', { reason: excerpt(before.typed.reason) }),
    when(old) !== when(next) && when(old),
  ].filter(Boolean);
  return changes.length > 0 ? t('iou.before', { changes: changes.join(', ') }) : '';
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

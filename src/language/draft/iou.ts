import { toAmount } from '../../ledger/amount.ts';
import { combine, worth } from '../arithmetic.ts';
import { type Branch, unclear } from '../branch.ts';
import type { DraftIntent, IouIntent } from '../intent.ts';
import { peopleOf, type Stake, without } from '../people.ts';
import type { Draft, Extra, Field } from './draft.ts';
import type { Patch } from './patch.ts';
import { splitOf } from './split.ts';

/** Returns the amount with its tips and discounts. Each fraction is of the amount before any of them. */
export function withExtras(amount: string, extras: readonly Extra[] = []): string {
  return extras.reduce(
    (sum, { figure, isFraction, isDeducted }) =>
      combine(sum, isDeducted ? '-' : '+', isFraction ? combine(amount, '*', figure) : figure),
    amount,
  );
}

/** Turns a draft into the IOU that `owe` is called with, or says which field it still lacks. */
export function toIou(draft: Draft, branch: Branch): IouIntent | DraftIntent {
  const { kind, group, payers, sharers, per, extras = [], reason = '', when, every, until } = draft;
  const lacking = (missing: Field): DraftIntent => ({ kind: 'draft', draft, missing });
  if (!payers) return lacking('payers');
  if (draft.amount === undefined) return lacking(sharers || kind === 'expense' ? 'amount' : 'sharers');
  const heads = per === 'payer' ? payers.length : per === 'sharer' ? sharers?.length : 1;
  if (heads === undefined) return lacking('sharers');

  const currencies = new Set([draft, ...extras].flatMap(({ currency }) => currency ?? []));
  if (currencies.size > 1) unclear('unclear.mixedCurrencies');
  const amount = withExtras(combine(draft.amount, '*', String(heads)), extras);
  if (toAmount(worth(amount)) <= 0n) unclear('unclear.zeroAmount');
  const split = splitOf(draft, amount, branch);
  if (!split) return lacking('sharers');
  if (peopleOf(payers, split.stakes).length < 2) unclear('unclear.nobodyElse');
  if ([...payers, ...split.stakes].some(({ weight }) => worth(weight).lte(0))) unclear('unclear.zeroShare');
  if (!draft.replaces && sideKey(payers) === sideKey(split.stakes)) unclear('unclear.nobodyElse');
  if (until !== undefined && !every) unclear('unclear.doesNotRepeat');

  const [debtors, creditors] = kind === 'income' ? [payers, split.stakes] : [split.stakes, payers];
  return {
    kind: 'iou',
    group,
    amount,
    currency: [...currencies][0] ?? draft.usualCurrency,
    isUsualCurrency: currencies.size === 0 || undefined,
    coined: draft.coined,
    debtors,
    creditors,
    reason,
    when,
    every,
    until,
    payment: kind === 'payment' || undefined,
    inProportion: split.inProportion,
    recalled: draft.recalled,
    isEveryone: (draft.isEveryone && !draft.portions) || undefined,
    replaces: draft.replaces,
  };
}

/** Turns an IOU back into a draft, so that it can be patched. */
export function toDraft(intent: IouIntent | DraftIntent): Draft {
  if (intent.kind === 'draft') return intent.draft;
  const { group, amount, currency, coined, debtors, creditors, reason, when, every, until, isEveryone, replaces } =
    intent;
  const isShared = debtors.length > 1 || without(peopleOf(creditors), peopleOf(debtors)).length < creditors.length;
  return {
    kind: intent.payment ? 'payment' : isShared ? 'expense' : 'debt',
    group,
    usualCurrency: currency,
    currency: intent.isUsualCurrency ? undefined : currency,
    coined,
    amount,
    payers: creditors,
    sharers: debtors,
    reason,
    when,
    every,
    until,
    isEveryone,
    replaces,
  };
}

/** Each person's part of one side, written so that equal parts compare equal. */
function sideKey(stakes: readonly Stake[]): string {
  const weights = stakes.map(({ weight }) => worth(weight));
  const whole = weights.reduce((sum, weight) => sum.add(weight));
  return String(stakes.map(({ who }, index) => `${who.account} ${weights[index]?.div(whole).toFraction()}`).sort());
}

const amountKey = ({ amount }: IouIntent): string => String(toAmount(worth(amount)));

/** Returns what an IOU would do to the ledger. Two that differ only in wording have the same key. */
export function effectKey(iou: IouIntent): string {
  const { currency, debtors, creditors, when, every, until, replaces } = iou;
  return JSON.stringify([amountKey(iou), currency, sideKey(debtors), sideKey(creditors), when, every, until, replaces]);
}

/** Returns the patch that turns one IOU into another. `today` stands for the date of one that gives none. */
export function diff(before: IouIntent, after: IouIntent, today: string): Patch {
  const changed = (key: (iou: IouIntent) => unknown): boolean =>
    JSON.stringify(key(before)) !== JSON.stringify(key(after));
  return {
    ...(changed(({ payment }) => payment) && { kind: toDraft(after).kind }),
    ...(changed(amountKey) && { amount: after.amount }),
    ...(changed(({ currency }) => currency) && { currency: after.currency, coined: after.coined }),
    ...(changed(({ creditors }) => sideKey(creditors)) && { payers: after.creditors }),
    ...(changed(({ debtors }) => sideKey(debtors)) && { sharers: after.debtors }),
    ...(changed(({ reason }) => reason) && { reason: after.reason }),
    ...(changed(({ when }) => when) && { when: after.when ?? today }),
    ...(changed(({ every, until }) => [every, until]) && { once: true, every: after.every, until: after.until }),
  };
}

import { loadShownDebts } from '../../commands/services/settlement.ts';
import { worth } from '../../language/arithmetic.ts';
import { UNSURE } from '../../language/branch.ts';
import type { Choice, Intent, IouIntent } from '../../language/intent.ts';
import { intentsIn } from '../../language/intent-traits.ts';
import { equally, peopleOf, type Stake, samePeople } from '../../language/people.ts';
import { bestMatches } from '../../language/pointer.ts';
import { abs, minorUnit, toAmount, toDecimal } from '../../ledger/amount.ts';
import { isMoney } from '../../ledger/currency.ts';
import type { Debt } from '../../ledger/debts.ts';
import { atomsOf, dueRange } from '../../ledger/flow.ts';
import { isIou, standingOf, versionIn } from '../../ledger/lineage.ts';
import { dueAt } from '../../ledger/schedule.ts';
import { wordsIn } from '../../ledger/words.ts';
import type { Group } from '../../store/records.ts';
import { message, t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';
import { loadPeople } from './recorded.ts';

// A line whose words are plain may still have to be asked about, because of what the ledger holds.

async function idsOf(turn: Turn, stakes: readonly Stake[], group: string): Promise<number[]> {
  const known = peopleOf(stakes).filter(({ kind }) => kind === 'member' || kind === 'speaker');
  return (await Promise.all(known.map((who) => turn.account(who, group)))).map(({ id }) => id);
}

/** "Bob still owes me 20" may be the balance, or what it should now be, rather than a new IOU. */
export async function checkIsNews(turn: Turn, choice: Choice): Promise<Choice> {
  const intents = choice.options[0]?.intents ?? [];
  for (const intent of intents) {
    if (intent.kind !== 'iou' || !intent.recalled || intent.replaces) continue;
    const [debtors, creditors, group] = await Promise.all([
      idsOf(turn, intent.debtors, intent.group),
      idsOf(turn, intent.creditors, intent.group),
      turn.context.find.group(intent.group),
    ]);
    const owed = (await loadShownDebts(turn.context, group)).filter(
      ({ from, to }) => debtors.includes(from) && creditors.includes(to),
    );
    const balance = await turn.formatter.balanceBetween(owed);
    if (balance === '') continue;
    const [debt, ...more] = owed.filter(({ currency }) => currency === intent.currency);
    const gap = debt && more.length === 0 && intents.length === 1 ? debt.amount - toAmount(worth(intent.amount)) : 0n;
    if (intent.reason !== '' || abs(gap) < minorUnit(2)) return { ...choice, doubt: message('ask.onTop', { balance }) };
    const adjustment: IouIntent = {
      ...intent,
      ...(gap > 0n && { debtors: intent.creditors, creditors: intent.debtors, payment: true }),
      amount: toDecimal(abs(gap)),
      reason: t('iou.adjustment'),
    };
    return { ...choice, options: [{ intents: [adjustment] }, { intents }], doubt: message('ask.adjust', { balance }) };
  }
  return choice;
}

/** Someone who owes 25 for dinner and says "paid 25 for dinner" may be paying it back. */
export async function checkIsNoRepayment(turn: Turn, choice: Choice): Promise<Choice> {
  const [intent, ...more] = choice.options[0]?.intents ?? [];
  if (
    intent?.kind !== 'iou' ||
    more.length > 0 ||
    !intent.isEveryone ||
    intent.creditors.length > 1 ||
    intent.every ||
    intent.replaces
  )
    return choice;
  const amount = toAmount(worth(intent.amount));
  const isNear = (figure: bigint): boolean => abs(figure - amount) < minorUnit(2);
  const shares = turn.memory.recent
    .filter(
      ({ typed, terms }) =>
        !typed.payment &&
        terms.currency === intent.currency &&
        terms.amount >= amount &&
        (terms.amount > amount || terms.debtors.length === 1),
    )
    .filter(
      ({ typed }) =>
        intent.reason === '' || bestMatches([{ words: wordsIn(typed.reason) }], intent.reason).matches.length > 0,
    )
    .flatMap(({ terms }) => atomsOf(terms))
    .filter((atom) => isNear(atom.amount) && atom.from !== atom.to);
  if (shares.length === 0 && intent.reason !== '') return choice;
  const [[payer], group] = await Promise.all([
    idsOf(turn, intent.creditors, intent.group),
    turn.context.find.group(intent.group),
  ]);
  const debt = (await loadShownDebts(turn.context, group)).find(
    ({ from, to, amount: owed, currency }) =>
      from === payer &&
      currency === intent.currency &&
      (shares.some((atom) => atom.from === from && atom.to === to) || (intent.reason === '' && isNear(owed))),
  );
  if (!debt) return choice;
  const creditor = (await loadPeople(turn, [debt.to]))(debt.to);
  const repayment: IouIntent = { ...intent, payment: true, debtors: equally([creditor]), isEveryone: undefined };
  return {
    ...choice,
    options: [{ intents: [repayment] }, ...choice.options],
    doubt: message('ask.repayment', { name: turn.nameOf(creditor) }),
  };
}

async function debtsPaidBy(turn: Turn, { creditors, debtors }: IouIntent, group: Group): Promise<Debt[]> {
  const [payers, payees] = await Promise.all([creditors, debtors].map((side) => idsOf(turn, side, group.name)));
  return (await loadShownDebts(turn.context, group)).filter(
    ({ from, to }) => payers?.includes(from) && payees?.includes(to),
  );
}

/**
 * An amount with no currency is in the group's. That is asked about where it pays a debt that is only in another, or
 * follows two IOUs in another.
 */
export async function checkCurrency(turn: Turn, choice: Choice): Promise<Choice> {
  const intents = choice.options[0]?.intents ?? [];
  const intent = intents.find((each) => each.kind === 'iou');
  const recent = turn.parseContext.conversation.recent.filter(({ group }) => group === intent?.group);
  if (!intent?.isUsualCurrency || intent.replaces || recent.every(({ currency }) => currency === intent.currency))
    return choice;
  const group = await turn.context.find.group(intent.group);
  const lately = group.isCurrencySet || recent.length < 2 ? [] : recent.slice(0, 2);
  const likely = intent.payment ? await debtsPaidBy(turn, intent, group) : lately;
  const [other, ...more] = new Set(likely.map(({ currency }) => currency));
  if (!other || more.length > 0 || other === intent.currency || !isMoney(await turn.context.find.currency(other)))
    return choice;
  const converted = intents.map((each) =>
    each.kind === 'iou' && each.isUsualCurrency ? { ...each, currency: other, isUsualCurrency: undefined } : each,
  );
  return { ...choice, options: [{ intents: converted }, ...choice.options], doubt: message('ask.whichCurrency') };
}

/** A payment that is to be confirmed anyway may only acknowledge the one that its payer has recorded. */
export async function checkIsNoEcho({ parseContext }: Turn, choice: Choice): Promise<Choice> {
  const [intent, ...more] = intentsIn(choice);
  if (choice.doubt?.id !== UNSURE.id || intent?.kind !== 'iou' || more.length > 0 || !intent.payment || intent.replaces)
    return choice;
  const twin = parseContext.conversation.recent.find(
    ({ isPayment, amount, payers, sharers }) =>
      isPayment &&
      amount === toAmount(worth(intent.amount)) &&
      samePeople(payers, peopleOf(intent.creditors)) &&
      samePeople(sharers, peopleOf(intent.debtors)),
  );
  return twin ? { ...choice, doubt: message('ask.secondPayment', { number: twin.number }) } : choice;
}

/** Once more than one repeat has fallen due, a change may be meant for all of them or only for those to come. */
export async function checkReach(turn: Turn, choice: Choice): Promise<Choice> {
  const [intent, ...rest] = choice.options[0]?.intents ?? [];
  const aimed =
    intent?.kind === 'iou'
      ? intent.replaces
      : intent?.kind === 'repudiate'
        ? { ...intent, number: intent.iou }
        : undefined;
  if (!intent || aimed?.number === undefined || aimed.reach !== undefined) return choice;
  const { number } = await turn.entry(aimed.number);
  const version = versionIn(standingOf(await turn.context.transaction.entries.lineage(number)), number);
  if (!isIou(version) || version.state !== 'live') return choice;
  const due = { schedule: version.entry.terms.schedule, window: version.window };
  // A new start, or an end to repeating, is of the whole IOU.
  if (intent.kind === 'iou' && (intent.when !== String(due.schedule.start) || !intent.every)) return choice;
  const { first, end } = dueRange(due, -Infinity, turn.context.now);
  if (end - first < 2) return choice;
  const toCome = dueRange(due, -Infinity, Infinity).end > end ? [dueAt(due.schedule, end)] : [];
  const reaching = (reach: 'all' | number): Intent =>
    intent.kind === 'iou'
      ? { ...intent, replaces: { number, zone: due.schedule.zone, reach } }
      : ({ ...intent, reach } as Intent);
  return {
    ...choice,
    options: ['all' as const, dueAt(due.schedule, end - 1), ...toCome].map((reach) => ({
      intents: [reaching(reach), ...rest],
    })),
    doubt: message('ask.whichRepeats', { number, count: end - first }),
  };
}

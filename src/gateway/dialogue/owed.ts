import { loadCurrentPlan } from '../../commands/plan.ts';
import { loadShownDebts } from '../../commands/services/settlement.ts';
import { paymentsIn } from '../../commands/settle.ts';
import { endsOf } from '../../commands/wire.ts';
import { worth } from '../../language/arithmetic.ts';
import { type Branch, unclear } from '../../language/branch.ts';
import type { Draft } from '../../language/draft/draft.ts';
import { toIou } from '../../language/draft/iou.ts';
import type { DraftIntent, Intent, IouIntent } from '../../language/intent.ts';
import { equally, isSpeaker, peopleOf, type Someone } from '../../language/people.ts';
import { abs, minorUnit, scale, toAmount, toDecimal } from '../../ledger/amount.ts';
import type { Debt } from '../../ledger/debts.ts';
import { atomsOf } from '../../ledger/flow.ts';
import type { AccountId } from '../../ledger/shares.ts';
import type { Group } from '../../store/records.ts';
import { whoOwesWhom } from '../../text/debts.ts';
import { capitalised } from '../../text/format.ts';
import type { Turn } from '../turn.ts';
import { loadPeople } from './recorded.ts';
import { findDescribed } from './targets.ts';

// The ledger fills in a payment's amount or payee, from the debts that the speaker has been shown.

const PLAN_SHOWN_SECONDS = 90 * 86_400;
const MAX_CREDITORS = 4;

const planKey = ({ context, room }: Turn, group: Group): string => `${group.id}:${room ? 'room' : context.invoker}`;

/** Notes whether this room or direct chat was last shown the plan to settle up, or the debts between pairs. */
export async function savePlanShown(turn: Turn, group: Group, isShown: boolean): Promise<void> {
  const { transaction } = turn.context;
  if (isShown !== ((await transaction.note('plan-shown', planKey(turn, group))) !== undefined))
    transaction.setNote(
      'plan-shown',
      planKey(turn, group),
      isShown ? { value: '1', seconds: PLAN_SHOWN_SECONDS } : undefined,
    );
}

/** Returns the wanted debts as they were shown. A plan that was made elsewhere may have been seen too, so both are tried. */
async function debtsAsShown(
  turn: Turn,
  group: Group,
  isWanted: (debt: Debt) => boolean,
  branch: Branch,
): Promise<Debt[]> {
  const { context } = turn;
  const [all, current, wasShown] = await Promise.all([
    loadShownDebts(context, group),
    loadCurrentPlan(context, group),
    context.transaction.note('plan-shown', planKey(turn, group)),
  ]);
  // Since a write spoilt the plan, people have been shown only their nets, which a new plan would clear.
  const isSpoilt = wasShown !== undefined && current.length === 0 && (await context.access.viewIn(group)).whole;
  const plan = isSpoilt ? await paymentsIn(context, group) : current;
  const [direct, planned] = [all.filter(isWanted), plan.filter(isWanted)];
  const isAlike = (debt: Debt): boolean =>
    direct.some(
      ({ from, to, currency, amount }) =>
        from === debt.from && to === debt.to && currency === debt.currency && abs(amount - debt.amount) < minorUnit(2),
    );
  if (planned.length === 0) {
    // The plan that they saw has no such payment.
    if (wasShown && current.length > 0) branch.ask();
    return direct;
  }
  if (wasShown && !isSpoilt)
    return [...planned, ...direct.filter((debt) => !plan.some(({ currency }) => currency === debt.currency))];
  return direct.length === planned.length && planned.every(isAlike)
    ? direct
    : branch.choose([direct, planned].filter(({ length }) => length > 0));
}

async function idsOf(
  turn: Turn,
  people: readonly Someone[] | undefined,
  group: string,
): Promise<AccountId[] | undefined> {
  const known = people?.filter(({ kind }) => kind !== 'new');
  return known && (await Promise.all(known.map((who) => turn.account(who, group)))).map(({ id }) => id);
}

async function toPayments(
  turn: Turn,
  group: Group,
  debts: readonly Debt[],
  fields: Partial<IouIntent>,
): Promise<IouIntent[]> {
  const personOf = await loadPeople(turn, endsOf(debts));
  return debts.map(({ from, to, amount, currency }) => ({
    kind: 'iou',
    group: group.name,
    amount: toDecimal(amount),
    currency,
    debtors: equally([personOf(to)]),
    creditors: equally([personOf(from)]),
    reason: '',
    payment: true,
    ...fields,
  }));
}

/** Returns the payments that "settled with bob" stands for. */
export async function paymentsToSettle(
  turn: Turn,
  intent: Intent & { kind: 'settled' },
  branch: Branch,
): Promise<IouIntent[]> {
  const { who, others, when } = intent;
  const group = await turn.context.find.group(intent.group);
  const [own, theirs] = await Promise.all([idsOf(turn, who && [who], group.name), idsOf(turn, others, group.name)]);
  const isWanted = ({ from, to }: Debt): boolean =>
    (own?.includes(from) && (theirs?.includes(to) ?? true)) ||
    (own?.includes(to) && (theirs?.includes(from) ?? true)) ||
    false;
  const debts = own ? await debtsAsShown(turn, group, isWanted, branch) : await paymentsIn(turn.context, group);
  if (debts.length > 0) return toPayments(turn, group, debts, { when, clearsDebt: true });
  const names = [...(who ? [who] : []), ...(others ?? [])].map((each) => turn.nameOf(each));
  return unclear('settle.alreadyEven', {
    names: names.map((name, index) => (index === 0 ? capitalised(name) : name)),
    count: names.length,
    isYou: !turn.room && who?.kind === 'speaker',
  });
}

/** Returns the payments that a draft stands for once the ledger has filled it in, or the draft if it cannot. */
export async function fillPayment(turn: Turn, intent: DraftIntent, branch: Branch): Promise<Intent[]> {
  const { draft } = intent;
  const { owed, reason, when } = draft;
  const group = await turn.context.find.group(draft.group);
  const [payers, payees] = await Promise.all(
    [draft.payers, draft.sharers].map((side) => idsOf(turn, side && peopleOf(side), group.name)),
  );
  const isWanted = ({ from, to, currency }: Debt): boolean =>
    (payers?.includes(from) ?? true) && (payees?.includes(to) ?? true) && currency === (draft.currency ?? currency);
  const found = await debtsAsShown(turn, group, isWanted, branch);
  if (found.length === 0) return owed && payers?.length ? nothingOwed(turn, group, draft, payers, payees) : [intent];
  const share =
    draft.amount === undefined && (owed === 'share' || reason)
      ? await shareOf(turn, group, draft, isWanted, branch)
      : undefined;
  const debts = share ? [share] : payees || !payers ? found : await toOneCreditor(turn, found, branch);

  if (draft.amount !== undefined) {
    const stated = toAmount(worth(draft.amount));
    const exact = debts.filter(({ amount }) => abs(amount - stated) < minorUnit(2));
    const likely = exact.length === 1 ? exact : debts;
    const [debt] = likely as [Debt];
    if (likely.some(({ from, to }) => from !== debt.from || to !== debt.to)) return [intent];
    const personOf = await loadPeople(turn, endsOf([debt]));
    branch.ask();
    return [toIou({ ...draft, payers: equally([personOf(debt.from)]), sharers: equally([personOf(debt.to)]) }, branch)];
  }
  const fraction = owed && owed !== 'share' ? worth(owed.fraction) : worth('1');
  const isEveryoneIn = payers?.every((id) => debts.some(({ from }) => from === id));
  if (!owed) branch.ask('ask.howMuchOfDebt');
  else if (!isEveryoneIn || new Set(debts.map(({ currency }) => currency)).size > 1 || (reason && !share)) branch.ask();
  const isWhole =
    fraction.equals(1) &&
    debts.every(({ to, amount }) => found.some((debt) => debt.to === to && debt.amount === amount));
  const parts = debts.map((debt) => ({ ...debt, amount: scale(debt.amount, fraction) }));
  return toPayments(turn, group, parts, { reason: reason ?? '', when, clearsDebt: isWhole || undefined });
}

/** "Bob paid the rest" was to the speaker, or to the one person whom he owes. */
async function toOneCreditor({ context }: Turn, debts: readonly Debt[], branch: Branch): Promise<Debt[]> {
  const mine = await context.access.ownIds();
  const creditors = [...new Set(debts.map(({ to }) => to))].sort((a, b) => Number(mine.has(b)) - Number(mine.has(a)));
  const creditor = branch.choose(creditors.slice(0, MAX_CREDITORS));
  return debts.filter(({ to }) => to === creditor);
}

/** Returns the payer's part of the IOU that the reason names, or with none of their latest. Undefined means the whole debt. */
async function shareOf(
  turn: Turn,
  group: Group,
  { reason }: Draft,
  isWanted: (debt: Debt) => boolean,
  branch: Branch,
): Promise<Debt | undefined> {
  const owing = (await loadShownDebts(turn.context, group)).filter(isWanted);
  const { ious, isLoose } = reason
    ? await findDescribed(turn, { words: reason })
    : { ious: turn.memory.recent, isLoose: false };
  const shares = ious
    .filter(({ typed }) => !typed.payment)
    .flatMap(({ terms }) => atomsOf(terms).map((atom) => ({ ...atom, currency: terms.currency })))
    .filter((atom) => atom.from !== atom.to && isWanted(atom));
  const [latest] = shares;
  if (!latest) return undefined;
  const whole = owing.find(
    ({ from, to, currency }) => from === latest.from && to === latest.to && currency === latest.currency,
  );
  if (whole?.amount === latest.amount && owing.length === 1) return whole;
  const isPlain =
    reason !== undefined && !isLoose && shares.length === 1 && whole !== undefined && latest.amount <= whole.amount;
  return isPlain || branch.either() ? latest : undefined;
}

/** A payment never runs against the direction that was stated. */
async function nothingOwed(
  turn: Turn,
  group: Group,
  draft: Draft,
  payers: AccountId[],
  payees: AccountId[] | undefined,
): Promise<never> {
  const opposite = (await loadShownDebts(turn.context, group)).filter(
    ({ from, to }) => payers.includes(to) && payees?.includes(from),
  );
  const reader = await turn.formatter.reader(endsOf(opposite), opposite);
  const people = peopleOf(draft.payers);
  return unclear('settle.nothingOwed', {
    payers: people.map((who, index) => (index === 0 ? capitalised(turn.nameOf(who)) : turn.nameOf(who))),
    count: people.length + Number(!turn.room && people.some(isSpeaker)),
    payees: draft.sharers && peopleOf(draft.sharers).map((who) => turn.nameOf(who)),
    opposite: opposite.length > 0 && whoOwesWhom(reader, opposite),
  });
}

import { bal } from '../../commands/bal.ts';
import { paymentsIn } from '../../commands/settle.ts';
import { endsOf } from '../../commands/wire.ts';
import type { Intent } from '../../language/intent.ts';
import { isSpeaker, type Someone, toSomeone } from '../../language/people.ts';
import { abs, compare, minorUnit } from '../../ledger/amount.ts';
import { type Debt, netsOf } from '../../ledger/debts.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { parseTime } from '../../ledger/time.ts';
import type { Group } from '../../store/records.ts';
import { balanceLines, netLines, netSummary, paymentLine } from '../../text/debts.ts';
import { capitalised, money } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { byPerson } from '../by-person.ts';
import { savePlanShown } from '../dialogue/owed.ts';
import type { Actions, Turn } from '../turn.ts';

/** With more people than this, a list of every pair is too long to take in. */
const SMALL_GROUP = 3;

const touches =
  (ids: readonly AccountId[]) =>
  (debt: Debt): boolean =>
    ids.includes(debt.from) || ids.includes(debt.to);

const idsOf = async (turn: Turn, people: readonly Someone[], group?: string): Promise<AccountId[]> =>
  (await Promise.all(people.map((who) => turn.account(who, group)))).map(({ id }) => id);

/** Returns an account's payments in the plan to settle up, or nothing if they are just its debts. */
export async function nettedPart(turn: Turn, id: AccountId, debts: readonly Debt[] = []): Promise<string> {
  const { context, formatter } = turn;
  const group = await context.directory.group((await context.directory.account(id)).group);
  const payments = (await paymentsIn(context, group)).filter(touches([id]));
  const isListed = ({ from, to, amount }: Debt): boolean =>
    debts.some((debt) => debt.from === from && debt.to === to && abs(debt.amount - amount) < minorUnit(2));
  if (payments.every(isListed)) return '';
  const reader = await formatter.reader(endsOf(payments), payments);
  return t('balance.ownPart', {
    name: !reader.isReader(id) && reader.labelOf(id),
    payments: payments.map((payment) => paymentLine(reader, payment)).join(' '),
  });
}

/** Returns the plan to settle up, where it has fewer payments than there are debts. */
async function nettedAll({ context, formatter }: Turn, group: Group, debts: readonly Debt[]): Promise<string> {
  const payments = debts.length > 1 ? await paymentsIn(context, group) : debts;
  if (payments.length >= debts.length) return '';
  const reader = await formatter.reader(endsOf(payments), payments);
  return t('balance.netted', { payments: payments.map((payment) => paymentLine(reader, payment)).join(' ') });
}

/** Returns each person's net, and then the speaker's own part. */
async function overview(turn: Turn, debts: readonly Debt[], name: string): Promise<string> {
  const { context, formatter } = turn;
  const group = await context.find.group(name);
  const [view, accounts] = await Promise.all([context.access.viewIn(group), context.directory.accountsIn(group.id)]);
  const sharing = accounts
    .filter(({ id, sharing, successor }) => sharing && !successor && view.accounts.has(id))
    .map(({ id }) => id);
  const reader = await formatter.reader([...endsOf(debts), ...sharing], debts);
  const mine = await context.access.ownIds();
  const own = endsOf(debts).find((id) => mine.has(id));
  await savePlanShown(turn, group, true);
  return [
    !turn.room && t('balance.inGroup', { group: name }),
    ...netLines(reader, netsOf(debts), sharing),
    own !== undefined && (await nettedPart(turn, own)),
    t('balance.toSettle'),
  ]
    .filter(Boolean)
    .join('\n');
}

async function balance(
  turn: Turn,
  { group, of, with: others = [], asOf }: Intent & { kind: 'balance' },
): Promise<string> {
  const { context, formatter, parseContext, room } = turn;
  const here = parseContext.groups.find(({ name }) => name === group) ?? parseContext.groups[0];
  const home = await context.find.group(here?.name ?? '$INVOKER');
  const asof = asOf === undefined ? undefined : parseTime(asOf, home.zone) - 1;
  const named = [...(of ? [of] : []), ...others];
  const isTotalled = !room && (!of || named.some(isSpeaker));
  const { shown } = await turn.call(bal, { grp: isTotalled ? undefined : group, asof });
  const spokenOf = named.filter((who) => !isSpeaker(who));
  if (spokenOf.length > 0) turn.saveTopic({ people: spokenOf });

  const subject = of ?? (others.length > 0 && here?.speaker ? toSomeone(here, here.speaker) : undefined);
  const [subjects, counterparts] = await Promise.all([
    idsOf(turn, subject && !isTotalled ? [subject] : [], group),
    idsOf(turn, isTotalled ? [] : others, group),
  ]);
  const debts = isTotalled
    ? await byPerson(context, shown, await Promise.all(spokenOf.map((who) => turn.account(who, group))))
    : [subjects, counterparts].reduce((left, ids) => (ids.length > 0 ? left.filter(touches(ids)) : left), shown);

  let between: Debt[] = [];
  if (named.length === 0) {
    const [ids, mine] = await Promise.all([context.directory.accountIdsIn(home.id), context.access.ownIds()]);
    const inGroup = room ? shown : shown.filter(touches(ids));
    // People in a personal ledger never see it, so their debts are not netted through its owner.
    const isOfOthers = !room && parseContext.chosen && home.access !== 'personal' && !inGroup.every(touches([...mine]));
    if (!room && home.access === 'personal') between = inGroup.filter((debt) => !touches([...mine])(debt));
    const size = Math.max(new Set(endsOf(inGroup)).size, here?.members.filter(({ sharing }) => sharing).length ?? 0);
    if (inGroup.length > 0 && (room ? size > SMALL_GROUP : isOfOthers)) return overview(turn, inGroup, home.name);
  }
  await savePlanShown(turn, home, false);
  if (debts.length + between.length === 0) {
    const names = [...(subject ? [subject] : []), ...others].map((who) => turn.nameOf(who));
    if (others.length > 0) return t('balance.even', { names: names.with(0, capitalised(names[0] ?? '')) });
    return of || isTotalled
      ? t('balance.evenWithAll', { name: of && (room || !isSpeaker(of)) && of.label })
      : t('balance.allEven');
  }
  const reader = await formatter.reader(endsOf([...debts, ...between]), [...debts, ...between]);
  const [id] = isTotalled ? endsOf(debts).filter((each) => reader.isReader(each)) : subjects;
  const hasNet =
    id !== undefined && others.length === 0 && new Set(debts.map(({ currency }) => currency)).size < debts.length;
  const isNetted = room && asof === undefined && id !== undefined && (hasNet || others.length > 0);
  return [
    ...balanceLines(reader, debts),
    hasNet && netSummary(reader, id, debts),
    isNetted && (await nettedPart(turn, id, shown)),
    ...balanceLines(reader, between),
    room && named.length === 0 && asof === undefined && (await nettedAll(turn, home, debts)),
  ]
    .filter(Boolean)
    .join('\n');
}

/** Returns the sharers' nets in the group's own currency, or else in the only one that is owed, the lowest first. */
async function standings(turn: Turn, name: string) {
  const { shown } = await turn.call(bal, { grp: name });
  const group = await turn.context.find.group(name);
  const currency = shown.some((debt) => debt.currency === group.currency) ? group.currency : shown[0]?.currency;
  const nets = netsOf(shown)
    .filter((net) => net.currency === currency)
    .sort((a, b) => compare(a.amount, b.amount));
  const reader = await turn.formatter.reader(
    nets.map(({ account }) => account),
    nets,
  );
  const lowest = (among: typeof nets) => {
    const behind = among.filter(({ amount }) => amount < 0n && amount === among[0]?.amount);
    const names = behind.map(({ account }) => (reader.isReader(account) ? t('you') : reader.labelOf(account)));
    const [first] = behind;
    return (
      first && {
        names: names.with(0, capitalised(names[0] as string)),
        count: names.length,
        isYou: reader.isReader(first.account),
        sum: money(reader, -first.amount, first.currency),
      }
    );
  };
  return { nets, lowest };
}

export const balanceActions: Actions<'balance' | 'owesMost' | 'paysNext'> = {
  balance,

  async owesMost(turn, { group }) {
    const { nets, lowest } = await standings(turn, group);
    const behind = lowest(nets);
    return behind ? t('balance.owesMost', behind) : t('balance.allEven');
  },

  async paysNext(turn, { group }) {
    const { nets, lowest } = await standings(turn, group);
    const accounts = await turn.context.directory.accounts(nets.map(({ account }) => account));
    const behind = lowest(nets.filter((_, index) => accounts[index]?.sharing)) ?? lowest(nets);
    return behind ? t('balance.paysNext', behind) : t('balance.anyoneNext');
  },
};

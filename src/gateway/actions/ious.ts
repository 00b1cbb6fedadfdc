import { acct } from '../../commands/acct.ts';
import { cur } from '../../commands/cur.ts';
import { owe } from '../../commands/owe.ts';
import { recordSettlement } from '../../commands/services/settlement.ts';
import { worth } from '../../language/arithmetic.ts';
import type { IouIntent, Sum } from '../../language/intent.ts';
import { peopleOf, type Stake, sharersIn } from '../../language/people.ts';
import { toAmount } from '../../ledger/amount.ts';
import { BUILT_IN_CURRENCIES } from '../../ledger/currency.ts';
import type { Iou } from '../../ledger/entry.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { capitalised, paragraph, titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { areTwins } from '../dialogue/targets.ts';
import type { Actions, Turn } from '../turn.ts';
import { requireRightPayee } from './dormant-groups.ts';
import { hintsOn } from './hints.ts';

type OweArgs = Parameters<typeof Turn.prototype.call<typeof owe.params, unknown>>[1];

const LATE_SECONDS = 600;
const MAX_NICKNAMES = 5;

export async function ensureCurrency(turn: Turn, { currency, coined }: Sum): Promise<void> {
  if (coined && !(await turn.context.directory.currency(currency)))
    await turn.call(cur, { code: currency, name: currency });
}

/** A message that was long on its way is dated when it was written. */
const dateOf = ({ saidAt, context }: Turn, { when }: IouIntent): string | undefined =>
  when ?? (context.now - saidAt > LATE_SECONDS ? String(saidAt) : undefined);

/** Returns the call that an IOU becomes, in the manual's own notation. */
async function oweArgs(turn: Turn, intent: IouIntent): Promise<OweArgs> {
  const { group, amount, currency, reason, every, until, payment, replaces } = intent;
  async function side(stakes: readonly Stake[]): Promise<string> {
    const terms = stakes.map(async ({ who, weight }) => {
      const reference = await turn.reference(who, group);
      const name = reference.startsWith(`${group}:`) ? reference.slice(group.length + 1) : reference;
      return weight === '1' ? name : `${/^[\d.]+$/.test(weight) ? weight : `(${worth(weight).toFraction()})`}*${name}`;
    });
    return (await Promise.all(terms)).join('+');
  }
  const [from, to] = [await side(intent.debtors), await side(intent.creditors)];
  return {
    grp: group,
    amt: amount,
    cur: currency,
    from,
    to,
    why: reason,
    when: dateOf(turn, intent),
    rpt: every?.count,
    rptunit: every?.unit,
    til: until,
    payment: payment ? 1 : undefined,
    tz: replaces?.zone,
    replaces: replaces?.number,
    effective: replaces?.reach === 'all' ? undefined : replaces?.reach,
  };
}

async function write(turn: Turn, intent: IouIntent): Promise<{ iou: Iou; spawned: readonly AccountId[] }> {
  await requireRightPayee(turn, intent);
  await ensureCurrency(turn, intent);
  if (!intent.clearsDebt) return turn.call(owe, await oweArgs(turn, intent));
  const { group, currency, amount, reason } = intent;
  const [from = 0, to = 0] = await Promise.all(
    peopleOf(intent.creditors, intent.debtors).map(async (who) => (await turn.account(who, group)).id),
  );
  const debt = { from, to, currency, amount: toAmount(worth(amount)) };
  const details = { why: reason, when: dateOf(turn, intent) };
  const { iou, args } = await recordSettlement(turn.context, await turn.context.find.group(group), debt, details);
  turn.calls.push({ cmd: owe.name, args, status: 200 });
  return { iou, spawned: [] };
}

/** A nickname that the speaker has confirmed is not asked about again. */
async function saveNicknames(turn: Turn, { debtors, creditors, group }: IouIntent): Promise<void> {
  for (const who of peopleOf(debtors, creditors)) {
    if (who.nickname === undefined) continue;
    const account = await turn.account(who, group);
    const nicknames = [...new Set([...(account.nicknames ?? []), who.nickname])].slice(-MAX_NICKNAMES);
    await turn.context.transaction.record({ account: { ...account, nicknames } });
  }
}

/** Records an IOU, and restates it. */
export async function recordIou(turn: Turn, intent: IouIntent): Promise<string> {
  const { context, formatter, room } = turn;
  const { iou, spawned } = await write(turn, intent);
  turn.written.push(iou);
  await saveNicknames(turn, intent);
  const group = await context.directory.group(iou.group);
  const newcomers = await context.directory.accounts(spawned);
  const [here] = turn.parseContext.groups;
  // The first people with whom an expense is shared are the group.
  const isFounding =
    group.access !== 'personal' &&
    here?.name === group.name &&
    sharersIn(here).length < 2 &&
    iou.terms.debtors.length > 1;
  const founders = isFounding ? newcomers.filter((account) => account.group === group.id) : [];
  for (const account of founders) await turn.call(acct, { acct: `${group.name}:${account.name}`, sharing: 1 });
  const unshared = (isFounding ? [] : newcomers).filter(({ sharing }) => !sharing).map(({ label }) => titled(label));
  const invited = newcomers.filter((account) => account.group !== group.id).map(({ label }) => label);
  const isReached = peopleOf(intent.debtors, intent.creditors).some(
    ({ kind, account }) =>
      kind === 'address' && context.policy.reachable.some((type) => account.startsWith(`${type}:`)),
  );
  const everyone = turn.isFamiliar && here && !intent.replaces ? sharersIn(here).map(({ label }) => label) : undefined;
  const before =
    iou.replaces === undefined ? undefined : ((await context.transaction.entries.find(iou.replaces)) as Iou);
  return paragraph(
    t('iou.recorded', {
      number: iou.number,
      replaces: iou.replaces,
      iou: capitalised(await formatter.describe(iou, { everyone })),
      group: !room && group.access !== 'personal' && group.name,
    }),
    before && (await formatter.describeChange(before, iou)),
    founders.length > 0 &&
      t('iou.nowSharing', { names: founders.map(({ label }) => titled(label)), count: founders.length }),
    unshared.length > 0 && t('iou.newHere', { names: unshared, count: unshared.length }),
    unshared.length > 0 && group.access !== 'personal' && t('iou.toShare', { names: unshared }),
    invited.length > 0 && t('iou.invited', { names: invited, count: invited.length, isReached }),
  );
}

/** Says so when a group's first IOU decides its usual currency. */
async function currencyNote({ context, memory, written }: Turn, { group: id, terms, replaces }: Iou): Promise<string> {
  const group = await context.directory.group(id);
  const isFirst = memory.recent.every(
    (other) => other.group !== id || (other.number === replaces && other.terms.currency !== terms.currency),
  );
  if (
    !isFirst ||
    written.length > 1 ||
    group.isCurrencySet ||
    terms.currency === group.currency ||
    !BUILT_IN_CURRENCIES.has(terms.currency)
  )
    return '';
  return t('iou.otherCurrency', {
    code: terms.currency.toUpperCase(),
    usual: group.currency,
  });
}

export const iouActions: Actions<'iou'> = {
  async iou(turn, intent) {
    const recorded = await recordIou(turn, intent);
    const iou = turn.written.at(-1) as Iou;
    const twin =
      intent.replaces || intent.isCopy || intent.clearsDebt
        ? undefined
        : turn.memory.recent.find((other) => areTwins(iou, other));
    return paragraph(
      recorded,
      intent.inProportion && t('iou.inProportion'),
      twin &&
        t('iou.twin', {
          number: iou.number,
          twin: twin.number,
          author: await turn.formatter.nameOfAuthor(
            twin,
            twin.terms.creditors.map(({ account }) => account),
          ),
        }),
      await currencyNote(turn, iou),
      !intent.replaces && (await hintsOn(turn, iou)),
    );
  },
};

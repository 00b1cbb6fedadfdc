import type { Context } from '../commands/context.ts';
import { outstanding } from '../commands/outstanding.ts';
import { owing } from '../commands/remind.ts';
import { endsOf, plural } from '../commands/wire.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { type Debt, offset } from '../ledger/debts.ts';
import { accountsOf, type Entry, type EntryNumber, type GroupId, type UserId } from '../ledger/entry.ts';
import { noticedBetween, type Stretch } from '../ledger/falling-due.ts';
import { dueBetween, holds } from '../ledger/flow.ts';
import { liveInPlaceOf, upToStep } from '../ledger/lineage.ts';
import { repeats } from '../ledger/schedule.ts';
import type { Time } from '../ledger/time.ts';
import type { Batch, GivenAccount, Import, MoneyWrite, News, Reminder, RepeatsDue } from '../store/records.ts';
import { groupBy, netSummary, whoOwesWhom } from '../text/debts.ts';
import { capitalised, day, excerpt, isToday, money, nameOf, paragraph, titled } from '../text/format.ts';
import { t } from '../text/message.ts';
import { entriesIn, type Happening, happening } from './happenings.ts';
import { ofTalk } from './talk.ts';

/** One thing to be told to a context's invoker. Its words cost the most, so they are found only if they are wanted. */
export interface Tiding {
  readonly at: Time;
  readonly number?: EntryNumber;
  /** Whether the reader has a part in it that they could repudiate. */
  readonly refusable: boolean;
  /** It is an edit or a deletion that the reader loses by, and so can take back. */
  readonly isRevertible?: boolean;
  /** The pairs whose balances it moved. */
  readonly pairs: readonly Pick<Debt, 'from' | 'to'>[];
  /** On what is not about money: what the reader might say next. */
  readonly prompt?: string;
  sentence(): Promise<string>;
}

const MAX_TO_COME = 5;
const BATCH_NAMES: Record<Batch['kind'], string> = {
  settle: 'a plan to settle up',
  route: 'a routed payment',
  merge: 'a merge of two accounts',
};

export function tidingsOf(context: Context, news: News): Promise<Tiding[]> {
  if ('money' in news)
    return news.money.import ? ofImport(context, news.money.by, news.money.import) : ofWrite(context, news.money);
  if ('talk' in news) return ofTalk(context, news.talk);
  if ('given' in news) return ofGivenAccount(context, news.given);
  return 'due' in news ? ofRepeats(context, news.due) : ofReminder(context, news.reminder);
}

/** One for each IOU, or for each batch. */
async function ofWrite(context: Context, { by, steps }: MoneyWrite): Promise<Tiding[]> {
  const formatter = new LedgerFormatter(context);
  const all = await Promise.all(steps.map((step) => happening(context.transaction, step)));
  const own = await context.access.ownIds();
  const alike = groupBy(all, ({ entry }, index) => (entry.batch === undefined ? `${index}` : `batch ${entry.batch}`));
  return Promise.all(
    alike.map(async (happenings) => {
      const [{ lineage, entry, other, amendment }] = happenings;
      const entries = happenings.flatMap(entriesIn);
      const isChange = ['edit', 'void', 'undo'].includes(amendment?.kind ?? '') && entry.batch === undefined;
      const loses =
        isChange && (await context.access.losesBy(upToStep(lineage, lineage.amendments.length - 1), lineage));
      const isRevertible = loses && amendment?.kind !== 'undo';
      const isPutBack = loses && !isRevertible && holds(lineage);
      const shown = other && (isPutBack || (!isRevertible && !(await context.access.sees(entry)))) ? other : entry;
      const isNew = !amendment || amendment.kind === 'edit' || isPutBack;
      return {
        at: (amendment ?? entry).at,
        number: shown.number,
        refusable: isRevertible || (isNew && accountsOf(entry).some((id) => own.has(id))),
        isRevertible,
        pairs: await formatter.pairsOf(entries, true),
        async sentence() {
          const actor =
            by === undefined
              ? 'Someone'
              : await formatter.nameOfAuthor({ ...(amendment ?? entry), by }, entries.flatMap(accountsOf));
          const done = capitalised(`${actor} ${await deed(context, formatter, happenings[0])}`);
          return paragraph(
            done,
            entry.batch !== undefined && !amendment && (await toCome(context, formatter, entries)),
          );
        },
      };
    }),
  );
}

/** Returns the reader's part of a batch's IOUs that are still to fall due, which today's balance leaves out. */
async function toCome({ now }: Context, formatter: LedgerFormatter, entries: readonly Entry[]): Promise<string> {
  const later = entries.filter(
    (entry) => entry.kind === 'iou' && (entry.terms.schedule.start > now || repeats(entry.terms.schedule)),
  );
  const theirs = await formatter.pairsOf(later, true);
  const isTheirs = (entry: Entry): boolean =>
    theirs.some(({ from, to }) => [from, to].every((id) => accountsOf(entry).includes(id)));
  const told = later.filter(isTheirs).map((entry) => formatter.describe(entry, { own: true }));
  return told.length > 0
    ? t('alert.toCome', {
        ious: (await Promise.all(told.slice(0, MAX_TO_COME))).join('; '),
        more: Math.max(0, told.length - MAX_TO_COME),
      })
    : '';
}

/** Returns what some pairs will owe once the group's last-dated IOU has fallen due, if that is still to come. */
async function laterBalance(context: Context, group: GroupId, isWanted: (debt: Debt) => boolean): Promise<string> {
  const last = await context.transaction.lastDate({ group });
  if (last <= context.now) return '';
  const formatter = new LedgerFormatter(context);
  const own = await context.access.ownIds();
  const debts = (await outstanding(context, [group], last)).shown.filter(
    (debt) => isWanted(debt) && (own.has(debt.from) || own.has(debt.to)),
  );
  const reader = await formatter.reader(endsOf(debts), debts);
  return debts.length > 0 ? t('alert.later', { day: day(reader, last), debts: whoOwesWhom(reader, debts) }) : '';
}

/** Someone who has never answered gets one message in all, so it waits until there is money to tell of. */
async function ofGivenAccount(context: Context, { by, account: id }: GivenAccount): Promise<Tiding[]> {
  const { directory, access, caller, now } = context;
  const account = await directory.account(id);
  const isIts = ({ from, to }: Debt): boolean => from === id || to === id;
  const debts = (await outstanding(context, [account.group])).shown.filter(isIts);
  const later = await laterBalance(context, account.group, isIts);
  const { aliases } = await context.find.invoker();
  const isInvited = aliases.some(({ value, status }) => value === caller.value && status === 'invited');
  if (!access.owns(account) || (isInvited && debts.length === 0 && later === '')) return [];
  const formatter = new LedgerFormatter(context);
  const sentence = async (): Promise<string> =>
    t('alert.given', {
      giver: capitalised(await formatter.nameOfUser(by, [id])),
      label: titled(account.label),
      group: (await directory.group(account.group)).name,
      balance: paragraph(debts.length > 0 && netSummary(await formatter.reader([id], debts), id, debts), later),
      isOffered: access.grantOn(account).givenBy !== undefined,
    });
  return [{ at: now, refusable: false, pairs: [], sentence }];
}

async function ofImport(
  context: Context,
  by: UserId | undefined,
  { id, undone }: Pick<Import, 'id' | 'undone'>,
): Promise<Tiding[]> {
  const { transaction, directory, now } = context;
  const formatter = new LedgerFormatter(context);
  const { group, first, count, rows, accounts } = await transaction.imports.get(id);
  const pairs = (await transaction.sheet(group)).flatMap(({ pair: [from, to] }) =>
    accounts.includes(from) && accounts.includes(to) ? { from, to } : [],
  );
  async function sentence(): Promise<string> {
    const actor = capitalised(await formatter.nameOfUser(by as UserId, accounts));
    const what = `${plural(rows, 'IOU')} (#${first}${count > 1 ? `-#${first + count - 1}` : ''})`;
    const { name } = await directory.group(group);
    return undone
      ? `${actor} took back the import of ${what} into ${name}.`
      : paragraph(
          `${actor} imported ${what} into ${name}. Say "history" to see them, and "repudiate" and a number to refuse one.`,
          await laterBalance(context, group, ({ from, to }) => accounts.includes(from) && accounts.includes(to)),
        );
  }
  return [{ at: now, refusable: false, pairs: await formatter.concerning(pairs), sentence }];
}

/** What has fallen due over these stretches, between the accounts that stand for theirs today. */
export async function debtsOver({ directory }: Context, stretches: readonly Stretch[]): Promise<Debt[]> {
  const heirOf = async (id: number): Promise<number> => (await directory.heirOf(await directory.account(id))).id;
  const debts = stretches.map(async ({ flow, from, through }) => ({
    from: await heirOf(flow.from),
    to: await heirOf(flow.to),
    currency: flow.currency,
    amount: dueBetween(flow, from, through),
  }));
  return offset(await Promise.all(debts));
}

async function ofRepeats(context: Context, { origin, after, through }: RepeatsDue): Promise<Tiding[]> {
  const { transaction, access } = context;
  const formatter = new LedgerFormatter(context);
  const lineage = await transaction.entries.lineage(origin);
  const stretches = noticedBetween(lineage, after, through);
  const last = stretches.at(-1);
  if (!last) return [];
  const entry = liveInPlaceOf(lineage, last.flow.entry);
  const debts = await formatter.concerning(await access.visibleAtoms(entry, await debtsOver(context, stretches)));
  if (debts.length === 0) return [];
  async function sentence(): Promise<string> {
    const reader = await formatter.reader(endsOf(debts), debts);
    const { zone } = (last as Stretch).flow.schedule;
    const first = Math.min(...stretches.map(({ from }) => from));
    const when = stretches.some((stretch) => stretch.through !== first)
      ? `more than once since ${day(reader, first, zone)}`
      : isToday(reader, first, zone)
        ? 'today'
        : `on ${day(reader, first, zone)}`;
    return `${labelled(entry)} fell due ${when}: ${capitalised(whoOwesWhom(reader, debts))}.`;
  }
  return [{ at: last.through, number: entry.number, refusable: false, pairs: debts, sentence }];
}

/** Nothing, if the debt has been paid meanwhile. */
async function ofReminder(context: Context, { by, from, to }: Reminder): Promise<Tiding[]> {
  const formatter = new LedgerFormatter(context);
  const debts = await owing(context, from, to);
  const [first] = debts;
  if (!first) return [];
  const reader = await formatter.reader([from, to], debts);
  const paid = `I paid ${nameOf(reader, to)} ${money(reader, first.amount, first.currency)}`;
  const sentence = async (): Promise<string> =>
    `${await formatter.nameOfUser(by, [to])} sent a reminder: ${capitalised(whoOwesWhom(reader, debts))}. Once it is paid, say "${paid}".`;
  return [{ at: context.now, refusable: false, pairs: [], sentence }];
}

/** "#41 (rent)". */
const labelled = (entry: Entry): string =>
  entry.kind === 'rate' || entry.typed.reason === ''
    ? `#${entry.number}`
    : `#${entry.number} (${excerpt(entry.typed.reason)})`;

async function deed(
  { transaction, access }: Context,
  formatter: LedgerFormatter,
  { lineage, entry, other, amendment }: Happening,
): Promise<string> {
  const [was, is] = amendment?.kind === 'undo' ? [entry, other] : [other, entry];
  if (was && is && !(await access.sees(is))) return `took you out of #${was.number}.`;
  const batch = entry.batch === undefined ? undefined : await transaction.entries.batch(entry.batch);
  const saying = async (each: Entry): Promise<string> => capitalised(await formatter.describe(each, { own: true }));
  const it = `#${entry.number}${batch ? `, ${BATCH_NAMES[batch.kind]}` : ''}`;
  const named = batch ? it : labelled(entry);
  const because = amendment && 'reason' in amendment && amendment.reason ? `: "${excerpt(amendment.reason)}"` : '';
  const from = async (time: number | undefined): Promise<string> =>
    time === undefined ? '' : ` from ${day(await formatter.reader(), time)} on`;
  switch (amendment?.kind) {
    case undefined:
      return batch && batch.kind !== 'route' ? `recorded ${it}.` : `recorded ${it}: ${await saying(entry)}.`;
    case 'edit':
      return `changed #${other?.number} to ${it}${await from(entry.kind === 'iou' ? entry.effective : undefined)}: ${await saying(entry)}.`;
    case 'void':
      return `deleted ${it}${because}.${batch ? '' : ` It said: ${await saying(entry)}.`}`;
    case 'repudiate':
      return `repudiated ${named}${await from(amendment.effective)}${because}.`;
    case 'accept':
      return `accepted ${named} after all.`;
    case 'undo': {
      const undone = lineage.amendments[amendment.step - 1]?.kind;
      if (undone === undefined) return `took back ${named}.`;
      if (undone === 'accept') return `repudiated ${named} again.`;
      return `put #${(other ?? entry).number} back${batch ? '' : `: ${await saying(other ?? entry)}`}.`;
    }
  }
}

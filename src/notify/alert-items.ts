import type { Context } from '../commands/context.ts';
import { owing } from '../commands/remind.ts';
import { endsOf } from '../commands/wire.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import type { Debt } from '../ledger/debts.ts';
import { accountsOf, type Entry, type EntryNumber } from '../ledger/entry.ts';
import { noticedBetween, type Stretch } from '../ledger/falling-due.ts';
import { holds } from '../ledger/flow.ts';
import { liveInPlaceOf, upToStep } from '../ledger/lineage.ts';
import type { Time } from '../ledger/time.ts';
import type { Batch, MoneyWrite, News, Reminder, RepeatsDue } from '../store/records.ts';
import { groupBy, whoOwesWhom } from '../text/debts.ts';
import { capitalised, day, excerpt, isToday, money, nameOf, paragraph } from '../text/format.ts';
import { t } from '../text/message.ts';
import { debtsOver } from './debts-over.ts';
import { entriesIn, type LedgerEvent, loadLedgerEvent } from './ledger-events.ts';
import { ofGivenAccount, ofImport } from './received-debts.ts';
import { ofTalk } from './talk.ts';

/** One thing to be told to a context's invoker. Its words cost the most, so they are found only if they are wanted. */
export interface AlertItem {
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

const MAX_LISTED = 5;
const BATCH_NAMES: Record<Batch['kind'], string> = {
  settle: 'a plan to settle up',
  route: 'a routed payment',
  merge: 'a merge of two accounts',
};

export function alertItemsOf(context: Context, news: News): Promise<AlertItem[]> {
  if ('money' in news)
    return news.money.import ? ofImport(context, news.money.by, news.money.import) : ofWrite(context, news.money);
  if ('talk' in news) return ofTalk(context, news.talk);
  if ('given' in news) return ofGivenAccount(context, news.given);
  return 'due' in news ? ofRepeats(context, news.due) : ofReminder(context, news.reminder);
}

/** One for each IOU, or for each batch. */
async function ofWrite(context: Context, { by, steps }: MoneyWrite): Promise<AlertItem[]> {
  const formatter = new LedgerFormatter(context);
  const all = await Promise.all(steps.map((step) => loadLedgerEvent(context.transaction, step)));
  const own = await context.access.ownIds();
  const alike = groupBy(all, ({ entry }, index) => (entry.batch === undefined ? `${index}` : `batch ${entry.batch}`));
  return Promise.all(
    alike.map(async (events) => {
      const [{ lineage, entry, other, amendment }] = events;
      const entries = events.flatMap(entriesIn);
      const isChange = ['edit', 'void', 'undo'].includes(amendment?.kind ?? '') && entry.batch === undefined;
      const loses =
        isChange && (await context.access.losesBy(upToStep(lineage, lineage.amendments.length - 1), lineage));
      const isRevertible = loses && (amendment?.kind !== 'undo' || other !== undefined);
      const isPutBack = loses && !isRevertible && holds(lineage);
      const isOtherShown = amendment?.kind === 'undo' ? loses : !isRevertible && !(await context.access.sees(entry));
      const shown = other && isOtherShown ? other : entry;
      const isNew = !amendment || amendment.kind === 'edit' || isPutBack;
      return {
        at: (amendment ?? entry).at,
        number: shown.number,
        refusable: isRevertible || (isNew && events.some(({ entry }) => accountsOf(entry).some((id) => own.has(id)))),
        isRevertible,
        pairs: await formatter.pairsOf(entries, true),
        async sentence() {
          const actor =
            by === undefined
              ? 'Someone'
              : await formatter.nameOfAuthor({ ...(amendment ?? entry), by }, entries.flatMap(accountsOf));
          const done = capitalised(`${actor} ${await deed(context, formatter, events[0])}`);
          // Today's balance does not show what an edit has done to an IOU that is dated later.
          const showsOld = amendment?.kind === 'edit' && (isRevertible || isLater(entry, context.now));
          const old =
            showsOld && other && (await context.access.sees(other)) && (await formatter.describe(other, { own: true }));
          return paragraph(
            done,
            old && t('alert.itSaid', { iou: capitalised(old) }),
            await partOfMerge(context, formatter, entries),
          );
        },
      };
    }),
  );
}

const isLater = (entry: Entry, now: Time): boolean => entry.kind === 'iou' && entry.terms.schedule.start > now;

/** Returns the IOUs that a merge gives the reader, if the merge is into their account. Some may not be due yet. */
async function partOfMerge(context: Context, formatter: LedgerFormatter, entries: readonly Entry[]): Promise<string> {
  const id = entries[0]?.batch;
  const heir = id === undefined ? undefined : (await context.transaction.entries.batch(id)).succession?.heir;
  if (heir === undefined || !(await context.access.ownIds()).has(heir)) return '';
  const theirs = entries.filter(
    (entry) => accountsOf(entry).includes(heir) && (entry.kind === 'rate' || entry.terms.amount > 0n),
  );
  const told = theirs.slice(0, MAX_LISTED).map((entry) => formatter.describe(entry, { own: true }));
  const ious = (await Promise.all(told)).join('; ');
  return ious && t('alert.partOfMerge', { ious, more: theirs.length - told.length });
}

async function ofRepeats(context: Context, { origin, after, through }: RepeatsDue): Promise<AlertItem[]> {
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
async function ofReminder(context: Context, { by, from, to }: Reminder): Promise<AlertItem[]> {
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
  { lineage, entry, other, amendment }: LedgerEvent,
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

import { tagsOf } from '../board/item.ts';
import { ratingsOf } from '../board/ratings.ts';
import type { VisibleItem } from '../board/visibility.ts';
import { accountsOf, type Entry } from '../ledger/entry.ts';
import { repudiationsOf } from '../ledger/flow.ts';
import { type Standing, standingOf, type Version, versionIn } from '../ledger/lineage.ts';
import { capitalised, day, excerpt, paragraph } from '../text/format.ts';
import { t } from '../text/message.ts';
import { verdict } from './item-formatter.ts';
import type { Turn } from './turn.ts';

// One line of a list, for each kind of thing that is listed.

export const PAGE = 10;

/** Whether an entry is one of those that turn the debts between pairs into the plan's. */
export const isRearrangement = async ({ context }: Turn, { batch }: Entry): Promise<boolean> =>
  batch !== undefined && (await context.transaction.entries.batch(batch)).kind === 'settle';

async function stateOf(turn: Turn, version: Version, standing: Standing): Promise<string[]> {
  const { formatter } = turn;
  const { state, replacedBy, window, entry } = version;
  if (state !== 'live') return [state === 'void' ? 'deleted' : `replaced by #${replacedBy}`];
  const reader = await formatter.reader();
  const repudiations = repudiationsOf(version, standing).map(async ({ reason, effective, ...authored }) =>
    paragraph(
      `repudiated by ${await formatter.nameOfAuthor(authored, accountsOf(entry))}`,
      effective !== undefined && `from ${day(reader, effective)}`,
      reason && `"${excerpt(reason)}"`,
    ),
  );
  return [
    ...((await isRearrangement(turn, entry)) ? [t('iou.rearranged')] : []),
    ...(window.from === undefined ? [] : [`counts from ${day(reader, window.from)}`]),
    ...(window.before === undefined ? [] : [`replaced by #${replacedBy} from ${day(reader, window.before)}`]),
    ...(await Promise.all(repudiations)),
  ];
}

export async function lineFor(turn: Turn, version: Version, standing: Standing): Promise<string> {
  const { entry } = version;
  const reader = await turn.formatter.reader();
  const date =
    entry.kind === 'iou' ? day(reader, entry.terms.schedule.start, entry.terms.schedule.zone) : day(reader, entry.at);
  const states = await stateOf(turn, version, standing);
  const told = await turn.formatter.describe(entry, { undated: true });
  return `#${entry.number} ${date}: ${capitalised(told)}${states.length > 0 ? ` (${states.join('; ')})` : ''}.`;
}

export async function entryLine(turn: Turn, { number }: Pick<Entry, 'number'>): Promise<string> {
  const standing = standingOf(await turn.context.transaction.entries.lineage(number));
  return lineFor(turn, versionIn(standing, number), standing);
}

export const tagList = (item: VisibleItem): string =>
  tagsOf({ ...item, current: item.shown })
    .map(([tag]) => `#${tag}`)
    .join(' ');

/** "Bob, Jun 18: that was Tuesday's". */
export async function commentLine(turn: Turn, { current, versions }: VisibleItem, most?: number): Promise<string> {
  const [author, reader] = await Promise.all([turn.items.author(current), turn.formatter.reader()]);
  return `${capitalised(author)}, ${day(reader, versions[0].at)}: "${excerpt(current.text, most)}"`;
}

/** "#7 a new couch for $400.00 (approval 2.5, from 2 ratings)". */
export const proposalLine = async ({ items }: Turn, item: VisibleItem, withControversy = false): Promise<string> =>
  `#${item.current.id} ${await items.subject(item)} (${verdict(ratingsOf(item.marks), withControversy)})`;

export async function itemLine(turn: Turn, item: VisibleItem): Promise<string> {
  const { kind, shown, thread, isWithdrawn } = item;
  if (kind === 'iou') return entryLine(turn, { number: Number(shown.id) });
  if (kind === 'category') return `Category: ${excerpt(shown.title)}.`;
  const [author, reader] = await Promise.all([turn.items.author(shown), turn.formatter.reader()]);
  const deed = thread
    ? `commented "${excerpt(shown.text)}"`
    : `${kind === 'proposal' ? 'proposed' : 'posted'} ${await turn.items.subject({ ...item, current: shown })}`;
  const state = shown !== item.current ? `replaced by #${item.current.id}` : isWithdrawn && 'closed';
  const number = thread && 'entry' in shown.audience ? shown.audience.entry.number : (thread ?? shown).id;
  return `#${number} ${day(reader, shown.at)}: ${paragraph(capitalised(author), deed, state && `(${state})`)}.`;
}

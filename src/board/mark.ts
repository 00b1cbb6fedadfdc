import type { Context } from '../commands/context.ts';
import { Refusal } from '../ledger/refusal.ts';
import { parseTag } from '../ledger/tags.ts';
import { type Aspect, type Highlight, markerOf, type Rating } from '../store/board/records.ts';
import type { Category } from './categories.ts';
import { bodyOf, tagsOf } from './item.ts';
import { requireWithin } from './limits.ts';
import { SCALES } from './ratings.ts';
import { findItem, type VisibleItem } from './visibility.ts';

// What anyone who sees an item may do to it. Each gives the item as it then is.

/** `null` takes an opinion back. One that is left out stays as it was. */
export type Opinion = { readonly [Scale in keyof Rating]?: number | null };

function stampOn({ invoker: by, now: at }: Context, { id: item, shown, isOutdated }: VisibleItem) {
  if (isOutdated) throw new Refusal('impossible', `#${shown.id} has been replaced by an IOU that you may not see.`);
  return { item, by, at };
}

function announceTags({ transaction }: Context, { lineage }: VisibleItem): void {
  const iou = lineage?.edits.at(-1) ?? lineage?.origin;
  if (iou?.kind === 'iou') transaction.post({ habits: [iou.group] });
}

export async function addTags(context: Context, item: VisibleItem, typed: readonly string[]): Promise<VisibleItem> {
  const tags = [...new Set(typed.map(parseTag))];
  if (tags.length === 0) throw new Refusal('malformed', 'Name a tag, such as food.');
  await context.transaction.record({ mark: { kind: 'tag', ...stampOn(context, item), tags } });
  announceTags(context, item);
  const tagged = await findItem(context, item.shown.id);
  requireWithin(tagged.marks.tags?.length ?? 0, 'tags');
  requireWithin(new Set(tagged.marks.tags?.flatMap(([, givers]) => givers)).size, 'raters');
  return tagged;
}

/** Whoever gave them: a tag sorts the whole group's spending, so anyone may correct one. */
export async function removeTags(context: Context, item: VisibleItem, typed: readonly string[]): Promise<VisibleItem> {
  const [tags, stamp] = [[...new Set(typed.map(parseTag))], stampOn(context, item)];
  const absent = tags.find((tag) => !new Map(tagsOf(item)).has(tag));
  if (tags.length === 0) throw new Refusal('malformed', 'Name the tag to take off.');
  if (absent !== undefined) throw new Refusal('impossible', `#${item.shown.id} is not tagged #${absent}.`);
  await context.transaction.record({ mark: { kind: 'untag', ...stamp, tags } });
  announceTags(context, item);
  return findItem(context, item.shown.id);
}

/** In place of the categories that the invoker gave it before. It shows the item to nobody new. */
export async function file(context: Context, item: VisibleItem, wanted: readonly Category[]): Promise<VisibleItem> {
  const [categories, stamp] = [[...new Set(wanted.map(({ id }) => id))], stampOn(context, item)];
  requireWithin(categories.length, 'categories');
  requireWithin(Object.keys({ ...item.marks.filings, [markerOf(stamp)]: [] }).length, 'raters');
  for (const by of context.ids.slice(1).filter((id) => item.marks.filings?.[id]?.length))
    await context.transaction.record({ mark: { kind: 'file', ...stamp, by, categories: [] } });
  await context.transaction.record({ mark: { kind: 'file', ...stamp, categories } });
  return findItem(context, item.shown.id);
}

export const ownRating = ({ ids }: Context, { marks }: VisibleItem, aspect: Aspect = 'thing'): Rating =>
  ids.map((id) => marks.ratings?.[aspect]?.[id]).find(Boolean) ?? {};

/** Each person has one rating of an item, which their next replaces. */
export async function rate(
  context: Context,
  item: VisibleItem,
  opinion: Opinion,
  aspect: Aspect = 'thing',
): Promise<VisibleItem> {
  const { kind, shown, current, marks } = item;
  const stamp = stampOn(context, item);
  requireScales(opinion);
  if (aspect === 'pointer' && kind !== 'category' && current.url === undefined)
    throw new Refusal('malformed', `#${shown.id} points to nothing, so it can only be rated as a thing in itself.`);
  if (aspect === 'concept' && (kind !== 'category' || typeof opinion.approval === 'number'))
    throw new Refusal('malformed', 'Only a category is rated as a concept, and only for interest.');
  if (kind === 'proposal' && item.isWithdrawn) throw new Refusal('impossible', `#${shown.id} is closed.`);
  if (kind === 'proposal' && shown !== current)
    throw new Refusal('impossible', `#${shown.id} was replaced by #${current.id}. Rate that.`);
  requireWithin(Object.keys({ ...marks.ratings?.[aspect], [markerOf(stamp)]: {} }).length, 'raters');

  const old = ownRating(context, item, aspect);
  const { interest = old.interest, approval = old.approval } = opinion;
  const rating = { interest: interest ?? undefined, approval: approval ?? undefined };
  // Two users who have proved to be one person have one vote.
  for (const by of context.ids.slice(1).filter((id) => marks.ratings?.[aspect]?.[id]))
    await context.transaction.record({ mark: { kind: 'rate', ...stamp, by, aspect, rating: {} } });
  await context.transaction.record({ mark: { kind: 'rate', ...stamp, aspect, rating } });
  return findItem(context, shown.id);
}

export function requireScales(opinion: Opinion): void {
  if (opinion.interest === undefined && opinion.approval === undefined)
    throw new Refusal('malformed', 'Give a rating of approval, of interest, or both.');
  for (const [scale, { least, most }] of Object.entries(SCALES)) {
    const given = opinion[scale as keyof Rating] ?? least;
    if (!Number.isInteger(given) || given < least || given > most)
      throw new Refusal(
        'malformed',
        `A rating of ${scale} is a whole number from ${least} to ${most}; it was ${given}.`,
      );
  }
}

/** On the version that is shown. Gives all of that version's highlights, oldest first. */
export async function highlight(
  context: Context,
  item: VisibleItem,
  given: Omit<Highlight, 'by' | 'at'>,
): Promise<Highlight[]> {
  const { transaction, invoker: by, now: at } = context;
  const { start, end, note } = given;
  const { id } = item.shown;
  if (!(start >= 0 && start < end && end <= bodyOf(item.shown).length))
    throw new Refusal('malformed', `That is not a part of the text of #${id}.`);
  requireWithin(note?.text.length ?? 0, 'annotationLength');
  const gist = ({ start, end, note, link }: typeof given): string => JSON.stringify([start, end, note, link]);
  const earlier = await transaction.board.highlights(id);
  if (earlier.some((each) => context.isInvoker(each.by) && gist(each) === gist(given))) return earlier;
  requireWithin(earlier.length + 1, 'highlights');
  await transaction.record({ mark: { kind: 'highlight', item: id, by, at, ...given } });
  return transaction.board.highlights(id);
}

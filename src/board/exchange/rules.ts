import { type BookHighlight, type BookItem, type BookRating, placeOfItem } from '../../exchange/board.ts';
import type { Book } from '../../exchange/book.ts';
import { refuse, within } from '../../exchange/source.ts';
import type { Repudiation } from '../../ledger/entry.ts';
import type { Lineage } from '../../ledger/lineage.ts';
import { parseTag } from '../../ledger/tags.ts';
import type { Writing } from '../../store/board/records.ts';
import { bodyOf, versionOf } from '../item.ts';
import { requireWithin } from '../limits.ts';
import { requireScales } from '../mark.ts';
import { checked, parseUrl } from '../write.ts';

/** An item of a book that keeps the board's rules, spelt as the board would have stored it. */
export interface Sound extends BookItem {
  /** The item that began its thread, which may be itself. */
  readonly root: string;
}

/** What the board's commands would have refused, a file that was edited by hand may still hold. */
export function soundItems({ board = [], lineages }: Book): Sound[] {
  if (board.length === 0) return [];
  const byNumber = new Map(lineages.map((lineage) => [String(lineage.origin.number), lineage]));
  const [roots, replies] = [new Map<string, string>(), new Map<string, number>()];
  return board.map((item) =>
    within(placeOfItem(item.id), () => {
      const root = roots.get(item.parent ?? '') ?? item.id;
      roots.set(item.id, root);
      if (item.kind === 'comment') replies.set(root, (replies.get(root) ?? 0) + 1);
      requireWithin(replies.get(root) ?? 0, 'replies');
      return { ...sound(item, byNumber.get(root)), root };
    }),
  );
}

function sound(item: BookItem, lineage: Lineage | undefined): BookItem {
  const { kind, ratings, filings } = item;
  requireWithin(item.versions.length, 'versions');
  requireWithin(item.tags.length, 'tags');
  const versions = item.versions.map((version) => ({ ...version, ...checked(kind as Writing['kind'], version) }));
  if (kind === 'category' && new Set(versions.map(({ title }) => title)).size > 1) refuse('A category keeps its name.');

  const tags = item.tags.map(({ tag, by }) => ({ tag: parseTag(tag), by }));
  requireWithin(new Set(tags.flatMap(({ by }) => by)).size, 'raters');
  requireWithin(filings.length, 'raters');
  for (const { categories } of filings) requireWithin(categories.length, 'categories');
  for (const aspect of new Set(ratings.map(({ aspect }) => aspect)))
    requireWithin(ratings.filter((rating) => rating.aspect === aspect).length, 'raters');
  for (const rating of ratings) requireRating(item, rating);

  const bodies = item.highlights.length > 0 ? bodiesOf({ ...item, versions }, lineage) : new Map<string, string>();
  const counts = new Map<string, number>();
  const highlights = item.highlights.map((highlight) => {
    const count = (counts.get(highlight.version) ?? 0) + 1;
    counts.set(highlight.version, count);
    requireWithin(count, 'highlights');
    return soundHighlight(highlight, bodies.get(highlight.version));
  });
  return { ...item, versions, tags, highlights };
}

function requireRating({ kind }: BookItem, { aspect, interest, approval }: BookRating): void {
  requireScales({ interest, approval });
  if (aspect === 'concept' && ((kind !== 'category' && kind !== 'group') || approval !== undefined))
    refuse('Only a category is rated as a concept, and only for interest.');
}

/** The text of each version. A group's is not in the file. */
function bodiesOf({ id, kind, versions, step = 0 }: BookItem, lineage: Lineage | undefined): Map<string, string> {
  if (kind === 'reason' && lineage) return new Map([[id, (lineage.amendments[step - 1] as Repudiation).reason ?? '']]);
  const all = kind === 'iou' && lineage ? [lineage.origin, ...lineage.edits].map(versionOf) : versions;
  return new Map(all.map((version) => [version.id, bodyOf(version)]));
}

function soundHighlight(highlight: BookHighlight, body: string | undefined): BookHighlight {
  const { version, start, end, note, link } = highlight;
  const length = body?.length ?? Infinity;
  if (start >= end || end > length) refuse(`${start} to ${end} is not a part of the text of ${version}.`);
  if (note && note.position > length) refuse(`An annotation stands past the end of the text of ${version}.`);
  requireWithin(note?.text.length ?? 0, 'annotationLength');
  return link && 'url' in link ? { ...highlight, link: { url: parseUrl(link.url) } } : highlight;
}

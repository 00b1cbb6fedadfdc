import type { Admitted, ImportInput } from '../../commands/board-exchange.ts';
import type { Context } from '../../commands/context.ts';
import { plural } from '../../commands/wire.ts';
import { type BookVersion, hasMarks, linksIn } from '../../exchange/board.ts';
import { requireAtMost } from '../../exchange/limits.ts';
import type { Content, ItemId } from '../../store/board/records.ts';
import { groupItemId } from '../ids.ts';
import { requireWithin } from '../limits.ts';
import { standingIn } from './posted.ts';
import { recordItems } from './record.ts';
import { type Sound, soundItems } from './rules.ts';

/** None of the board is staged: it all goes in the script that publishes the import, while Redis answers nobody else. */
const MAX_PIECES = 20_000;
const MAX_CHARACTERS = 5_000_000;

/** How a book's items stand to what the group has. */
interface Sorting {
  /** The ids here of those that it has already. */
  readonly known: Map<string, ItemId>;
  /** Those that begin a thread, or are categories, and are to come in with all that has gathered on them. */
  readonly coming: Set<string>;
  /** Categories that become one with an earlier one of the book. */
  readonly twins: Map<string, string>;
}

const likeness = (kind: string, { at, title, text }: Content & { at: number }): string =>
  JSON.stringify([kind, at, title, text]);

export async function admit(context: Context, arrival: ImportInput): Promise<Admitted> {
  const { book, fresh } = arrival;
  const all = soundItems(book);
  if (all.length === 0) return { count: 0, notes: [], record: async () => {} };
  const coming = new Set(fresh.map(({ origin }) => String(origin.number)));
  const sorting: Sorting = { known: new Map(), coming, twins: new Map() };
  await sortPosts(context, arrival, all, sorting);
  await sortCategories(context, arrival, all, sorting);
  const { known, twins } = sorting;
  // One that is here keeps its own text, in which the file's highlights would mean nothing.
  const items = all
    .filter(({ root }) => coming.has(root))
    .map((item) => (known.has(item.id) ? { ...item, versions: [], highlights: [] } : item));
  requireSmall(items, book.authors);

  const self = ownName(arrival);
  return {
    count: items.filter((item) => item.versions.length > 0 || hasMarks(item)).length,
    notes: [...onPassedOver(arrival, all, sorting), ...onLostLinks(arrival, items, sorting), ...onVotes(items, self)],
    record: (landing) => recordItems(context, { items, known, twins, authors: book.authors, self }, landing),
  };
}

function onPassedOver({ group }: ImportInput, all: readonly Sound[], { coming, known }: Sorting): string[] {
  const hasGathered = (item: Sound): boolean =>
    item.kind === 'comment' || hasMarks(item) || item.versions.length > 1 || item.closed !== undefined;
  const passed = all.filter((item) =>
    coming.has(item.root) ? known.has(item.id) && item.highlights.length > 0 : hasGathered(item),
  );
  const { size } = new Set(passed.map(({ root }) => root));
  if (size === 0) return [];
  return [
    `The file's comments, tags, ratings and other changes on ${plural(size, 'item')} that ${group.name} already has are left out, even if newer.`,
  ];
}

function onLostLinks({ fresh }: ImportInput, items: readonly Sound[], { known, twins }: Sorting): string[] {
  const targets = items.flatMap(linksIn);
  if (targets.length === 0) return [];
  const present = new Set([
    ...[...known.keys(), ...twins.keys()],
    ...items.flatMap((item) => [item, ...item.versions].map(({ id }) => id)),
    ...fresh.flatMap(({ origin, edits }) => [origin, ...edits].map(({ number }) => String(number))),
  ]);
  const { length } = targets.filter((id) => !present.has(id));
  return length > 0 ? [`Only the highlight is kept of ${plural(length, 'link')} to what is not imported now.`] : [];
}

function onVotes(items: readonly Sound[], self: string | undefined): string[] {
  if (items.every(({ ratings }) => ratings.length === 0)) return [];
  return self === undefined
    ? ['No rating is taken as yours, since no author in the file has your name. Rating an item adds a vote to them.']
    : [`Any ratings by ${self} are taken as yours.`];
}

/** A proposal or a note is known by its first version. Equal ones are told apart by how many came before. */
async function sortPosts(
  context: Context,
  { group }: ImportInput,
  all: Sound[],
  { known, coming }: Sorting,
): Promise<void> {
  const here = new Map<string, ItemId[]>();
  for (const writing of await standingIn(context, group.id)) {
    const key = likeness(writing.kind, writing);
    if (!here.get(key)?.push(writing.id)) here.set(key, [writing.id]);
  }
  for (const { id, kind, versions } of all.filter(({ kind }) => kind === 'proposal' || kind === 'note')) {
    const stored = here.get(likeness(kind, versions[0] as BookVersion))?.shift();
    if (stored === undefined) coming.add(id);
    else known.set(id, stored);
  }
}

/** A category is known by its name, and each group is this one. One that is here takes marks only if it has none. */
async function sortCategories(context: Context, { group }: ImportInput, all: Sound[], sorting: Sorting): Promise<void> {
  const { board } = context.transaction;
  const { known, coming, twins } = sorting;
  const here = await board.categoriesIn(group.id);
  const [made, marked] = [new Map<string, string>(), new Set<ItemId>()];
  for (const item of all.filter(({ kind }) => kind === 'category' || kind === 'group')) {
    const name = item.versions[0]?.title ?? '';
    const stored = item.kind === 'group' ? groupItemId(group.id) : here.get(name);
    if (stored !== undefined) {
      known.set(item.id, stored);
      const { versions: _, ...marks } = await board.marks(stored);
      if (marked.has(stored) || Object.keys(marks).length > 0 || !hasMarks({ ...item, highlights: [] })) continue;
      marked.add(stored);
      coming.add(item.id);
    } else if (made.has(name)) {
      twins.set(item.id, made.get(name) as string);
    } else {
      made.set(name, item.id);
      coming.add(item.id);
    }
  }
  requireWithin(here.size + made.size, 'categoriesInGroup');
}

function requireSmall(items: readonly Sound[], authors: readonly string[]): void {
  const mend = 'Split the file, or remove "board" from it to import the IOUs alone.';
  const signers = items.flatMap(({ versions, tags, ratings, filings, highlights }) => [
    ...[...versions, ...ratings, ...highlights].map(({ by }) => by),
    ...tags.flatMap(({ by }) => (by.length > 0 ? by : -1)),
    ...filings.flatMap(({ by, categories }) => categories.map(() => by)),
  ]);
  requireAtMost(signers.length, MAX_PIECES, 'new versions, tags, ratings, filings and highlights on the board', mend);
  const signatures = signers.reduce((sum, by) => sum + (authors[by]?.length ?? 0), 0);
  const characters = items.reduce((sum, item) => sum + JSON.stringify(item).length, signatures);
  requireAtMost(characters, MAX_CHARACTERS, 'characters in what is new on the board', mend);
}

/** Their marks become the importer's own, or else the importer's next rating would be a second vote. */
function ownName({ book, ownNames }: ImportInput): string | undefined {
  const called = (name: string) => book.authors.find((author) => author.toLowerCase() === name.toLowerCase());
  return ownNames.map(called).find(Boolean);
}

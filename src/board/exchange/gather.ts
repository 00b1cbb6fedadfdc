import type { ExportScope, Subject } from '../../commands/board-exchange.ts';
import type { Context } from '../../commands/context.ts';
import { BARE, type BookHighlight, type BookItem, type BookRating, hasMarks, linksIn } from '../../exchange/board.ts';
import { MAX_ROWS, requireAtMost } from '../../exchange/limits.ts';
import type { Authored } from '../../ledger/entry.ts';
import { authorOf, type ItemId } from '../../store/board/records.ts';
import { inChunks } from '../../store/staging.ts';
import { groupItemId, partsOf } from '../ids.ts';
import { type Item, loadItem, loadItems, reasonsIn, type Version } from '../item.ts';
import { asSeen, seeItem, type VisibleItem } from '../visibility.ts';
import { standingIn } from './posted.ts';

/** Few enough that their threads, which are read together, fit in memory. */
const ROOTS_AT_A_TIME = 50;

const idsOf = ({ lineage }: Subject): ItemId[] => [
  ...[lineage.origin, ...lineage.edits].map(({ number }) => String(number)),
  ...reasonsIn(lineage),
];

/** All of the board that the invoker may see on these IOUs and in these groups. An item follows what it answers. */
export async function gather(context: Context, departure: ExportScope): Promise<BookItem[]> {
  const { transaction, directory, access } = context;
  const gatherer = new Gatherer(context, departure);
  const posted = new Set<ItemId>();
  for (const id of departure.groups) {
    if (!(await access.mayOverhear(await directory.group(id)))) continue;
    posted.add(groupItemId(id));
    for (const writing of await standingIn(context, id)) posted.add(writing.id);
  }
  await gatherer.take([...posted], (id) => gatherer.posted(id));

  // Most IOUs have nothing on the board, and cost only their share of two reads.
  const plain: Subject[] = [];
  for (const chunk of inChunks(departure.subjects)) {
    const ids = chunk.map(idsOf);
    const marked = await transaction.board.marked(ids.flat());
    const discussed: Subject[] = [];
    for (const [index, subject] of chunk.entries()) {
      const hasLostReasons = subject.parts && reasonsIn(subject.lineage).length > 0;
      (hasLostReasons || ids[index]?.some((id) => marked.has(id)) ? discussed : plain).push(subject);
    }
    await gatherer.take(discussed, (subject) => gatherer.subject(subject));
  }
  const targets = new Set(gatherer.items.flatMap(linksIn));
  const linked = targets.size > 0 ? plain.filter((subject) => idsOf(subject).some((id) => targets.has(id))) : [];
  await gatherer.take(linked, (subject) => gatherer.subject(subject));
  return gatherer.selfContained();
}

class Gatherer {
  readonly items: BookItem[] = [];
  /** What each version that the invoker may see goes by in the file. */
  readonly #idsInFile = new Map<ItemId, string>();

  constructor(
    private readonly context: Context,
    private readonly departure: ExportScope,
  ) {}

  async take<Root>(roots: readonly Root[], itemsOf: (root: Root) => Promise<BookItem[]>): Promise<void> {
    for (const chunk of inChunks(roots, ROOTS_AT_A_TIME)) {
      for (const items of await Promise.all(chunk.map(itemsOf))) this.items.push(...items);
      requireAtMost(this.items.length, MAX_ROWS, 'items on the board', 'Export one group, or ask for a backup.');
    }
  }

  async posted(id: ItemId): Promise<BookItem[]> {
    const { context, departure } = this;
    const seen = await seeItem(context, id);
    if (!seen) return [];
    const { audience } = seen.current;
    const ids = 'groups' in audience ? audience.groups.filter((group) => departure.groups.includes(group)) : [];
    const groups = await Promise.all(ids.map(async (group) => (await context.directory.group(group)).name));
    const item = { ...(await this.#item(seen)), groups };
    if (partsOf(id).series === 'g') return [{ ...item, kind: 'group', versions: [] }];
    return [item, ...(await this.#thread(seen, id))];
  }

  /** Of an IOU that is seen in part, each part has its tags, and the first has all the rest. */
  async subject({ lineage, parts }: Subject): Promise<BookItem[]> {
    const [first, ...others] = parts ?? [];
    const stored = await loadItem(this.context.transaction, String(lineage.origin.number));
    const seen = await asSeen(this.context, stored, first?.toString());
    if (!seen) return [];
    const id = first?.toString() ?? seen.id;
    const { tags, highlights, ...item } = await this.#item(seen, parts ? [seen.shown] : seen.versions);
    if (parts) for (const version of seen.versions) this.#idsInFile.set(version.id, id);
    return [
      { ...item, id, versions: [], tags, highlights },
      ...(await this.#thread(seen, id, first)),
      ...(tags.length > 0 ? others.map((part): BookItem => ({ ...BARE, id: String(part), kind: 'iou', tags })) : []),
    ];
  }

  /** Without references to what is outside the file, and without the groups that nothing is said of. */
  selfContained(): BookItem[] {
    const inFile = (id: ItemId): string[] => (this.#idsInFile.has(id) ? [id] : []);
    const relinked = (highlight: BookHighlight): BookHighlight => {
      if (!highlight.link || 'url' in highlight.link) return highlight;
      const item = this.#idsInFile.get(highlight.link.item);
      return { ...highlight, link: item === undefined ? undefined : { item } };
    };
    const items = this.items.map((item) => ({
      ...item,
      highlights: item.highlights.map(relinked),
      filings: item.filings
        .map(({ by, categories }) => ({ by, categories: categories.flatMap(inFile) }))
        .filter(({ categories }) => categories.length > 0),
    }));
    const named = new Set(
      items.flatMap((item) => [...linksIn(item), ...item.filings.flatMap(({ categories }) => categories)]),
    );
    return items.filter((item) => item.kind !== 'group' || hasMarks(item) || named.has(item.id));
  }

  /** An answer to something that is left out answers what that did. */
  async #thread({ id: root, lineage, marks }: VisibleItem, rootInFile: string, part?: number): Promise<BookItem[]> {
    const ids = [...(lineage ? reasonsIn(lineage) : []), ...(marks.replies ?? [])];
    const comments = (await loadItems(this.context.transaction, ids)) as Item[];
    const seen = await Promise.all(comments.map((comment) => asSeen(this.context, comment)));
    const standIns = new Map([[root, rootInFile]]);
    const items = comments.map(async (comment, index): Promise<BookItem[]> => {
      const [parent, visible] = [standIns.get(comment.parent as ItemId) ?? rootInFile, seen[index]];
      standIns.set(comment.id, visible ? comment.id : parent);
      if (!visible) return [];
      // A part has no history, so it has no repudiation to hold the reason.
      if (partsOf(comment.id).step !== undefined && part === undefined)
        return [{ ...(await this.#item(visible)), kind: 'reason', versions: [] }];
      const { audience } = visible.current;
      const iou = 'entry' in audience ? (part ?? audience.entry.number) : undefined;
      return [{ ...(await this.#item(visible)), parent, iou }];
    });
    return (await Promise.all(items)).flat();
  }

  async #item({ id, kind, marks, versions: all }: VisibleItem, versions: readonly Version[] = all): Promise<BookItem> {
    const { placeOf } = this.departure;
    const stamp = (authored: Authored) => ({ by: placeOf(authored), at: authored.at });
    const by = (marker: string): number => placeOf(authorOf(marker));
    const isWritten = kind !== 'iou' && partsOf(id).series !== 'g';
    for (const version of versions) this.#idsInFile.set(version.id, version.id);
    const highlights = await Promise.all(versions.map(({ id }) => this.context.transaction.board.highlights(id)));
    return {
      id,
      kind,
      versions: (isWritten ? versions : []).map((version) => {
        const { id, title, text, price, url } = version;
        return { id, ...stamp(version), title, text, price, url };
      }),
      closed: marks.withdrawn && stamp(marks.withdrawn),
      tags: (marks.tags ?? []).map(([tag, givers]) => ({ tag, by: givers.map(by) })),
      ratings: Object.entries(marks.ratings ?? {}).flatMap(([aspect, ratings]) =>
        Object.entries(ratings).map(([marker, rating]) => ({ by: by(marker), aspect, ...rating }) as BookRating),
      ),
      filings: Object.entries(marks.filings ?? {}).map(([marker, categories]) => ({ by: by(marker), categories })),
      highlights: versions.flatMap(({ id: version }, index) =>
        (highlights[index] ?? []).map((highlight) => {
          const { start, end, note, link } = highlight;
          return { version, ...stamp(highlight), start, end, note, link };
        }),
      ),
    };
  }
}

import type { ImportTarget } from '../../commands/board-exchange.ts';
import type { Context } from '../../commands/context.ts';
import type { BookHighlight, Stamp } from '../../exchange/board.ts';
import { pacer } from '../../exchange/pace.ts';
import type { Authored } from '../../ledger/entry.ts';
import {
  type BoardFact,
  type ItemId,
  type Link,
  type Mark,
  markerOf,
  type Writing,
} from '../../store/board/records.ts';
import { inChunks } from '../../store/staging.ts';
import { idOf } from '../ids.ts';
import type { Sound } from './rules.ts';

export interface ImportItems {
  readonly items: readonly Sound[];
  /** The ids here of the book's items that the group has already. */
  readonly known: ReadonlyMap<string, ItemId>;
  /** Those that become one with another of the book's. */
  readonly twins: ReadonlyMap<string, string>;
  readonly authors: readonly string[];
  /** The author who is the invoker. */
  readonly self?: string;
}

/** A mark rewrites all the others on its item, so it costs as much as this many rows. */
const FACT_COST = 5;

/** Under new ids, with the invoker as the author of it all. Nobody is alerted. */
export async function recordItems(context: Context, cargo: ImportItems, landing: ImportTarget): Promise<void> {
  const { transaction, invoker } = context;
  const ids = await newIds(context, cargo, landing);
  const translator = new Translator(context, cargo, landing, ids);
  const facts = [
    ...cargo.items.flatMap((item) => translator.writings(item).map((writing): BoardFact => ({ writing }))),
    ...cargo.items.flatMap((item) => translator.marks(item).map((mark): BoardFact => ({ mark }))),
  ];
  const touched = cargo.items.flatMap(({ id, highlights }) => [id, ...highlights.map(({ version }) => version)]);
  for (const chunk of inChunks(new Set(touched))) await transaction.board.marked(chunk.map(translator.id));
  const pace = pacer((done) => transaction.progress.tell(invoker, { stage: 'recording', done, total: facts.length }));
  for (const fact of facts) {
    await transaction.record(fact);
    await pace(FACT_COST);
  }
}

async function newIds(
  { transaction }: Context,
  cargo: ImportItems,
  landing: ImportTarget,
): Promise<Map<string, ItemId>> {
  const { items, known, twins } = cargo;
  const ids = new Map(known);
  for (const [inBook, here] of landing.numbers) ids.set(String(inBook), String(here));
  const versionsOf = (...kinds: string[]) =>
    items.flatMap(({ kind, versions }) => (kinds.includes(kind) ? versions : []));
  const [numbered, lettered] = [versionsOf('proposal', 'note'), versionsOf('comment', 'category')];
  let number = numbered.length > 0 ? await landing.drawNumbers(numbered.length) : 0;
  for (const { id } of numbered) ids.set(id, String(number++));
  number = lettered.length > 0 ? await transaction.next('id', lettered.length) : 0;
  for (const { id } of lettered) ids.set(id, idOf({ series: 'c', number: number++ }));
  for (const { id, root, step } of items.filter(({ kind }) => kind === 'reason'))
    ids.set(id, idOf({ series: '', number: Number(ids.get(root)), step }));
  for (const [id, twin] of twins) ids.set(id, ids.get(twin) as ItemId);
  return ids;
}

/** Puts a book's items in the journal's terms. */
class Translator {
  constructor(
    private readonly context: Context,
    private readonly cargo: ImportItems,
    private readonly landing: ImportTarget,
    private readonly ids: ReadonlyMap<string, ItemId>,
  ) {}

  readonly id = (inBook: string): ItemId => this.ids.get(inBook) as ItemId;

  writings({ id, kind, root, parent, iou, versions }: Sound): Writing[] {
    const { record, numbers } = this.landing;
    return versions.map(({ title, text, price, url, ...version }, index) => ({
      id: this.id(version.id),
      kind: kind as Writing['kind'],
      ...this.#signed(version),
      ...{ title, text, price, url },
      ...(iou === undefined ? { groups: [record.group] } : { iou: numbers.get(iou) }),
      ...(parent !== undefined && { thread: this.id(root), parent: this.id(parent) }),
      origin: index > 0 ? this.id(id) : undefined,
      // Like an account, a category outlasts an import that is undone.
      import: kind === 'category' ? undefined : record.id,
    }));
  }

  marks(item: Sound): Mark[] {
    const { id, ratings, filings, highlights, closed } = item;
    const on = { item: this.id(id) };
    return [
      ...this.#tagging(item),
      // Where two authors have one name, the first stands.
      ...ratings
        .toReversed()
        .map(({ by, aspect, ...rating }): Mark => ({ kind: 'rate', ...on, ...this.#marker(by), aspect, rating })),
      ...filings.toReversed().map(
        ({ by, categories }): Mark => ({
          kind: 'file',
          ...on,
          ...this.#marker(by),
          categories: [...new Set(categories.map(this.id))],
        }),
      ),
      ...highlights.map((highlight) => this.#highlight(highlight)),
      ...(closed ? [{ kind: 'withdraw', ...on, ...this.#signed(closed) } as const] : []),
    ];
  }

  #tagging({ id, tags }: Sound): Mark[] {
    const { invoker, now } = this.context;
    const item = this.id(id);
    const given = new Map<string, Mark & { tags: string[] }>();
    for (const { tag, by } of tags) {
      for (const marker of by.map((each) => this.#marker(each))) {
        if (!given.get(markerOf(marker))?.tags.push(tag))
          given.set(markerOf(marker), { kind: 'tag', item, ...marker, tags: [tag] });
      }
    }
    // Taking them all off first keeps their order, and leaves off those that nobody gives.
    const needsClearing = given.size > 1 || tags.some(({ by }) => by.length === 0);
    const clearing: Mark = { kind: 'untag', item, by: invoker, at: now, tags: tags.map(({ tag }) => tag) };
    return [...(needsClearing ? [clearing] : []), ...given.values()];
  }

  #highlight({ version, start, end, note, link, ...stamp }: BookHighlight): Mark {
    return {
      kind: 'highlight',
      item: this.id(version),
      ...this.#signed(stamp),
      start,
      end,
      note,
      link: this.#link(link),
    };
  }

  #link(link: Link | undefined): Link | undefined {
    if (!link || 'url' in link) return link;
    return this.ids.has(link.item) ? { item: this.id(link.item) } : undefined;
  }

  #signed({ by, at }: Stamp): Authored {
    return { by: this.context.invoker, signed: this.cargo.authors[by] || undefined, at };
  }

  #marker(by: number): Authored {
    const authored = this.#signed({ by, at: this.context.now });
    return authored.signed === this.cargo.self ? { ...authored, signed: undefined } : authored;
  }
}

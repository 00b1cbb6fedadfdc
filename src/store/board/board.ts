import type { GroupId } from '../../ledger/entry.ts';
import { keys } from '../keys.ts';
import type { UnitOfWork } from '../unit-of-work.ts';
import {
  type BoardFact,
  type Highlight,
  type ItemId,
  type Mark,
  type Marks,
  markerOf,
  type Writing,
} from './records.ts';

/** What users have written, and the marks on each item. */
export class Board {
  readonly #draft: UnitOfWork;

  constructor(draft: UnitOfWork) {
    this.#draft = draft;
  }

  /** Reads in two requests what would otherwise take two for each item. */
  async preload(ids: readonly ItemId[]): Promise<void> {
    await Promise.all([this.#draft.fields(keys.writings, ids), this.#draft.fields(keys.marks, ids)]);
  }

  /** Those that have any marks or highlights, in two requests. */
  async marked(ids: readonly ItemId[]): Promise<Set<ItemId>> {
    const tables = await Promise.all([this.#draft.fields(keys.marks, ids), this.#draft.fields(keys.highlights, ids)]);
    return new Set(ids.filter((_, index) => tables.some((table) => table[index] !== undefined)));
  }

  writing(id: ItemId): Promise<Writing | undefined> {
    return this.#read(keys.writings, id);
  }

  async marks(id: ItemId): Promise<Marks> {
    return (await this.#read<Marks>(keys.marks, id)) ?? {};
  }

  /** Those of one version, oldest first. */
  async highlights(version: ItemId): Promise<Highlight[]> {
    return (await this.#read<Highlight[]>(keys.highlights, version)) ?? [];
  }

  /** The first version of each proposal, note and category of the group. */
  async postedIn(group: GroupId): Promise<ItemId[]> {
    return [...(await this.#draft.hash(keys.posted(group))).keys()];
  }

  async categoryNamed(group: GroupId, name: string): Promise<ItemId | undefined> {
    return this.#draft.field(keys.categories(group), name);
  }

  /** By name. */
  categoriesIn(group: GroupId): Promise<ReadonlyMap<string, ItemId>> {
    return this.#draft.hash(keys.categories(group));
  }

  apply(fact: BoardFact): Promise<void> {
    return 'writing' in fact ? this.#write(fact.writing) : this.#mark(fact.mark);
  }

  async #write(writing: Writing): Promise<void> {
    const { id, kind, title, origin, thread, groups = [], afresh } = writing;
    const { changes } = this.#draft;
    changes.setField(keys.writings, id, JSON.stringify(writing));
    if (origin !== undefined) {
      return this.#change(origin, ({ versions = [], ratings }) => ({
        versions: [...versions, id],
        ratings: afresh ? undefined : ratings,
      }));
    }
    if (thread !== undefined) return this.#change(thread, ({ replies = [] }) => ({ replies: [...replies, id] }));
    for (const group of groups) {
      changes.setField(keys.posted(group), id, kind);
      if (kind === 'category') changes.setField(keys.categories(group), title, id);
    }
  }

  async #mark(mark: Mark): Promise<void> {
    if (mark.kind !== 'highlight') return this.#change(mark.item, (marks) => changeBy(mark, marks));
    const { kind: _, item, ...highlight } = mark;
    this.#draft.changes.setField(keys.highlights, item, JSON.stringify([...(await this.highlights(item)), highlight]));
  }

  async #change(id: ItemId, change: (marks: Marks) => Marks): Promise<void> {
    const marks = await this.marks(id);
    this.#draft.changes.setField(keys.marks, id, JSON.stringify({ ...marks, ...change(marks) }));
  }

  async #read<Stored>(table: string, id: ItemId): Promise<Stored | undefined> {
    const json = await this.#draft.field(table, id);
    return json === undefined ? undefined : JSON.parse(json);
  }
}

function changeBy(mark: Exclude<Mark, { kind: 'highlight' }>, { tags, filings, ratings }: Marks): Marks {
  const marker = markerOf(mark);
  switch (mark.kind) {
    case 'tag':
    case 'untag': {
      const givers = new Map(tags);
      for (const tag of mark.tags)
        givers.set(tag, mark.kind === 'tag' ? [...new Set([...(givers.get(tag) ?? []), marker])] : []);
      return { tags: [...givers] };
    }
    case 'file':
      return { filings: { ...filings, [marker]: mark.categories } };
    case 'rate': {
      const { aspect, rating } = mark;
      const { [marker]: _, ...others } = ratings?.[aspect] ?? {};
      const hasOpinion = (rating.interest ?? rating.approval) !== undefined;
      return { ratings: { ...ratings, [aspect]: hasOpinion ? { ...others, [marker]: rating } : others } };
    }
    case 'withdraw':
      return { withdrawn: { by: mark.by, signed: mark.signed, at: mark.at } };
  }
}

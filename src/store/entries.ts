import { type Amendment, type Entry, type EntryNumber, type Iou, originOf } from '../ledger/entry.ts';
import type { Lineage } from '../ledger/lineage.ts';
import { decodeEntry, encodeEntry } from './entry-codec.ts';
import { keys } from './keys.ts';
import type { Batch, StepId } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

/** Reads numbered entries, and their lineages. */
export class Entries {
  readonly #views: UnitOfWork;
  readonly #journal: UnitOfWork;
  readonly #decoded = new Map<EntryNumber, Entry>();

  /** The two drafts differ only in a replay, which builds empty views up from the stored journal. */
  constructor(views: UnitOfWork, journal: UnitOfWork = views) {
    this.#views = views;
    this.#journal = journal;
  }

  put(entry: Entry): void {
    this.#journal.changes.setField(keys.entries, String(entry.number), encodeEntry(entry));
    this.#decoded.set(entry.number, entry);
  }

  /** Reads in two requests what would otherwise take two for each lineage. */
  async preload(numbers: readonly EntryNumber[]): Promise<void> {
    const fields = numbers.map(String);
    await Promise.all([this.#journal.fields(keys.entries, fields), this.#views.fields(keys.amendments, fields)]);
  }

  async find(number: EntryNumber): Promise<Entry | undefined> {
    const json = await this.#journal.field(keys.entries, String(number));
    const entry = json === undefined ? undefined : this.#decode(number, json);
    // A large import's entries are stored before it is published, if it ever is.
    const isStaged = entry?.import !== undefined && !(await this.#views.field(keys.imports, String(entry.import)));
    return isStaged ? undefined : entry;
  }

  async get(numbers: readonly EntryNumber[]): Promise<Entry[]> {
    const stored = await this.#journal.fields(keys.entries, numbers.map(String));
    return numbers.map((number, index) => {
      const json = stored[index];
      if (json === undefined) throw new Error(`The journal lacks entry ${number}`);
      return this.#decode(number, json);
    });
  }

  async batch(id: number): Promise<Batch> {
    const json = await this.#views.field(keys.batches, String(id));
    if (json === undefined) throw new Error(`There is no batch ${id}`);
    return JSON.parse(json);
  }

  async lineage(number: EntryNumber): Promise<Lineage> {
    const [lineage] = await this.lineages([number]);
    return lineage as Lineage;
  }

  /** The lineage that each of these entries belongs to. */
  async lineages(numbers: readonly EntryNumber[]): Promise<Lineage[]> {
    const entries = await this.get(numbers);
    const stored = await this.#views.fields(keys.amendments, entries.map(originOf).map(String));
    return Promise.all(
      entries.map(async (entry, index) => {
        const amendments: Amendment[] = JSON.parse(stored[index] ?? '[]');
        const edited = amendments.flatMap((amendment) => (amendment.kind === 'edit' ? [amendment.entry] : []));
        const [origin, ...edits] = edited.length > 0 ? await this.get([originOf(entry), ...edited]) : [entry];
        return { origin: origin as Entry, edits: edits as Iou[], amendments };
      }),
    );
  }

  /** Returns the entries that some steps made, and every version of those that they amended. Only the latter are read. */
  async touchedBy(steps: readonly StepId[]): Promise<{ written: Entry[]; amended: Entry[] }> {
    const origins = steps.filter(([, step]) => step > 0).map(([origin]) => origin);
    const lineages = origins.length > 0 ? await this.lineages([...new Set(origins)]) : [];
    return {
      written: await this.get(steps.filter(([, step]) => step === 0).map(([origin]) => origin)),
      amended: lineages.flatMap(({ origin, edits }) => [origin, ...edits]),
    };
  }

  #decode(number: EntryNumber, json: string): Entry {
    if (!this.#decoded.has(number)) this.#decoded.set(number, decodeEntry(number, json));
    return this.#decoded.get(number) as Entry;
  }
}

import type * as z from 'zod';
import { toDecimal } from '../../ledger/amount.ts';
import type { EntryNumber, Repudiation } from '../../ledger/entry.ts';
import { type Lineage, undoneSteps } from '../../ledger/lineage.ts';
import { BARE, type BookItem, linksIn, placeOfItem } from '../board.ts';
import type { YieldFn } from '../book.ts';
import { conform, fieldOf } from '../json.ts';
import { mapPaced } from '../pace.ts';
import { refuse, within } from '../source.ts';
import { ITEM_ID, itemSchema } from './json-schema.ts';

/** A lineage as the file has it, and as it will be imported. */
export interface Normalised {
  readonly written: Lineage;
  readonly kept: Lineage;
}

/** Each refuses what the rest of the file does not have. */
export interface Lookups {
  author(by: number): number;
  currency(code: string): string;
}

const numbersOf = ({ origin, edits }: Lineage): EntryNumber[] => [origin, ...edits].map(({ number }) => number);

/** Sees that whatever an item refers to is in the file. The board's own rules are for the board to apply. */
export async function readBoard(
  listed: readonly unknown[],
  lineages: readonly Normalised[],
  lookups: Lookups,
  breathe: YieldFn,
): Promise<BookItem[]> {
  const reader = new BoardReader(listed.length > 0 ? lineages : [], lookups);
  await mapPaced(listed, breathe, (item, index) => {
    const id = fieldOf(item, 'id');
    const place = placeOfItem(typeof id === 'string' && ITEM_ID.test(id) ? id : `in place ${index + 1}`);
    within(place, () => reader.add(conform(itemSchema, item)));
  });
  const items = [...reader.items.values()];
  await mapPaced(items, breathe, (item) => within(placeOfItem(item.id), () => reader.checkTargets(item)));

  // A thread keeps the reason for a repudiation that was accepted again, whether or not anything else is in it.
  for (const lineage of lineages) {
    const root = String(lineage.written.origin.number);
    const unlisted = lineage.written.amendments
      .map((_, index) => reasonAt(lineage, index + 1))
      .filter((reason): reason is BookItem => reason?.kind === 'comment' && !reader.items.has(reason.id));
    if (unlisted.length > 0 && !reader.items.has(root)) items.push({ ...BARE, id: root, kind: 'iou' });
    items.push(...unlisted);
  }
  return items;
}

/** A repudiation that is not imported leaves its reason as a comment. */
function reasonAt({ written, kept }: Normalised, step: number): BookItem | undefined {
  const repudiation = written.amendments[step - 1];
  if (repudiation?.kind !== 'repudiate' || !repudiation.reason?.trim()) return undefined;
  if (undoneSteps(written).has(step)) return undefined;
  const { by, at, reason: text, entry, accounts } = repudiation;
  const parent = String(written.origin.number);
  const [id, iou] = [`${parent}r${step}`, numbersOf(kept).includes(entry) ? entry : kept.origin.number];
  // Normalising may copy a repudiation, but not its list of accounts.
  const index = kept.amendments.findIndex((each) => (each as Repudiation).accounts === accounts);
  return index < 0
    ? { ...BARE, id, kind: 'comment', parent, iou, versions: [{ id, by, at, title: '', text }] }
    : { ...BARE, id, kind: 'reason', parent, iou, step: index + 1 };
}

class BoardReader {
  readonly items = new Map<string, BookItem>();
  /** By the number of each of their versions. */
  readonly #lineages = new Map<string, Normalised>();
  /** For each item in an IOU's thread, and the IOU's own. */
  readonly #subjects = new Map<string, Normalised | undefined>();
  readonly #versions = new Set<string>();

  constructor(
    lineages: readonly Normalised[],
    private readonly lookups: Lookups,
  ) {
    for (const lineage of lineages)
      for (const number of numbersOf(lineage.written)) this.#lineages.set(String(number), lineage);
  }

  add(read: z.output<typeof itemSchema>): void {
    const { id, tags, ratings, filings } = read;
    const item = this.#unmarked(read);
    const subject = read.kind === 'iou' ? this.#lineages.get(id) : this.#subjects.get(item.parent ?? '');
    const idsIn = (lineage: Lineage | undefined): string[] =>
      read.kind === 'iou' && lineage ? numbersOf(lineage).map(String) : [id, ...item.versions.slice(1).map(idOf)];
    const [written, kept] = [idsIn(subject?.written), idsIn(subject?.kept)];
    for (const version of written) {
      if (this.#versions.has(version) || (read.kind !== 'iou' && this.#lineages.has(version)))
        refuse(`Something else is ${version} too. Give this one an id of its own.`);
      this.#versions.add(version);
    }
    for (const { version } of read.highlights)
      if (!written.includes(version)) refuse(`It has a highlight in ${version}, which is not one of its versions.`);
    const signed = [
      ...item.versions,
      ...ratings,
      ...filings,
      ...read.highlights,
      ...(item.closed ? [item.closed] : []),
    ];
    for (const { by } of [...signed, ...tags]) for (const each of [by].flat()) this.lookups.author(each);
    const highlights = read.highlights.filter(({ version }) => kept.includes(version));
    this.#subjects.set(id, subject);
    this.items.set(id, { ...item, tags, ratings, filings, highlights });
  }

  /** These may come later in the file. */
  checkTargets(item: BookItem): void {
    for (const id of item.filings.flatMap(({ categories }) => categories)) {
      const kind = this.items.get(id)?.kind;
      if (kind !== 'category' && kind !== 'group') refuse(`It is filed in ${id}, which is no category in the file.`);
    }
    const lost = linksIn(item).find((id) => !this.#versions.has(id) && !this.#lineages.has(id));
    if (lost) refuse(`It links to ${lost}, which is not in the file.`);
  }

  #unmarked(read: z.output<typeof itemSchema>): BookItem {
    const { id, kind } = read;
    if (read.kind === 'group') return { ...BARE, id, kind };
    if (read.kind === 'iou') {
      const isOrigin = this.#lineages.get(id)?.written.origin.number === Number(id);
      return isOrigin ? { ...BARE, id, kind } : refuse('No lineage in the file has that number.');
    }
    if (read.kind === 'reason') {
      const [root = '', step] = id.split('r');
      const subject = this.items.get(root)?.kind === 'iou' ? this.#subjects.get(root) : undefined;
      return (subject && reasonAt(subject, Number(step))) ?? refuse('No IOU before it has such a repudiation.');
    }
    if (read.versions[0]?.id !== id) refuse('Its first version must have its id.');
    const versions = read.versions.map(({ price, ...version }) => ({
      ...version,
      price: price && { amount: toDecimal(price.amount), currency: this.lookups.currency(price.currency) },
    }));
    if (read.kind === 'comment') return { ...BARE, id, kind, versions, ...this.#placeInThread(read) };
    return { ...BARE, id, kind, versions, closed: read.kind === 'proposal' ? read.closed : undefined };
  }

  /** Since a parent must come first, no thread can go round in a circle. */
  #placeInThread({ parent, iou }: { parent: string; iou?: EntryNumber }): Pick<BookItem, 'parent' | 'iou'> {
    const kind = this.items.get(parent)?.kind;
    if (!kind) refuse(`It answers ${parent}, which does not come before it. Correct it, or remove it.`);
    if (kind === 'category' || kind === 'group') refuse(`It answers ${parent}, and a category has no thread.`);
    const subject = this.#subjects.get(parent);
    if (iou !== undefined && !(subject && numbersOf(subject.written).includes(iou)))
      refuse(`It is about #${iou}, which is not a version of the IOU that began its thread.`);
    const kept = subject ? numbersOf(subject.kept) : [];
    return { parent, iou: kept.find((number) => number === iou) ?? kept[0] };
  }
}

const idOf = ({ id }: { id: string }): string => id;

import type { Authored, Entry, GroupId } from '../ledger/entry.ts';
import { type Lineage, standingOf, undoneSteps, versionIn } from '../ledger/lineage.ts';
import { hashtagsIn } from '../ledger/tags.ts';
import type { Time } from '../ledger/time.ts';
import type { Content, ItemId, Marks, Writing } from '../store/board/records.ts';
import type { Sources } from '../store/board/search-index.ts';
import { idOf, partsOf } from './ids.ts';

export const KINDS = ['iou', 'comment', 'proposal', 'note', 'category'] as const;
export type Kind = (typeof KINDS)[number];

/** Who may see something: those who may view an entry, or those inside any of some groups. It never changes. */
export type Audience = { readonly entry: Entry } | { readonly groups: readonly GroupId[] };

export interface Version extends Authored, Content {
  readonly id: ItemId;
  readonly audience: Audience;
}

/** Anything on the board: what a user wrote there, an IOU, the reason for a repudiation, or a group. */
export interface Item {
  /** That of its first version. */
  readonly id: ItemId;
  readonly kind: Kind;
  /** Oldest first. */
  readonly versions: readonly [Version, ...Version[]];
  readonly current: Version;
  /** A void IOU, a closed proposal, or something that was removed, as a note is with its thread. */
  readonly isWithdrawn: boolean;
  readonly marks: Marks;
  /** On a comment: the item that it answers, and the one that began its thread. */
  readonly parent?: ItemId;
  readonly thread?: { readonly id: ItemId; readonly at: Time };
  /** On an IOU. */
  readonly lineage?: Lineage;
}

/** What highlights and links are placed in: its text, or its title if that is all it has. */
export const bodyOf = ({ title, text }: Content): string => text || title;

/** Each tag, with how many gave it, the commonest first. A `#tag` in its text counts as one. */
export function tagsOf({ current, marks }: Item): [tag: string, count: number][] {
  const counts = new Map(hashtagsIn(`${current.title} ${current.text}`).map((tag) => [tag, 1]));
  for (const [tag, givers] of marks.tags ?? []) {
    if (givers.length === 0) counts.delete(tag);
    else counts.set(tag, givers.length + (counts.get(tag) ?? 0));
  }
  return [...counts].sort(([, a], [, b]) => b - a);
}

/** The reasons that were given for repudiating an IOU, as ids. */
export const reasonsIn = ({ origin, amendments }: Lineage): ItemId[] =>
  amendments.flatMap((amendment, index) =>
    amendment.kind === 'repudiate' && amendment.reason?.trim()
      ? idOf({ series: '', number: origin.number, step: index + 1 })
      : [],
  );

/** The item that each id is a version of, whoever may see it. */
export async function loadItems(sources: Sources, ids: readonly ItemId[]): Promise<(Item | undefined)[]> {
  const numbers = ids.map(partsOf).flatMap(({ series, number }) => (series === '' ? number : []));
  await Promise.all([sources.board.preload(ids), sources.entries.preload(numbers)]);
  return Promise.all(ids.map((id) => loadItem(sources, id)));
}

export async function loadItem(sources: Sources, id: ItemId): Promise<Item | undefined> {
  const { series, number, step } = partsOf(id);
  if (series === 'g') return ofGroup(sources, id, number);
  const writing = await sources.board.writing(id);
  if (writing) return ofWriting(sources, writing.origin ?? id);
  if (series === 'c' || !(await sources.entries.find(number))) return undefined;
  const lineage = await sources.entries.lineage(number);
  return step === undefined ? ofLineage(sources, lineage) : ofReason(sources, id, lineage, step);
}

async function ofGroup({ directory, board }: Sources, id: ItemId, number: GroupId): Promise<Item | undefined> {
  if (!(await directory.hasGroup(number))) return undefined;
  const { name: title, description: text, managers } = await directory.group(number);
  const founder = await directory.user(managers[0] as number);
  // A group does not know when it was made.
  const current: Version = { id, by: founder.id, at: founder.createdAt, title, text, audience: { groups: [number] } };
  return { id, kind: 'category', versions: [current], current, isWithdrawn: false, marks: await board.marks(id) };
}

async function ofWriting({ board, entries }: Sources, id: ItemId): Promise<Item> {
  const marks = await board.marks(id);
  const writings = (await Promise.all([id, ...(marks.versions ?? [])].map((each) => board.writing(each)))) as Writing[];
  const { kind, iou, groups = [], thread, parent } = writings[0] as Writing;
  const audience: Audience = iou === undefined ? { groups } : { entry: (await entries.find(iou)) as Entry };
  const versions = writings.map(
    ({ id, by, signed, at, title, text, price, url }): Version => ({
      id,
      by,
      signed,
      at,
      title,
      text,
      price,
      url,
      audience,
    }),
  ) as [Version, ...Version[]];
  const root =
    thread === undefined ? undefined : ((await board.writing(thread)) ?? (await entries.find(Number(thread))));
  const goesWithNote = root?.kind === 'note' && (await board.marks(root.id)).withdrawn !== undefined;
  return {
    id,
    kind,
    versions,
    current: versions.at(-1) as Version,
    isWithdrawn: marks.withdrawn !== undefined || goesWithNote,
    marks,
    parent,
    thread: root && { id: thread as ItemId, at: root.at },
  };
}

export function versionOf(entry: Entry): Version {
  const { number, by, signed, at } = entry;
  const title = entry.kind === 'iou' ? entry.typed.reason : 'interest';
  return { id: String(number), by, signed, at, title, text: '', audience: { entry } };
}

async function ofLineage({ board }: Sources, lineage: Lineage): Promise<Item> {
  const id = String(lineage.origin.number);
  const versions = [lineage.origin, ...lineage.edits].map(versionOf) as [Version, ...Version[]];
  const live = standingOf(lineage).versions.findLastIndex(({ state }) => state === 'live');
  const current = versions.at(live) as Version;
  return { id, kind: 'iou', versions, current, isWithdrawn: live < 0, marks: await board.marks(id), lineage };
}

async function ofReason({ board }: Sources, id: ItemId, lineage: Lineage, step: number): Promise<Item | undefined> {
  const repudiation = lineage.amendments[step - 1];
  if (repudiation?.kind !== 'repudiate' || !reasonsIn(lineage).includes(id)) return undefined;
  const { by, signed, at, reason: text = '' } = repudiation;
  const { entry } = versionIn(standingOf(lineage), repudiation.entry);
  const current: Version = { id, by, signed, at, title: '', text, audience: { entry } };
  const thread = { id: String(lineage.origin.number), at: lineage.origin.at };
  const [isWithdrawn, marks] = [undoneSteps(lineage).has(step), await board.marks(id)];
  return { id, kind: 'comment', versions: [current], current, isWithdrawn, marks, parent: thread.id, thread };
}

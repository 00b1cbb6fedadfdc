import type { Authored, EntryNumber, GroupId, UserId } from '../../ledger/entry.ts';

// These are stored as JSON, exactly as they stand. A field may be added as optional; none may be renamed.

/**
 * `41` is an IOU, a proposal or a note: they share the numbers that people type. `c12` is a comment or a category,
 * `g5` a group, and `41r3` the reason for the repudiation that is step 3 of IOU 41.
 */
export type ItemId = string;

export interface Price {
  /** A decimal. */
  readonly amount: string;
  readonly currency: string;
}

export interface Content {
  /** Empty on most comments. */
  readonly title: string;
  readonly text: string;
  readonly price?: Price;
  /** What it points to, or reviews. */
  readonly url?: string;
}

/** One version of something that a user has written. It never changes. */
export interface Writing extends Authored, Content {
  readonly id: ItemId;
  readonly kind: 'comment' | 'proposal' | 'note' | 'category';
  /** It is for those who may view this version of an IOU, or else for those inside any of `groups`. */
  readonly iou?: EntryNumber;
  readonly groups?: readonly GroupId[];
  /** On a comment: the item that began its thread, and the one that it answers. */
  readonly thread?: ItemId;
  readonly parent?: ItemId;
  /** On a later version: the first. */
  readonly origin?: ItemId;
  /** It differs so much from the last version that the ratings so far do not apply to it. */
  readonly afresh?: boolean;
  /** The import that brought it. */
  readonly import?: number;
}

export interface Rating {
  /** From 0 to 4. */
  readonly interest?: number;
  /** From -1 to 3. */
  readonly approval?: number;
}

/** An item is rated as a thing in itself, as a pointer to something else, or as a concept. */
export type Aspect = 'thing' | 'pointer' | 'concept';

export type Link = { readonly url: string } | { readonly item: ItemId };

/** Positions in a version's text, in UTF-16 units. `end` is the first that is left out. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Highlight extends Authored, Span {
  /** An annotation, and the position that it stands before. */
  readonly note?: { readonly text: string; readonly position: number };
  readonly link?: Link;
}

/** Something that a user does to an item. All but a highlight name its first version, and so hold for every one. */
export type Mark = Authored & { readonly item: ItemId } & (
    | { readonly kind: 'tag' | 'untag'; readonly tags: readonly string[] }
    /** In place of the categories that this user gave it before. */
    | { readonly kind: 'file'; readonly categories: readonly ItemId[] }
    | { readonly kind: 'rate'; readonly aspect: Aspect; readonly rating: Rating }
    | ({ readonly kind: 'highlight' } & Highlight)
    | { readonly kind: 'withdraw' }
  );

/** A user's id, or `id:name` for someone whose marks that user imported. */
export type Marker = string;

/** All that has gathered on an item. */
export interface Marks {
  /** After the first, oldest first. */
  readonly versions?: readonly ItemId[];
  /** On the item that began a thread: its comments, oldest first. */
  readonly replies?: readonly ItemId[];
  /** Who gave each tag. With nobody, it was taken off, even if the item's text has it as a `#tag`. */
  readonly tags?: readonly (readonly [tag: string, by: readonly Marker[]])[];
  readonly filings?: Readonly<Record<Marker, readonly ItemId[]>>;
  readonly ratings?: Readonly<Partial<Record<Aspect, Readonly<Record<Marker, Rating>>>>>;
  readonly withdrawn?: Authored;
}

export type BoardFact = { readonly writing: Writing } | { readonly mark: Mark };

/** Something newly written, for alerts to tell of. */
export interface Talk {
  readonly item: ItemId;
  readonly by: UserId;
  readonly conversation?: string;
  /** Who is to hear of it. */
  readonly to: readonly UserId[];
}

export const markerOf = ({ by, signed }: Pick<Authored, 'by' | 'signed'>): Marker =>
  signed === undefined ? String(by) : `${by}:${signed}`;

export function authorOf(marker: Marker): Pick<Authored, 'by' | 'signed'> {
  const colon = marker.indexOf(':');
  return { by: Number.parseInt(marker, 10), signed: colon < 0 ? undefined : marker.slice(colon + 1) };
}

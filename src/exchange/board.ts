import type { EntryNumber } from '../ledger/entry.ts';
import type { Time } from '../ledger/time.ts';

// The board on paper. Each `by` is an index of the book's authors, and each id is that of something in the book.

/** The first three are the ledger's, and are listed only for what has gathered on them. */
export type ItemKind = 'iou' | 'reason' | 'group' | 'comment' | 'proposal' | 'note' | 'category';

export interface Stamp {
  readonly by: number;
  readonly at: Time;
}

export interface BookVersion extends Stamp {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  readonly price?: { readonly amount: string; readonly currency: string };
  readonly url?: string;
}

export interface BookRating {
  readonly by: number;
  readonly aspect: 'thing' | 'pointer' | 'concept';
  readonly interest?: number;
  readonly approval?: number;
}

export interface BookHighlight extends Stamp {
  readonly version: string;
  readonly start: number;
  readonly end: number;
  readonly note?: { readonly text: string; readonly position: number };
  readonly link?: { readonly url: string } | { readonly item: string };
}

export interface BookItem {
  readonly id: string;
  readonly kind: ItemKind;
  /** The names of those that it was written to, or of the one that it is. */
  readonly groups?: readonly string[];
  /** On a comment or a reason: the earlier item that it answers. */
  readonly parent?: string;
  /** On a comment in an IOU's thread: the version whose viewers it is for. */
  readonly iou?: EntryNumber;
  /** On a reason in a book that was read: its repudiation's step in the lineage. */
  readonly step?: number;
  /** Oldest first. What is the ledger's has none here. */
  readonly versions: readonly BookVersion[];
  readonly closed?: Stamp;
  /** One that is by nobody was taken off. */
  readonly tags: readonly { readonly tag: string; readonly by: readonly number[] }[];
  readonly ratings: readonly BookRating[];
  readonly filings: readonly { readonly by: number; readonly categories: readonly string[] }[];
  readonly highlights: readonly BookHighlight[];
}

export const BARE = { versions: [], tags: [], ratings: [], filings: [], highlights: [] } as const;

export const hasMarks = ({ tags, ratings, filings, highlights }: BookItem): boolean =>
  [tags, ratings, filings, highlights].some(({ length }) => length > 0);

/** The items that it links to. */
export const linksIn = ({ highlights }: BookItem): string[] =>
  highlights.flatMap(({ link }) => (link && 'item' in link ? link.item : []));

/** For a refusal. */
export const placeOfItem = (id: string): string => `Board item ${id}`;

import type { BookItem } from '../exchange/board.ts';
import type { Book } from '../exchange/book.ts';
import type { Authored, EntryNumber, GroupId } from '../ledger/entry.ts';
import type { Lineage } from '../ledger/lineage.ts';
import type { Group, Import } from '../store/records.ts';
import type { Context } from './context.ts';

/** A stored lineage that is being exported. */
export interface Subject {
  readonly lineage: Lineage;
  /** If it is seen only in part: the IOUs that stand for it in the file. The first has the number of a version. */
  readonly parts?: readonly EntryNumber[];
}

export interface ExportScope {
  readonly groups: readonly GroupId[];
  readonly subjects: readonly Subject[];
  /** Their index among the book's authors. */
  placeOf(author: Pick<Authored, 'by' | 'signed'>): number;
}

export interface ImportInput {
  readonly group: Group;
  readonly book: Book;
  /** The book's lineages that the group has not had. */
  readonly fresh: readonly Lineage[];
  /** What the invoker may be called among the book's authors, the likeliest first. */
  readonly ownNames: readonly string[];
}

export interface ImportTarget {
  readonly record: Import;
  /** What the entries that it brought are numbered here. */
  readonly numbers: ReadonlyMap<EntryNumber, EntryNumber>;
  /** Gives the first of so many more. */
  drawNumbers(count: number): Promise<EntryNumber>;
}

/** What a book has for the board that the group has not had. */
export interface Admitted {
  /** The items that it adds, or adds to. */
  readonly count: number;
  /** What is assumed, and what is left out. */
  readonly notes: readonly string[];
  record(landing: ImportTarget): Promise<void>;
}

/** The board's part in exports and imports. It is built on the commands, so they are handed it. */
export interface BoardExchange {
  gather(context: Context, departure: ExportScope): Promise<BookItem[]>;
  /** Refuses a book that breaks a rule of the board. */
  admit(context: Context, arrival: ImportInput): Promise<Admitted>;
  undo(context: Context, record: Import): Promise<void>;
}

import type { Currency } from '../ledger/currency.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import type { Book, YieldFn } from './book.ts';
import type { ImportFormat } from './formats.ts';

export interface ReadOptions {
  /** Recognised from the file, if left out. */
  readonly format?: ImportFormat;
  /** The name of a code page. */
  readonly encoding?: string;
  readonly dates?: 'dmy' | 'mdy';
  /** The user's choice for rows that name none. */
  readonly currency?: string;
  /** The fallback, where the file does not contradict it. */
  readonly groupCurrency: string;
  /** A bare date is midnight here. */
  readonly zone: string;
  /** When the rows of other tools count as recorded. */
  readonly now: Time;
  currencyOf(code: string): Currency | undefined;
  readonly breathe: YieldFn;
}

/** What a format's reader is given. */
export interface Source extends ReadOptions {
  /** Each assumption made, as a sentence for the user. */
  readonly notes: Set<string>;
}

/** What it gives back. */
export interface Contents {
  readonly book: Book;
  /** One for each lineage, the same in every file that has it. The rows that one IOU became in our CSV share one. */
  readonly fingerprints: readonly string[];
}

export function refuse(message: string): never {
  throw new Refusal('malformed', message);
}

/** Says where in the file any refusal arose. */
export function within<Result>(place: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(error.kind, `${place}: ${error.message}`) : error;
  }
}

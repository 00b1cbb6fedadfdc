import type { Currency } from '../ledger/currency.ts';
import type { Lineage } from '../ledger/lineage.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';
import type { BookItem } from './board.ts';

export interface Person {
  /** A valid account name. In a book that was read, no two people have the same. */
  readonly name: string;
  readonly label: string;
  /** The name of their group, in a book that is to be written. */
  readonly group?: string;
  /** Whether they still share the group's expenses. */
  readonly sharing: boolean;
}

/** `creditor` lets `debtor` owe it up to `limit`, a decimal. */
export interface Limit {
  readonly creditor: AccountId;
  readonly debtor: AccountId;
  readonly currency: string;
  readonly limit: string;
}

/** A ledger on paper. Each account id in it is an index of `people`, and each user id one of `authors`. */
export interface Book {
  readonly title: string;
  readonly people: readonly Person[];
  readonly authors: readonly string[];
  /** Each that is used. */
  readonly currencies: readonly Currency[];
  /** By the number of their origins. An entry's `group` means nothing here. */
  readonly lineages: readonly Lineage[];
  readonly limits: readonly Limit[];
  /** Only our JSON has it. */
  readonly board?: readonly BookItem[];
}

/** Called between stretches of long work, with how many rows are done, so that the caller may do other things. */
export type YieldFn = (rows: number) => Promise<void>;

export interface WriteOptions {
  /** Totals, repeats and interest are worked out up to here. */
  readonly now: Time;
  /** For dates that have no zone of their own. */
  readonly zone: string;
  readonly breathe: YieldFn;
}

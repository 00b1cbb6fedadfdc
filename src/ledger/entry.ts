import type { Amount } from './amount.ts';
import type { Schedule } from './schedule.ts';
import type { AccountId, Share } from './shares.ts';
import type { Time } from './time.ts';

export type UserId = number;
export type GroupId = number;
/** The number that people know an entry by: the 41 of "#41". */
export type EntryNumber = number;

export const MAX_REASON_LENGTH = 2000;

export interface Authored {
  readonly by: UserId;
  /** On what `by` imported: whom the file gave as its author. */
  readonly signed?: string;
  readonly at: Time;
}

interface Numbered extends Authored {
  readonly number: EntryNumber;
  /** The id of the batch that it stands or falls with. */
  readonly batch?: number;
  /** The id of the import that brought it. */
  readonly import?: number;
}

/** The stretch of time whose repeats count. An end that is left out is open. */
export interface Window {
  readonly from?: Time;
  readonly before?: Time;
}

/** What an IOU meant when it was made. Nothing in it needs parsing or looking up again. */
export interface Terms {
  /** Never negative: a negative IOU is kept with its sides swapped. */
  readonly amount: Amount;
  readonly currency: string;
  readonly debtors: readonly Share[];
  readonly creditors: readonly Share[];
  readonly schedule: Schedule;
}

/** An IOU as its author gave it. */
export interface Typed {
  readonly amount: string;
  readonly from: string;
  readonly to: string;
  readonly reason: string;
  readonly repeat?: string;
  readonly repeatUnit?: string;
  readonly message?: string;
  /** It tells of money handed over, rather than of a new debt. That changes only how it is worded. */
  readonly payment?: boolean;
}

export interface Iou extends Numbered {
  readonly kind: 'iou';
  readonly group: GroupId;
  readonly terms: Terms;
  readonly typed: Typed;
  /** On an IOU that carries on part of another's repeats. */
  readonly window?: Window;
  /** On an edit: the IOU that began its lineage, the one that it replaces, and the first repeat that it covers. */
  readonly origin?: EntryNumber;
  readonly replaces?: EntryNumber;
  readonly effective?: Time;
}

/** From `when` on, the two accounts' balances grow at `rate` a year. */
export interface RateChange extends Numbered {
  readonly kind: 'rate';
  readonly accounts: readonly [AccountId, AccountId];
  readonly rate: Amount;
  readonly when: Time;
  /** The change that this one continues for a merged account's heir, and falls with. */
  readonly carries?: EntryNumber;
}

export type Entry = Iou | RateChange;

export interface Repudiation extends Authored {
  readonly kind: 'repudiate';
  /** The version that it was made on, though it holds for them all. */
  readonly entry: EntryNumber;
  readonly accounts: readonly AccountId[];
  readonly reason?: string;
  readonly effective?: Time;
}

/** Something said later about an entry. Entries themselves never change. */
export type Amendment =
  | (Authored & { readonly kind: 'edit'; readonly entry: EntryNumber })
  | (Authored & { readonly kind: 'void'; readonly entry: EntryNumber; readonly reason?: string })
  | Repudiation
  | (Authored & { readonly kind: 'accept'; readonly entry: EntryNumber })
  | (Authored & { readonly kind: 'undo'; readonly step: number });

export const originOf = (entry: Entry): EntryNumber => (entry.kind === 'iou' && entry.origin) || entry.number;

export function accountsOf(entry: Entry): AccountId[] {
  if (entry.kind === 'rate') return [...entry.accounts];
  return [...new Set([...entry.terms.debtors, ...entry.terms.creditors].map(({ account }) => account))];
}

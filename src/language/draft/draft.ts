import type { RepeatUnit } from '../../ledger/schedule.ts';
import type { Time } from '../../ledger/time.ts';
import type { GroupContext } from '../context.ts';
import { equally, type Someone, type Stake, sharersIn, toSomeone } from '../people.ts';

/** A date is `2024-03-05` on the group's calendar, or unixtime where it comes from a recorded IOU. */
export interface Timing {
  readonly when?: string;
  readonly every?: { readonly count: number; readonly unit: RepeatUnit };
  readonly until?: string;
}

/** What some of the sharers take of an expense. Figures are arithmetic. */
export interface Portion {
  /** `others` are the sharers who have no portion of their own. */
  readonly people: readonly Someone[] | 'others';
  readonly size:
    | { readonly kind: 'amount'; readonly figure: string; readonly currency?: string }
    /** Theirs alone, on top of their share of what is left. */
    | { readonly kind: 'item'; readonly figure: string }
    | { readonly kind: 'fraction' | 'weight'; readonly figure: string }
    | { readonly kind: 'rest' };
  /** The size is for each of them, and not for all together. */
  readonly each?: boolean;
}

/** A tip, a tax or a discount: an amount, or a fraction of the amount before any extra. */
export interface Extra {
  readonly figure: string;
  readonly isFraction?: boolean;
  readonly isDeducted?: boolean;
  readonly currency?: string;
}

/** The recorded IOU that a draft is to replace. */
export interface Replacement {
  readonly number: number;
  /** The zone whose calendar it follows. */
  readonly zone: string;
  /** For a repeating IOU: every repeat, or those from a moment on. It is absent until that has been settled. */
  readonly reach?: 'all' | Time;
}

/** The fields that a draft and a patch have in common. */
export interface Fields extends Timing {
  /** `income` is money that came in to `payers`, and that belongs to the sharers. */
  readonly kind?: 'expense' | 'debt' | 'payment' | 'income';
  /** Who paid, or is owed. */
  readonly payers?: readonly Stake[];
  /** Who shares the expense, owes the debt, or was handed the payment. */
  readonly sharers?: readonly Stake[];
  readonly portions?: readonly Portion[];
  /** Weights with no names: "60/40". */
  readonly ratio?: readonly string[];
  /** How many people share it, where the message says so. */
  readonly ways?: number;
  /** Arithmetic. */
  readonly amount?: string;
  /** The amount is for each of these. */
  readonly per?: 'sharer' | 'payer';
  readonly extras?: readonly Extra[];
  /** The ledger is to give the amount: this fraction of what the payer owes, or their share of one IOU. */
  readonly owed?: { readonly fraction: string } | 'share';
  readonly currency?: string;
  /** The currency is one that the speaker has not used, and may have to be made. */
  readonly coined?: boolean;
  readonly reason?: string;
  /** "Bob still owes me 20": it may be in the ledger already. */
  readonly recalled?: boolean;
}

/** An expense, a debt or a payment as people think of it. Any of its fields may be missing. */
export interface Draft extends Fields {
  readonly kind: NonNullable<Fields['kind']>;
  readonly group: string;
  /** What the amount is in, if no currency is named. */
  readonly usualCurrency: string;
  /** Nobody has named the sharers, so they are the group's. */
  readonly isEveryone?: boolean;
  readonly replaces?: Replacement;
}

/** The fields that are asked for when they are missing. */
export type Field = 'amount' | 'payers' | 'sharers';

/** Returns what a new message starts from. The speaker paid an expense and everyone shares it, until it says otherwise. */
export function newDraft(group: GroupContext, kind: Draft['kind'] = 'expense'): Draft {
  const blank = { kind, group: group.name, usualCurrency: group.currency };
  if (kind === 'debt' || kind === 'payment') return blank;
  const everyone = group.personal ? [] : sharersIn(group);
  return {
    ...blank,
    payers: group.speaker && equally([toSomeone(group, group.speaker)]),
    sharers: everyone.length > 1 ? equally(everyone) : undefined,
    isEveryone: true,
  };
}

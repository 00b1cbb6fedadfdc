import type { RepeatUnit } from '../ledger/schedule.ts';

// What a message asks for, with every name resolved and nothing left to guess. It is plain JSON, so that it can wait
// in Redis for the answer to a question.

export interface Someone {
  /** `group:name`, or `type:value` for an address. */
  readonly account: string;
  readonly label: string;
  readonly kind: 'speaker' | 'member' | 'new' | 'address';
}

export interface Stake {
  readonly who: Someone;
  /** Arithmetic. */
  readonly weight: string;
}

export interface Sum {
  /** Arithmetic. */
  readonly amount: string;
  readonly currency: string;
  /** The currency is one that the speaker has not used, and may have to be made. */
  readonly coined?: boolean;
}

/** Dates are `2024-03-05`, on the group's calendar. */
export interface Timing {
  readonly when?: string;
  readonly every?: { readonly count: number; readonly unit: RepeatUnit };
  readonly until?: string;
}

export interface IouIntent extends Sum, Timing {
  readonly kind: 'iou';
  readonly group: string;
  readonly debtors: readonly Stake[];
  readonly creditors: readonly Stake[];
  readonly reason: string;
  /** Money changed hands, from the creditor to the debtor. */
  readonly payment?: boolean;
  /** The figures given did not add up to the amount, and were taken as weights. */
  readonly inProportion?: boolean;
  /** "Bob still owes me 20": it may be in the ledger already. */
  readonly recalled?: boolean;
}

/** An IOU's number, or absent for the speaker's last. */
interface About {
  readonly iou?: number;
}

/** For a repeating IOU: every repeat, or those from a moment on. Absent until that has been settled. */
interface Reach {
  readonly reach?: 'all' | number;
}

export interface Revision {
  readonly sum?: { readonly amount: string; readonly currency?: string };
  readonly reason?: string;
  readonly when?: string;
  readonly whole?: IouIntent;
  /** `whole` keeps nothing of the old one's reason, date or repeats. */
  readonly afresh?: boolean;
}

export interface Attachment {
  readonly name: string;
  readonly base64: string;
}

/** Requests that take a name or other free text. */
export type TextKind =
  'newCurrency' | 'newGroup' | 'use' | 'rename' | 'zone' | 'locale' | 'currency' | 'muteGroup' | 'unmuteGroup';

/** Each is written as `prefs` takes it. With none of them, the speaker is told how they stand. */
export interface AlertSettings {
  readonly kind: 'alerts';
  readonly channel?: string;
  readonly digest?: string;
  readonly quiet?: string;
  readonly mute?: 0 | 1;
}

/** Each is written as `rate` takes it: a whole number, or `none`. */
export interface Opinion {
  readonly approval?: string;
  readonly interest?: string;
}

export type Ranking = 'approval' | 'interest' | 'controversy' | 'value';

/** Here `iou` may as well be the number of a proposal or a note, since they are counted with the IOUs. */
export type BoardIntent =
  | { readonly kind: 'comment'; readonly iou: number; readonly text: string }
  | { readonly kind: 'thread'; readonly iou: number; readonly page: number }
  | ({ readonly kind: 'uncomment' | 'close' } & About)
  | ({ readonly kind: 'tag' | 'untag'; readonly tags: readonly string[] } & About)
  | {
      readonly kind: 'spending';
      readonly tag?: string;
      readonly start: number;
      readonly end?: number;
      /** No period was named, so it is this month. */
      readonly isDefault: boolean;
    }
  | { readonly kind: 'search'; readonly text: string; readonly page: number }
  | {
      readonly kind: 'propose';
      readonly group: string;
      readonly title: string;
      readonly text?: string;
      readonly price?: Sum;
    }
  | ({ readonly kind: 'rate'; readonly opinion: Opinion } & About)
  | { readonly kind: 'proposals'; readonly sort: Ranking; readonly page: number };

/** Without `on`, the speaker is told how it stands. */
export interface HintSettings {
  readonly kind: 'hints';
  readonly on?: 0 | 1;
}

export type Intent =
  | IouIntent
  | BoardIntent
  /** Its number is only for a question to name. */
  | ({ readonly kind: 'undo' } & About)
  | { readonly kind: 'join' | 'leave' | 'members' | 'groups' | 'greeting' | 'thanks' | 'web' | 'export' }
  | { readonly kind: 'help'; readonly topic?: string }
  | {
      readonly kind: 'balance';
      readonly group?: string;
      readonly of?: Someone;
      readonly with?: readonly Someone[];
      readonly asOf?: string;
    }
  | {
      readonly kind: 'history';
      readonly group?: string;
      readonly with?: Someone;
      readonly start?: number;
      readonly end?: number;
      readonly page: number;
    }
  | ({ readonly kind: 'show' | 'accept' | 'stopRepeating' } & About)
  | ({ readonly kind: 'void'; readonly reason?: string } & About)
  | ({ readonly kind: 'repudiate'; readonly reason?: string } & About & Reach)
  | ({ readonly kind: 'change'; readonly revision: Revision } & About & Reach)
  | { readonly kind: 'settle'; readonly group: string; readonly apply: boolean }
  | { readonly kind: 'settled'; readonly group: string; readonly me: Someone; readonly other: Someone }
  | { readonly kind: 'add'; readonly group: string; readonly who: Someone; readonly address?: string }
  | { readonly kind: 'remove' | 'block' | 'unblock'; readonly group: string; readonly who: Someone }
  | {
      readonly kind: 'interest';
      readonly me: Someone;
      readonly other: Someone;
      readonly rate?: string;
      readonly when?: string;
    }
  | ({ readonly kind: 'trust' | 'route'; readonly me: Someone; readonly other: Someone } & Sum)
  | { readonly kind: 'link'; readonly address?: string; readonly code?: string }
  | { readonly kind: 'merge'; readonly old: Someone; readonly into: Someone }
  | { readonly kind: TextKind; readonly text: string }
  | AlertSettings
  | HintSettings
  | { readonly kind: 'remind'; readonly me: Someone; readonly others: readonly Someone[] }
  /** `wishes` are arguments of the command. */
  | { readonly kind: 'import'; readonly file?: Attachment; readonly wishes?: Readonly<Record<string, string>> };

/** One way to take a line. */
export interface Option {
  readonly intents: readonly Intent[];
}

/** The ways to take one line. With a `doubt`, or more than one of them, the speaker is asked. */
export interface Choice {
  readonly line: string;
  readonly options: readonly Option[];
  readonly doubt?: string;
  /** The speaker has picked it. */
  readonly confirmed?: boolean;
}

export type Understanding =
  | { readonly kind: 'lines'; readonly choices: readonly Choice[] }
  /** A bare number, yes or no. */
  | { readonly kind: 'answer'; readonly answer: number | 'yes' | 'no' }
  | { readonly kind: 'unclear'; readonly explanation: string };

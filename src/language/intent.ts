import type { Time } from '../ledger/time.ts';
import type { Message } from '../text/message.ts';
import type { ParseContext } from './context.ts';
import type { Draft, Field, Replacement, Timing } from './draft/draft.ts';
import type { Patch } from './draft/patch.ts';
import type { Someone, Stake } from './people.ts';

// What a message asks for, with every name resolved. It is plain JSON, so that it can wait in Redis for the answer to
// a question.

export interface Sum {
  /** Arithmetic. */
  readonly amount: string;
  readonly currency: string;
  /** The currency is one that the speaker has not used, and may have to be made. */
  readonly coined?: boolean;
}

/** A whole draft, ready for `owe`. */
export interface IouIntent extends Sum, Timing {
  readonly kind: 'iou';
  readonly group: string;
  readonly debtors: readonly Stake[];
  readonly creditors: readonly Stake[];
  readonly reason: string;
  /** Money changed hands, from the creditor to the debtor. */
  readonly payment?: boolean;
  /** The payment is the whole of a debt that was shown, and is recorded only while that debt stands. */
  readonly clearsDebt?: boolean;
  /** The figures given did not add up to the amount, and were taken as weights. */
  readonly inProportion?: boolean;
  /** "Bob still owes me 20": it may be in the ledger already. */
  readonly recalled?: boolean;
  /** Nobody named the currency. */
  readonly isUsualCurrency?: boolean;
  /** Nobody named the sharers. */
  readonly isEveryone?: boolean;
  /** It is meant to look like an earlier IOU. */
  readonly isCopy?: boolean;
  readonly replaces?: Replacement;
}

/** A draft with a field missing, which the ledger or the speaker has to give. */
export interface DraftIntent {
  readonly kind: 'draft';
  readonly draft: Draft;
  readonly missing: Field;
}

/** What a message says of a recorded IOU, in order to point it out. With nothing, it is the one last spoken of. */
export interface Pointer {
  readonly number?: number;
  /** Words of its reason, as they were typed. */
  readonly words?: string;
  /** Arithmetic. */
  readonly amount?: string;
  readonly person?: Someone;
  readonly date?: string;
  /** Of several that fit. `twin` is the later of two that are alike. */
  readonly which?: 'first' | 'last' | 'twin';
  readonly isPayment?: boolean;
  /** Every one that fits is meant: "both of them". */
  readonly isEach?: boolean;
}

/** A patch to a draft that only the conversation can supply: the open one, a recorded IOU, or a copy of either. */
export interface PatchIntent {
  readonly kind: 'patch';
  /** A `sequel` is a copy that keeps the date. */
  readonly target: 'open' | 'recorded' | 'copy' | 'sequel';
  readonly pointer: Pointer;
  readonly patch: Patch;
  /** The group in which the patch's people were looked up. */
  readonly group?: string;
  /** It makes no sense unless it changes the open draft. */
  readonly mustChange?: boolean;
  /** Which repeats it covers: all, or those from a moment on. */
  readonly reach?: 'all' | Time;
}

/** An IOU's number, or else what the message says of it. */
interface About {
  readonly iou?: number;
  readonly pointer?: Pointer;
}

/** Questions about the ledger. `group` is where their people were looked up. */
export type QueryIntent =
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
  /** "Why do I owe that?" */
  | { readonly kind: 'explain'; readonly group: string; readonly of: Someone; readonly with?: Someone }
  /** "Did anyone add the hotel?" */
  | { readonly kind: 'find'; readonly pointer: Pointer; readonly isUnrecorded?: boolean }
  | { readonly kind: 'owesMost' | 'paysNext' | 'paidByEach' | 'repeats'; readonly group: string };

export interface Attachment {
  readonly name: string;
  readonly base64: string;
}

/** Requests that take a name or other free text. */
export type TextKind =
  | 'newCurrency'
  | 'newGroup'
  | 'renameGroup'
  | 'joinByCode'
  | 'use'
  | 'rename'
  | 'zone'
  | 'locale'
  | 'currency'
  | 'muteGroup'
  | 'unmuteGroup';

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
      /** A tag, or else words of a reason. */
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
  | DraftIntent
  | PatchIntent
  | QueryIntent
  | BoardIntent
  /** With a number, it takes back the last change to that IOU. `isLast` says that this is the speaker's last write. */
  | ({ readonly kind: 'undo'; readonly isLast?: boolean } & About)
  /** With `orRepudiate`, it refuses whatever the speaker was alerted to: the change if they lose by one, or else the IOU. */
  | { readonly kind: 'revert'; readonly iou: number; readonly orRepudiate?: boolean }
  | { readonly kind: 'join' | 'leave' | 'invite' | 'uninvite' | 'members' | 'groups' | 'web' | 'export' }
  /** `remark` asks for nothing, `promise` is of a payment to come, and `complaint` says that something is wrong but not what. */
  | { readonly kind: 'greeting' | 'thanks' | 'remark' | 'promise' | 'complaint' }
  | { readonly kind: 'help'; readonly topic?: string }
  | ({ readonly kind: 'show' | 'accept' | 'stopRepeating' } & About)
  | ({ readonly kind: 'void'; readonly reason?: string } & About)
  /** `resplit` is the IOU without the speaker, which its author may prefer to bearing their share. */
  | ({
      readonly kind: 'repudiate';
      readonly reason?: string;
      readonly reach?: 'all' | Time;
      readonly resplit?: IouIntent;
    } & About)
  | { readonly kind: 'settle'; readonly group: string; readonly apply: boolean }
  /** The debts between `who` and `others` have been paid: with no `others` all of theirs, and with no `who` all the group's. */
  | {
      readonly kind: 'settled';
      readonly group: string;
      readonly who?: Someone;
      readonly others?: readonly Someone[];
      readonly when?: string;
    }
  /** A newcomer to a room takes this account, or with none a new one. `waiting` is the message that they came with. */
  | {
      readonly kind: 'claim';
      readonly account?: number;
      readonly label?: string;
      readonly name?: string;
      readonly handle?: string;
      readonly waiting: string;
    }
  /** `text` names a group other than the one that the message goes to. */
  | { readonly kind: 'archive' | 'reopen'; readonly text?: string }
  | { readonly kind: 'unclaim'; readonly who?: Someone }
  | { readonly kind: 'add'; readonly group: string; readonly people: readonly Someone[]; readonly address?: string }
  /** With `staysMember`, they only stop sharing. */
  | { readonly kind: 'remove'; readonly group: string; readonly who: Someone; readonly staysMember?: boolean }
  | { readonly kind: 'block' | 'unblock'; readonly group: string; readonly who: Someone }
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
  /** It is offered only if no other way makes sense. */
  readonly isFallback?: boolean;
}

/** The ways to take one line. With a `doubt`, or more than one of them, the speaker is asked. */
export interface Choice {
  readonly line: string;
  readonly options: readonly Option[];
  readonly doubt?: Message;
  /** The options only guess at this field, so the answer may give it instead. */
  readonly missing?: Field;
  /** The speaker has picked it. */
  readonly confirmed?: boolean;
}

/**
 * `cancel` is "never mind", and `ok` is a yes only where a question is open. `new` says that the open draft is an IOU of
 * its own, and `instead` that it is to replace one. `all` takes every option.
 */
export type Answer = number | 'yes' | 'ok' | 'no' | 'cancel' | 'new' | 'instead' | 'all';

export type Understanding =
  | {
      readonly kind: 'lines';
      readonly choices: readonly Choice[];
      /** The message opens by answering the question, and goes on. */
      readonly answer?: Answer;
      /** It opens with a no to the question. */
      readonly isDeclined?: boolean;
      /** Reads the rest of the message, once these lines have changed who is in the group. */
      readonly readOn?: (context: ParseContext) => Understanding;
    }
  | { readonly kind: 'answer'; readonly answer: Answer }
  /** With `mayCorrect`, it could have been meant to put the last IOU right. */
  | { readonly kind: 'unclear'; readonly explanation: readonly Message[]; readonly mayCorrect?: boolean };

import type { RepeatUnit } from '../../../ledger/schedule.ts';
import type { Operator } from '../../arithmetic.ts';
import type { AlertSettings, Answer, HintSettings, Opinion, Pointer, Ranking, TextKind } from '../../intent.ts';
import type { Token } from './tokens.ts';

// What the grammar builds: the shape of a sentence, with nothing looked up or worked out yet.

export type Person = { readonly weight?: Quantity; readonly each?: boolean } & (
  | { readonly kind: 'speaker' }
  | { readonly kind: 'member'; readonly name: string }
  | { readonly kind: 'stranger'; readonly words: readonly Token[] }
  | { readonly kind: 'address'; readonly token: Token }
  /** `all` is "everyone"; `others` is "you guys" and "everyone else"; `we` may be all or only some. */
  | { readonly kind: 'all' | 'others' | 'we'; readonly except?: People; readonly count?: number }
  /** Whoever else the message names. */
  | { readonly kind: 'pronoun'; readonly word: 'he' | 'they' | 'you' }
);
export type People = readonly Person[];

export type Quantity =
  /** Digits as typed: whether "1.234" is a thousand depends on the currency. */
  | { readonly kind: 'figure'; readonly digits: string }
  | { readonly kind: 'exact'; readonly arithmetic: string }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly left: Quantity; readonly right: Quantity }
  | { readonly kind: 'bracket'; readonly inner: Quantity }
  | { readonly kind: 'priced'; readonly quantity: Quantity; readonly currency: Token }
  /** "50 cents": hundredths of the currency that the word belongs to. */
  | { readonly kind: 'minor'; readonly quantity: Quantity; readonly family: string }
  /** "A tenner". */
  | { readonly kind: 'note'; readonly value: number }
  /** To be asked about, even when there is one reading. */
  | { readonly kind: 'unsure'; readonly readings: readonly Quantity[] };

export type Money =
  | { readonly kind: 'sum'; readonly quantity: Quantity }
  /** "3 beers", whether or not beers are a currency yet. */
  | { readonly kind: 'counted'; readonly quantity: Quantity; readonly noun: Token }
  /** "half", "30%", "the rest": of a total given elsewhere. */
  | { readonly kind: 'part'; readonly fraction: Quantity }
  | { readonly kind: 'rest' }
  /** "My share": of an IOU that the ledger has. */
  | { readonly kind: 'share'; readonly owner: Person };

export type Day =
  | { readonly kind: 'now' }
  | { readonly kind: 'ago'; readonly count: number; readonly unit: RepeatUnit }
  | { readonly kind: 'weekday'; readonly weekday: number; readonly side?: 'last' | 'next' }
  | { readonly kind: 'calendar'; readonly year?: number; readonly month?: number; readonly day?: number }
  /** "3/4": which is the month is not known yet. */
  | {
      readonly kind: 'numeric';
      readonly first: number;
      readonly second: number;
      readonly year?: number;
      readonly dotted?: boolean;
    }
  | { readonly kind: 'opening'; readonly unit: 'week' | 'month' | 'year'; readonly offset: number };

export interface Interval {
  readonly count: number;
  readonly unit: RepeatUnit;
}

export type Verb =
  | 'owe'
  | 'beOwed'
  | 'lend'
  | 'borrow'
  | 'give'
  | 'receive'
  | 'pay'
  | 'front'
  | 'buy'
  | 'get'
  | 'split'
  | 'cost'
  | 'forgive';

export interface Act {
  readonly kind: 'act';
  readonly verb: Verb;
  readonly subject?: People;
  readonly object?: People;
  readonly each?: boolean;
  /** The bare form of the verb, as it would be after "will". */
  readonly plural?: boolean;
  /** The present tense, which tells of a habit or else of a plan. */
  readonly habit?: boolean;
  readonly unsure?: boolean;
  /** "Charge bob 20": it is owed to the speaker, unless it says otherwise. */
  readonly bySpeaker?: boolean;
  /** "Spent": the number after it is money, where after "bought" it may be a count. */
  readonly ofMoney?: boolean;
  /** "Repaid": it goes back to the speaker, unless it says otherwise. */
  readonly back?: boolean;
  /** "Settled with" does not say who paid whom. */
  readonly eitherWay?: boolean;
  /** "Tipped" is an expense of its own only where it cannot be part of another. */
  readonly lastResort?: boolean;
}

export interface Amount {
  readonly kind: 'amount';
  readonly money: Money;
  readonly intro?: string;
  readonly each?: boolean;
  readonly inAll?: boolean;
  /** It has an article, and so may be part of a noun phrase: "a $90 air fryer". */
  readonly describes?: boolean;
  /** The "my" of "my $20 ticket". */
  readonly owners?: People;
}

/** `meant` is the Carol of "it was carol", and `denied` the Bob of "not bob". */
export type PartyRole =
  'to' | 'from' | 'by' | 'for' | 'with' | 'among' | 'except' | 'listed' | 'addressed' | 'include' | 'meant' | 'denied';

export interface Party {
  readonly kind: 'party';
  readonly role: PartyRole;
  readonly people: People;
  readonly pointer?: Reference;
}

export interface Reason {
  readonly kind: 'reason';
  /** The indexes of its first and last tokens. */
  readonly first: number;
  readonly last: number;
  readonly intro?: string;
  readonly owners?: People;
  /** "For his half of the pizza". */
  readonly isShare?: boolean;
}

export interface Portion {
  readonly kind: 'portion';
  readonly people: People;
  readonly size: Money | { readonly kind: 'weight'; readonly quantity: Quantity; readonly isStay?: boolean };
  readonly each?: boolean;
}

export interface Extra {
  readonly kind: 'extra';
  readonly money: Money;
  /** Whether it comes on top of the amount. Absent when the words do not say. */
  readonly added?: boolean;
  readonly isDeducted?: boolean;
  readonly unsure?: boolean;
  readonly pointer?: Reference;
}

/** How the words point an IOU out. With nothing in it, they say "that". */
export interface Reference {
  readonly iou?: number;
  /** The indexes of the first and last tokens of its reason. */
  readonly first?: number;
  readonly last?: number;
  readonly price?: Quantity;
  readonly owner?: Person;
  readonly which?: Pointer['which'];
  readonly isPayment?: boolean;
}

export interface Cue {
  readonly kind: 'cue';
  readonly strength: 'faint' | 'weak' | 'strong';
  /** "No" is a cue only at the start of a clause. */
  readonly opens?: boolean;
  /** "Went up to": the repeats so far stay as they were. */
  readonly onward?: boolean;
}

export type FollowUp =
  | Cue
  /** With `isOrder`, it says to change that IOU, and does not merely mention it. */
  | { readonly kind: 'aim'; readonly pointer: Reference; readonly field?: string; readonly isOrder?: boolean }
  /** With `other`, either of the two prices may be the wrong one. */
  | {
      readonly kind: 'denial';
      readonly price?: Quantity;
      readonly other?: Quantity;
      readonly first?: number;
      readonly last?: number;
    }
  | { readonly kind: 'copy'; readonly pointer: Reference }
  | { readonly kind: 'currency'; readonly token: Token }
  | { readonly kind: 'reverse' | 'once' };

export type Phrase =
  | Act
  | Amount
  | Party
  | Reason
  | Portion
  | Extra
  | FollowUp
  /** The parser hands these on one by one. */
  | { readonly kind: 'portions'; readonly portions: readonly Portion[] }
  | { readonly kind: 'date' | 'start' | 'end'; readonly day: Day; readonly since?: boolean; readonly isBare?: boolean }
  | {
      readonly kind: 'repeat';
      readonly every: Interval;
      readonly on?: Day;
      readonly unsure?: boolean;
      readonly isRate?: boolean;
    }
  | { readonly kind: 'duration'; readonly length: Interval }
  | { readonly kind: 'ways'; readonly count?: number }
  | { readonly kind: 'ratio'; readonly weights: readonly Quantity[] }
  | { readonly kind: 'each' | 'back' | 'debtRecalled' | 'request' | 'laughter' | 'inFull' | 'income' }
  /** With `opens`, a greeting, which does not come in the middle of a clause. "Right" only ever opens: at the end, it asks. */
  | { readonly kind: 'filler'; readonly opens?: boolean | 'only' };

export type LooseField =
  { readonly kind: 'amount'; readonly quantity: Quantity } | { readonly kind: 'date'; readonly day: Day };

/** What came before a phrase: nothing, a comma or the like, "and", or the end of a sentence. */
export type Gap = 'none' | 'pause' | 'and' | 'stop' | 'query';

export type Placed<Kind extends Phrase = Phrase> = Kind & {
  readonly gap: Gap;
  /** The index of its first token. */
  readonly at: number;
};

export interface Story {
  readonly kind: 'story';
  readonly phrases: readonly Placed[];
  readonly asks: boolean;
}

export type Period =
  | { readonly kind: 'calendar'; readonly unit: RepeatUnit; readonly offset: number }
  | { readonly kind: 'year'; readonly year: number }
  | { readonly kind: 'past'; readonly length: Interval }
  | { readonly kind: 'since' | 'during'; readonly day: Day };

/** Free text is given as the index of the token at which it begins; it runs to the end of the line. */
export type Request =
  | {
      readonly kind: 'join' | 'leave' | 'members' | 'groups' | 'greeting' | 'thanks' | 'web' | 'export' | 'import';
    }
  | { readonly kind: 'answer'; readonly answer: Answer }
  | { readonly kind: 'undo'; readonly iou?: number }
  | { readonly kind: 'archive' | 'reopen'; readonly text?: number }
  | { readonly kind: 'invite' | 'uninvite' }
  | { readonly kind: 'revert'; readonly iou: number }
  | { readonly kind: 'help'; readonly topic?: string }
  | { readonly kind: 'balance'; readonly of?: People; readonly with?: People; readonly asOf?: Day }
  | { readonly kind: 'history'; readonly with?: People; readonly period?: Period; readonly page?: number }
  | { readonly kind: 'show' | 'accept' | 'stopRepeating'; readonly pointer: Reference }
  | { readonly kind: 'void'; readonly pointers: readonly Reference[]; readonly reason?: number }
  | { readonly kind: 'repudiate'; readonly pointer?: Reference; readonly reason?: number }
  | { readonly kind: 'reword'; readonly pointer: Reference; readonly from: number }
  | { readonly kind: 'settle'; readonly apply: boolean }
  | {
      readonly kind: 'settled';
      readonly who: People;
      readonly others?: People;
      readonly day?: Day;
      readonly isClaim?: boolean;
    }
  | { readonly kind: 'remove' | 'block' | 'unblock'; readonly people: People }
  | { readonly kind: 'unclaim'; readonly people?: People }
  | { readonly kind: 'remind'; readonly people: People }
  | { readonly kind: 'add'; readonly people: People; readonly address?: Token }
  | { readonly kind: 'interest'; readonly people: People; readonly percent?: Quantity; readonly since?: Day }
  | { readonly kind: 'trust' | 'route'; readonly people: People; readonly money: Money }
  | { readonly kind: 'link'; readonly address?: Token; readonly code?: string }
  | { readonly kind: 'merge'; readonly old: People; readonly into: People }
  | { readonly kind: Exclude<TextKind, 'newGroup'>; readonly text: number }
  /** The name ends before the token at `end`. */
  | { readonly kind: 'newGroup'; readonly text: number; readonly end?: number; readonly people?: People }
  | { readonly kind: 'board'; readonly request: BoardRequest }
  | AlertSettings
  | HintSettings;

/** What may be the price at the end of a proposal. */
export interface Asking {
  readonly money: Money;
  /** The index of its first token. */
  readonly at: number;
  /** It follows "for" or the like. */
  readonly isIntroduced: boolean;
  readonly tags: readonly Token[];
}

export type BoardRequest =
  | { readonly kind: 'comment'; readonly iou: number }
  | { readonly kind: 'thread'; readonly iou: number; readonly page?: number }
  | { readonly kind: 'uncomment' | 'close'; readonly iou?: number }
  /** `first` and `last` are indexes of tokens. With `isBare`, no "as" comes before them. */
  | {
      readonly kind: 'tag' | 'untag';
      readonly iou?: number;
      readonly first?: number;
      readonly last?: number;
      readonly isBare?: boolean;
    }
  | { readonly kind: 'spending'; readonly tag?: Token; readonly period?: Period | { readonly kind: 'ever' } }
  | { readonly kind: 'search'; readonly verb: number; readonly text: number }
  | { readonly kind: 'propose'; readonly text: number; readonly price?: Asking }
  | { readonly kind: 'rate'; readonly iou?: number; readonly opinion: Opinion }
  | { readonly kind: 'proposals'; readonly sort?: Ranking; readonly page?: number };

export type Sentence = Story | Request;

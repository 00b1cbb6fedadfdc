import type { Amount } from '../ledger/amount.ts';
import type { Currency } from '../ledger/currency.ts';
import type { Time } from '../ledger/time.ts';

import type { Draft, Field } from './draft/draft.ts';
import type { Someone } from './people.ts';

/** Someone whom a message can name. */
export interface Member {
  /** `group:name`. */
  readonly account: string;
  readonly label: string;
  /** Folded. The first is the one that fits them best. */
  readonly names: readonly string[];
  /** Whether they are among "everyone". */
  readonly sharing: boolean;
  /** They are known only from the message's own envelope, and `account` is their `type:address`. */
  readonly isAddress?: boolean;
}

/** A group as the speaker knows it. All of a message's people come from one. */
export interface GroupContext {
  readonly name: string;
  readonly personal: boolean;
  readonly currency: string;
  readonly zone: string;
  readonly members: readonly Member[];
  /** Absent in a group that the speaker may use but has no account in. */
  readonly speaker?: Member;
}

/** An IOU that a message may correct, continue or repeat. */
export interface RecentIou {
  readonly number: number;
  readonly group: string;
  /** Those of its reason, as `wordsIn` gives them. */
  readonly words: readonly string[];
  readonly amount: Amount;
  readonly currency: string;
  readonly isPayment: boolean;
  readonly payers: readonly Someone[];
  readonly sharers: readonly Someone[];
  readonly recordedAt: Time;
}

/** What has been said before, in the room or the direct chat. */
export interface Conversation {
  /** The newest first. */
  readonly recent: readonly RecentIou[];
  /** The last that the speaker recorded here. */
  readonly latest?: RecentIou;
  /** Whom "he", "she" and "they" may mean. */
  readonly spokenOf: readonly Someone[];
  /** The question that the speaker has yet to answer, with the draft that it is about and the field that it asks for. */
  readonly question?: {
    readonly draft?: Draft;
    readonly missing?: Field;
    /** That one and any others that wait with it. */
    readonly drafts?: readonly Draft[];
    /** Those whom it offers to add to the group. */
    readonly adding?: readonly Someone[];
  };
}

export const NO_CONVERSATION: Conversation = { recent: [], spokenOf: [] };

/** All that the language needs to know of the ledger. */
export interface ParseContext {
  /** The first is where a message goes that names nobody. */
  readonly groups: readonly GroupContext[];
  /** Whether that first one is a room's, or was chosen with "use", and so wins when two have a name. */
  readonly chosen: boolean;
  /** Those that the speaker or these groups have made or used. */
  readonly currencies: readonly Currency[];
  readonly conversation: Conversation;
  readonly locale?: string;
  readonly now: Time;
}

import type { Currency } from '../ledger/currency.ts';
import type { Time } from '../ledger/time.ts';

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

/** All that the language needs to know of the ledger. */
export interface ParseContext {
  /** The first is where a message goes that names nobody. */
  readonly groups: readonly GroupContext[];
  /** Whether that first one is a room's, or was chosen with "use", and so wins when two have a name. */
  readonly chosen: boolean;
  /** Those that the speaker or these groups have made or used. */
  readonly currencies: readonly Currency[];
  readonly locale?: string;
  readonly now: Time;
}

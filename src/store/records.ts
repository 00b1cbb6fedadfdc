import type { Currency } from '../ledger/currency.ts';
import type { Hours, Recurrence } from '../ledger/daytime.ts';
import type { Amendment, EntryNumber, GroupId, UserId } from '../ledger/entry.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';
import type { BoardFact, Talk } from './board/records.ts';

// These are stored as JSON, exactly as they stand. A field may be added as optional; none may be renamed.

export interface Alias {
  readonly type: string;
  readonly value: string;
  /** An invited address finds its user, but has not answered yet. An unverified one finds nobody. */
  readonly status: 'verified' | 'invited' | 'unverified';
  /** What its owner calls aliases of this type. */
  readonly typeName?: string;
}

export interface Preferences {
  readonly zone: string;
  readonly currency: string;
  readonly locale?: string;
  /** The type of alias to try first for alerts. */
  readonly channel?: string;
  readonly digest?: Recurrence;
  /** Alerts wait until these are over. */
  readonly quiet?: Hours;
  /** They get no alerts or reminders, though they may still get digests. */
  readonly muted?: boolean;
}

export interface User {
  readonly id: UserId;
  readonly name: string;
  readonly createdAt: Time;
  readonly aliases: readonly Alias[];
  /** The personal group. */
  readonly home: GroupId;
  readonly main?: AccountId;
  /** Where the names in a direct message are looked up first. */
  readonly using?: GroupId;
  readonly preferences: Preferences;
  /** Sealed under the server's secret. */
  readonly password: string;
  /** The address that they registered with. Until it is proved, it serves to sign in by and for nothing else. */
  readonly claimedEmail?: string;
  /** How many items they want in a list of the board's. */
  readonly listLength?: number;
  /** Two users who prove to be one person become the older of them. */
  readonly mergedInto?: UserId;
  readonly formerIds?: readonly UserId[];
}

export type Access = 'open' | 'members' | 'personal';

export interface Group {
  readonly id: GroupId;
  readonly name: string;
  readonly description: string;
  readonly access: Access;
  readonly currency: string;
  /** Someone has set `currency`. Until then, a message's bare amount is in whatever the group has been using. */
  readonly isCurrencySet?: boolean;
  readonly zone: string;
  /** Its creator, then those whom the creator has named. */
  readonly managers: readonly UserId[];
  /** The names that it had before. They still find it, so that no program makes a new group by using one. */
  readonly formerNames?: readonly string[];
  readonly isArchived?: boolean;
  /** Those whom a manager has removed. They see only their own accounts. */
  readonly removed?: readonly UserId[];
  /** It wants no suggested tags or warnings of slips, and nothing learnt from its IOUs. */
  readonly noHints?: boolean;
  /** The group chat that it belongs to. */
  readonly room?: string;
}

/** One user's flags on one account. `view` and `control` follow the group's access unless they are set. */
export interface Grant {
  readonly view?: boolean;
  readonly control?: boolean;
  readonly root?: boolean;
  /** A decimal from 0 to 1. */
  readonly mine?: string;
  readonly notify?: boolean;
  /** Who gave them the account, until they take it up. */
  readonly givenBy?: UserId;
}

export interface Account {
  readonly id: AccountId;
  readonly group: GroupId;
  readonly name: string;
  /** The name as people write it. */
  readonly label: string;
  /** Its owner's handle in the group's chat, in lower case. */
  readonly handle?: string;
  /** Short forms of its name that the group has confirmed, folded. */
  readonly nicknames?: readonly string[];
  readonly creator: UserId;
  /** Who took it over for having its name, and what it was like before, so that this can be taken back. */
  readonly claim?: { readonly by: UserId; readonly at: Time; readonly label: string; readonly sharing: boolean };
  /** Whether it is among "everyone" when the group shares an expense. */
  readonly sharing: boolean;
  /** Its owner has left the group. */
  readonly hasLeft?: boolean;
  /** Its owner has left the group's chat, and so does not see the bot's replies there. */
  readonly isOutOfChat?: boolean;
  readonly grants: Readonly<Record<UserId, Grant>>;
  /** The account that it was merged into, and the batch that did it. */
  readonly successor?: { readonly account: AccountId; readonly batch: number };
}

/** `creditor` lets `debtor` owe it up to `limit`, a decimal. */
export interface Credit {
  readonly creditor: AccountId;
  readonly debtor: AccountId;
  readonly currency: string;
  readonly limit: string;
}

/** What a merge changed besides money, and so what taking it back must restore. */
export interface Succession {
  readonly old: AccountId;
  readonly heir: AccountId;
  readonly label: string;
  readonly sharing: boolean;
  readonly mains: readonly UserId[];
  /** Each of the old account's limits, and the heir's like one. */
  readonly credit: readonly (readonly [Credit, Credit])[];
}

/** Entries that are voided, repudiated or undone only together. */
export interface Batch {
  readonly id: number;
  readonly kind: 'settle' | 'route' | 'merge';
  readonly entries: readonly EntryNumber[];
  readonly succession?: Succession;
  /** The merge joined two accounts of one person, and cannot be taken back. */
  readonly isLink?: boolean;
}

/** The entries that one file brought. They are numbered from `first`, and each stands by itself. */
export interface Import {
  readonly id: number;
  readonly group: GroupId;
  readonly first: EntryNumber;
  readonly count: number;
  /** How many of them begin a lineage. */
  readonly rows: number;
  /** How many items it put on the board, or marked there. */
  readonly items?: number;
  readonly accounts: readonly AccountId[];
  /** The people of the file whose accounts go by other names. */
  readonly renamed?: readonly (readonly [name: string, account: AccountId])[];
  readonly undone?: boolean;
}

/** Why an address is sent nothing unasked: its owner said stop, or its provider refused. Absent once it may be again. */
export interface Address {
  readonly type: string;
  readonly value: string;
  readonly hindrance?: 'stopped' | 'unreachable';
}

/** What the journal says happened. A record replaces the earlier one with its id. */
export type Fact =
  | { readonly user: User }
  | { readonly group: Group }
  | { readonly account: Account }
  | { readonly currency: Currency }
  | { readonly address: Address }
  | { readonly credit: Credit }
  | { readonly batch: Batch }
  /** It comes before its entries, with a fingerprint of each row, run together. */
  | { readonly import: Import; readonly fingerprints?: string }
  | BoardFact
  | { readonly entry: EntryNumber }
  | { readonly origin: EntryNumber; readonly amendment: Amendment };

/** One step in the lineage of an entry. */
export type StepId = readonly [origin: EntryNumber, step: number];

/** One transaction, as a line of the journal. */
export interface Commit {
  readonly at: Time;
  readonly by?: UserId;
  readonly conversation?: string;
  readonly facts: readonly Fact[];
  /** Who was to hear of what it wrote, which its facts do not say, so that a restore can announce it again. */
  readonly talks?: readonly Talk[];
}

/** The steps that one transaction took: what `undo` takes back, and what alerts tell of. */
export interface MoneyWrite {
  readonly by?: UserId;
  readonly conversation?: string;
  readonly steps: readonly StepId[];
  /** In place of its steps, the import that it made or took back. */
  readonly import?: Pick<Import, 'id' | 'undone'>;
}

/** A message for one address, such as a code. Its text is sealed. */
export interface SealedMessage {
  readonly type: string;
  readonly address: string;
  /** It answers a message from there, and so goes even to an address that wants no alerts. */
  readonly asked: boolean;
  readonly sealed: string;
  /** On a reply in a room: the write whose alerts it stands in for. They are sent if it cannot be. */
  readonly tellsOf?: MoneyWrite;
}

/** The repeats of a lineage whose notices came after one time, and up to another. */
export interface RepeatsDue {
  readonly origin: EntryNumber;
  readonly after: Time;
  readonly through: Time;
}

/** `by` asks `user` for what `from` owes `to`. */
export interface Reminder {
  readonly by: UserId;
  readonly user: UserId;
  readonly from: AccountId;
  readonly to: AccountId;
}

/** `by` has made an account `user`'s. */
export interface GivenAccount {
  readonly by: UserId;
  readonly user: UserId;
  readonly account: AccountId;
}

/** What an alert can tell of. */
export type News =
  | { readonly money: MoneyWrite }
  | { readonly due: RepeatsDue }
  | { readonly reminder: Reminder }
  | { readonly given: GivenAccount }
  | { readonly talk: Talk };

/** A study has new blocks, or something that groups learn their habits from has changed, other than money. */
export type Lesson = { readonly train: string } | { readonly habits: readonly GroupId[] };

/** What a commit can put in the outbox. */
export type Post =
  | News
  | Lesson
  | { readonly letter: SealedMessage }
  | { readonly digest: { readonly user: UserId; readonly at: Time } }
  /** What this address was lately sent has turned out not to have arrived. */
  | { readonly bounce: Pick<Address, 'type' | 'value'> };

export const owns = (grant: Grant | undefined): boolean => Number(grant?.mine ?? 0) > 0;

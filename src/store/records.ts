import type { Currency } from '../ledger/currency.ts';
import type { Amendment, EntryNumber, GroupId, UserId } from '../ledger/entry.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';

// These are stored as JSON, exactly as they stand. A field may be added as optional; none may be renamed.

export interface Alias {
  readonly type: string;
  readonly value: string;
  /** An invited address finds its user, but has not answered yet. An unverified one finds nobody. */
  readonly status: 'verified' | 'invited' | 'unverified';
}

export interface Preferences {
  readonly zone: string;
  readonly currency: string;
  readonly locale?: string;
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
}

export type Access = 'open' | 'members' | 'personal';

export interface Group {
  readonly id: GroupId;
  readonly name: string;
  readonly description: string;
  readonly access: Access;
  readonly currency: string;
  readonly zone: string;
  /** Its creator, then those whom the creator has named. */
  readonly managers: readonly UserId[];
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
}

export interface Account {
  readonly id: AccountId;
  readonly group: GroupId;
  readonly name: string;
  /** The name as people write it. */
  readonly label: string;
  readonly creator: UserId;
  /** Whether it is among "everyone" when the group shares an expense. */
  readonly sharing: boolean;
  readonly grants: Readonly<Record<UserId, Grant>>;
}

/** What the journal says happened. A record replaces the earlier one with its id. */
export type Fact =
  | { readonly user: User }
  | { readonly group: Group }
  | { readonly account: Account }
  | { readonly currency: Currency }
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
}

/** The steps that one transaction took: what `undo` takes back, and what alerts tell of. */
export interface MoneyWrite {
  readonly conversation?: string;
  readonly steps: readonly StepId[];
}

export const owns = (grant: Grant | undefined): boolean => Number(grant?.mine ?? 0) > 0;

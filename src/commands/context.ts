import type { UserId } from '../ledger/entry.ts';
import type { Time } from '../ledger/time.ts';
import type { Directory } from '../store/directory.ts';
import type { User } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';
import { Access } from './access.ts';
import type { BoardExchange } from './board-exchange.ts';
import { References } from './references.ts';
import type { Vault } from './vault.ts';

/** What the operator has decided. */
export interface Policy {
  /** For new users and groups. */
  readonly zone: string;
  readonly currency: string;
  readonly signup: 'open' | 'invite';
  /** The types of alias that messages can be sent to. */
  readonly reachable: readonly string[];
  readonly vault: Vault;
  readonly board: BoardExchange;
  /** Where anyone can reach the web page, if they can. */
  readonly publicUrl?: string;
  /** Where it is, though that may be on this machine alone. */
  readonly siteUrl?: () => Promise<string>;
}

/** Who is calling, as proved to whatever took the call. They may not be a user yet. */
export interface Caller {
  readonly type: string;
  readonly value: string;
  /** The trusted app or channel that vouches for them. */
  readonly app?: string;
}

/** All that a command has to work with. */
export class Context {
  readonly directory: Directory;
  readonly now: Time;
  readonly access = new Access(this);
  readonly find = new References(this);
  /** The text, when the command came from a message. */
  message: string | undefined;
  /** The invoker's id, then those of any users merged into them. */
  ids: readonly UserId[] = [];

  constructor(
    readonly transaction: Transaction,
    readonly policy: Policy,
    readonly caller: Caller,
    invoker?: User,
  ) {
    if (invoker) this.ids = idsOf(invoker);
    this.directory = transaction.directory;
    this.now = transaction.now;
  }

  get isStranger(): boolean {
    return this.ids.length === 0;
  }

  get invoker(): UserId {
    const [id] = this.ids;
    if (id === undefined) throw new Error('This caller is not a user yet');
    return id;
  }

  isInvoker(user: UserId | undefined): boolean {
    return user !== undefined && this.ids.includes(user);
  }

  /** Makes the user the invoker, and the author of the commit. */
  actAs(user: User): void {
    this.ids = idsOf(user);
    this.transaction.author = { ...this.transaction.author, by: user.id };
  }

  /** The same transaction, as another user sees it. */
  as(user: User): Context {
    return new Context(this.transaction, this.policy, this.caller, user);
  }
}

const idsOf = ({ id, formerIds = [] }: User): UserId[] => [id, ...formerIds];

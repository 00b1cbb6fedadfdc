import type { UserId } from '../ledger/entry.ts';
import type { Time } from '../ledger/time.ts';
import type { Directory } from '../store/directory.ts';
import type { Transaction } from '../store/transaction.ts';
import { Access } from './access.ts';
import { References } from './references.ts';

/** What the operator has decided. */
export interface Policy {
  /** For new users and groups. */
  readonly zone: string;
  readonly currency: string;
  readonly signup: 'open' | 'invite';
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
  #invoker: UserId | undefined;

  constructor(
    readonly transaction: Transaction,
    readonly policy: Policy,
    readonly caller: Caller,
    invoker?: UserId,
  ) {
    this.#invoker = invoker;
    this.directory = transaction.directory;
    this.now = transaction.now;
  }

  get isStranger(): boolean {
    return this.#invoker === undefined;
  }

  get invoker(): UserId {
    if (this.#invoker === undefined) throw new Error('This caller is not a user yet');
    return this.#invoker;
  }

  /** Makes the user the invoker, and the author of the commit. */
  actAs(user: UserId): void {
    this.#invoker = user;
    this.transaction.author = { ...this.transaction.author, by: user };
  }
}

import { Context } from '../../commands/context.ts';
import type { FailureOptions } from '../../http/failures.ts';
import type { Time } from '../../ledger/time.ts';
import type { User } from '../../store/records.ts';
import type { Request } from './request.ts';
import { invalidState, loginOf, type State, sealState, userOf } from './state.ts';

/** This server, as the protocol sees it. */
export interface Hub extends FailureOptions {
  /** For each user, and for each address before sign-in. Absent for no limit. */
  readonly callsPerMinute?: number;
  readonly onBug: (error: unknown) => void;
}

/** One call of a function, and the state that its reply will carry. */
export class Call {
  readonly now: Time;
  state: State = {};

  constructor(
    readonly hub: Hub,
    readonly request: Request,
  ) {
    this.now = hub.store.clock();
  }

  remember(changes: State): void {
    this.state = { ...this.state, ...changes };
  }

  signIn(user: User): void {
    this.state = { login: loginOf(this.hub.policy.vault, user) };
  }

  newStateID(): string {
    return sealState(this.hub.policy.vault, this.state, this.now);
  }

  /** One transaction, as nobody. The work may be run more than once. */
  asStranger<Result>(work: (context: Context) => Promise<Result>): Promise<Result> {
    const { store, policy } = this.hub;
    return store.transact((transaction) => work(new Context(transaction, policy, { type: 'username', value: '' })));
  }

  /** One transaction, as whoever is signed in. */
  asUser<Result>(work: (context: Context) => Promise<Result>): Promise<Result> {
    const { store, policy } = this.hub;
    const { login } = this.state;
    return store.transact(async (transaction) => {
      const user = login && (await userOf(transaction.directory, policy.vault, login));
      if (!user) throw invalidState();
      const context = new Context(transaction, policy, { type: 'username', value: user.name });
      context.actAs(user);
      return work(context);
    });
  }
}

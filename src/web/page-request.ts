import type { JSX } from 'preact';
import * as z from 'zod';
import type { Args, Command } from '../commands/command.ts';
import { type Caller, Context, type Policy } from '../commands/context.ts';
import type { Dispatcher } from '../commands/dispatcher.ts';
import type { Result } from '../commands/wire.ts';
import type { User } from '../store/records.ts';
import type { Store } from '../store/store.ts';

export interface Site {
  readonly store: Store;
  readonly policy: Policy;
  readonly dispatcher: Dispatcher;
}

/** Whom a request acts for. */
export interface Viewer {
  readonly user: User;
  readonly caller: Caller;
}

export type Answer =
  | { readonly title: string; readonly body: JSX.Element; readonly status?: number }
  /** With `session`, that becomes the cookie. An empty one signs out. */
  | { readonly redirect: string; readonly session?: string }
  | { readonly text: string; readonly type?: string; readonly filename?: string };

export interface Route {
  readonly method: 'GET' | 'POST';
  readonly url: string;
  /** Whether it is for someone who is not signed in too. */
  readonly isOpen?: boolean;
  handle(visit: PageRequest): Promise<Answer>;
}

/** One request for a page. */
export class PageRequest {
  constructor(
    readonly site: Site,
    /** From the path, the query and the form. */
    readonly fields: Readonly<Record<string, string | undefined>>,
    readonly upload: File | undefined,
    readonly viewer: Viewer | undefined,
    readonly session: string | undefined,
  ) {}

  as(viewer: Viewer): PageRequest {
    return new PageRequest(this.site, this.fields, this.upload, viewer, this.session);
  }

  /** The ledger as the viewer sees it. */
  read<Value>(work: (context: Context) => Promise<Value>): Promise<Value> {
    const { store, policy } = this.site;
    const { user, caller } = this.viewer as Viewer;
    return store.transact(async (transaction) =>
      work(new Context(transaction, policy, caller, await transaction.directory.currentUser(user.id))),
    );
  }

  /** Each form has a key of its own, so one that is sent twice counts once. */
  call(command: string | Command, args: Partial<Args>): Promise<Result> {
    const given = Object.entries(args).filter((entry): entry is [string, string] => entry[1] !== undefined);
    // Going back to a form, and sending it with other words, is a new request.
    const idem = this.fields.idem && this.site.policy.vault.sign(JSON.stringify(this.fields));
    const all = Object.fromEntries(idem ? [...given, ['idem', idem]] : given);
    return this.site.dispatcher.call((this.viewer as Viewer).caller, command, all);
  }

  /** Runs work that no command of the API does, in the same way. What it gives must be plain data. */
  perform(work: (context: Context) => Promise<string | Omit<Result, 'status'>>): Promise<Result> {
    const nothing = z.object({});
    const command: Command = {
      name: 'page',
      summary: '',
      writes: true,
      hasSecretResult: true,
      // It runs commands of its own, which follow merges for themselves.
      allowAnonymous: true,
      params: nothing,
      returns: nothing,
      run: work,
      present: async (told) => (typeof told === 'string' ? { message: told } : (told as Result)),
    };
    return this.call(command, {});
  }
}

import type * as z from 'zod';
import type { Context } from './context.ts';

export type Args = Readonly<Record<string, string>>;

/** A command, declared once: the API, the message language and the docs all work from this. */
export interface Command<
  Name extends string = string,
  Params extends z.ZodObject = z.ZodObject,
  Returns extends z.ZodObject = z.ZodObject,
  Outcome = unknown,
> {
  readonly name: Name;
  readonly summary: string;
  /** Whether it can change anything, and so keeps to `idem`. */
  readonly writes: boolean;
  /** Whether someone who is not a user yet may call it. */
  readonly allowAnonymous?: boolean;
  /** Whether its result may hold a password, and so must be sealed to be kept. */
  readonly hasSecretResult?: boolean;
  readonly params: Params;
  readonly returns: Returns;
  run(context: Context, params: z.output<Params>): Promise<Outcome>;
  /** Puts the outcome in the API's terms. Replies to messages are written from the outcome itself. */
  present(outcome: Outcome, context: Context): Promise<z.output<Returns> & { message: string }>;
}

export const defineCommand = <Name extends string, Params extends z.ZodObject, Returns extends z.ZodObject, Outcome>(
  command: Command<Name, Params, Returns, Outcome>,
): Command<Name, Params, Returns, Outcome> => command;

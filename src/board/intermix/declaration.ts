import type * as z from 'zod';
import type { Call } from './call.ts';
import type { Case, Message } from './messages.ts';
import type { Fields } from './reply.ts';

export interface Outcome {
  readonly fields?: Fields;
  /** After the one that says it went well. */
  readonly notices?: readonly Message[];
}

/** A function, declared once: requests are checked against this, and ListFunctions is written from it. */
export interface Declaration<Inputs extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly description: string;
  readonly method: 'GET' | 'POST';
  /** What its stateID must hold. With `gifkey`, it also takes the answer, as `gifkey_text`. */
  readonly needs: 'nothing' | 'gifkey' | 'login';
  readonly inputs: Inputs;
  readonly outputs: Readonly<Record<string, string>>;
  /** First what it says when it goes well, then its own other cases. Those from 100 to 199 can come of any call. */
  readonly cases: readonly [Case, ...Case[]];
  run(call: Call, inputs: z.output<Inputs>): Promise<Outcome>;
}

export const declare = <Inputs extends z.ZodObject>(declaration: Declaration<Inputs>): Declaration<Inputs> =>
  declaration;

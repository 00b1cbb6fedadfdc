import { failure } from '../../commands/dispatcher.ts';
import { Refusal, type RefusalKind } from '../../ledger/refusal.ts';
import type { Fields } from './reply.ts';

/** Each message's text and number. Programs go by the numbers, so none may change. */
export const MESSAGES = {
  ok: 1,
  'thank you': 2,
  'password will be emailed': 3,
  'profile fields not kept': 4,
  'email address not yet verified': 5,

  'invalid stateID': 100,
  'login required': 101,
  'no such function': 102,
  'wrong method': 103,
  'invalid input': 104,
  'too large': 105,
  'too many requests': 106,
  'not allowed': 107,
  'not possible': 108,
  'not found': 109,
  'hub unavailable': 110,
  'internal error': 111,

  'invalid gifkey_text': 200,
  'invalid email address': 201,
  'invalid username': 202,
  'username or email already taken': 203,
  'passwords do not match each other': 204,
  'invalid password': 205,
  'login failed': 206,
  'invalid email': 207,
  'email not on file': 208,

  'invalid keyword': 300,
  'invalid category': 301,
  'no hits': 302,

  'invalid MixID or ItemID': 400,
  'item not found': 401,
  'item format incompatible with flag': 402,
  'format not available': 403,
  'selected text not found in item': 404,
  'duplicate item': 405,
  'category(s) not found': 406,
  'addressee not found': 407,
} as const;

export type Case = keyof typeof MESSAGES;

export interface Message {
  readonly text: Case;
  /** The cause, for a person to read. */
  readonly detail?: string;
}

/** A refusal in the protocol's own terms. It may have several causes, and outputs that help to mend it. */
export class Fault extends Refusal {
  constructor(
    readonly messages: readonly Message[],
    readonly fields: Fields = {},
  ) {
    super('impossible', messages.map(({ text }) => text).join('; '));
  }
}

export const fault = (text: Case, detail: string, fields?: Fields): Fault => new Fault([{ text, detail }], fields);

/** Gives one of the protocol's cases to whatever the engine refuses meanwhile. */
export async function refusedAs<Result>(text: Case, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Refusal && !(error instanceof Fault) ? fault(text, error.message) : error;
  }
}

const CASES: Record<RefusalKind, Case> = {
  malformed: 'invalid input',
  unauthenticated: 'login required',
  impossible: 'not possible',
  forbidden: 'not allowed',
  missing: 'not found',
  tooLarge: 'too large',
  tooFast: 'too many requests',
};

export function asFault(error: unknown, onBug: (error: unknown) => void): Fault {
  if (error instanceof Fault) return error;
  if (error instanceof Refusal) return fault(CASES[error.kind], error.message);
  const { status, message } = failure(error, onBug);
  // This protocol has no idem to advise.
  return status === 503
    ? fault('hub unavailable', `${(error as Error).message.replace(/\.$/, '')}. Try again shortly.`)
    : fault('internal error', message);
}

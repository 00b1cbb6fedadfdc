import { Refusal, type RefusalKind } from '../../ledger/refusal.ts';
import { StoreUnavailable } from '../../store/connection.ts';
import { UnknownFormat } from '../../store/store.ts';
import { documentOf } from './documents/shape.ts';
import { MESSAGE } from './documents/types.ts';
import type { Outcome } from './operation.ts';

/** A refusal for which only HTTP has a word. */
export class Problem extends Error {
  constructor(
    readonly status: 405 | 406 | 414 | 415,
    message: string,
    readonly headers: Outcome['headers'] = {},
  ) {
    super(message);
  }
}

const REFUSALS: Record<RefusalKind, Pick<Outcome, 'status' | 'headers'>> = {
  malformed: { status: 400 },
  unauthenticated: { status: 401, headers: { 'www-authenticate': 'yosokumo realm="yosokumo"' } },
  forbidden: { status: 403 },
  missing: { status: 404 },
  impossible: { status: 409 },
  tooLarge: { status: 413 },
  tooFast: { status: 429, headers: { 'retry-after': '60' } },
};

const saying = (text: string): Pick<Outcome, 'document' | 'plainText'> => ({
  document: documentOf(MESSAGE, { type: 'error', text: text.toWellFormed() }),
  plainText: `${text}\r\n`,
});

export function outcomeOfError(error: unknown, onBug: (error: unknown) => void): Outcome {
  if (error instanceof Refusal) return { ...REFUSALS[error.kind], ...saying(error.message) };
  if (error instanceof Problem) return { status: error.status, headers: error.headers, ...saying(error.message) };
  if (error instanceof UnknownFormat) return { status: 503, ...saying(error.message) };
  if (error instanceof StoreUnavailable) return { status: 503, ...saying(`${error.message}. Try again shortly.`) };
  onBug(error);
  return { status: 500, ...saying("Something went wrong on our side. The server's log has the cause.") };
}

/** For a request whose own size is not at fault. The published clients expect no 413 of a catalog or a roster. */
export function limitAsConflict(error: unknown): never {
  throw error instanceof Refusal && error.kind === 'tooLarge' ? new Refusal('impossible', error.message) : error;
}

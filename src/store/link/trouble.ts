import { ErrorReply, MultiErrorReply } from 'redis';

/** Redis is away, stalled or taking no writes. A write that was already sent may still have been made. */
export class StoreUnavailable extends Error {}

/** As that, and another node may be the one to ask. */
export class NodeInDoubt extends StoreUnavailable {}

export const notAnswering = (): Error => new NodeInDoubt('Redis is not answering');

const PASSING = /\b(LOADING|OOM|MISCONF|BUSY)\b/;
const DEPOSED = /\b(READONLY|MASTERDOWN|CLUSTERDOWN|NOREPLICAS|UNBLOCKED)\b/;
/** ASK is never followed: while a slot moves, neither node has the whole ledger. */
const MOVING = /^(MOVED|ASK|TRYAGAIN) /;

const MENDS: readonly [symptom: RegExp, mend: string][] = [
  [/^(NOAUTH|WRONGPASS|ERR AUTH)/, 'check the user and password in its URL'],
  [/ALTNAME/, 'its certificate must name the host that it is reached by'],
  [/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/, "set NODE_EXTRA_CA_CERTS to the file of its CA's certificate"],
  [/WRONG_VERSION_NUMBER/, 'if it has no TLS, its URL starts with redis://'],
];

/** It names no host, since a caller of the API may read it. */
export function unreachable(error: NodeJS.ErrnoException, who = 'Redis'): StoreUnavailable {
  if (error instanceof StoreUnavailable) return error;
  const symptom = error.code ?? error.message;
  const mend = MENDS.find(([pattern]) => pattern.test(symptom))?.[1];
  return new StoreUnavailable(`${who} is unreachable (${symptom})${mend ? `; ${mend}` : ''}`);
}

/** Tells trouble that will pass from a fault in the command. */
export function classify(error: Error): Error {
  const cause = error instanceof MultiErrorReply ? ([...error.errors()][0] ?? error) : error;
  if (!(cause instanceof ErrorReply)) return unreachable(cause);
  if (MOVING.test(cause.message)) return new NodeInDoubt('Redis is moving the data to another node');
  if (DEPOSED.test(cause.message)) return new NodeInDoubt(`Redis refused (${cause.message})`);
  return PASSING.test(cause.message) ? new StoreUnavailable(`Redis refused (${cause.message})`) : cause;
}

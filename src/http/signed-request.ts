import { contentMd5, type Signable, signature } from '../client/signature.ts';
import { sameSecret } from '../commands/vault.ts';
import { Refusal, type RefusalKind } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';

/** Who an Authorization header names, and how to tell whether a secret is the one that it was made with. */
export interface Signed {
  readonly signer: string;
  readonly digest: string;
  madeWith(secret: string): boolean;
}

const TOLERANCE: Time = 300;

export const isTimely = (time: Time, now: Time): boolean => Math.abs(time - now) <= TOLERANCE;

export const matchesMd5 = ({ headers }: Pick<Signable, 'headers'>, body: Buffer): boolean =>
  headers['content-md5'] === contentMd5(body);

/** Each API has its own kind of refusal for a header that is malformed or stale. */
export function readSigned(request: Signable, now: Time, kind: RefusalKind): Signed {
  const { authorization, date } = request.headers;
  const [, signer, digest] = /^yosokumo +(\S+):(\S+)$/i.exec(String(authorization)) ?? [];
  if (signer === undefined || digest === undefined)
    throw new Refusal(kind, 'Authorization must read "yosokumo NAME:SIGNATURE".');
  if (!isTimely(Date.parse(String(date)) / 1000, now))
    throw new Refusal(kind, 'The Date header must be within five minutes of now.');
  return { signer, digest, madeWith: (secret) => sameSecret(digest, signature(request, secret)) };
}

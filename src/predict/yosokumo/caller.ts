import type { Signable } from '../../client/signature.ts';
import type { Policy } from '../../commands/context.ts';
import { passwordOf } from '../../commands/users.ts';
import { readSigned } from '../../http/signed-request.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { RateLimiter } from '../../store/rate-limiter.ts';
import type { Store } from '../../store/store.ts';

export interface CallerOptions {
  readonly store: Store;
  readonly policy: Policy;
  /** For each identifier, and for each address that gives none. Absent for no limit. */
  readonly callsPerMinute?: number;
}

const IDENTIFIER = /^[A-Za-z0-9]{16}$/;
const DIGEST = /^[A-Za-z0-9+/]{86}==$/;

/** The identifier that signed the request, or none if it has no Authorization. The body plays no part. */
export async function identify(
  request: Signable,
  address: string,
  options: CallerOptions,
): Promise<string | undefined> {
  let caller: string | undefined;
  try {
    if (request.headers.authorization !== undefined) caller = await signerOf(request, options);
  } catch (error) {
    // A forged call counts against its address, so that nobody can spend another's allowance.
    if (error instanceof Refusal) await pace(address, options);
    throw error;
  }
  await pace(caller ?? address, options);
  return caller;
}

async function signerOf(request: Signable, { store, policy }: CallerOptions): Promise<string> {
  const { signer, digest, madeWith } = readSigned(request, store.clock(), 'malformed');
  if (!IDENTIFIER.test(signer) || !DIGEST.test(digest))
    throw new Refusal(
      'malformed',
      'Authorization must have an identifier of 16 characters, and a digest of 88 in base64.',
    );
  const enrolment = await store.transact(({ studies }) => studies.enrolment(signer));
  const key = enrolment && passwordOf({ policy }, enrolment.key);
  if (key !== undefined && madeWith(key)) return signer;
  throw new Refusal(
    'forbidden',
    'The identifier is unknown, or the digest was not made from this request with its key.',
  );
}

async function pace(who: string, { store, callsPerMinute: most }: CallerOptions): Promise<void> {
  if (most === undefined) return;
  if (await new RateLimiter(store.redis, store.clock()).take({ name: 'yosokumo-calls', most, seconds: 60 }, who))
    return;
  throw new Refusal('tooFast', `That is over ${most} calls in a minute. Send it again in a minute.`);
}

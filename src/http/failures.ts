import type { Policy } from '../commands/context.ts';
import { Refusal } from '../ledger/refusal.ts';
import { type RateLimit, RateLimiter } from '../store/rate-limiter.ts';
import type { Store } from '../store/store.ts';

export interface FailureOptions {
  readonly store: Store;
  readonly policy: Policy;
  readonly limitsFailures: boolean;
}

/** Where a sign-in comes from, and who it says it is. */
interface SignIn {
  readonly source: string;
  readonly invoker: string;
  readonly app?: string;
}

const FAILURES_FOR_ONE: RateLimit = { name: 'failed-sign-ins', most: 10, seconds: 300 };
const FAILURES_FROM_ONE: RateLimit = { name: 'failed-sign-ins-from', most: 200, seconds: 300 };

/** Tries a sign-in, unless too many have failed. Every way in by password counts here, so none adds guesses. */
export async function limitingFailures<Found>(
  { store, policy, limitsFailures }: FailureOptions,
  { source, invoker, app }: SignIn,
  verify: () => Promise<Found | undefined>,
): Promise<Found | undefined> {
  if (!limitsFailures) return verify();
  const name = invoker
    .toLowerCase()
    .replace(/^username:/, '')
    .trim();
  // Failures are counted by where they come from too, so that nobody can lock another out from afar.
  const counts: [RateLimit, string][] = [
    [FAILURES_FOR_ONE, policy.vault.sign(`${source} ${app} ${name}`)],
    [FAILURES_FROM_ONE, source],
  ];
  const tally = new RateLimiter(store.redis, store.clock());
  if ((await Promise.all(counts.map((count) => tally.isSpent(...count)))).includes(true))
    throw new Refusal('tooFast', 'Too many failed sign-ins. Wait five minutes.');
  const found = await verify();
  if (found === undefined) await Promise.all(counts.map((count) => tally.take(...count)));
  return found;
}

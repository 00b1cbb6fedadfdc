import type { JobsOptions } from 'bullmq';
import type { UserId } from '../ledger/entry.ts';
import { DAY, type Time } from '../ledger/time.ts';
import type { Talk } from '../store/board/records.ts';
import type { MoneyWrite, News, SealedMessage } from '../store/records.ts';

// These wait in the queues as JSON, across upgrades. A field may be added as optional; none may be renamed.

interface ForUser {
  readonly user: UserId;
  readonly address: string;
  /** The `type:address` of each that has failed it. */
  readonly tried: readonly string[];
}

/** Alerts and digests are put into words when they are sent, so that balances are current and no text waits in a queue. */
export type Alert = ForUser & News;
/** With `again`, it has been sent, and bounced. */
export type DigestOrder = ForUser & { readonly digest: Time; readonly again?: Interval };

export type Change = MoneyWrite | { readonly talk: Talk };

/** What has happened since the last digest. */
export interface Interval {
  readonly since: Time;
  readonly writes: readonly Change[];
  /** How many more writes there were. */
  readonly unread: number;
}

export type Delivery = Alert | DigestOrder | { readonly letter: SealedMessage };

export interface Job {
  readonly channel: string;
  /** Fixed by what it tells and to whom, so that queueing it twice does no harm. */
  readonly id: string;
  readonly data: Delivery;
}

/** About two days of tries. */
export const ATTEMPTS = 60;
const LONGEST_BACKOFF_MS = 3_600_000;

export const backoffMs = (attempts: number): number => Math.min(1000 * 2 ** (attempts - 1), LONGEST_BACKOFF_MS);

export const optionsFor = (delivery: Delivery): JobsOptions => ({
  attempts: ATTEMPTS,
  backoff: { type: 'custom' },
  // These come in crowds, on the hour, and must not hold up a reply. A job with no priority goes first.
  priority: 'digest' in delivery || 'due' in delivery ? 1 : 0,
  removeOnComplete: true,
  removeOnFail: { count: 10_000, age: 30 * DAY },
});

export const addressOf = (delivery: Delivery): string =>
  'letter' in delivery ? delivery.letter.address : delivery.address;

export const isAlert = (delivery: Delivery): delivery is Alert => !('letter' in delivery || 'digest' in delivery);

import { type DeliveryAttempt, quietMs, TURN_RECHECK_MS, type Wait } from './delivery-attempt.ts';
import { composeDigest } from './digest.ts';
import type { DigestOrder, Interval } from './jobs.ts';
import { changesFor } from './router.ts';

const MAX_DIGESTED = 1000;

/** Sends a user all that has gathered since their last digest. */
export async function deliverDigest(attempt: DeliveryAttempt<DigestOrder>): Promise<Wait> {
  const { id, order, channel } = attempt;
  const { store, outbox } = attempt.sender;
  const send = (interval: Interval) => attempt.send((context) => composeDigest(context, interval, channel.maxLength));
  const user = await attempt.reader();
  // One that was asked for within quiet hours is wanted then. One that is merely late is not.
  const quiet = quietMs(user.preferences, order.digest) ? undefined : quietMs(user.preferences, store.clock());
  if (quiet) return quiet;
  if (order.again) {
    if (!(await outbox.wasSent(id))) await send(order.again);
    return void (await outbox.markSent(id));
  }

  const backlogs = [user.id, ...(user.formerIds ?? [])].map((each) => changesFor(store, each));
  try {
    const claims = [];
    for (const backlog of backlogs) {
      const claim = await backlog.claim(id, MAX_DIGESTED);
      if (typeof claim === 'number') return Math.min(claim, TURN_RECHECK_MS);
      claims.push({ backlog, ...claim });
    }
    const through = store.clock();
    const interval: Interval = {
      since: (await store.transact(({ agenda }) => agenda.lastDigest(user.id))) ?? order.digest - 1,
      writes: claims.flatMap(({ waiting }) => waiting.map(({ item }) => item)),
      unread: claims.reduce((count, { behind }) => count + behind, 0),
    };
    // After an outage, the first of several to go has told of them all.
    if (interval.since >= order.digest || !(await send(interval))) return undefined;
    await attempt.keepForBounce(user, [{ id, item: { ...order, again: interval } }]);
    await store.transact(async ({ agenda }) => agenda.noteDigest(user.id, through));
    for (const { backlog, waiting, behind } of claims) await backlog.settle(waiting, behind);
    return undefined;
  } finally {
    await Promise.all(backlogs.map((backlog) => backlog.release(id)));
  }
}

import { nextOccurrence } from '../ledger/daytime.ts';
import { nextNotice } from '../ledger/falling-due.ts';
import { DAY, type Time } from '../ledger/time.ts';
import { lastKept, type ScheduledTask, tasksAfter, tasksDue } from '../store/scheduler.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';

const CLOCK_KEPT_SECONDS = 3650 * DAY;

/** Puts in the outbox what has fallen due, however long ago, and says whether there was any. */
export async function runDueTasks(store: Store): Promise<boolean> {
  await followClockBack(store);
  const due = await tasksDue(store.redis, store.clock());
  await Promise.all(
    due.map((appointment) =>
      store.transact(async (transaction) => {
        const { agenda, now } = transaction;
        const time = await agenda.timeOf(appointment);
        // Another worker may have been quicker.
        if (time === undefined || time > now) return;
        agenda.set(appointment, await keep(transaction, appointment, time));
        transaction.setNote('clock', 'kept', { value: String(now), seconds: CLOCK_KEPT_SECONDS });
      }),
    ),
  );
  return due.length > 0;
}

/** A clock that was fast has put appointments too far ahead. Once it is right again, each is worked out anew. */
async function followClockBack(store: Store): Promise<void> {
  if ((await lastKept(store.redis)) <= store.clock() + DAY) return;
  for (const [kind, id] of await tasksAfter(store.redis, store.clock())) {
    await store.transact(async ({ agenda, entries, directory }) =>
      kind === 'repeat'
        ? agenda.expectRepeats(await entries.lineage(id))
        : agenda.expectDigest(await directory.user(id)),
    );
  }
  await store.transact(async (transaction) => transaction.setNote('clock', 'kept', undefined));
}

/** Gives the time of the next. */
async function keep(transaction: Transaction, [kind, id]: ScheduledTask, time: Time): Promise<Time | undefined> {
  const { directory, entries, now } = transaction;
  if (kind === 'repeat') {
    transaction.post({ due: { origin: id, after: time - 1, through: now } });
    return nextNotice(await entries.lineage(id), now);
  }
  const { preferences, mergedInto } = await directory.user(id);
  if (!preferences.digest || mergedInto !== undefined) return undefined;
  transaction.post({ digest: { user: id, at: time } });
  return nextOccurrence(preferences.digest, preferences.zone, now);
}

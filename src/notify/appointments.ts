import { nextOccurrence } from '../ledger/daytime.ts';
import { nextNotice } from '../ledger/falling-due.ts';
import type { Time } from '../ledger/time.ts';
import { type Appointment, appointmentsDue } from '../store/agenda.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';

/** Puts in the outbox what has fallen due, however long ago, and says whether there was any. */
export async function keepAppointments(store: Store): Promise<boolean> {
  const due = await appointmentsDue(store.redis, store.clock());
  await Promise.all(
    due.map((appointment) =>
      store.transact(async (transaction) => {
        const { agenda, now } = transaction;
        const time = await agenda.timeOf(appointment);
        // Another worker may have been quicker.
        if (time !== undefined && time <= now) agenda.set(appointment, await keep(transaction, appointment, time));
      }),
    ),
  );
  return due.length > 0;
}

/** Gives the time of the next. */
async function keep(transaction: Transaction, [kind, id]: Appointment, time: Time): Promise<Time | undefined> {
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

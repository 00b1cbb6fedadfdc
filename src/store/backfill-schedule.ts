import { inPairs, scan } from './connection.ts';
import { keys } from './keys.ts';
import type { User } from './records.ts';
import type { Store } from './store.ts';

/** Fills the agenda of a ledger that was stored without one. It does no harm to run twice, or beside other writers. */
export async function backfillSchedule(store: Store): Promise<void> {
  const { redis } = store;
  if (await redis.send<number>(['EXISTS', keys.surveyed])) return;
  for await (const page of scan(redis, ['HSCAN', keys.users])) {
    const users = inPairs(page).map(([, json]): User => JSON.parse(json));
    for (const { id } of users.filter(({ preferences, mergedInto }) => preferences.digest && !mergedInto))
      await store.transact(async ({ agenda, directory }) => agenda.expectDigest(await directory.user(id)));
  }
  for await (const page of scan(redis, ['HSCAN', keys.groups])) {
    for (const [group] of inPairs(page)) {
      await store.transact(async (transaction) => {
        const series = (await transaction.sheet(Number(group))).flatMap((sheet) => sheet.series);
        for (const lineage of await transaction.entries.lineages([...new Set(series.map(({ entry }) => entry))]))
          await transaction.agenda.expectRepeats(lineage);
      });
    }
  }
  await redis.send(['SET', keys.surveyed, '1']);
}

import type { Time } from '../ledger/time.ts';
import type { MoneyWrite } from '../store/records.ts';
import type { Context } from './context.ts';

/** Returns the invoker's last writes, newest first, under every id that they have had. `most` limits each id's. */
export async function loadRecentWrites(context: Context, most?: number): Promise<MoneyWrite[]> {
  const lists = await Promise.all(context.ids.map((id) => context.transaction.recentWrites(id, most)));
  if (lists.filter((list) => list.length > 0).length < 2) return lists.flat();
  const timed = await Promise.all(lists.map((list) => withTimes(context, list)));
  return timed
    .flat()
    .sort((a, b) => b.at - a.at)
    .map(({ write }) => write);
}

/** An import has no time of its own, and takes that of the write after it, so that each list keeps its order. */
async function withTimes(
  { transaction, now }: Context,
  list: MoneyWrite[],
): Promise<{ write: MoneyWrite; at: Time }[]> {
  const times = await Promise.all(
    list.map(async ({ steps: [first] }) => {
      const lineage = first && (await transaction.entries.lineage(first[0]));
      return lineage && (lineage.amendments[first[1] - 1] ?? lineage.origin).at;
    }),
  );
  let at = now;
  return list.map((write, index) => {
    at = Math.min(at, times[index] ?? at);
    return { write, at };
  });
}

import { DAY, type Time } from '../ledger/time.ts';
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

/** Returns those of the invoker's writes that `undo` may take back: in a conversation, only the ones made there. */
export async function loadWritesHere(context: Context): Promise<MoneyWrite[]> {
  const { conversation } = context.transaction.author;
  return (await loadRecentWrites(context)).filter(
    (write) => (conversation ?? write.conversation) === write.conversation,
  );
}

// A revert is made of undos, which are not among the recent writes. So it is noted which write it came after.

const revertId = ({ invoker, transaction }: Context): string => `${invoker}:${transaction.author.conversation}`;
const lastWriteOf = async (context: Context): Promise<string> =>
  JSON.stringify((await loadWritesHere(context))[0] ?? null);

export async function noteRevert(context: Context): Promise<void> {
  context.transaction.setNote('reverted', revertId(context), { value: await lastWriteOf(context), seconds: DAY });
}

export async function isRevertLast(context: Context): Promise<boolean> {
  const after = await context.transaction.note('reverted', revertId(context));
  return after !== undefined && after === (await lastWriteOf(context));
}

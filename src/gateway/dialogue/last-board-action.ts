import type { Context } from '../../commands/context.ts';
import { loadRecentWrites } from '../../commands/recent-writes.ts';
import type { Intent } from '../../language/intent.ts';
import { DAY } from '../../ledger/time.ts';

// The ledger remembers only writes of money. Without this, "undo" after a comment would take back some earlier IOU.

/** The speaker's last comment, tag, rating or proposal in a conversation. */
export interface BoardAction {
  /** "comment on #41". */
  readonly deed: string;
  readonly number: number;
  /** What would take it back, if anything can. */
  readonly reversal?: Intent;
}

const KEPT_SECONDS = 30 * DAY;

const idOf = ({ invoker, transaction }: Context): string => `${invoker}:${transaction.author.conversation}`;

/** Comparing this tells whether money was written since, at no cost to the messages that write it. */
async function lastWrite(context: Context): Promise<string | undefined> {
  const writes = await loadRecentWrites(context);
  const write = writes.find(({ conversation }) => conversation === context.transaction.author.conversation);
  return write && JSON.stringify([write.steps[0], write.import?.id]);
}

export async function saveLastBoardAction(context: Context, talk: BoardAction): Promise<void> {
  const value = JSON.stringify({ talk, after: await lastWrite(context) });
  context.transaction.setNote('talked', idOf(context), { value, seconds: KEPT_SECONDS });
}

export const clearLastBoardAction = (context: Context): void =>
  context.transaction.setNote('talked', idOf(context), undefined);

/** Nothing, if the speaker has written money there since. */
export async function loadLastBoardAction(
  context: Context,
): Promise<(BoardAction & { followsMoney: boolean }) | undefined> {
  const stored = await context.transaction.note('talked', idOf(context));
  if (stored === undefined) return undefined;
  const { talk, after }: { talk: BoardAction; after?: string } = JSON.parse(stored);
  return after === (await lastWrite(context)) ? { ...talk, followsMoney: after !== undefined } : undefined;
}

import type { Context } from '../commands/context.ts';
import type { EntryNumber } from '../ledger/entry.ts';
import { DAY } from '../ledger/time.ts';

// The IOUs that someone has been alerted to on a channel since they last spoke there: what a bare "no" may mean.

const KEPT_SECONDS = 3 * DAY;
const MAX_KEPT = 5;

const idOf = ({ invoker, caller }: Context): string => `${invoker}:${caller.type}`;

const read = async (context: Context): Promise<EntryNumber[]> =>
  JSON.parse((await context.transaction.note('alerted', idOf(context))) ?? '[]');

/** Stands among them for other news, which a "no" might as well be meant for. */
export const OTHER_NEWS = 0;

export async function noteAlerted(context: Context, numbers: readonly EntryNumber[]): Promise<void> {
  const all = [...new Set([...(await read(context)), ...numbers])].slice(-MAX_KEPT);
  if (all.every((number) => number === OTHER_NEWS)) return;
  context.transaction.setNote('alerted', idOf(context), { value: JSON.stringify(all), seconds: KEPT_SECONDS });
}

export async function takeAlerted(context: Context): Promise<EntryNumber[]> {
  const numbers = await read(context);
  if (numbers.length > 0) context.transaction.setNote('alerted', idOf(context), undefined);
  return numbers;
}

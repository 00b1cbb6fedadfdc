import type { EntryNumber } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import type { Changes } from './changes.ts';
import { type Connection, inPairs, type RedisCommand } from './connection.ts';
import { keys, type Scope } from './keys.ts';
import { numberIn } from './timeline.ts';

export interface HistoryQuery {
  readonly scopes: readonly Scope[];
  /** Both ends are included. */
  readonly start?: Time;
  readonly end?: Time;
  readonly withRetired?: boolean;
  readonly limit: number;
  readonly offset: number;
}

export interface HistoryPage {
  /** How many IOUs match, on all pages. */
  readonly count: number;
  /** Newest first. */
  readonly numbers: readonly EntryNumber[];
}

const MAX_MERGED = 200_000;

export async function readHistory(redis: Connection, pending: Changes, query: HistoryQuery): Promise<HistoryPage> {
  const { scopes, start = '-inf', end = '+inf', withRetired, limit, offset } = query;
  const timelines = scopes.flatMap((scope) => [keys.timeline(scope), ...(withRetired ? [keys.retired(scope)] : [])]);
  const counts = timelines.map((key) => ['ZCOUNT', key, String(start), String(end)]);
  const newest = (key: string, skip: number, take: number): RedisCommand =>
    ['ZREVRANGEBYSCORE', key, end, start, 'WITHSCORES', 'LIMIT', skip, take].map(String);
  const changes = timelines.flatMap((key) => [...(pending.members.get(key) ?? [])]);

  const sizes = (await redis.together(counts)) as number[];
  const filled = timelines.filter((_, index) => sizes[index] !== 0);
  const total = sizes.reduce((a, b) => a + b, 0);
  if (filled.length === 1 && changes.length === 0) {
    const page = await redis.send<string[]>(newest(filled[0] as string, offset, limit));
    return { count: total, numbers: inPairs(page).map(([member]) => numberIn(member)) };
  }

  // One IOU may be on the timelines of several scopes, and then only reading them whole can count it once.
  const overlapping = scopes.length > 1 || changes.length > 0;
  if ((overlapping ? total : Math.min(total, offset + limit)) > MAX_MERGED) {
    throw new Refusal(
      'tooLarge',
      `That spans over ${MAX_MERGED} IOUs. Name one group or account, or narrow the dates.`,
    );
  }
  const pages = await redis.together(filled.map((key) => newest(key, 0, overlapping ? -1 : offset + limit)));
  const dates = new Map(
    (pages as string[][]).flatMap(inPairs).map(([member, when]) => [numberIn(member), Number(when)]),
  );
  for (const [member] of changes.filter(([, { added }]) => !added)) dates.delete(numberIn(member));
  for (const [member, { score, added }] of changes) {
    if (added && score >= (query.start ?? score) && score <= (query.end ?? score)) dates.set(numberIn(member), score);
  }
  const numbers = [...dates].sort(([a, aWhen], [b, bWhen]) => bWhen - aWhen || b - a).map(([number]) => number);
  return { count: overlapping ? numbers.length : total, numbers: numbers.slice(offset, offset + limit) };
}

import type { Time } from '../ledger/time.ts';
import type { Changes } from './changes.ts';
import { commit, type Guard } from './commit.ts';
import type { Connection, RedisCommand } from './connection.ts';
import { keys } from './keys.ts';
import type { Import } from './records.ts';

// An import too large for one script is laid down beside the ledger in pieces, where nothing reads it, and one small
// script then publishes it. Its entries are found only once its record is, and its timelines are renamed into place.

/** How many entries one script may hold. */
export const MAX_UNSTAGED = 500;

const CHUNK = 1000;
const DEADLINE_SECONDS = 3600;
/** Joining a large timeline to another as large is the one part that takes time. */
const PUBLISHING_MS = 60_000;

export function* inChunks<Item>(items: Iterable<Item>, size = CHUNK): Generator<Item[]> {
  let chunk: Item[] = [];
  for (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export interface Staged {
  readonly record: Import;
  readonly now: Time;
  /** Its entries and timelines are taken out. */
  readonly changes: Changes;
  readonly guards: readonly Guard[];
  /** What is left to write, once they have been. */
  writes(): RedisCommand[];
  onProgress(done: number, total: number): Promise<void>;
}

/** As `commit`: all of it is made, or none. */
export async function commitStaged(redis: Connection, staged: Staged): Promise<boolean> {
  const { record, now, changes, guards, writes, onProgress } = staged;
  for (const abandoned of await redis.send<string[]>(['ZRANGEBYSCORE', keys.staging, '-inf', String(now)]))
    await discard(redis, abandoned);
  if (await redis.send<number>(['HEXISTS', keys.entries, String(record.first)]))
    throw new Error(`Entry ${record.first} was drawn twice`);

  const [ticket, deadline] = [`${record.id} ${record.first} ${record.count}`, String(now + DEADLINE_SECONDS)];
  const entries = changes.fields.get(keys.entries) ?? new Map();
  const timelines = [...changes.members]
    .filter(([, members]) => members.size > 0)
    .map(([key, members]) => ({ key, members, aside: keys.staged(record.id, key) }));
  changes.fields.delete(keys.entries);
  changes.members.clear();
  const total = timelines.reduce((sum, { members }) => sum + members.size, entries.size);
  let done = 0;
  async function lay(count: number, ...commands: RedisCommand[]): Promise<void> {
    await redis.together(commands);
    done += count;
    await onProgress(done, total);
  }

  await redis.send(['ZADD', keys.staging, deadline, ticket]);
  try {
    for (const chunk of inChunks(entries)) await lay(chunk.length, ['HSET', keys.entries, ...chunk.flat()]);
    for (const { members, aside } of timelines) {
      for (const chunk of inChunks(members)) {
        const scored = chunk.flatMap(([member, { score }]) => [String(score), member]);
        await lay(chunk.length, ['ZADD', aside, ...scored], ['EXPIRE', aside, String(DEADLINE_SECONDS)]);
      }
    }
    return await commit(
      redis,
      [
        ...guards.filter(({ read }) => read[1] !== keys.entries),
        { read: ['ZSCORE', keys.staging, ticket], expected: deadline },
        ...timelines.map(({ members, aside }) => ({ read: ['ZCARD', aside], expected: String(members.size) })),
      ],
      [...writes(), ...timelines.map(({ key, aside }) => ['ABSORB', key, aside]), ['ZREM', keys.staging, ticket]],
      PUBLISHING_MS,
    );
  } finally {
    // If Redis is away, the next large import does this.
    await discard(
      redis,
      ticket,
      timelines.map(({ aside }) => aside),
    ).catch(() => {});
  }
}

/** Removes what an import laid down, unless it was published. Once its ticket is spoilt, it no longer can be. */
async function discard(redis: Connection, ticket: string, asides: readonly string[] = []): Promise<void> {
  const [, score] = await redis.together([
    ['ZADD', keys.staging, 'XX', '0', ticket],
    ['ZSCORE', keys.staging, ticket],
  ]);
  if (score === null) return;
  const [, first = 0, length = 0] = ticket.split(' ').map(Number);
  for (const chunk of inChunks(Array.from({ length }, (_, index) => String(first + index))))
    await redis.send(['HDEL', keys.entries, ...chunk]);
  for (const chunk of inChunks(asides)) await redis.send(['UNLINK', ...chunk]);
  await redis.send(['ZREM', keys.staging, ticket]);
}

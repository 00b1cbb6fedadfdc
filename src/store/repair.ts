import { randomUUID } from 'node:crypto';
import { discardCatalogue } from './board/search-index.ts';
import { type CheckReport, type Contents, type Flaw, storedAt } from './check.ts';
import { commit } from './commit.ts';
import { type Connection, type RedisCommand, scan } from './connection.ts';
import { keys } from './keys.ts';
import { defineScript } from './script.ts';
import { inChunks } from './staging.ts';

const discardIfMistyped = defineScript<number>(`
if tostring(redis.call('XLEN', KEYS[1])) ~= ARGV[1] then return 0 end
if redis.call('TYPE', KEYS[2]).ok ~= ARGV[2] then redis.call('UNLINK', KEYS[2]) end
return 1
`);

/**
 * Makes each flawed view what the journal makes it. Every step holds only if the journal is still as it was checked,
 * so it never undoes another's write, and it stops at the first that comes. The journal itself is not touched.
 */
export async function repair(redis: Connection, { commits, flaws, highest }: CheckReport): Promise<void> {
  // A journal that has been lost makes nothing of every view, and those are then all that is left of the ledger.
  if (commits === 0) return;
  for (const [counter, least] of Object.entries(highest)) {
    const behind = least - Number(await redis.send(['HGET', keys.counters, counter]));
    if (behind > 0) await redis.send(['HINCRBY', keys.counters, counter, String(behind)]);
  }
  await mendViews(redis, flaws, String(commits));
  // These may have been worked out from flawed views.
  await discardCatalogue(redis);
  for await (const page of scan(redis, ['SCAN'], 'MATCH', keys.note('checkpoints', '*')))
    if (page.length > 0) await redis.send(['UNLINK', ...page]);
}

async function mendViews(redis: Connection, flaws: readonly Flaw[], commits: string): Promise<void> {
  const journalIsUnchanged = { read: ['XLEN', keys.journal], expected: commits };
  for (const flaw of flaws) {
    if (!(await discardIfMistyped(redis, [keys.journal, flaw.key], [commits, flaw.type]))) return;
    for (const writes of inChunks(mending(flaw, await storedAt(redis, flaw.key)))) {
      if (!(await commit(redis, [journalIsUnchanged], [...writes, ['SET', keys.revision, randomUUID()]]))) return;
    }
  }
}

function* mending({ key, type, expected }: Flaw, stored: Contents): Generator<RedisCommand> {
  if (type === 'list') {
    yield ['LPUSH', key, ...[...expected.values()].reverse()];
    yield ['LTRIM', key, '0', String(expected.size - 1)];
    return;
  }
  for (const name of stored.keys()) if (!expected.has(name)) yield [type === 'hash' ? 'HDEL' : 'ZREM', key, name];
  for (const [name, value] of expected) {
    if (stored.get(name) !== value) yield type === 'hash' ? ['HSET', key, name, value] : ['ZADD', key, value, name];
  }
}

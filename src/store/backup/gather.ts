import { type Connection, inPairs, scan } from '../connection.ts';
import { keys } from '../keys.ts';
import type { Commit } from '../records.ts';
import { defineScript } from '../script.ts';
import { inChunks } from '../staging.ts';
import { BackupError, type Part, type QueuedJob } from './parts.ts';
import { gatherStudies } from './studies.ts';

// The ledger is read while it is written to. The journal is cut at one moment, and nothing in a backup may tell of a
// commit beyond the cut. So what is waiting to be sent is read before it, in the order in which it flows.

type StreamItem = [id: string, fields: [name: string, json: string]];

/** The rest are caches, locks, sign-ins and the state of a conversation. */
const LASTING_NOTES = [
  'idem',
  'wording',
  'sent',
  'invited',
  'digested',
  'reminded',
  'heard',
  'held',
  'posted',
  'talked',
];
const PAGE = '1000';
const SLOW_READ_MS = 60_000;

/** What the key of every note begins with. */
export const NOTE_PREFIX = keys.note('', '').slice(0, -1);

/**
 * The journal's end, and the names of the notes, at one moment. An idempotency record without its commit would lose a
 * retried write, and a commit without its record would double it.
 */
const cut = defineScript<[end: string, pagesOfNames: string[]]>(`
local lasting, pages, cursor = {}, {}, '0'
for i = 2, #ARGV do lasting[ARGV[i]] = true end
repeat
  local found = redis.call('SCAN', cursor, 'MATCH', ARGV[1] .. '*', 'COUNT', ${PAGE})
  local page = {}
  for _, key in ipairs(found[2]) do
    if lasting[key:match('^[^:]*', #ARGV[1] + 1)] then page[#page + 1] = key end
  end
  if #page > 0 then pages[#pages + 1] = cjson.encode(page) end
  cursor = found[1]
until cursor == '0'
return { redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1][1], pages }
`);

/** A script, because a Redis that is out of memory refuses a MULTI, even of reads. */
const readNotes = defineScript<[key: string, value: string, millisecondsLeft: number][]>(`
local notes = {}
for _, key in ipairs(KEYS) do
  local value, left = redis.call('GET', key), redis.call('PTTL', key)
  if value and left ~= 0 then notes[#notes + 1] = { key, value, left } end
end
return notes
`);

/** All that it takes to make the ledger again, as it was at one moment. It changes nothing. */
export async function* gather(redis: Connection, queued: () => AsyncIterable<QueuedJob[]>): AsyncGenerator<Part[]> {
  const announced = await lastIdOf(redis, keys.journal);
  if (!announced)
    throw new BackupError('The ledger is empty, so nothing was written. Check YOOTLES_DATA or REDIS_URL.');
  for await (const page of scan(redis, ['ZSCAN', keys.agenda]))
    yield inPairs(page).map((pair) => ['appointment', ...pair]);
  for await (const page of pagesOf(redis, keys.outbox, '0', (await lastIdOf(redis, keys.outbox)) ?? '0-1'))
    yield page.map(([id, fields]) => ['event', id, ...fields]);
  yield* queued();
  yield* changesForDigests(redis);
  yield* gatherStudies(redis);

  const [end, pagesOfNames] = await cut(redis, [keys.journal], [NOTE_PREFIX, ...LASTING_NOTES], SLOW_READ_MS);
  for (const names of pagesOfNames) yield await notes(redis, JSON.parse(names));
  yield inPairs(await redis.send(['HGETALL', keys.counters])).map((pair) => ['counter', ...pair]);
  for await (const page of pagesOf(redis, keys.journal, '0', announced)) yield* commits(redis, page, false);
  for await (const page of pagesOf(redis, keys.journal, announced, end)) yield* commits(redis, page, true);
}

async function lastIdOf(redis: Connection, stream: string): Promise<string | undefined> {
  const [last] = await redis.send<StreamItem[]>(['XREVRANGE', stream, '+', '-', 'COUNT', '1'], SLOW_READ_MS);
  return last?.[0];
}

async function* pagesOf(redis: Connection, stream: string, after: string, through: string) {
  for (let position = after; position !== through; ) {
    const page = await redis.send<StreamItem[]>(
      ['XRANGE', stream, `(${position}`, through, 'COUNT', PAGE],
      SLOW_READ_MS,
    );
    yield page;
    position = page.at(-1)?.[0] ?? through;
  }
}

/** The backlogs of alerts are left out, since each alert's job puts it back. */
async function* changesForDigests(redis: Connection): AsyncGenerator<Part[]> {
  for await (const backlogs of scan(redis, ['SCAN'], 'MATCH', keys.note('backlog', 'digest:*'))) {
    for (const key of backlogs) {
      for await (const page of scan(redis, ['ZSCAN', key]))
        yield inPairs(page).map((pair) => ['change', key.slice(NOTE_PREFIX.length), ...pair]);
    }
  }
}

async function notes(redis: Connection, names: readonly string[]): Promise<Part[]> {
  const read = await readNotes(redis, names, [], SLOW_READ_MS);
  return read.map(([key, value, left]) => ['note', key.slice(NOTE_PREFIX.length), value, left < 0 ? null : left]);
}

async function* commits(redis: Connection, page: StreamItem[], announceAgain: boolean): AsyncGenerator<Part[]> {
  for (const chunk of inChunks(page.flatMap(([, [, json]]) => entriesMadeBy(JSON.parse(json))))) {
    const entries = await redis.send<(string | null)[]>(['HMGET', keys.entries, ...chunk]);
    yield chunk.map((number, index) => ['entry', number, entries[index] ?? lacking(number)]);
  }
  yield page.map(([id, [, json]]) => ['commit', id, json, announceAgain]);
}

export const entriesMadeBy = ({ facts }: Commit): string[] =>
  facts.flatMap((fact) => {
    if ('entry' in fact) return String(fact.entry);
    return 'amendment' in fact && fact.amendment.kind === 'edit' ? String(fact.amendment.entry) : [];
  });

function lacking(number: string): never {
  throw new BackupError(`The journal lacks entry ${number}, so nothing was written. Keep your earlier backups.`);
}

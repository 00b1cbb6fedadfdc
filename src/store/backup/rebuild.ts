import { randomUUID } from 'node:crypto';
import type { Connection, RedisCommand } from '../connection.ts';
import { keys } from '../keys.ts';
import { Projection } from '../projection.ts';
import type { Commit, MoneyWrite } from '../records.ts';
import { RedisBatcher } from '../redis-batcher.ts';
import { inChunks } from '../staging.ts';
import { UnitOfWork } from '../unit-of-work.ts';
import { Claim } from './claim.ts';
import { entriesMadeBy, NOTE_PREFIX } from './gather.ts';
import type { Part, QueuedJob } from './parts.ts';
import { storingStudies } from './studies.ts';

/** Kept out of a worker's sight until the ledger is whole. */
const OUTBOX_ASIDE = keys.note('restoring', 'outbox');

/**
 * Makes an empty ledger into the one that the parts tell of, with its views replayed from the journal. Nothing can
 * open it until all of that and `finish` are done, and if any fails it is left empty.
 */
export async function rebuild(
  redis: Connection,
  pages: AsyncIterable<Part[]>,
  finish: (jobs: readonly QueuedJob[]) => Promise<void>,
): Promise<void> {
  const claim = await Claim.on(redis);
  try {
    const jobs: QueuedJob[] = [];
    for await (const page of pages) {
      jobs.push(...page.filter((part) => part[0] === 'job'));
      await claim.write(page.flatMap(storing));
      await claim.write(await replaying(redis, page));
    }
    await finish(jobs);
    const hasEvents = await redis.send<number>(['EXISTS', OUTBOX_ASIDE]);
    await claim.publish([
      // The agenda was read before the journal's last commits, so it is to be surveyed again.
      ['UNLINK', keys.surveyed],
      ['SET', keys.revision, randomUUID()],
      // A running worker may have read the journal while its views were half made. This fails what it would file.
      ['SET', keys.cataloguePosition, '0'],
      ...(hasEvents ? [['RENAME', OUTBOX_ASIDE, keys.outbox]] : []),
    ]);
  } catch (error) {
    // If Redis is away, the next restore does this.
    await claim.abandon().catch(() => {});
    throw error;
  }
}

function storing(part: Part): RedisCommand[] {
  switch (part[0]) {
    case 'appointment':
      return [['ZADD', keys.agenda, part[2], part[1]]];
    case 'event':
      return [['XADD', OUTBOX_ASIDE, part[1], part[2], part[3]]];
    case 'job':
      return [];
    case 'change':
      return [['ZADD', NOTE_PREFIX + part[1], part[3], part[2]]];
    case 'note':
      return [['SET', NOTE_PREFIX + part[1], part[2], ...(part[3] === null ? [] : ['PX', String(part[3])])]];
    case 'study':
    case 'enrolment':
      return storingStudies(part, OUTBOX_ASIDE);
    case 'counter':
      return [['HSET', keys.counters, part[1], part[2]]];
    case 'entry':
      return [['HSET', keys.entries, part[1], part[2]]];
    case 'commit':
      return [['XADD', keys.journal, part[1], 'commit', part[2]]];
  }
}

/** What the commits among these parts do to the views, and to the outbox. */
async function replaying(redis: Connection, page: readonly Part[]): Promise<RedisCommand[]> {
  const lines = page
    .filter((part) => part[0] === 'commit')
    .map(([, , json, announceAgain]) => ({ commit: JSON.parse(json) as Commit, announceAgain }));
  const draft = new UnitOfWork(new RedisBatcher(redis));
  for (const chunk of inChunks(lines.flatMap(({ commit }) => entriesMadeBy(commit))))
    await draft.fields(keys.entries, chunk);
  const events: RedisCommand[] = [];
  for (const { commit, announceAgain } of lines) {
    const projection = new Projection(draft);
    for (const fact of commit.facts) await projection.apply(fact);
    projection.finish(commit);
    if (!announceAgain) continue;
    for (const talk of commit.talks ?? []) events.push(['XADD', OUTBOX_ASIDE, '*', 'talk', JSON.stringify(talk)]);
    if (!projection.write) continue;
    const money: MoneyWrite = { by: commit.by, conversation: commit.conversation, ...projection.write };
    events.push(['XADD', OUTBOX_ASIDE, '*', 'money', JSON.stringify(money)]);
  }
  return [...draft.changes.commands(), ...events];
}

import { type Connection, inPairs, type RedisCommand, scan } from '../connection.ts';
import { keys } from '../keys.ts';
import type { Enrolment, Study } from '../predict/records.ts';
import type { Part, StudyPart } from './parts.ts';

const LARGE_READ_MS = 10_000;

/** Each study is read at one moment. A group's own are left out: it learns them again with its next IOU. */
export async function* gatherStudies(redis: Connection): AsyncGenerator<Part[]> {
  for await (const page of scan(redis, ['SCAN'], 'MATCH', keys.study('*'))) {
    for (const key of page) {
      const fields = Object.fromEntries(inPairs(await redis.send(['HGETALL', key], LARGE_READ_MS)));
      if (JSON.parse(fields.study ?? '{}').owner !== undefined) yield [['study', fields]];
    }
  }
  // After the studies, so that each roleholder is among them.
  for await (const page of scan(redis, ['HSCAN', keys.enrolments]))
    yield inPairs(page).map(([, json]) => ['enrolment', json]);
}

/** A study is looked at again, in case its training was still to come. */
export function storingStudies(part: StudyPart, outbox: string): RedisCommand[] {
  if (part[0] === 'enrolment') {
    const { identifier, user }: Enrolment = JSON.parse(part[1]);
    return [
      ['HSET', keys.enrolments, identifier, part[1]],
      ['HSET', keys.identifiers, String(user), identifier],
    ];
  }
  const { id, roles }: Study = JSON.parse(part[1].study as string);
  return [
    ...Object.entries(part[1]).map((field) => ['HSET', keys.study(id), ...field]),
    ...Object.keys(roles).map((holder) => ['HSET', keys.catalog(holder), id, '1']),
    ['XADD', outbox, '*', 'train', JSON.stringify(id)],
  ];
}

import type { RedisCommand } from './connection.ts';

export interface MemberChange {
  readonly score: number;
  readonly added: boolean;
}

const MAX_LIST_LENGTH = 100;

function inner<Value>(outer: Map<string, Map<string, Value>>, key: string): Map<string, Value> {
  if (!outer.has(key)) outer.set(key, new Map());
  return outer.get(key) as Map<string, Value>;
}

/** Writes that have not been sent yet, kept so that they can be read back. */
export class Changes {
  /** `undefined` deletes the field. */
  readonly fields = new Map<string, Map<string, string | undefined>>();
  readonly increments = new Map<string, Map<string, bigint>>();
  readonly members = new Map<string, Map<string, MemberChange>>();
  /** For sorted sets whose members move. `undefined` removes one. */
  readonly scores = new Map<string, Map<string, number | undefined>>();
  /** Newest first. */
  readonly lists = new Map<string, string[]>();
  readonly notes = new Map<string, { value: string; seconds: number } | undefined>();

  setField(key: string, field: string, value: string | undefined): void {
    inner(this.fields, key).set(field, value);
  }

  increment(key: string, field: string, by: bigint): void {
    const increments = inner(this.increments, key);
    increments.set(field, (increments.get(field) ?? 0n) + by);
  }

  /** Only an absent member is added and only a present one removed, so a second change cancels the first. */
  changeMember(key: string, member: string, change: MemberChange): void {
    const members = inner(this.members, key);
    if (!members.delete(member)) members.set(member, change);
  }

  setScore(key: string, member: string, score: number | undefined): void {
    inner(this.scores, key).set(member, score);
  }

  prepend(key: string, item: string): void {
    this.lists.set(key, [item, ...(this.lists.get(key) ?? [])].slice(0, MAX_LIST_LENGTH));
  }

  /** A stored hash as it will be once these changes are made. */
  applyTo(key: string, stored: Iterable<readonly [string, string]>): Map<string, string> {
    const hash = new Map(stored);
    for (const [field, value] of this.fields.get(key) ?? []) {
      if (value === undefined) hash.delete(field);
      else hash.set(field, value);
    }
    for (const [field, by] of this.increments.get(key) ?? [])
      hash.set(field, String(BigInt(hash.get(field) ?? 0) + by));
    return hash;
  }

  copy(): Changes {
    return Object.assign(new Changes(), structuredClone({ ...this }));
  }

  *commands(): Generator<RedisCommand> {
    for (const [key, fields] of this.fields) {
      for (const [field, value] of fields)
        yield value === undefined ? ['HDEL', key, field] : ['HSET', key, field, value];
    }
    for (const [key, increments] of this.increments) {
      for (const [field, by] of increments) yield ['HINCRBY', key, field, String(by)];
    }
    for (const [key, members] of this.members) {
      for (const [member, { score, added }] of members) {
        yield added ? ['ZADD', key, String(score), member] : ['ZREM', key, member];
      }
    }
    for (const [key, scores] of this.scores) {
      for (const [member, score] of scores)
        yield score === undefined ? ['ZREM', key, member] : ['ZADD', key, String(score), member];
    }
    for (const [key, items] of this.lists) {
      yield ['LPUSH', key, ...items.toReversed()];
      yield ['LTRIM', key, '0', String(MAX_LIST_LENGTH - 1)];
    }
    for (const [key, note] of this.notes)
      yield note ? ['SET', key, note.value, 'EX', String(note.seconds)] : ['DEL', key];
  }
}

import type { RedisCommand } from './connection.ts';

export interface MemberChange {
  readonly score: number;
  readonly added: boolean;
}

const MAX_LIST_LENGTH = 100;

export function inner<Value>(outer: Map<string, Map<string, Value>>, key: string): Map<string, Value> {
  const found = outer.get(key);
  return found ?? (outer.set(key, new Map()).get(key) as Map<string, Value>);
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

  touches(key: string): boolean {
    return this.fields.has(key) || this.increments.has(key);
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
    const copy = new Changes();
    for (const kind of ['fields', 'increments', 'members', 'scores'] as const) {
      for (const [key, changes] of this[kind])
        (copy[kind] as Map<string, unknown>).set(key, new Map<string, unknown>(changes));
    }
    for (const [key, items] of this.lists) copy.lists.set(key, items);
    for (const [key, note] of this.notes) copy.notes.set(key, note);
    return copy;
  }

  commands(): RedisCommand[] {
    const commands: RedisCommand[] = [];
    for (const [key, fields] of this.fields) {
      for (const [field, value] of fields)
        commands.push(value === undefined ? ['HDEL', key, field] : ['HSET', key, field, value]);
    }
    for (const [key, increments] of this.increments) {
      for (const [field, by] of increments) commands.push(['HINCRBY', key, field, String(by)]);
    }
    for (const [key, members] of this.members) {
      for (const [member, { score, added }] of members)
        commands.push(added ? ['ZADD', key, String(score), member] : ['ZREM', key, member]);
    }
    for (const [key, scores] of this.scores) {
      for (const [member, score] of scores)
        commands.push(score === undefined ? ['ZREM', key, member] : ['ZADD', key, String(score), member]);
    }
    for (const [key, items] of this.lists)
      commands.push(['LPUSH', key, ...items.toReversed()], ['LTRIM', key, '0', String(MAX_LIST_LENGTH - 1)]);
    for (const [key, note] of this.notes)
      commands.push(note ? ['SET', key, note.value, 'EX', String(note.seconds)] : ['DEL', key]);
    return commands;
  }
}

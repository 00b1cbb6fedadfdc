import { Changes } from './changes.ts';
import type { Guard } from './commit.ts';
import { type Connection, inPairs, type RedisCommand } from './connection.ts';
import { keys } from './keys.ts';

type Stored = string | undefined;

/**
 * The ledger as one transaction sees it: what is stored, under its own unsent changes.
 * Each single value that it reads becomes a guard on its commit. Whole hashes do not, so additions never collide.
 */
export class Draft {
  changes = new Changes();
  readonly guards: Guard[] = [];
  readonly #redis: Connection | undefined;
  readonly #values = new Map<string, Promise<Stored>>();
  readonly #hashes = new Map<string, Promise<string[]>>();

  /** With no Redis, it starts from an empty ledger. */
  constructor(redis: Connection | undefined) {
    this.#redis = redis;
  }

  async field(key: string, field: string): Promise<Stored> {
    const [value] = await this.fields(key, [field]);
    return value;
  }

  fields(key: string, fields: readonly string[]): Promise<Stored[]> {
    const changed = this.changes.fields.get(key);
    const unread = [...new Set(fields)].filter((field) => !changed?.has(field) && !this.#values.has(`${key} ${field}`));
    if (this.#redis && unread.length > 0) {
      const reply = this.#redis.send<(string | null)[]>(['HMGET', key, ...unread]);
      for (const [index, field] of unread.entries()) {
        this.#values.set(
          `${key} ${field}`,
          reply.then((values) => {
            const expected = values[index] ?? undefined;
            // Entries never change.
            return key === keys.entries ? expected : this.#guard({ read: ['HGET', key, field], expected });
          }),
        );
      }
    }
    return Promise.all(
      fields.map((field) => (changed?.has(field) ? changed.get(field) : this.#values.get(`${key} ${field}`))),
    );
  }

  async note(key: string): Promise<Stored> {
    return this.changes.notes.has(key) ? this.changes.notes.get(key)?.value : this.#read(['GET', key]);
  }

  async score(key: string, member: string): Promise<number | undefined> {
    const changed = this.changes.scores.get(key);
    if (changed?.has(member)) return changed.get(member);
    const stored = await this.#read(['ZSCORE', key, member]);
    return stored === undefined ? stored : Number(stored);
  }

  /** Makes the commit depend on a hash or sorted set having the size that it has now. */
  async relyOnSize(read: readonly ['HLEN' | 'ZCARD', key: string]): Promise<void> {
    this.#guard({ read, expected: String(await this.#redis?.send(read)) });
  }

  async hash(key: string): Promise<Map<string, string>> {
    if (this.#redis && !this.#hashes.has(key)) this.#hashes.set(key, this.#redis.send(['HGETALL', key]));
    return this.changes.applyTo(key, inPairs((await this.#hashes.get(key)) ?? []));
  }

  #read(read: RedisCommand): Promise<Stored> | undefined {
    const name = read.join(' ');
    if (this.#redis && !this.#values.has(name)) {
      const reply = this.#redis.send<string | null>(read);
      this.#values.set(
        name,
        reply.then((value) => this.#guard({ read, expected: value ?? undefined })),
      );
    }
    return this.#values.get(name);
  }

  #guard(guard: Guard): Stored {
    this.guards.push(guard);
    return guard.expected;
  }
}

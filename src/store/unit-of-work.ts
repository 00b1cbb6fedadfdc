import { Changes, inner } from './changes.ts';
import type { Guard } from './commit.ts';
import { inPairs, type RedisCommand } from './connection.ts';
import type { DirectoryCache } from './directory-cache.ts';
import { isDirectory, keys } from './keys.ts';
import type { RedisBatcher } from './redis-batcher.ts';

type Stored = string | undefined;
type Hash = ReadonlyMap<string, string>;

/**
 * The ledger as one transaction sees it: what is stored, under its own unsent changes.
 * Each single value that it reads becomes a guard on its commit. Whole hashes do not, so additions never collide.
 */
export class UnitOfWork {
  changes = new Changes();
  readonly #line: RedisBatcher | undefined;
  readonly #snapshot: DirectoryCache | undefined;
  readonly #guards: Guard[] = [];
  readonly #fields = new Map<string, Map<string, Stored | Promise<Stored>>>();
  readonly #values = new Map<string, Promise<Stored>>();
  readonly #hashes = new Map<string, Promise<Hash>>();

  /** With no line to Redis, it starts from an empty ledger. */
  constructor(line: RedisBatcher | undefined, snapshot?: DirectoryCache) {
    this.#line = line;
    this.#snapshot = snapshot;
  }

  get hasSnapshot(): boolean {
    return this.#snapshot !== undefined;
  }

  /** A value that is at hand is given at once, since most are and a promise costs more than finding it. */
  field(key: string, field: string): Stored | Promise<Stored> {
    const changed = this.changes.fields.get(key);
    if (changed?.has(field)) return changed.get(field);
    const read = inner(this.#fields, key);
    if (!read.has(field)) this.#load(key, [field], read);
    return read.get(field);
  }

  fields(key: string, fields: readonly string[]): Stored[] | Promise<Stored[]> {
    const [changed, read] = [this.changes.fields.get(key), inner(this.#fields, key)];
    const unread = fields.filter((field) => !read.has(field) && !changed?.has(field));
    if (unread.length > 0) this.#load(key, unread, read);
    const values = fields.map((field) => (changed?.has(field) ? changed.get(field) : read.get(field)));
    return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Stored[]);
  }

  async note(key: string): Promise<Stored> {
    if (this.changes.notes.has(key)) return this.changes.notes.get(key)?.value;
    return this.#once(key, ['GET', key], (line) => line.get(key));
  }

  async score(key: string, member: string): Promise<number | undefined> {
    const changed = this.changes.scores.get(key);
    if (changed?.has(member)) return changed.get(member);
    const read = ['ZSCORE', key, member];
    const stored = await this.#once(`${key} ${member}`, read, ({ redis }) => redis.send(read));
    return stored === undefined ? stored : Number(stored);
  }

  async hash(key: string): Promise<Hash> {
    const shared = isDirectory(key) ? this.#snapshot?.hashes : undefined;
    let stored = this.#hashes.has(key) ? undefined : shared?.get(key);
    if (!stored) {
      if (this.#line && !this.#hashes.has(key))
        this.#hashes.set(
          key,
          this.#line.redis.send<string[]>(['HGETALL', key]).then((flat) => new Map(inPairs(flat))),
        );
      stored = (await this.#hashes.get(key)) ?? new Map();
      shared?.set(key, stored);
    }
    return this.changes.touches(key) ? this.changes.applyTo(key, stored) : stored;
  }

  /** Makes the commit depend on a hash or sorted set having the size that it has now. */
  async relyOnSize(read: readonly ['HLEN' | 'ZCARD', key: string]): Promise<void> {
    this.relyOn({ read, expected: String(await this.#line?.redis.send(read)) });
  }

  relyOn(guard: Guard): void {
    this.#guards.push(guard);
  }

  /** With `byRevision`, one guard stands for all that was read of the directory. It fails on any change to that. */
  guards(byRevision = false): Guard[] {
    const guards = [...this.#guards];
    const revision = byRevision ? this.#snapshot?.revision : undefined;
    if (revision !== undefined) guards.push({ read: ['GET', keys.revision], expected: revision });
    for (const [key, read] of this.#fields) {
      // Entries never change.
      if (key === keys.entries || (revision !== undefined && isDirectory(key))) continue;
      for (const [field, expected] of read) {
        if (!(expected instanceof Promise)) guards.push({ read: ['HGET', key, field], expected });
      }
    }
    return guards;
  }

  #load(key: string, fields: readonly string[], read: Map<string, Stored | Promise<Stored>>): void {
    const shared = this.#snapshot && isDirectory(key) ? inner(this.#snapshot.fields, key) : undefined;
    const missing: string[] = [];
    for (const field of fields) {
      if (shared?.has(field)) read.set(field, shared.get(field));
      else missing.push(field);
    }
    if (!this.#line || missing.length === 0) return;
    const distinct = [...new Set(missing)];
    const reply = this.#line.redis.send<(string | null)[]>(['HMGET', key, ...distinct]);
    for (const [index, field] of distinct.entries()) {
      const arrival = reply.then((values) => {
        const value = values[index] ?? undefined;
        read.set(field, value);
        shared?.set(field, value);
        return value;
      });
      read.set(field, arrival);
    }
  }

  #once(
    name: string,
    read: RedisCommand,
    ask: (line: RedisBatcher) => Promise<Stored | null>,
  ): Promise<Stored> | undefined {
    if (this.#line && !this.#values.has(name)) {
      const arrival = ask(this.#line).then((value) => {
        this.relyOn({ read, expected: value ?? undefined });
        return value ?? undefined;
      });
      this.#values.set(name, arrival);
    }
    return this.#values.get(name);
  }
}

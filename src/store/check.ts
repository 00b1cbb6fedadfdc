import type { Changes } from './changes.ts';
import { type Connection, inPairs, scan } from './connection.ts';
import { keys } from './keys.ts';
import { Projection } from './projection.ts';
import type { Commit, Fact } from './records.ts';
import { type Counter, RedisBatcher } from './redis-batcher.ts';
import { inChunks } from './staging.ts';
import { UnitOfWork } from './unit-of-work.ts';

/** A key's fields, members or items, by name. */
export type Contents = ReadonlyMap<string, string>;

/** What the journal makes of a view that is not so. */
export interface Flaw {
  readonly key: string;
  readonly type: 'hash' | 'zset' | 'list';
  readonly expected: Contents;
}

export interface CheckReport {
  readonly commits: number;
  readonly differences: readonly string[];
  readonly flaws: readonly Flaw[];
  /** The least that each counter may be. */
  readonly highest: Readonly<Record<Counter, number>>;
  /** The ledger was written to throughout, so the differences may be no more than those writes. */
  readonly unsettled: boolean;
}

const PAGE = '1000';
const MAX_PASSES = 5;

/** Rebuilds every view from the journal, in memory, and compares it with what Redis holds. It changes nothing. */
export async function check(redis: Connection): Promise<CheckReport> {
  const replay = new Replay(redis);
  await replay.catchUp();
  let suspects = [...new Set([...(await all(scan(redis, ['SCAN'], 'MATCH', keys.allViews))), ...keysIn(replay.views)])];
  for (let pass = 1; ; pass++) {
    const differences = new Map<string, string>();
    for (const key of suspects) {
      const difference = firstDifference(expectedAt(replay.views, key), await storedAt(redis, key));
      if (difference) differences.set(key, `${key}: ${difference}`);
    }
    const unsettled = differences.size > 0 && (await replay.catchUp());
    if (!unsettled || pass === MAX_PASSES) {
      return {
        commits: replay.commits,
        differences: [...differences.values(), ...(await replay.lagging())],
        flaws: [...differences.keys()].map((key) => ({
          key,
          type: typeAt(replay.views, key),
          expected: expectedAt(replay.views, key),
        })),
        highest: replay.highest,
        unsettled,
      };
    }
    suspects = [...differences.keys()];
  }
}

class Replay {
  commits = 0;
  readonly highest: Record<Counter, number> = { entry: 0, id: 0 };
  readonly #redis: Connection;
  readonly #draft = new UnitOfWork(undefined);
  #position = '0';

  constructor(redis: Connection) {
    this.#redis = redis;
  }

  get views(): Changes {
    return this.#draft.changes;
  }

  /** Replays what it has not seen, and says whether there was any. */
  async catchUp(): Promise<boolean> {
    const before = this.commits;
    for (;;) {
      const read = ['XREAD', 'COUNT', PAGE, 'STREAMS', keys.journal, this.#position];
      const reply = await this.#redis.send<[string, [string, [string, string]][]][] | null>(read);
      if (!reply) return this.commits > before;
      const journal = new UnitOfWork(new RedisBatcher(this.#redis));
      const lines = (reply[0]?.[1] ?? []).map(([position, [, json]]): [string, Commit] => [position, JSON.parse(json)]);
      const numbers = lines.flatMap(([, { facts }]) =>
        facts.flatMap((fact) => ('entry' in fact ? String(fact.entry) : [])),
      );
      for (const chunk of inChunks(numbers)) await journal.fields(keys.entries, chunk);
      for (const [position, commit] of lines) {
        const projection = new Projection(this.#draft, journal);
        for (const fact of commit.facts) {
          await projection.apply(fact);
          const [counter, number] = numberUsedBy(fact);
          this.highest[counter] = Math.max(this.highest[counter], number);
        }
        projection.finish(commit);
        this.#position = position;
        this.commits++;
      }
    }
  }

  /** A counter that is behind the journal would hand out a number twice. */
  async lagging(): Promise<string[]> {
    const counters = new Map(inPairs(await this.#redis.send<string[]>(['HGETALL', keys.counters])));
    return Object.entries(this.highest)
      .filter(([counter, highest]) => Number(counters.get(counter) ?? 0) < highest)
      .map(([counter, highest]) => `${keys.counters}: ${counter} should be at least ${highest}`);
  }
}

function numberUsedBy(fact: Fact): [Counter, number] {
  if ('entry' in fact) return ['entry', fact.entry];
  if ('amendment' in fact) return ['entry', fact.amendment.kind === 'edit' ? fact.amendment.entry : fact.origin];
  if ('writing' in fact) {
    const { id } = fact.writing;
    return id.startsWith('c') ? ['id', Number(id.slice(1))] : ['entry', Number(id)];
  }
  const [record] = Object.values(fact);
  return ['id', record.id ?? 0];
}

const keysIn = ({ fields, increments, members, lists }: Changes): string[] =>
  [fields, increments, members, lists].flatMap((changes) => [...changes.keys()]);

const byPosition = (items: readonly string[]): Map<string, string> =>
  new Map(items.map((item, i) => [`item ${i}`, item]));

function typeAt({ members, lists }: Changes, key: string): Flaw['type'] {
  if (members.has(key)) return 'zset';
  return lists.has(key) ? 'list' : 'hash';
}

function expectedAt(views: Changes, key: string): Map<string, string> {
  const members = views.members.get(key);
  if (members) return new Map([...members].map(([member, { score }]) => [member, String(score)]));
  const list = views.lists.get(key);
  return list ? byPosition(list) : views.applyTo(key, []);
}

export async function storedAt(redis: Connection, key: string): Promise<Map<string, string>> {
  const type = await redis.send<string>(['TYPE', key]);
  if (type === 'none') return new Map();
  if (type === 'list') return byPosition(await redis.send(['LRANGE', key, '0', '-1']));
  if (type !== 'hash' && type !== 'zset') return new Map([['its type', type]]);
  return new Map(inPairs(await all(scan(redis, [type === 'hash' ? 'HSCAN' : 'ZSCAN', key]))));
}

async function all(pages: AsyncIterable<string[]>): Promise<string[]> {
  const read: string[][] = [];
  for await (const page of pages) read.push(page);
  return read.flat();
}

function firstDifference(expected: Map<string, string>, stored: Map<string, string>): string | undefined {
  for (const name of new Set([...expected.keys(), ...stored.keys()])) {
    const [should, is] = [expected.get(name), stored.get(name)];
    if (should !== is) return `"${name}" is ${is ?? 'absent'}, and the journal makes it ${should ?? 'absent'}`;
  }
  return undefined;
}

import { coalesced } from './coalesce.ts';
import { commitEach, type Plan } from './commit.ts';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';

export type Counter = 'entry' | 'id';

const MAX_READS = 256;
const MAX_COMMITS = 32;

/** What transactions ask of Redis, with the like requests of those that run at once sent as one. */
export class RedisBatcher {
  readonly #draws: Record<Counter, (count: number) => Promise<number>>;

  constructor(readonly redis: Connection) {
    this.#draws = { entry: this.#drawing('entry'), id: this.#drawing('id') };
  }

  readonly get = coalesced(MAX_READS, async (wanted: string[]) => {
    const distinct = [...new Set(wanted)];
    const values = await this.redis.send<(string | null)[]>(['MGET', ...distinct]);
    const byKey = new Map(distinct.map((key, index) => [key, values[index] ?? undefined]));
    return wanted.map((key) => byKey.get(key));
  });

  readonly #commit = coalesced(MAX_COMMITS, (plans: Plan[]) => commitEach(this.redis, plans));

  async commit(plan: Plan): Promise<boolean> {
    const outcome = await this.#commit(plan);
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  /** The first of so many numbers that nothing else has. */
  draw(counter: Counter, count: number): Promise<number> {
    return this.#draws[counter](count);
  }

  #drawing(counter: Counter): (count: number) => Promise<number> {
    return coalesced(MAX_READS, async (counts: number[]) => {
      const total = counts.reduce((a, b) => a + b);
      let drawn = (await this.redis.send<number>(['HINCRBY', keys.counters, counter, String(total)])) - total;
      return counts.map((count) => {
        drawn += count;
        return drawn - count + 1;
      });
    });
  }
}

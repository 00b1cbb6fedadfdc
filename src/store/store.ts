import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import { SearchIndex } from './board/search-index.ts';
import { commit } from './commit.ts';
import { Connection, type RedisAddress, StoreUnavailable } from './connection.ts';
import { DirectoryCaches } from './directory-cache.ts';
import { FORMAT, keys, UNFINISHED } from './keys.ts';
import { type Counter, RedisBatcher } from './redis-batcher.ts';
import { Transaction } from './transaction.ts';

export type Clock = () => Time;

export class UnknownFormat extends Error {}

const MAX_ATTEMPTS = 50;

export class Store {
  readonly redis: Connection;
  readonly catalogue: SearchIndex;
  readonly #line: RedisBatcher;
  readonly #snapshots: DirectoryCaches;
  #formatChecked = false;

  constructor(
    readonly address: RedisAddress,
    readonly clock: Clock,
    onTrouble?: (error: Error) => void,
    /** Returns the wait after a transaction has lost to another writer. The first attempt is 0. */
    readonly conflictDelayMs = (attempt: number): number => Math.random() * attempt * 4,
  ) {
    this.redis = new Connection(address, onTrouble);
    this.#line = new RedisBatcher(this.redis);
    this.catalogue = new SearchIndex(this.#line);
    this.#snapshots = new DirectoryCaches(this.#line);
  }

  /** Fails unless Redis answers, and holds a ledger that this version can read, or none. */
  async open(): Promise<void> {
    await this.redis.attempted;
    const format = (await this.redis.send<string | null>(['GET', keys.format])) ?? FORMAT;
    if (format.startsWith(UNFINISHED))
      throw new UnknownFormat('A restore of this ledger is unfinished. If it has stopped, run it again.');
    if (format !== FORMAT) {
      throw new UnknownFormat(`The ledger is in format ${format}, and this Yootles reads ${FORMAT}. Upgrade Yootles.`);
    }
    this.#formatChecked = true;
  }

  /** Fails unless Redis would take a write now. */
  async probe(): Promise<void> {
    await commit(this.redis, [], [['SET', keys.note('probe', 'write'), '1', 'EX', '60']]);
  }

  /** Runs `work` and commits what it wrote. If another writer changed what it read, it runs again from the start. */
  async transact<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    if (!this.#formatChecked) await this.open();
    const drawn = new Map<string, Promise<number>>();
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const transaction = new Transaction(
        this.#line,
        await this.#snapshots.current(),
        this.catalogue,
        this.clock(),
        this.#drawing(drawn),
      );
      try {
        const result = await work(transaction);
        if (await transaction.commit()) return result;
      } catch (error) {
        // A refusal may rest on reads from before and after another's commit, such as this same call's first try.
        if (!(error instanceof Refusal) || (await transaction.stillHolds())) throw error;
      }
      await sleep(this.conflictDelayMs(attempt));
    }
    throw new StoreUnavailable('Too many others are changing the same things');
  }

  close(): void {
    this.redis.close();
  }

  /** A new attempt takes the numbers of the one before, so that a retry leaves no gap. */
  #drawing(drawn: Map<string, Promise<number>>): Transaction['next'] {
    const used: Record<Counter, number> = { entry: 0, id: 0 };
    return (counter, count = 1) => {
      const draw = `${counter} ${count} ${used[counter]++}`;
      if (!drawn.has(draw)) drawn.set(draw, this.#line.draw(counter, count));
      return drawn.get(draw) as Promise<number>;
    };
  }
}

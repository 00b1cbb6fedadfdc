import type { Time } from '../ledger/time.ts';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';

/** So many of something in each stretch of so many seconds. */
export interface RateLimit {
  readonly name: string;
  readonly most: number;
  readonly seconds: number;
}

/** Counts tries. It stands apart from transactions, since a try that is refused must count too. */
export class RateLimiter {
  readonly #redis: Connection;
  readonly #now: Time;

  constructor(redis: Connection, now: Time) {
    this.#redis = redis;
    this.#now = now;
  }

  /** Counts one more, and says whether it was within the allowance. */
  async take(allowance: RateLimit, id: string): Promise<boolean> {
    const key = this.#key(allowance, id);
    const [count] = await this.#redis.together([
      ['INCR', key],
      ['EXPIRE', key, String(allowance.seconds)],
    ]);
    return Number(count) <= allowance.most;
  }

  async giveBack(allowance: RateLimit, id: string): Promise<void> {
    await this.#redis.send(['DECR', this.#key(allowance, id)]);
  }

  async isSpent(allowance: RateLimit, id: string): Promise<boolean> {
    return Number(await this.#redis.send(['GET', this.#key(allowance, id)])) >= allowance.most;
  }

  #key({ name, seconds }: RateLimit, id: string): string {
    return keys.note('tally', `${name}:${Math.floor(this.#now / seconds)}:${id}`);
  }
}

import { type Accrual, accrue, balancesOf, NOTHING_ACCRUED } from '../ledger/interest.ts';
import { addDue, type Balances, type Pair } from '../ledger/pair.ts';
import { DAY, type Time } from '../ledger/time.ts';
import { type Connection, inPairs, type RedisCommand, StoreUnavailable } from './connection.ts';
import { keys } from './keys.ts';
import type { PairSheet } from './sheet.ts';
import { postingIn } from './timeline.ts';

/**
 * A pair's balances after the first `count` members of its timeline, of which `last` was the last.
 * Within one revision members are only added, so the checkpoint holds for as long as `last` keeps its rank
 * and the next member is no older than the accrual. Writers need know nothing of checkpoints.
 */
interface Checkpoint {
  readonly count: number;
  readonly last?: string;
  readonly accrual: Accrual;
}

const OUTSET: Checkpoint = { count: 0, accrual: NOTHING_ACCRUED };
const PAGE = 500;
/** Repeats are walked this far at a time, so that a long wait for one reader is no wait for the others. */
const STRIDE: Time = 1000 * DAY;
const WORTH_SAVING = 4;
const KEPT_FOR: Time = 30 * DAY;

/** Works a pair's balance out from its timeline, a page at a time, from the nearest checkpoint. */
export class PairWalk {
  readonly #redis: Connection;
  readonly #pair: Pair;
  readonly #asOf: Time;
  /** Absent while the revision is one that has not been committed, and may never be. */
  readonly #checkpoints: string | undefined;
  #from = OUTSET;

  constructor(redis: Connection, { pair, revision }: PairSheet, asOf: Time, committed: boolean) {
    this.#redis = redis;
    this.#pair = pair;
    this.#asOf = asOf;
    this.#checkpoints = committed ? keys.checkpoints(pair, revision) : undefined;
  }

  /** Goes to the latest checkpoint at or before `time`. */
  async rewindTo(time: Time): Promise<void> {
    const [json] = this.#checkpoints
      ? await this.#redis.send<string[]>([
          'ZREVRANGEBYSCORE',
          this.#checkpoints,
          String(time),
          '-inf',
          'LIMIT',
          '0',
          '1',
        ])
      : [];
    this.#from = json === undefined ? OUTSET : decode(json);
  }

  nextPage(): RedisCommand {
    const { count } = this.#from;
    const timeline = keys.timeline({ pair: this.#pair });
    return ['ZRANGE', timeline, String(Math.max(0, count - 1)), String(count + PAGE - 1), 'WITHSCORES'];
  }

  /** Takes the reply to `nextPage`. Gives the balances if it reached the date, and otherwise needs another page. */
  async advance({ series, rates }: PairSheet, page: readonly string[]): Promise<Balances | undefined> {
    const { count, last, accrual } = this.#from;
    const members = inPairs(page);
    const overlap = count > 0 ? members.shift()?.[0] : undefined;
    const postings = members.map(postingIn);
    if (overlap !== last || (postings[0]?.when ?? Infinity) < accrual.at) {
      await this.#tend(['ZREMRANGEBYSCORE', String(accrual.at), '+inf']);
      await this.rewindTo(accrual.at - 1);
      return undefined;
    }

    const compounding = rates.length > 0 ? series : [];
    const nextRepeat = Math.max(accrual.at, Math.min(...compounding.map(({ schedule }) => schedule.start)));
    const pageEnd = postings[PAGE - 1]?.when ?? Infinity;
    const through = Math.min(this.#asOf, pageEnd, nextRepeat + STRIDE);
    const taken = postings.filter(({ when }) => when <= through);
    let stretches = 0;
    const reached = accrue(accrual, { postings: taken, series: compounding, rates }, through, () => stretches++);

    const done = through === this.#asOf && pageEnd > through;
    if (!done || Math.max(taken.length, stretches) >= WORTH_SAVING) {
      await this.#save({ count: count + taken.length, last: members[taken.length - 1]?.[0] ?? last, accrual: reached });
    }
    if (!done) return undefined;
    const balances = balancesOf(reached);
    if (rates.length === 0) addDue(balances, series, -Infinity, through);
    return balances;
  }

  async #save(checkpoint: Checkpoint): Promise<void> {
    this.#from = checkpoint;
    const at = String(checkpoint.accrual.at);
    await this.#tend(['ZREMRANGEBYSCORE', at, at], ['ZADD', at, encode(checkpoint)], ['EXPIRE', String(KEPT_FOR)]);
  }

  /** Checkpoints only save time, so a Redis that takes no writes can still be read. */
  async #tend(...commands: [name: string, ...args: string[]][]): Promise<void> {
    const key = this.#checkpoints;
    if (key === undefined) return;
    await this.#redis.together(commands.map(([name, ...args]) => [name, key, ...args])).catch((error: Error) => {
      if (!(error instanceof StoreUnavailable || error.message.startsWith('EXECABORT'))) throw error;
    });
  }
}

function encode({ count, last, accrual }: Checkpoint): string {
  const balances = [...accrual.fineBalances].map(([currency, fine]) => [currency, String(fine)]);
  return JSON.stringify({ count, last, at: accrual.at, balances });
}

function decode(json: string): Checkpoint {
  const stored: { count: number; last?: string; at: Time; balances: [string, string][] } = JSON.parse(json);
  const fineBalances = new Map(stored.balances.map(([currency, fine]) => [currency, BigInt(fine)]));
  return { count: stored.count, last: stored.last, accrual: { at: stored.at, fineBalances } };
}

import { DAY } from '../ledger/time.ts';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';
import { SENT_MARK_SECONDS } from './outbox.ts';
import { defineScript } from './script.ts';

export interface Waiting<Item> {
  readonly id: string;
  readonly item: Item;
}

/** The right to write to a backlog's reader, and what is waiting for them. */
export interface Claim<Item> {
  /** Oldest first. */
  readonly waiting: readonly Waiting<Item>[];
  /** How many more there are behind those. */
  readonly behind: number;
}

/** Longer than from one monthly digest to the next. */
const KEPT_SECONDS = 100 * DAY;
/** Longer than any provider is waited for. A job that is run again after its worker died has its turn back at once. */
const TURN_MS = 120_000;
/** Past this the oldest drop out. An alert still has its job, so only a digest's count of the rest falls short. */
const MAX_WAITING = 100_000;

const add = defineScript<number>(`
if redis.call('EXISTS', KEYS[2]) == 1 then return 0 end
local last = redis.call('ZRANGE', KEYS[1], -1, -1, 'WITHSCORES')[2] or 0
redis.call('ZADD', KEYS[1], 'NX', last + 1, ARGV[1])
redis.call('ZREMRANGEBYRANK', KEYS[1], 0, -${MAX_WAITING + 1})
redis.call('EXPIRE', KEYS[1], ARGV[2])
return 1
`);

const claim = defineScript<number | [count: number, members: string[]]>(`
local holder = redis.call('GET', KEYS[2])
if holder and holder ~= ARGV[1] then return redis.call('PTTL', KEYS[2]) end
redis.call('SET', KEYS[2], ARGV[1], 'PX', ARGV[2])
return { redis.call('ZCARD', KEYS[1]), redis.call('ZRANGE', KEYS[1], 0, ARGV[3] - 1) }
`);

const release = defineScript<null>(`
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return end
if ARGV[2] == '0' then redis.call('DEL', KEYS[1]) else redis.call('SET', KEYS[1], 'resting', 'PX', ARGV[2]) end
`);

const memberOf = ({ id, item }: Waiting<unknown>): string => JSON.stringify([id, item]);

/** What one reader has yet to be told. One job at a time has the turn to tell them, and takes it all. */
export class Backlog<Item> {
  readonly #redis: Connection;
  readonly #items: string;
  readonly #turn: string;

  constructor(redis: Connection, reader: string) {
    this.#redis = redis;
    this.#items = keys.note('backlog', reader);
    this.#turn = keys.note('turn', reader);
  }

  /** False if it has been told already. One that is waiting keeps its place. */
  async add(waiting: Waiting<Item>): Promise<boolean> {
    const sentMark = keys.note('sent', waiting.id);
    return (await add(this.#redis, [this.#items, sentMark], [memberOf(waiting), String(KEPT_SECONDS)])) === 1;
  }

  /** If the turn is another's, gives the most milliseconds for which it may stay so. */
  async claim(holder: string, most: number): Promise<Claim<Item> | number> {
    const reply = await claim(this.#redis, [this.#items, this.#turn], [holder, String(TURN_MS), String(most)]);
    if (typeof reply === 'number') return reply;
    const [count, members] = reply;
    const waiting = members.map((member) => JSON.parse(member)).map(([id, item]) => ({ id, item }));
    return { waiting, behind: count - members.length };
  }

  /** Gives the turn up. Nobody gets it for `restMs`, and what comes meanwhile goes in one message. */
  async release(holder: string, restMs = 0): Promise<void> {
    await release(this.#redis, [this.#turn], [holder, String(restMs)]);
  }

  /** Marks these as told, and forgets the next `skipped` too. */
  async settle(told: readonly Waiting<Item>[], skipped = 0): Promise<void> {
    if (told.length === 0) return;
    await this.#redis.together([
      ...told.map(({ id }) => ['SET', keys.note('sent', id), '1', 'EX', String(SENT_MARK_SECONDS)]),
      ['ZREM', this.#items, ...told.map(memberOf)],
      ...(skipped > 0 ? [['ZREMRANGEBYRANK', this.#items, '0', String(skipped - 1)]] : []),
    ]);
  }

  /** Takes out one that will go another way. */
  async withdraw(waiting: Waiting<Item>): Promise<void> {
    await this.#redis.send(['ZREM', this.#items, memberOf(waiting)]);
  }
}

import { randomUUID } from 'node:crypto';
import { type Connection, type RedisCommand, scan } from '../connection.ts';
import { FORMAT, keys, UNFINISHED } from '../keys.ts';
import { defineScript } from '../script.ts';
import { inChunks } from '../staging.ts';
import { NOTE_PREFIX } from './gather.ts';
import { BackupError } from './parts.ts';

/** It stands in the place of the ledger's format, so that no process opens the ledger or commits to it. */
const WRITING_MS = 30_000;

const take = defineScript<number>(`
local format = redis.call('GET', KEYS[1]) or ARGV[1]
local isEmpty = format == ARGV[1] and redis.call('EXISTS', KEYS[2], KEYS[3]) == 0
if not isEmpty and format:find('${UNFINISHED}', 1, true) ~= 1 then return 0 end
redis.call('SET', KEYS[1], ARGV[2])
return 1
`);

const write = defineScript<number>(`
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
for _, command in ipairs(cjson.decode(ARGV[2])) do redis.call(unpack(command)) end
return 1
`);

/** The sole right to write to a ledger that is empty, or that holds only what a restore left unfinished. */
export class Claim {
  readonly #redis: Connection;
  readonly #mark = `${UNFINISHED}-${randomUUID().slice(0, 8)}`;

  private constructor(redis: Connection) {
    this.#redis = redis;
  }

  static async on(redis: Connection): Promise<Claim> {
    const claim = new Claim(redis);
    if (!(await take(redis, [keys.format, keys.journal, keys.entries], [FORMAT, claim.#mark])))
      throw new BackupError('The ledger is not empty. Restore into a new YOOTLES_DATA, or an empty Redis.');
    await claim.#wipe();
    return claim;
  }

  async write(commands: Iterable<RedisCommand>): Promise<void> {
    for (const chunk of inChunks(commands)) {
      const touched = new Set([keys.format, ...chunk.map(([, key]) => key as string)]);
      if (!(await write(this.#redis, [...touched], [this.#mark, JSON.stringify(chunk)], WRITING_MS)))
        throw new BackupError('Another restore has taken over.');
    }
  }

  /** Opens the ledger to others, in one step with these last writes. */
  publish(commands: readonly RedisCommand[]): Promise<void> {
    return this.write([...commands, ['SET', keys.format, FORMAT]]);
  }

  /** Leaves the ledger empty again. */
  async abandon(): Promise<void> {
    await this.#wipe();
    await this.write([['UNLINK', keys.format]]);
  }

  async #wipe(): Promise<void> {
    for await (const page of scan(this.#redis, ['SCAN'], 'MATCH', `${NOTE_PREFIX}*`))
      await this.write(page.filter((key) => key !== keys.format).map((key) => ['UNLINK', key]));
  }
}

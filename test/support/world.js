import { afterAll, afterEach, beforeAll, beforeEach, expect, inject } from 'vitest';
import { boardExchange } from '../../src/board/exchange/index.ts';
import { Context } from '../../src/commands/context.ts';
import { Dispatcher } from '../../src/commands/dispatcher.ts';
import { Vault } from '../../src/commands/vault.ts';
import { commands } from '../../src/gateway/say.ts';
import { check } from '../../src/store/check.ts';
import { Store } from '../../src/store/store.ts';
import { ensureWorkerRedis } from './redis.js';

export const unix = (date) => Date.parse(date) / 1000;
export const DAY = 86_400;
export const YEAR = 365.25 * DAY;
/** A Wednesday. */
export const NOON = unix('2025-06-18T12:00:00Z');

const rethrow = (error) => {
  throw error;
};

/** A `bal` or `deltas` list as `{ name: amount }`. */
export const byName = (rows) => Object.fromEntries(rows.map(({ acct, amt }) => [acct.split(':')[1], Number(amt)]));

/** An empty ledger for each test, on a real Redis and a clock that the test moves. Each must leave `check` clean. */
export function useWorld() {
  const world = {
    call(who, cmd, args = {}) {
      const given = Object.fromEntries(Object.entries(args).map(([name, value]) => [name, String(value)]));
      return world.dispatcher.call(who.type ? who : { type: 'test', value: who, app: 'test' }, cmd, given);
    },
    async must(who, cmd, args) {
      const result = await world.call(who, cmd, args);
      if (result.status !== 200)
        throw new Error(`${cmd} ${JSON.stringify(args)} gave ${result.status}: ${result.message}`);
      return result;
    },
    /** Works below the commands, as one user. */
    as: (who, work) =>
      world.store.transact(async (transaction) => {
        const context = new Context(transaction, world.policy, { type: 'test', value: who });
        context.actAs(await transaction.directory.userByAlias('test', who));
        return work(context);
      }),
    status: async (...args) => (await world.call(...args)).status,
    async register(...names) {
      for (const name of names) await world.must(name, 'reg', { username: name });
    },
    /** In the room "flat". */
    say: async (who, text, room = 'flat') => (await world.must(who, 'say', { text, room, name: who })).message,
    dm: async (who, text) => (await world.must(who, 'say', { text, name: who })).message,
    async join(...names) {
      for (const name of names) await world.say(name, 'join');
    },
    owe: (who, grp, amt, from, to, more = {}) => world.must(who, 'owe', { grp, amt, from, to, why: 'test', ...more }),
    nets: async (who, args) => byName((await world.must(who, 'bal', args)).bal),
    journalLength: () => world.store.redis.send(['XLEN', '{yootles}:journal']),
    configure(options = {}) {
      const { policy, ...rest } = options;
      world.policy = {
        zone: 'UTC',
        currency: 'usd',
        signup: 'open',
        reachable: ['test'],
        vault: new Vault('a secret for the tests'),
        board: boardExchange,
        ...policy,
      };
      world.dispatcher = new Dispatcher({
        store: world.store,
        policy: world.policy,
        commands,
        onBug: rethrow,
        ...rest,
      });
    },
    async reset() {
      await world.store.redis.send(['FLUSHALL']);
      world.now = NOON;
      world.configure();
    },
  };

  beforeAll(async () => {
    world.store = new Store({ socket: await ensureWorkerRedis(inject('redisFolder')) }, () => world.now);
    await world.store.redis.attempted;
    // Durability has tests of its own. The rest is what an earlier file on this worker may have left.
    for (const command of ['CONFIG SET appendonly no', 'CONFIG SET maxmemory 0', 'FLUSHALL', 'SCRIPT FLUSH'])
      await world.store.redis.send(command.split(' '));
    await world.store.open();
  });
  beforeEach(() => world.reset());
  afterEach(async () => expect((await check(world.store.redis)).differences).toEqual([]));
  afterAll(() => world.store.close());
  return world;
}

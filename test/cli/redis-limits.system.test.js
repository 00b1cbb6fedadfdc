import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { operatorsRedis, statusOf } from '../support/operator.js';
import { scratchFolder, serve, yootles } from '../support/product.js';

const iou = (idem) => ({ grp: 'g', amt: 1, from: 'a', to: 'b', why: 'x'.repeat(200), idem });

/** Records IOUs until one is refused, and gives how many were taken. */
async function fill(server) {
  const alice = server.as('alice');
  await alice.call('reg', { username: 'alice' });
  for (let taken = 0; ; taken++) {
    const status = await statusOf(alice.call('owe', iou(taken)));
    if (status === 200) continue;
    expect([status, taken > 0]).toEqual([503, true]);
    return taken;
  }
}

async function expectWhole(server, { settings }, count) {
  const alice = server.as('alice');
  expect([(await alice.call('tran')).count, (await alice.call('bal')).pairs[0].amt]).toEqual([count, count]);
  expect(await yootles(['check'], settings)).toMatchObject({ code: 0 });
}

describe('a Redis that is full', () => {
  it('of memory refuses whole writes, can still be backed up, and takes the retry once there is room', async () => {
    const redis = await operatorsRedis();
    const server = await serve(redis.settings, ['--role', 'web']);
    const used = Number(/used_memory:(\d+)/.exec(await redis.send('INFO', 'memory'))[1]);
    await redis.send('CONFIG', 'SET', 'maxmemory', String(used + 400_000));
    const taken = await fill(server);
    expect(await yootles(['backup', join(scratchFolder(), 'backup')], redis.settings)).toMatchObject({ code: 0 });

    await redis.send('CONFIG', 'SET', 'maxmemory', '0');
    await expectWhole(server, redis, taken);
    expect([await server.health(), await statusOf(server.as('alice').call('owe', iou(taken)))]).toEqual([200, 200]);
    await expectWhole(server, redis, taken + 1);
  });

  it('of disk acknowledges nothing that it could not write, and takes the retry once there is room', async () => {
    // With the signal ignored, a write past the limit is cut short and fails, as on a full disk.
    const redis = await operatorsRedis([], 'trap "" XFSZ; ulimit -f 100');
    const server = await serve(redis.settings, ['--role', 'web']);
    const taken = await fill(server);
    expect([await redis.process.ended, await server.health()]).toEqual([1, 503]);
    expect(redis.process.stdout).toContain("Can't recover from AOF write error");

    await redis.start();
    await expect.poll(server.health).toBe(200);
    await expectWhole(server, redis, taken);
    await server.as('alice').call('owe', iou(taken));
    await expectWhole(server, redis, taken + 1);
  });
});

describe('a Redis that may lose writes', () => {
  const CARELESS = ['--appendonly', 'no', '--maxmemory-policy', 'allkeys-lru'];
  const forbidding = (command) => ['--rename-command', command, ''];

  it.each([
    [[], []],
    [['--appendfsync', 'everysec'], ['appendfsync always']],
    [
      [...CARELESS, ...forbidding('CONFIG')],
      ['maxmemory-policy noeviction', 'appendonly yes'],
    ],
    [forbidding('INFO'), ['forbids INFO']],
  ])('started with %j has doctor warn of %j', async (options, mends) => {
    const { code, stdout } = await yootles(['doctor'], (await operatorsRedis(options)).settings);
    expect([code, stdout.match(/^warn.*/gm) ?? []]).toEqual([0, mends.map((mend) => expect.stringContaining(mend))]);
  });

  it('is warned of by serve, even if it comes late', async () => {
    const redis = await operatorsRedis(CARELESS);
    await redis.kill();
    const server = await serve(redis.settings, ['--role', 'web']);
    await redis.start();
    await expect.poll(() => server.stdout).toMatch(/"level":40.*Redis evicts.*\n.*"level":40.*does not persist/);
  });
});

import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createClient } from '../../src/client/index.ts';
import { commit } from '../../src/store/commit.ts';
import { Connection, StoreUnavailable } from '../../src/store/connection.ts';
import { standIns } from '../support/hooks.js';
import { serve, yootles } from '../support/product.js';
import { sms } from '../support/providers.js';
import { issueCertificate, startCluster, startNode, startReplicated, startSentinel } from '../support/topologies.js';

const [ALICE, BOB] = sms.people;
const [LEDGER_KEY, QUEUE_KEY] = ['{yootles}:test', '{yootles-phone}:test'];
const SECRET = { YOOTLES_SECRET: 'a secret for the tests' };

const statusOf = (call) =>
  call.then(
    ({ status }) => status,
    ({ status }) => status,
  );

/** The built command on a Redis, with Alice charging Bob a dollar at a time. */
async function openLedger(redisSettings) {
  const { apis, settings: twilio } = await standIns([sms]);
  const apps = { YOOTLES_APPS: 'texts:phone:a-key', SMS_DAILY_LIMIT: '100000' };
  const settings = { ...twilio, ...apps, ...SECRET, ...redisSettings };
  const server = await serve(settings);
  const as = (phone, { url } = server) => createClient(url, { app: 'texts', key: 'a-key', invoker: `phone:${phone}` });
  await expect.poll(server.health).toBe(200);
  for (const [username, phone] of Object.entries({ alice: ALICE, bob: BOB }))
    await untilTaken(() => as(phone).call('reg', { username, idem: 'reg' }));

  const charged = new Set();
  function charge(why, through) {
    charged.add(why);
    return as(ALICE, through).call('owe', { amt: 1, from: '[bob]', to: '[alice]', why, idem: why });
  }

  /** A write, its alert, a balance that counts every charge once, and a clean check. */
  async function accept(why) {
    const { iou } = await untilTaken(() => charge(why));
    await expect
      .poll(() => apis.phone.sent.map(({ to, text }) => `${to} ${text}`).join('\n'), { timeout: 45_000 })
      .toMatch(new RegExp(`\\${BOB} .*recorded #${iou}\\b`));
    expect((await as(ALICE).call('bal')).pairs).toMatchObject([{ amt: charged.size }]);
    expect(await yootles(['check'], settings)).toMatchObject({ code: 0, stdout: expect.stringContaining('matches') });
  }
  return { server, settings, charge, accept, texts: apis.phone.sent };
}

/** As a client would: again after a 503, and after nothing else. */
async function untilTaken(call) {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (error.status !== 503) throw error;
      await sleep(100);
    }
  }
}

function connectTo(address) {
  const redis = new Connection(address);
  onTestFinished(() => redis.close());
  return redis.attempted.then(() => redis);
}

describe('a cluster', () => {
  it('is found from any node, and followed when slots move', async () => {
    const { nodes, holderOf, moveSlotOf } = await startCluster();
    const holder = await holderOf(LEDGER_KEY);
    const { url } = nodes.find((node) => node !== holder);
    const { server, settings, charge, accept } = await openLedger({ REDIS_URL: url });
    await accept('before');

    await moveSlotOf(LEDGER_KEY, async () =>
      expect([await statusOf(charge('halfway')), await server.health()]).toEqual([503, 503]),
    );
    await moveSlotOf(QUEUE_KEY);
    await accept('halfway');

    await (await holderOf(LEDGER_KEY)).ask('HSET', '{yootles}:view:stray', 'field', '1');
    expect(await yootles(['check'], settings)).toMatchObject({ code: 1, stdout: expect.stringContaining('stray') });
  });

  it('fails over, with TLS, from the very node that REDIS_URL names', async () => {
    const tls = issueCertificate();
    const { nodes, holderOf, addReplicaFor } = await startCluster({ tls });
    await addReplicaFor(LEDGER_KEY);
    const master = await holderOf(LEDGER_KEY);
    const { settings, accept } = await openLedger({ REDIS_URL: master.url, NODE_EXTRA_CA_CERTS: tls.ca });
    await accept('before');
    // The running server has learnt of the other nodes. A new process has to be told.
    settings.REDIS_CLUSTER = nodes.map(({ port }) => `127.0.0.1:${port}`).join(', ');
    master.kill('SIGKILL');
    await accept('after');
  });

  it('refuses a commit whole while its slot moves, though all of its keys are still there', async () => {
    const { nodes, holderOf } = await startCluster();
    const source = await holderOf(LEDGER_KEY);
    const redis = await connectTo({ url: source.url });
    await commit(redis, [], [['ZADD', LEDGER_KEY, '1', 'old']]);
    const slot = await source.ask('CLUSTER', 'KEYSLOT', LEDGER_KEY);
    await source.ask('CLUSTER', 'SETSLOT', slot, 'MIGRATING', nodes.find((node) => node !== source).id);
    const replacement = [
      ['ZREM', LEDGER_KEY, 'old'],
      ['ZADD', LEDGER_KEY, '2', 'new'],
    ];
    await expect(commit(redis, [], replacement)).rejects.toThrow(StoreUnavailable);
    expect(await source.ask('ZRANGE', LEDGER_KEY, 0, -1)).toEqual(['old']);
  });
});

describe('sentinels', () => {
  async function watched(options) {
    const { master } = await startReplicated(2, options);
    const sentinels = [await startSentinel('other', undefined, options), await startSentinel('Main', master, options)];
    await expect
      .poll(async () => String(await sentinels[1].ask('SENTINEL', 'REPLICAS', 'Main')).match(/,ok,/g)?.length)
      .toBe(2);
    return { master, url: master.url.replace(/@.*/, '@Main/2'), sentinels: sentinels.map(({ url }) => url) };
  }

  it('replace a master that is killed under load, and no acknowledged IOU is lost', async () => {
    const { master, url, sentinels } = await watched();
    const { charge, accept, texts } = await openLedger({
      REDIS_URL: url,
      REDIS_SENTINELS: sentinels.join(),
      YOOTLES_REPLICAS: '1',
    });
    await accept('before');

    const numbers = [];
    async function keepCharging(caller) {
      for (let count = 0; count < 6; count++) {
        const { iou } = await untilTaken(() => charge(`tea ${caller} ${count}`));
        if (numbers.push(iou) === 24) master.kill('SIGKILL');
      }
    }
    await Promise.all(Array.from({ length: 8 }, (_, caller) => keepCharging(caller)));
    expect(new Set(numbers).size).toBe(48);
    await expect.poll(() => texts.map(({ text }) => text).join(), { timeout: 45_000 }).toContain(Math.max(...numbers));
    await accept('after');
  }, 120_000);

  it('replace a master that freezes with its sockets open', async () => {
    const { master, url, sentinels } = await watched();
    const redis = await connectTo({ url, sentinels, replicas: 1 });
    await redis.send(['SET', LEDGER_KEY, 'kept']);
    await redis.replicated();
    master.kill('SIGSTOP');
    await expect(redis.send(['GET', LEDGER_KEY])).rejects.toThrow(StoreUnavailable);
    await expect.poll(() => redis.send(['GET', LEDGER_KEY])).toBe('kept');
  });
});

describe('waiting for a replica', () => {
  it('gives 503 to a write and to its retry elsewhere while the replica is stopped, and counts it once', async () => {
    const { master, replicas } = await startReplicated(1);
    const { settings, charge, accept } = await openLedger({ REDIS_URL: master.url, YOOTLES_REPLICAS: '1' });
    const other = await serve(settings, ['--role', 'web']);
    replicas[0].kill('SIGSTOP');
    const refusal = { status: 503, message: expect.stringContaining('reached 0 of the 1 replicas') };
    await expect(charge('tea')).rejects.toMatchObject(refusal);
    await expect(charge('tea', other)).rejects.toMatchObject(refusal);
    replicas[0].kill('SIGCONT');
    await accept('tea');
  });

  it('shares one wait among many callers, and holds no read up', async () => {
    const { master, replicas } = await startReplicated(1);
    const redis = await connectTo({ url: master.url, replicas: 1 });
    await master.ask('CONFIG', 'RESETSTAT');
    await Promise.all(Array.from({ length: 64 }, () => redis.replicated()));
    expect(await master.ask('INFO', 'commandstats')).toContain('cmdstat_wait:calls=1,');

    replicas[0].kill('SIGSTOP');
    const waiting = redis.replicated().catch((error) => error);
    await expect.poll(() => master.ask('INFO', 'clients')).toContain('blocked_clients:1');
    await redis.send(['GET', LEDGER_KEY]);
    expect(await master.ask('INFO', 'clients')).toContain('blocked_clients:1');
    expect(await waiting).toBeInstanceOf(StoreUnavailable);
  });

  it('vouches for nothing that went over a socket since lost, as the master may now be another', async () => {
    const { master, replicas } = await startReplicated(1);
    const redis = await connectTo({ url: master.url, replicas: 1 });
    const socket = String(await redis.send(['CLIENT', 'ID']));
    replicas[0].kill('SIGSTOP');
    redis.replicated().catch(() => {});
    await expect.poll(() => master.ask('INFO', 'clients')).toContain('blocked_clients:1');
    redis.send(['CLIENT', 'KILL', 'ID', socket, 'SKIPME', 'no']).catch(() => {});
    const outcome = redis.replicated().catch((error) => error);
    await expect.poll(() => redis.send(['CLIENT', 'ID']).then(String)).not.toBe(socket);
    replicas[0].kill('SIGCONT');
    expect(await outcome).toBeInstanceOf(StoreUnavailable);
    await expect.poll(() => redis.replicated().then(() => 'confirmed')).toBe('confirmed');
  });
});

it('stops cleanly while its queues have no Redis', async () => {
  const node = await startNode();
  const { server, accept } = await openLedger({ REDIS_URL: node.url });
  await accept('tea');
  node.kill('SIGKILL');
  await expect.poll(() => server.stdout).toContain('ECONNREFUSED');
  server.kill('SIGTERM');
  expect([await server.ended, server.stderr]).toEqual([0, '']);
});

it('works over TLS with a private CA, and names the mend for a bad certificate or password', async () => {
  const tls = issueCertificate();
  const { url } = await startNode({ tls });
  const trusting = { REDIS_URL: url.replace('127.0.0.1', 'localhost'), NODE_EXTRA_CA_CERTS: tls.ca };
  await (await openLedger(trusting)).accept('tea');

  const complaint = async (settings) => (await yootles(['check'], { ...SECRET, ...settings })).stderr;
  expect(await complaint({ REDIS_URL: url })).toContain('set NODE_EXTRA_CA_CERTS');
  expect(await complaint({ ...trusting, REDIS_URL: url.replace('word', 'port') })).toContain(
    'check the user and password',
  );
});

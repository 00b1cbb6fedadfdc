import { existsSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  BIN,
  environment,
  freePort,
  launch,
  scratchFolder,
  serve,
  start,
  startRedis,
  yootles,
} from '../support/product.js';
import { base64, splitwiseFile } from '../support/splitwise.js';

const IOU = { grp: 'g', amt: 1, from: 'a', to: 'b', why: 'x' };
const statusOf = (call) =>
  call.then(
    ({ status }) => status,
    ({ status }) => status,
  );

/** Sends one inline command to a private Redis, and gives its answer. */
const ask = (data, command) =>
  new Promise((resolve) => {
    const socket = createConnection(join(data, 'redis/redis.sock'), () => socket.write(`${command}\r\n`));
    socket
      .on('error', () => resolve('down'))
      .on('data', (reply) => {
        resolve(String(reply));
        socket.destroy();
      });
  });

function onTerminal(settings) {
  const command =
    process.platform === 'darwin'
      ? ['-q', '/dev/null', process.execPath, BIN, 'chat']
      : ['-qec', `"${process.execPath}" "${BIN}" chat`, '/dev/null'];
  return start('script', command, settings);
}

describe('chat', () => {
  it('takes every piped line, shows alerts in order, and keeps the balance for the next run', async () => {
    const settings = { YOOTLES_DATA: scratchFolder() };
    const script = [
      'alice: join',
      'bob: join',
      'carol: join',
      'alice: I paid 60 for dinner',
      "bob: repudiate 1 I wasn't there",
      'alice: balance',
    ];
    const { code, stdout } = await yootles(['chat'], settings, script.join('\n'));
    expect(stdout).toMatch(
      /\[alert for bob\] Alice recorded #1: You owe Alice \$20\.00 for dinner.*\[alert for alice\] Bob repudiated #1.*wasn't there.*\n\[to alice\] Carol owes Alice \$20\.00\.\n$/s,
    );
    expect([code, stdout.includes('\u001b'), await ask(settings.YOOTLES_DATA, 'PING')]).toEqual([0, false, 'down']);
    expect((await yootles(['chat'], settings, 'alice: balance\nGroceries: $9\n')).stdout).toMatch(
      /^\[to alice\] Carol owes Alice \$20\.00\.\n\[to alice\] #2 /,
    );
    expect(await yootles(['check'], settings)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('everything matches the journal'),
    });
  });

  it('on a terminal, opens with things to try, has colour, and recalls a line from the last run', async () => {
    const settings = environment({ YOOTLES_DATA: scratchFolder(), TERM: 'xterm', USER: 'ann' });
    async function session(keys, expected) {
      const terminal = onTerminal(settings);
      await expect.poll(() => terminal.stdout).toContain('ann> ');
      terminal.child.stdin.write(keys);
      await expect.poll(() => terminal.stdout).toContain(expected);
      terminal.child.stdin.write('\u0004');
      expect(await terminal.ended).toBe(0);
      return terminal.stdout;
    }
    expect(await session('bob: joim\u007fn\r', 'Welcome, Bob')).toMatch(/alice: I paid 60 for dinner.*32m\[to bob\]/s);
    await session('\u001b[A\r', 'You are already in');
  });
});

it('serves the web page from a chat on a terminal, for as long as that is open', async () => {
  const terminal = onTerminal(environment({ YOOTLES_DATA: scratchFolder(), TERM: 'xterm', USER: 'ann' }));
  await expect.poll(() => terminal.stdout).toContain('ann> ');
  terminal.child.stdin.write('web\r');
  await expect.poll(() => terminal.stdout).toMatch(/\/in\/\w{32}/);
  expect(await (await fetch(/http:\S+\/in\/\w+/.exec(terminal.stdout)[0])).text()).toContain('Sign in as ann');
  terminal.child.stdin.write('\u0004');
  expect(await terminal.ended).toBe(0);
});

describe('serve', () => {
  it('keeps what it acknowledged through kill -9, and stops cleanly on SIGTERM', async () => {
    const settings = { YOOTLES_DATA: scratchFolder() };
    const first = await serve(settings);
    await first.as('alice').call('reg', { username: 'alice' });
    expect(await ask(settings.YOOTLES_DATA, 'CONFIG GET appendfsync')).toContain('always');
    const send = (server) =>
      Array.from({ length: 100 }, (_, idem) => statusOf(server.as('alice').call('owe', { ...IOU, idem })));
    const inFlight = send(first);
    await Promise.race(inFlight);
    first.kill('SIGKILL');
    const acknowledged = (await Promise.all(inFlight)).filter((status) => status === 200).length;

    const second = await serve(settings);
    expect((await second.as('alice').call('tran')).count).toBeGreaterThanOrEqual(acknowledged);
    await Promise.all(send(second));
    expect((await second.as('alice').call('bal')).pairs).toMatchObject([{ amt: 100 }]);
    second.kill('SIGTERM');
    expect([await second.ended, await ask(settings.YOOTLES_DATA, 'PING')]).toEqual([0, 'down']);
    expect(second.stdout + second.stderr).not.toMatch(/a-key-for|yosokumo/);
  });

  it('answers 503 while its Redis is away, late or frozen, and recovers with no restart', async () => {
    const [folder, port] = [scratchFolder(), await freePort()];
    const server = await serve({ REDIS_URL: `redis://127.0.0.1:${port}`, YOOTLES_SECRET: 'a secret for the tests' });
    const owe = (idem) => statusOf(server.as('alice').call('owe', { ...IOU, idem }));
    expect(await server.health()).toBe(503);
    const redis = startRedis(folder, port);
    await expect.poll(server.health).toBe(200);
    await server.as('alice').call('reg', { username: 'alice' });

    redis.kill('SIGSTOP');
    expect(await owe('frozen')).toBe(503);
    redis.kill('SIGKILL');
    await redis.ended;
    await expect(server.as('alice').call('owe', IOU)).rejects.toMatchObject({
      status: 503,
      message: expect.stringContaining('Redis is unreachable'),
    });
    startRedis(folder, port);
    await expect.poll(() => owe('back')).toBe(200);
    expect((await server.as('alice').call('tran')).count).toBe(1);
    // The relay has recovered too.
    await expect
      .poll(
        () =>
          new Promise((resolve) =>
            createConnection(port, '127.0.0.1')
              .on('data', (reply) => resolve(String(reply)))
              .end('XLEN {yootles}:outbox\r\n'),
          ),
      )
      .toBe(':0\r\n');
  });

  it('starts its private Redis again if that dies', async () => {
    const data = scratchFolder();
    const server = await serve({ YOOTLES_DATA: data });
    await server.as('alice').call('reg', { username: 'alice' });
    process.kill(Number(/process_id:(\d+)/.exec(await ask(data, 'INFO server'))[1]), 'SIGKILL');
    await expect.poll(() => statusOf(server.as('alice').call('owe', { ...IOU, idem: 1 }))).toBe(200);
  });

  it('shares one private Redis between processes that start at once, until the last has gone', async () => {
    const settings = { YOOTLES_DATA: join(scratchFolder(), 'deep'.repeat(30)) };
    const [first, second] = await Promise.all([serve(settings), serve(settings, ['--role', 'web'])]);
    await first.as('alice').call('reg', { username: 'alice' });
    first.child.kill('SIGTERM');
    await first.ended;
    expect((await second.as('alice').call('owe', IOU)).iou).toBe(1);
    expect(JSON.parse((await yootles(['call', 'alice', 'tran'], settings)).stdout).count).toBe(1);
  });
});

it('makes a call as the operator, with the exit code saying how it went', async () => {
  const settings = { YOOTLES_DATA: scratchFolder(), YOOTLES_SIGNUP: 'invite' };
  expect((await yootles(['call', 'alice', 'reg', 'username=alice'], settings)).code).toBe(0);
  const refused = await yootles(['call', 'alice', 'owe', 'amt=1/0', 'from=a', 'to=b', 'why=a=b'], settings);
  expect([refused.code, JSON.parse(refused.stdout).status]).toEqual([1, 400]);
});

it.each([
  [{ REDIS_URL: 'redis://127.0.0.1:1' }, 'REDIS_URL needs YOOTLES_SECRET'],
  [{ REDIS_URL: 'http://user:hunter2@127.0.0.1' }, 'REDIS_URL must be a URL that starts with redis://'],
  [{ SMTP_URL: 'smtp://127.0.0.1:1' }, 'SMTP_URL needs MAIL_FROM'],
  [{ PORT: 'eighty' }, 'PORT must be a whole number'],
  [{ YOOTLES_TZ: 'Mars/Base' }, 'YOOTLES_TZ must be a time zone'],
  [{ YOOTLES_APPS: 'app:hunter2' }, 'YOOTLES_APPS must list name:aliastype:key'],
  [{ YOOTLES_DATA: '/dev/null/x' }, 'cannot be made (ENOTDIR). Set YOOTLES_DATA'],
])('will not start with %j, and says why', async (settings, cause) => {
  const running = launch(['serve'], { YOOTLES_DATA: scratchFolder(), ...settings });
  expect([await running.ended, running.stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(running.stderr).not.toMatch(/hunter2|\n +at /);
});

it('names the way to install Redis when it can neither find nor fetch one', async () => {
  const folder = scratchFolder();
  const { code, stderr } = await yootles(['chat'], {
    YOOTLES_DATA: folder,
    HOME: folder,
    XDG_CACHE_HOME: folder,
    PATH: folder,
  });
  expect([code, stderr, existsSync(join(folder, 'secret'))]).toEqual([
    1,
    expect.stringMatching(/Redis is not installed\. .*install.*REDIS_URL/i),
    false,
  ]);
});

it("imports a file for the terminal's user, and exports it", async () => {
  const folder = scratchFolder();
  const settings = { YOOTLES_DATA: folder, USER: 'ann' };
  const file = join(folder, 'ski-trip_2025-01-05_export.csv');
  writeFileSync(file, splitwiseFile(3));
  expect((await yootles(['import', file, '--dry'], settings)).stdout).toContain(
    '3 IOUs would be imported into ski_trip.',
  );
  expect((await yootles(['import', file, '--me', 'Ann Lee'], settings)).stdout).toContain('Ann Lee is owed $12.00.');
  expect((await yootles(['chat', '--direct'], settings, 'use ski_trip\nbalance')).stdout).toContain(
    'Bob owes you $6.00.',
  );
  expect((await yootles(['export', '--format', 'journal'], settings)).stdout).toContain('Item 3');
  expect(await yootles(['import', `${file}.gone`], settings)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ENOENT'),
  });
  expect(await yootles(['export', '--group', 'nope'], settings)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('no group nope'),
  });
});

it('takes a file of several megabytes over HTTP, and tells its progress meanwhile', async () => {
  const alice = (await serve({ YOOTLES_DATA: scratchFolder() })).as('alice');
  await alice.call('reg', { username: 'alice' });
  const imported = alice.call('import', { grp: 'trip', data: base64(splitwiseFile(15_000)) });
  await expect.poll(async () => (await alice.call('progress')).message).toMatch(/^(Checking|Storing): \d+%$/);
  expect((await imported).count).toBe(15_000);
});

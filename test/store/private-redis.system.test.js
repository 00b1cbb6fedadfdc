import { expect, it, onTestFinished } from 'vitest';
import { Connection } from '../../src/store/connection.ts';
import { PrivateRedis } from '../../src/store/server/private-redis.ts';
import { launch, scratchFolder, yootles } from '../support/product.js';
import { cacheFolder } from '../support/programs.js';

async function join(folder) {
  const redis = await PrivateRedis.in(folder, { cacheFolder, announce: console.log });
  onTestFinished(() => redis.release());
  await redis.ensureRunning();
  return redis;
}

async function ask({ socket }, ...command) {
  const connection = new Connection({ socket });
  await connection.attempted;
  return connection.send(command).finally(() => connection.close());
}

it('is one server for commands that start at once, and loses none of their writes', async () => {
  const settings = { YOOTLES_DATA: scratchFolder() };
  const register = (name) => yootles(['call', name, 'reg', `username=${name}`], settings);
  const outcomes = await Promise.all(['ann', 'bob', 'cyd', 'dee'].map(register));
  expect(outcomes).toMatchObject(Array(4).fill({ code: 0 }));
  expect((await yootles(['check'], settings)).stdout).toContain('Replayed 4 commits: everything matches');
});

it('is not stopped by a process that leaves as another has only just found it running', async () => {
  const folder = scratchFolder();
  const leaving = launch(['chat'], { YOOTLES_DATA: folder });
  leaving.child.stdin.write('alice: join\n');
  await expect.poll(() => leaving.stdout).toContain('Welcome');
  const arriving = await join(folder);
  leaving.child.stdin.end();
  await leaving.ended;
  expect(await ask(arriving, 'PING')).toBe('PONG');
});

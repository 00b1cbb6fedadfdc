import { beforeEach, expect, it } from 'vitest';
import { check } from '../../src/store/check.ts';
import { repair } from '../../src/store/repair.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const send = (...command) => world.store.redis.send(command);
const keyLike = async (pattern) => (await send('KEYS', `{yootles}:view:${pattern}`))[0];
const checkAndRepair = async () => repair(world.store.redis, await check(world.store.redis));

async function spoilTheSheet() {
  const sheet = await keyLike('sheet:*');
  for (const field of await send('HKEYS', sheet)) await send('HSET', sheet, field, '7');
}

beforeEach(async () => {
  await world.register('alice');
  for (const amount of [1, 2]) await world.owe('alice', 'g', amount, 'a', 'b');
});

it.each([
  ['wrong totals', spoilTheSheet],
  ['a lost timeline', async () => send('DEL', await keyLike('timeline:group:*'))],
  ['a stray member', async () => send('ZADD', await keyLike('timeline:pair:*'), '1', 'stray')],
  ['a stray key', () => send('ZADD', '{yootles}:view:stray', '1', 'stray')],
  ['a list that is out of order', async () => send('LPUSH', await keyLike('recent-writes:*'), 'stray')],
  ['a key of the wrong type', () => send('SET', '{yootles}:view:accounts', 'x')],
  ['lost counters', () => send('DEL', '{yootles}:counters')],
])('mends %s', async (_, spoil) => {
  await spoil();
  expect((await check(world.store.redis)).differences).not.toEqual([]);
  await checkAndRepair();
  expect(Number((await world.owe('alice', 'g', 4, 'a', 'b')).iou)).toBe(3);
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -7, b: 7 });
});

it('does not undo a write that comes after the check', async () => {
  const timeline = await keyLike('timeline:group:*');
  await send('ZADD', timeline, '1', 'stray');
  const report = await check(world.store.redis);
  await world.owe('alice', 'g', 4, 'a', 'b');
  await repair(world.store.redis, report);
  expect(await send('ZCARD', timeline)).toBe(4);
  await checkAndRepair();
});

it('keeps the views of a ledger whose journal is lost', async () => {
  await send('RENAME', '{yootles}:journal', 'aside');
  await checkAndRepair();
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -3, b: 3 });
  await send('RENAME', 'aside', '{yootles}:journal');
});

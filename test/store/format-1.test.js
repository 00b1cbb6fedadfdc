import { readFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { usePost } from '../support/post.js';
import { unix, useWorld } from '../support/world.js';

// The fixture holds the Redis commands that make a ledger as 0.1.0 stored it. It is never to be made again.

const world = useWorld();
const post = usePost(world);
const as = (name) => ({ type: 'terminal', value: name, app: 'terminal' });

beforeEach(async () => {
  await world.reset();
  for (const line of readFileSync('test/fixtures/format-1.jsonl', 'utf8').trim().split('\n'))
    await world.store.redis.send(JSON.parse(line));
  world.configure({ policy: { reachable: ['terminal'] } });
  world.now = unix('2026-12-22T12:00:00Z');
});

it('has the balances that it had, and takes corrections', async () => {
  const debts = async () =>
    (await world.must(as('alice'), 'bal', { grp: 'home', asof: '2025-01-15' })).pairs.map((debt) =>
      Object.values(debt).join(' '),
    );
  expect(await debts()).toEqual([
    'home:alice home:bob jpy 333.333333',
    'home:bob home:alice usd 9641',
    'home:carol home:alice usd 44.306715',
  ]);
  await world.must(as('bob'), 'repudiate', { iou: 2 });
  expect(await debts()).toContain('home:bob home:alice usd 41');
});

it('delivers what was waiting, and then the digests and notices that it had no agenda for', async () => {
  const told = async () =>
    (await post.messages('terminal')).map(({ to, text }) => `${to}: ${text.split(/[:,]/)[0]}`).sort();
  post.start({ channels: [post.channel({ name: 'terminal' })] });
  expect(await told()).toEqual(['bob: Alice recorded #11', 'carol: Alice recorded #12']);
  world.now = unix('2026-12-27T18:00:00+01:00');
  expect(await told()).toEqual(['bob: Your weekly digest']);
  world.now = unix('2026-12-31T09:00:00+01:00');
  expect(await told()).toEqual(['alice: #2 (rent) fell due today', 'bob: #2 (rent) fell due today']);
});

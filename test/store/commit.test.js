import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Dispatcher } from '../../src/commands/dispatcher.ts';
import { commands } from '../../src/gateway/say.ts';
import { check } from '../../src/store/check.ts';
import { Store } from '../../src/store/store.ts';
import { Transaction } from '../../src/store/transaction.ts';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const send = (...command) => world.store.redis.send(command);
const many = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const sheetKey = async () => (await send('KEYS', '*sheet*'))[0];

async function commandCount(work) {
  // With no revision, nothing that was read before is used again.
  await send('DEL', '{yootles}:revision');
  await send('CONFIG', 'RESETSTAT');
  await work();
  return Number(/total_commands_processed:(\d+)/.exec(await send('INFO', 'stats'))[1]);
}

beforeEach(async () => {
  await world.register('alice');
  await world.owe('alice', 'g', 1, 'a', 'b');
});

it('records racing retries once, and gives each the first result', async () => {
  const results = await many(20, () => world.owe('alice', 'g', 7, 'a', 'new', { idem: 'k' }));
  expect(results).toEqual(Array(20).fill(results[0]));
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -8, b: 1, new: 7 });
  expect(await world.status('alice', 'owe', { grp: 'g', amt: 8, from: 'a', to: 'new', why: 'test', idem: 'k' })).toBe(
    402,
  );
  expect(await send('TTL', (await send('KEYS', '*:idem:*'))[0])).toBeGreaterThan(30 * DAY - 60);
});

it('scopes an idempotency key to its invoker', async () => {
  await world.register('bob');
  for (const who of ['alice', 'bob']) await world.owe(who, 'g', 7, 'a', 'b', { idem: 'k' });
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -15, b: 15 });
});

it('lets one of several racing edits win', async () => {
  const statuses = await many(10, (index) =>
    world.status('alice', 'owe', { grp: 'g', amt: 9, from: 'a', to: 'b', why: index, replaces: 1 }),
  );
  expect(statuses.sort()).toEqual([200, ...Array(9).fill(402)]);
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -9, b: 9 });
});

it('gives a racing retry of an edit the first result, not a refusal', async () => {
  const results = await many(10, () => world.owe('alice', 'g', 9, 'a', 'b', { replaces: 1, idem: 'k' }));
  expect(new Set(results.map(({ iou }) => iou)).size).toBe(1);
});

it('commits racing additions with no retry', async () => {
  const commits = vi.spyOn(Transaction.prototype, 'commit');
  onTestFinished(() => commits.mockRestore());
  // One of them makes an account, and so changes the directory under the others.
  await many(65, (index) =>
    index === 0 ? world.owe('alice', 'g', 0, 'a', 'c') : world.owe('alice', 'g', 1, 'a', 'b'),
  );
  expect(commits).toHaveBeenCalledTimes(65);
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -65, b: 65 });
});

it('makes one user, group and account for a first message that comes twenty times at once', async () => {
  await many(20, () => world.say('zoe', 'join'));
  expect((await world.must('zoe', 'grp', { grp: 'flat' })).accounts).toEqual(['flat:zoe']);
});

it('keeps totals exact far past 64 bits', async () => {
  await many(30, () => world.owe('alice', 'big', '999999999999999.999999', 'a', 'b'));
  const { pairs } = await world.must('alice', 'bal', { grp: 'big' });
  expect(String(pairs[0].amt)).toBe('29999999999999999.99997');
});

it("asks as much of Redis for today's balance and a page of history after 300 IOUs as after one", async () => {
  const read = async () => {
    await world.must('alice', 'bal', { grp: 'g' });
    await world.must('alice', 'tran', { grp: 'g', limit: 1 });
  };
  const before = await commandCount(read);
  await many(300, () => world.owe('alice', 'g', 1, 'a', 'b'));
  expect(await commandCount(read)).toBe(before);
});

it.each([
  [
    'a key of the wrong type',
    () => send('RENAME', '{yootles}:outbox', 'kept').then(() => send('SET', '{yootles}:outbox', 'x')),
  ],
  ['a full Redis', () => send('CONFIG', 'SET', 'maxmemory', '1')],
  ['a newer format', () => send('SET', '{yootles}:format', '2')],
])('writes nothing at all when it meets %s', async (_, spoil) => {
  world.configure({ onBug: () => {} });
  const before = await world.journalLength();
  await spoil();
  const status = await world.status('alice', 'owe', { grp: 'g', amt: 5, from: 'a', to: 'b', why: 'x' });
  await send('CONFIG', 'SET', 'maxmemory', '0');
  expect(status).toBeGreaterThanOrEqual(500);
  expect(await world.journalLength()).toBe(before);
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -1, b: 1 });
});

it('never writes over an entry, even if its counter is lost', async () => {
  const store = new Store(world.store.address, world.store.clock, undefined, () => 0);
  onTestFinished(() => store.close());
  world.configure({ store });
  await send('HSET', '{yootles}:counters', 'entry', '0');
  expect((await check(world.store.redis)).differences).toEqual(['{yootles}:counters: entry should be at least 1']);
  expect(await world.status('alice', 'owe', { grp: 'g', amt: 5, from: 'a', to: 'b', why: 'x' })).toBe(503);
  expect((await world.must('alice', 'tran', { iou: 1 })).rtran[0].amt).toBe('1');
});

it('refuses to open a ledger in a later format', async () => {
  await send('SET', '{yootles}:format', '2');
  const later = new Store(world.store.address, () => 0);
  await expect(later.open()).rejects.toThrow(/format 2.*Upgrade/);
  later.close();
});

it('keeps every key under one hash tag', async () => {
  await world.say('alice', 'bob owes me 1.234');
  expect((await send('KEYS', '*')).filter((key) => !key.startsWith('{yootles}:'))).toEqual([]);
});

it('finds a total, an index or a key that the journal does not account for', async () => {
  const [field] = await send('HKEYS', await sheetKey());
  const [timeline] = await send('KEYS', '*timeline:group*');
  await send('HINCRBY', await sheetKey(), field, '1');
  await send('RENAME', timeline, '{yootles}:view:stray');
  const { differences } = await check(world.store.redis);
  expect(differences.map((each) => each.split(': ')[0]).sort()).toEqual(
    [await sheetKey(), '{yootles}:view:stray', timeline].sort(),
  );
  await world.reset();
});

it("obeys another process's change to the directory at once, and one that comes during a write", async () => {
  await world.register('bob');
  const other = new Store(world.store.address, world.store.clock);
  onTestFinished(() => other.close());
  const elsewhere = new Dispatcher({ store: other, policy: world.policy, commands });
  const setControl = (ctrl) =>
    elsewhere.call({ type: 'test', value: 'bob' }, 'acct', { acct: '[bob]', user: 'alice', ctrl });
  const charge = () => world.status('alice', 'owe', { amt: 1, from: '[bob]', to: '[alice]', why: 'x' });
  const statuses = [await charge()];
  for (const ctrl of ['0', '1']) statuses.push(await setControl(ctrl).then(charge));

  const { commit } = Transaction.prototype;
  vi.spyOn(Transaction.prototype, 'commit').mockImplementationOnce(async function () {
    await setControl('0');
    return commit.call(this);
  });
  onTestFinished(() => vi.restoreAllMocks());
  expect([...statuses, await charge()]).toEqual([200, 403, 200, 403]);
});

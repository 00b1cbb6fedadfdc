import { beforeEach, describe, expect, it } from 'vitest';
import { useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const PEOPLE = ['alice', 'bob', 'carol', 'eve'];
const must = (who, cmd, args) => world.must(who, cmd, args);
const owe = async (who, ...args) => (await world.owe(who, 'g', ...args)).iou;
const written = (rows) => rows.map(({ from, to, amt }) => `${from.split(':')[1]}>${to.split(':')[1]} ${amt}`).sort();
const pairs = async () => written((await must('alice', 'bal', { grp: 'g' })).pairs);

beforeEach(async () => {
  await world.register(...PEOPLE);
  await must('alice', 'grp', { grp: 'g', access: 'open' });
  for (const user of PEOPLE) {
    await must('alice', 'acct', { acct: `g:${user}`, sharing: 1 });
    await must('alice', 'acct', { acct: `g:${user}`, user, mine: 1, root: 1 });
  }
});

describe.each([
  ['repudiate', 'accept'],
  ['repudiate', 'undo'],
  ['void', 'undo'],
])('a route dropped by %s and revived by %s', (drop, revival) => {
  const trustEve = (amt) => must('bob', 'cred', { from: 'g:bob', to: 'g:eve', amt });
  const revive = () => world.status('eve', revival, revival === 'accept' ? { iou } : {});
  let iou;

  beforeEach(async () => {
    await trustEve(100);
    await must('carol', 'cred', { from: 'g:carol', to: 'g:bob', amt: 100 });
    [iou] = (await must('eve', 'route', { from: 'g:eve', to: 'g:carol', amt: 100, apply: 1 })).ious;
    await must('eve', drop, { iou });
  });

  it('stands again while the limits allow it', async () => {
    expect([await revive(), await pairs()]).toEqual([200, ['bob>carol 100', 'eve>bob 100']]);
  });

  it('is refused once a limit has been lowered', async () => {
    await trustEve(99);
    expect([await revive(), await pairs()]).toEqual([402, []]);
  });

  it('is refused once the credit has been spent', async () => {
    await owe('bob', 1, 'eve', 'bob');
    expect([await revive(), await pairs()]).toEqual([402, ['eve>bob 1']]);
  });

  it('is refused once someone on the way has blocked its author and withdrawn their credit', async () => {
    await trustEve(0);
    await must('bob', 'acct', { acct: 'g:bob', user: 'eve', ctrl: 0 });
    expect([await revive(), await pairs()]).toEqual([402, []]);
  });
});

it.each(['accept', 'undo'])('does not let %s bring an IOU back past a block', async (revival) => {
  const iou = await owe('eve', 500, 'alice', 'eve');
  await must('eve', 'repudiate', { iou });
  await must('alice', 'acct', { acct: 'g:alice', user: 'eve', ctrl: 0 });
  expect([await world.status('eve', revival, revival === 'accept' ? { iou } : {}), await pairs()]).toEqual([403, []]);
});

describe('a pair that bears interest', () => {
  it("keeps it when the debtor would move an IOU's date", async () => {
    await must('alice', 'intr', { acct1: 'g:alice', acct2: 'g:bob', rate: 0.1, when: '2020-01-01' });
    const replaces = await owe('alice', 1000, 'bob', 'alice', { when: '2020-01-01' });
    const before = await pairs();
    const edit = { grp: 'g', amt: 1000, from: 'bob', to: 'alice', why: 'test', when: world.now, replaces };
    expect([await world.status('bob', 'owe', edit), await pairs()]).toEqual([403, before]);
  });

  it.each([
    ['the debts form a chain', []],
    ['others owe as well', [[30, 'eve', 'bob']]],
  ])('is given no payment by settle when %s', async (_, others) => {
    await must('alice', 'intr', { acct1: 'g:alice', acct2: 'g:carol', rate: 0.1 });
    for (const debt of [[100, 'alice', 'bob'], [100, 'bob', 'carol'], ...others]) await owe('alice', ...debt);
    const nets = await world.nets('alice', { grp: 'g' });
    const { payments } = await must('bob', 'settle', { grp: 'g', apply: 1 });
    expect(written(payments).filter((payment) => /alice>carol|carol>alice/.test(payment))).toEqual([]);
    world.now += YEAR;
    expect([await pairs(), await world.nets('alice', { grp: 'g' })]).toEqual([written(payments), nets]);
  });
});

import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, NOON, useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const PEOPLE = ['alice', 'bob', 'carol', 'eve'];
const must = (who, cmd, args) => world.must(who, cmd, args);
const owe = async (who, ...args) => (await world.owe(who, 'g', ...args)).iou;
const merge = async (who, old, heir) => (await must(who, 'merge', { old, new: heir })).ious[0];
const short = (account) => account.replace(/^g:/, '');
const pairs = async (args, who = 'alice') =>
  (await must(who, 'bal', { grp: 'g', ...args })).pairs
    .map(({ from, to, amt }) => `${short(from)}>${short(to)} ${Number(Number(amt).toFixed(2))}`)
    .sort();
const limit = async (who, from, to) => Number((await must(who, 'cred', { from, to })).amt);
const interest = async (who, acct1, acct2, rate, more) =>
  (await must(who, 'intr', { grp: 'g', acct1, acct2, rate, ...more })).iou;

beforeEach(async () => {
  await world.register(...PEOPLE);
  await must('alice', 'grp', { grp: 'g', access: 'members' });
  for (const user of PEOPLE) {
    await must('alice', 'acct', { acct: `g:${user}`, sharing: 1 });
    await must('alice', 'acct', { acct: `g:${user}`, user, mine: 1, root: 1 });
  }
});

describe('what a merge may not give', () => {
  it("an account of someone else's making, even by way of a second merge", async () => {
    await owe('alice', 500, 'bob', 'dan');
    expect(await world.status('eve', 'merge', { old: 'g:dan', new: 'g:eve' })).toBe(403);
    expect(await world.status('eve', 'merge', { old: 'g:dan', new: 'g:tmp' })).toBe(403);
    await owe('alice', 7, 'bob', 'dan');
    expect(await pairs()).toEqual(['bob>dan 507']);
  });

  it('a way to write to a private heir, by a new IOU or by an edit', async () => {
    await must('bob', 'grp', { grp: 'private', access: 'members' });
    await merge('bob', 'g:bob', 'private:bob');
    const iou = { grp: 'g', amt: 1000, from: 'bob', to: 'eve', why: 'test' };
    const replaces = await owe('eve', 0, 'eve', 'eve');
    expect(await world.status('eve', 'owe', iou)).toBe(403);
    expect(await world.status('eve', 'owe', { ...iou, replaces })).toBe(403);
    expect(await pairs({ grp: 'private' }, 'bob')).toEqual([]);
  });

  it("credit or a block in the name of someone else's account", async () => {
    await owe('eve', 0, 'dummy', 'eve');
    await must('eve', 'cred', { from: 'g:dummy', to: 'g:eve', amt: 1000 });
    await must('eve', 'acct', { acct: 'g:dummy', user: 'bob', ctrl: 0 });
    await merge('eve', 'g:dummy', 'g:alice');
    expect(await limit('alice', 'g:alice', 'g:eve')).toBe(0);
    await owe('bob', 1, 'alice', 'bob');
    expect(await pairs()).toEqual(['alice>bob 1']);
  });
});

describe('a merge that is repudiated', () => {
  it('leaves the heir with its owner, who may be owed there by then', async () => {
    await owe('bob', 1, 'bob', 'eve');
    const iou = await merge('bob', 'g:bob', 'g:rob');
    await owe('alice', 500, 'alice', 'rob');
    await must('eve', 'repudiate', { iou });
    expect(Number((await must('bob', 'acct', { acct: 'g:rob', user: 'bob' })).mine)).toBe(1);
    expect(await world.status('eve', 'acct', { acct: 'g:rob', mine: 1, root: 1 })).toBe(403);
    expect(await pairs()).toEqual(['alice>rob 500', 'bob>eve 1']);
  });

  it("gives a main account back, and still leaves the heir its owner's", async () => {
    await must('eve', 'owe', { amt: 1, from: '[eve]', to: '[bob]', why: 'test' });
    const { main } = await must('bob', 'acct');
    await must('eve', 'repudiate', { iou: await merge('bob', '[bob]', 'g:rob') });
    expect((await must('bob', 'acct')).main).toEqual(main);
    expect(Number((await must('bob', 'acct', { acct: 'g:rob', user: 'bob' })).mine)).toBe(1);
  });

  it.each([
    ['gives back the credit that stands', undefined, 100],
    ['brings back no credit withdrawn from the heir', 'g:rob', 0],
    ["brings back no credit withdrawn in the old account's name", 'g:bob', 0],
  ])('%s', async (_, withdrawnFrom, left) => {
    await owe('bob', 1, 'bob', 'eve');
    await must('carol', 'cred', { from: 'g:carol', to: 'g:bob', amt: 100 });
    const iou = await merge('bob', 'g:bob', 'g:rob');
    if (withdrawnFrom) await must('carol', 'cred', { from: 'g:carol', to: withdrawnFrom, amt: 0 });
    await must('eve', 'repudiate', { iou });
    expect([await limit('carol', 'g:carol', 'g:bob'), await limit('carol', 'g:carol', 'g:rob')]).toEqual([left, 0]);
  });
});

describe('a correction after a merge', () => {
  it('lets undo step back past the merge', async () => {
    await owe('alice', 10, 'carol', 'alice');
    await owe('alice', 20, 'bob', 'alice');
    await merge('bob', 'g:bob', 'g:rob');
    await must('alice', 'undo');
    expect(await pairs()).toEqual(['carol>alice 10']);
    await must('alice', 'undo');
    expect(await pairs()).toEqual([]);
  });

  it('leaves nothing of a void IOU at any date', async () => {
    const iou = await owe('alice', 100, 'bob', 'alice');
    world.now += DAY;
    await merge('bob', 'g:bob', 'g:rob');
    world.now += 10 * DAY;
    await must('alice', 'void', { iou });
    for (const days of [0, 1, 5, 11, 400]) expect(await pairs({ asof: NOON + days * DAY })).toEqual([]);
  });

  it("leaves no interest on a void IOU, though the heir's rate has changed", async () => {
    await interest('alice', 'alice', 'bob', 0.1);
    const iou = await owe('alice', 1000, 'bob', 'alice');
    await merge('bob', 'g:bob', 'g:rob');
    await interest('alice', 'alice', 'rob', 0);
    world.now += YEAR;
    expect(await pairs()).toEqual(['rob>alice 1000']);
    await must('alice', 'void', { iou });
    expect(await pairs()).toEqual([]);
  });

  it('changes, and then voids, the repeats on both sides of the merge', async () => {
    const monthly = { rpt: 1, rptunit: 'month', when: '2025-01-01' };
    const replaces = await owe('alice', 100, 'bob', 'alice', monthly);
    await merge('bob', 'g:bob', 'g:rob');
    world.now += 90 * DAY;
    expect(await pairs()).toEqual(['rob>alice 900']);
    const iou = await owe('alice', 50, 'bob', 'alice', { ...monthly, replaces });
    expect([await pairs({ asof: '2025-04-15' }), await pairs({ asof: '2025-08-15' }), await pairs()]).toEqual([
      ['bob>alice 200'],
      ['rob>alice 400'],
      ['rob>alice 450'],
    ]);
    await must('alice', 'void', { iou });
    for (const asof of ['2025-04-15', '2025-08-15', '2026-08-15']) expect(await pairs({ asof })).toEqual([]);
  });

  it("passes a rate's repudiation on to the heir, and its acceptance too", async () => {
    const iou = await interest('alice', 'alice', 'bob', 0.1);
    await owe('alice', 1000, 'bob', 'alice');
    await merge('bob', 'g:bob', 'g:rob');
    await must('bob', 'repudiate', { iou });
    world.now += YEAR;
    expect(await pairs()).toEqual(['rob>alice 1000']);
    await must('bob', 'accept', { iou });
    expect(await pairs()).toEqual(['rob>alice 1105.17']);
  });

  it("sets the heir's rate when the old account is named", async () => {
    await owe('alice', 1000, 'bob', 'alice');
    await merge('bob', 'g:bob', 'g:rob');
    await interest('alice', 'alice', 'bob', 0.1);
    world.now += YEAR;
    expect(await pairs()).toEqual(['rob>alice 1105.17']);
  });

  it("keeps a repudiation through an edit in the heir's name", async () => {
    const replaces = await owe('alice', 100, 'bob', 'alice');
    await must('bob', 'repudiate', { iou: replaces });
    await merge('bob', 'g:bob', 'g:rob');
    const iou = await owe('alice', 120, 'rob', 'alice', { replaces });
    expect(await pairs()).toEqual([]);
    await must('bob', 'accept', { iou });
    expect(await pairs()).toEqual(['rob>alice 120']);
  });

  it("keeps the heir's own repudiation through an edit of an IOU that both were in", async () => {
    const replaces = await owe('alice', 100, 'bob+dan', 'alice');
    await must('bob', 'repudiate', { iou: replaces });
    await merge('alice', 'g:dan', 'g:bob');
    expect(await pairs()).toEqual(['bob>alice 50']);
    await owe('alice', 120, 'bob+dan', 'alice', { replaces });
    expect(await pairs()).toEqual(['bob>alice 60']);
  });
});

it('strands nothing on the old account when a merge races a write', async () => {
  const after = async (ticks, act) => {
    for (let tick = 0; tick < ticks; tick++) await world.store.redis.send(['PING']);
    return act();
  };
  const expected = [];
  for (let index = 0; index < 40; index++) {
    await owe('alice', 5, `old${index}`, 'alice');
    await Promise.all([
      after(index - 20, () => merge('alice', `g:old${index}`, `g:new${index}`)),
      after(20 - index, () => owe('bob', 7, `old${index}`, 'bob')),
    ]);
    expected.push(`new${index}>alice 5`, `new${index}>bob 7`);
  }
  expect(await pairs()).toEqual(expected.sort());
});

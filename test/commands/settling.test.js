import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, NOON, useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const owe = (...args) => world.owe('alice', 'g', ...args);
const must = (cmd, args) => world.must('alice', cmd, { grp: 'g', ...args });
const nets = (args) => world.nets('alice', { grp: 'g', ...args });
const written = (rows) => rows.map(({ from, to, amt }) => `${from.split(':')[1]}>${to.split(':')[1]} ${amt}`).sort();
const pairs = async (args) => written((await must('bal', args)).pairs);

beforeEach(() => world.register('alice'));

describe('settle', () => {
  const trip = async () => {
    for (const [amt, from, to] of [
      [4, 'a', 'hub'],
      [3, 'b', 'hub'],
      [3, 'c', 'hub'],
      [6, 'hub', 'x'],
      [4, 'hub', 'y'],
    ])
      await owe(amt, from, to);
  };

  it('turns the debts into the plan, changes no net, and is undone whole', async () => {
    await trip();
    const [before, debts] = [await nets(), await pairs()];
    const { payments, ious } = await must('settle', { apply: 1 });
    expect([written(payments), await pairs(), await nets()]).toEqual([
      ['a>y 4', 'b>x 3', 'c>x 3'],
      ['a>y 4', 'b>x 3', 'c>x 3'],
      before,
    ]);
    expect((await must('settle', { apply: 1 })).ious).toEqual([]);
    expect(
      await world.status('alice', 'owe', { grp: 'g', amt: 1, from: 'a', to: 'y', why: 'x', replaces: ious[0] }),
    ).toBe(402);
    await world.must('alice', 'void', { iou: ious[2] });
    expect(await pairs()).toEqual(debts);
  });

  it('applies once when two apply at the same moment', async () => {
    await trip();
    await Promise.all([must('settle', { apply: 1 }), must('settle', { apply: 1 }), must('settle', { apply: 1 })]);
    expect(await pairs()).toEqual(['a>y 4', 'b>x 3', 'c>x 3']);
  });

  it('leaves the other payments as they were after each one, and everyone settled after all', async () => {
    const name = fc.constantFrom(...'abcdefghi');
    const expense = fc.tuple(fc.integer({ min: 1, max: 20_000 }), fc.uniqueArray(name, { minLength: 1 }), name);
    await fc.assert(
      fc.asyncProperty(fc.array(expense, { minLength: 3, maxLength: 10 }), fc.nat(), async (expenses, pick) => {
        await world.reset();
        await world.register('alice');
        for (const [cents, sharers, payer] of expenses) await owe(`${cents}/100`, sharers.join('+'), payer);
        let { payments } = await must('settle');
        while (payments.length > 0) {
          const paid = payments[pick % payments.length];
          await owe(paid.amt, paid.to, paid.from);
          payments = payments.filter((each) => each !== paid);
          expect((await must('settle')).payments).toEqual(payments);
        }
        expect(await pairs()).toEqual([]);
        expect(Object.values(await nets()).filter((amount) => Math.abs(amount) >= 0.01)).toEqual([]);
      }),
      { numRuns: 25 },
    );
  });

  it('makes a new plan after any other write', async () => {
    await trip();
    await must('settle');
    await owe(4, 'y', 'c');
    expect(written((await must('settle')).payments)).toHaveLength(3);
    expect(written((await must('settle')).payments)).not.toContain('a>y 4');
  });

  it('leaves out a pair that bears interest', async () => {
    await owe(5, 'a', 'b');
    await owe(5, 'b', 'c');
    await must('intr', { acct1: 'a', acct2: 'b', rate: 0.1 });
    expect(written((await must('settle')).payments)).toEqual(['b>c 5']);
  });

  it('shows no ring of debts in any view of a group whose nets are settled', async () => {
    for (const [from, to] of ['ab', 'bc', 'ca']) await owe(10, from, to);
    expect([await pairs(), await pairs({ acct1: 'a' }), await nets({ acct1: 'a', acct2: 'b' })]).toEqual([[], [], {}]);
  });
});

describe('route', () => {
  const trust = async (from, to, amt) => {
    await owe(0, from, to);
    await must('cred', { from, to, amt });
  };
  const route = (amt, more) => world.call('alice', 'route', { grp: 'g', from: 'a', to: 'd', amt, apply: 1, ...more });
  const web = async () => {
    for (const line of [
      ['b', 'a', 10],
      ['d', 'b', 6],
      ['c', 'a', 5],
      ['d', 'c', 20],
    ])
      await trust(...line);
  };

  it('splits over paths, up to the limits less what is owed already', async () => {
    await web();
    await owe(1, 'a', 'c');
    expect(await route(99, { apply: 0 })).toMatchObject({ status: 200, max: 10, hops: [] });
    expect((await route(11)).status).toBe(402);
    expect(written((await route(10)).hops)).toEqual(['a>b 6', 'a>c 4', 'b>d 6', 'c>d 4']);
    expect(await nets()).toEqual({ a: -11, c: 1, d: 10 });
    await world.must('alice', 'undo');
    expect(await nets()).toEqual({ a: -1, c: 1 });
  });

  it('never spends the same credit twice in a race', async () => {
    await web();
    const results = await Promise.all(Array.from({ length: 8 }, () => route(4)));
    expect(results.map(({ status }) => status).sort()).toEqual([200, 200, ...Array(6).fill(402)]);
    expect(await nets()).toEqual({ a: -8, d: 8 });
  });

  it('keeps off a path on which someone would owe at a higher rate', async () => {
    await web();
    await must('intr', { acct1: 'b', acct2: 'd', rate: 0.1 });
    expect((await route(1, { apply: 0 })).max).toBe(5);
  });

  it('needs rights on the first account alone, hides the far hops, and falls whole', async () => {
    await world.register('bob', 'carol', 'dan');
    for (const [creditor, debtor] of [
      ['bob', 'alice'],
      ['carol', 'bob'],
      ['dan', 'carol'],
    ])
      await world.must(creditor, 'cred', { from: `[${creditor}]`, to: `[${debtor}]`, amt: 50 });
    const { hops, ious } = await world.must('alice', 'route', { from: '[alice]', to: '[dan]', amt: 30, apply: 1 });
    expect([written(hops), ious]).toEqual([['alice>bob 30'], [1]]);
    expect(await world.status('alice', 'tran', { iou: 2 })).toBe(404);
    expect(await world.nets('dan')).toEqual({ carol: -30, dan: 30 });
    await world.must('dan', 'repudiate', { iou: 3 });
    for (const who of ['alice', 'bob', 'carol', 'dan']) expect(await world.nets(who)).toEqual({});
    await world.must('dan', 'accept', { iou: 3 });
    expect(await world.nets('alice')).toEqual({ alice: -30, bob: 30 });
  });
});

describe('merge', () => {
  const merge = () => must('merge', { old: 'old', new: 'new' });

  it('moves repeats, later IOUs, rates and limits, so that the heir stands as the old account would have', async () => {
    await owe(100, 'ann+bea', 'old', { when: '2025-01-31', rpt: 1, rptunit: 'month', til: '2026-02-15' });
    await owe(7, 'old', 'cy', { when: NOON + 30 * DAY, cur: 'eur' });
    await must('intr', { acct1: 'old', acct2: 'ann', rate: 0.2, when: '2025-01-01' });
    await must('cred', { from: 'old', to: 'cy', amt: 40 });
    const dates = [NOON, NOON + 40 * DAY, NOON + 2 * YEAR];
    const before = await Promise.all(dates.map((asof) => pairs({ asof })));
    await merge();
    expect(await Promise.all(dates.map((asof) => pairs({ asof })))).toEqual(
      before.map((rows) => rows.map((row) => row.replace('old', 'new')).sort()),
    );
    expect((await must('cred', { from: 'new', to: 'cy' })).amt).toBe(40);
    await world.must('alice', 'undo');
    expect(await Promise.all(dates.map((asof) => pairs({ asof })))).toEqual(before);
    expect([
      (await must('cred', { from: 'old', to: 'cy' })).amt,
      (await must('cred', { from: 'new', to: 'cy' })).amt,
    ]).toEqual([40, 0]);
  });

  it('passes later corrections and IOUs on to the heir, through a second merge too', async () => {
    await owe(8, 'ann', 'old');
    await owe(10, 'ann', 'old', { when: '2025-06-01', rpt: 1, rptunit: 'month' });
    await merge();
    await must('merge', { old: 'new', new: 'newer' });
    await owe(5, 'ann', 'old', { replaces: 1 });
    await owe(1, 'ann', 'old');
    expect(await pairs({ asof: '2025-08-15' })).toEqual(['ann>newer 36']);
    await world.must('alice', 'void', { iou: 2 });
    expect(await pairs({ asof: '2025-08-15' })).toEqual(['ann>newer 6']);
    await world.must('alice', 'undo');
    expect(await pairs({ asof: '2025-08-15' })).toEqual(['ann>newer 36']);
  });

  it('passes on its owner, who can then repudiate what was recorded before', async () => {
    await world.register('bob');
    await owe(8, 'old', 'ann');
    await world.must('bob', 'acct', { acct: 'g:old', main: 1 });
    expect(await world.status('alice', 'merge', { old: 'g:old', new: 'g:new' })).toBe(403);
    await world.must('bob', 'merge', { old: 'g:old', new: 'g:new' });
    expect((await world.must('bob', 'acct')).main).toBe('g:new');
    await world.must('bob', 'repudiate', { iou: 1 });
    expect(await pairs()).toEqual([]);
  });

  it('refuses to move a debt to a pair with another rate', async () => {
    for (const to of ['old', 'new']) await owe(8, 'ann', to);
    await must('intr', { acct1: 'old', acct2: 'ann', rate: 0.2 });
    expect(await world.call('alice', 'merge', { old: 'g:old', new: 'g:new' })).toMatchObject({
      status: 402,
      message: expect.stringContaining('interest'),
    });
  });
});

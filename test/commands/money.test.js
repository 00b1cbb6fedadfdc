import { beforeEach, describe, expect, it } from 'vitest';
import { byName, DAY, NOON, unix, useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const owe = (...args) => world.owe('alice', 'flat', ...args);
const nets = (args) => world.nets('alice', { grp: 'flat', ...args });
const tran = (args) => world.must('alice', 'tran', { grp: 'flat', ...args });
const RENT = { when: '2025-01-31', rpt: 1, rptunit: 'month' };

beforeEach(() => world.join('alice', 'bob', 'carol'));

describe('owe', () => {
  it('reverses a negative amount, and keeps currencies apart', async () => {
    await owe('-2*3', 'alice', 'bob');
    await owe(4, 'ALICE', 'Bob', { cur: 'YTL' });
    expect(await nets({ cur: 'usd' })).toEqual({ alice: 6, bob: -6 });
    expect(await nets({ cur: 'ytl' })).toEqual({ alice: -4, bob: 4 });
  });

  it('only makes accounts for an amount of 0, and lets an account owe itself', async () => {
    expect(await owe(0, 'x+x', 'y')).toMatchObject({ spawn: ['flat:x', 'flat:y'], deltas: [] });
    expect((await owe(5, 'x', 'x')).deltas).toEqual([]);
    expect(await nets()).toEqual({});
  });

  it('does not let rounding pile up', async () => {
    for (const amount of [5, 10]) await owe(amount, 'alice+bob+carol', 'alice');
    expect(await nets()).toEqual({ alice: 10, bob: -5, carol: -5 });
  });

  it("takes the group's currency and zone, and keeps them when the group's change", async () => {
    await world.must('alice', 'grp', { grp: 'flat', cur: 'jpy', tz: 'Asia/Tokyo' });
    await owe(100, 'alice', 'bob', { when: '2025-05-01', rpt: 1, rptunit: 'month' });
    await world.must('alice', 'grp', { grp: 'flat', cur: 'eur', tz: 'America/Los_Angeles' });
    const { atran } = await tran({ atomize: 1 });
    expect(atran.map(({ when, cur }) => [when, cur])).toEqual([
      [unix('2025-06-01T00:00+09:00'), 'jpy'],
      [unix('2025-05-01T00:00+09:00'), 'jpy'],
    ]);
  });

  it.each([
    [{ amt: 'abc' }, 400, /not a number/],
    [{ amt: '1/0' }, 400, /divides by zero/],
    [{ amt: '1000000000000000' }, 413, /must be under/],
    [{ from: '0a' }, 400, /weight/],
    [{ from: 'alice-bob' }, 400, /not a valid account name/],
    [{ from: 'a b' }, 400, /not a valid account name/],
    [{ from: 'x'.repeat(41) }, 413, /40 characters/],
    [{ from: '[nobody]' }, 404, /no user/],
    [{ from: '[email:no address]' }, 400, /not an e-mail address/],
    [{ from: Array(51).fill('a').join('+'), to: Array(50).fill('b').join('+') }, 413, /2500/],
    [{ rpt: 0, rptunit: 'day' }, 400, /more than zero/],
    [{ rpt: 1.5, rptunit: 'week' }, 400, /whole days/],
    [{ rpt: 1 }, 400, /both rpt and rptunit/],
    [{ rpt: 1, rptunit: 'eon' }, 400, /rptunit must be one of/],
    [{ rpt: 1, rptunit: 'day', til: '2000-01-01' }, 400, /end before they start/],
    [{ when: '2024-02-30' }, 400, /not a real date/],
    [{ cur: 'zorkmid' }, 404, /no currency zorkmid/],
    [{ why: 'x'.repeat(2001) }, 413, /why may be 2000/],
    [{ rtp: 1 }, 400, /no parameter "rtp". Did you mean rpt\?/],
    [{ replaces: 99 }, 404, /no IOU #99/],
    [{ replaces: '' }, 400, /whole number/],
    [{ effective: '2025-01-01' }, 400, /goes with replaces/],
  ])('refuses %j, names the cause and changes nothing', async (fault, status, cause) => {
    const before = await world.journalLength();
    const result = await world.call('alice', 'owe', { grp: 'fresh', amt: 5, from: 'a', to: 'b', why: 'x', ...fault });
    expect(result).toEqual({ status, message: expect.stringMatching(cause) });
    expect(await world.journalLength()).toBe(before);
  });
});

describe('corrections', () => {
  const states = async () => (await tran({ all: 1 })).rtran.map(({ iou, state }) => `${iou} ${state}`).join(', ');

  it('keeps every version, and undoes step by step', async () => {
    await owe(10, 'bob', 'alice');
    await owe(15, 'bob', 'alice', { replaces: 1 });
    await world.must('alice', 'void', { iou: 2 });
    expect([await states(), await nets(), (await tran()).count]).toEqual(['2 void, 1 replaced', {}, 0]);
    expect(await world.status('alice', 'void', { iou: 2 })).toBe(402);
    for (const expected of [{ alice: 15, bob: -15 }, { alice: 10, bob: -10 }, {}]) {
      await world.must('alice', 'undo');
      expect(await nets()).toEqual(expected);
    }
    expect(await world.status('alice', 'undo')).toBe(402);
  });

  it('drops only the share of whoever repudiates, through edits, until they accept', async () => {
    await owe(60, 'alice+bob+carol', 'alice');
    await world.must('bob', 'repudiate', { iou: 1, why: 'was away' });
    expect(await world.status('bob', 'repudiate', { iou: 1 })).toBe(402);
    await owe(90, 'alice+bob+carol', 'alice', { replaces: 1 });
    expect([await nets(), await states()]).toEqual([{ alice: 30, carol: -30 }, '2 repudiated, 1 replaced']);
    expect(await world.status('carol', 'accept', { iou: 2 })).toBe(402);
    await world.must('bob', 'accept', { iou: 1 });
    expect(await nets()).toEqual({ alice: 60, bob: -30, carol: -30 });
    await world.must('bob', 'undo');
    expect(await nets()).toEqual({ alice: 30, carol: -30 });
  });

  it('lets someone else change an IOU only at their own cost, and gains them no right to void it', async () => {
    await owe(10, 'bob', 'alice');
    const edit = (amt, replaces) =>
      world.status('bob', 'owe', { grp: 'flat', amt, from: 'bob', to: 'alice', why: 'x', replaces });
    world.now += 60;
    expect([await edit(5, 1), await world.status('bob', 'void', { iou: 1 }), await edit(15, 1)]).toEqual([
      403, 403, 200,
    ]);
    expect(await world.status('bob', 'void', { iou: 2 })).toBe(403);
    expect(
      await world.status('bob', 'owe', {
        grp: 'flat',
        amt: 15,
        from: 'bob',
        to: 'alice',
        why: 'x',
        replaces: 2,
        when: '2099-01-01',
      }),
    ).toBe(403);
    expect(await world.status('alice', 'undo')).toBe(402);
    expect(await nets()).toEqual({ alice: 15, bob: -15 });
  });

  it('edits the repeats from a date on, and never counts one twice', async () => {
    await owe(800, 'bob', 'alice', RENT);
    await owe(900, 'bob', 'alice', { ...RENT, replaces: 1, effective: '2025-04-01' });
    expect((await nets()).alice).toBe(3 * 800 + 2 * 900);
    await owe(850, 'bob', 'alice', { ...RENT, replaces: 1 });
    await owe(950, 'bob', 'alice', { ...RENT, replaces: 2 });
    expect((await nets()).alice).toBe(3 * 850 + 2 * 950);
    expect(
      await world.status('alice', 'owe', {
        grp: 'flat',
        amt: 1,
        from: 'bob',
        to: 'alice',
        why: 'x',
        when: '2025-01-01',
        replaces: 4,
      }),
    ).toBe(402);
  });

  it('repudiates the repeats from a date on', async () => {
    await owe(800, 'bob', 'alice', RENT);
    await world.must('bob', 'repudiate', { iou: 1, effective: '2025-03-31' });
    expect((await nets({ asof: '2030-01-01' })).alice).toBe(1600);
  });
});

describe('interest', () => {
  const intr = (rate, when) => world.must('alice', 'intr', { acct1: 'flat:alice', acct2: 'flat:bob', rate, when });

  it('compounds continuously in every currency, and changes retroactively', async () => {
    const start = NOON - 2 * YEAR;
    for (const cur of ['usd', 'eur']) await owe(1000, 'bob', 'alice', { when: start, cur });
    await intr(-0.02, start + YEAR);
    const { rates } = await intr(0.05, start);
    expect(rates.map(({ when, rate }) => [when, rate])).toEqual([
      [start, 0.05],
      [start + YEAR, -0.02],
    ]);
    for (const cur of ['usd', 'eur']) expect((await nets({ cur })).alice).toBe(1030.454534);
  });

  it('is exact on an amount that no float could hold', async () => {
    await owe('100000000000000', 'bob', 'alice', { when: NOON - YEAR });
    await intr(1, NOON - YEAR);
    expect(String((await world.must('alice', 'bal', { grp: 'flat' })).pairs[0].amt)).toBe('271828182845904.523536');
  });

  it("can be repudiated by either account's owner", async () => {
    await owe(1000, 'bob', 'alice', { when: NOON - YEAR });
    const { iou } = await intr(0.5, NOON - YEAR);
    expect(await world.status('carol', 'repudiate', { iou })).toBe(403);
    await world.must('bob', 'repudiate', { iou });
    expect((await nets()).alice).toBe(1000);
  });
});

describe('tran', () => {
  it('gives a statement whose lines lead from one balance to the next', async () => {
    await owe(100, 'alice+2bob+4carol', 'alice', RENT);
    await owe(77.77, 'alice', 'bob+carol', { when: '2025-03-15' });
    await world.must('alice', 'intr', { grp: 'flat', acct1: 'alice', acct2: 'bob', rate: 0.3, when: '2025-02-10' });
    const { atran } = await tran({ atomize: 1, start: '2025-03-01', end: '2025-06-01' });
    const running = await nets({ asof: unix('2025-03-01') - 1 });
    for (const { from, to, amt } of atran) {
      running[from.slice(5)] -= amt;
      running[to.slice(5)] += amt;
    }
    for (const [name, amount] of Object.entries(await nets({ asof: '2025-06-01' })))
      expect(running[name]).toBeCloseTo(amount, 4);
    expect(atran.filter(({ why }) => why === 'interest').map(({ iou }) => iou)).toEqual([3, 3, 3, 3, 3]);
  });

  it('filters, counts and pages, newest first', async () => {
    for (let index = 0; index < 12; index++)
      await owe(1, index % 2 ? 'bob' : 'carol', 'alice', { when: NOON - (index === 3 ? DAY : 0) });
    await world.must('alice', 'void', { iou: 10 });
    const page = async (args) => {
      const { count, rtran } = await tran(args);
      return `${count}: ${rtran.map(({ iou }) => iou)}`;
    };
    expect(await page({ limit: 4 })).toBe('11: 12,11,9,8');
    expect(await page({ limit: 3, offset: 1, all: 1 })).toBe('12: 11,10,9');
    expect(await page({ acct1: 'bob' })).toBe('5: 12,8,6,2,4');
    expect(await page({ acct1: 'carol', acct2: 'alice', offset: 4 })).toBe('6: 3,1');
    expect(await page({ acct1: 'carol', acct2: 'bob' })).toBe('0: ');
    expect(await page({ end: NOON - 1 })).toBe('1: 4');
    expect(await world.status('alice', 'tran', { limit: 10_001 })).toBe(413);
  });

  it('refuses to write out more repeats than a reply can hold', async () => {
    await owe(1, 'bob+carol', 'alice', { when: '1900-01-01', rpt: 1, rptunit: 'day' });
    expect(await world.call('alice', 'tran', { atomize: 1 })).toMatchObject({
      status: 413,
      message: expect.stringContaining('start and end'),
    });
    expect(byName((await world.must('alice', 'bal')).bal).alice).toBe(45_825);
  });
});

describe('cur', () => {
  it('knows ISO 4217, and never changes the digits of a currency', async () => {
    const digits = async (code) => (await world.must('alice', 'cur', { code })).digits;
    await world.must('alice', 'cur', { code: 'Beers', name: 'beers', digits: 0 });
    expect([await digits('usd'), await digits('JPY'), await digits('kwd'), await digits('beers')]).toEqual([
      2, 0, 3, 0,
    ]);
    expect(await world.status('alice', 'cur', { code: 'beers', digits: 2 })).toBe(402);
    expect(await world.status('bob', 'cur', { code: 'beers', name: 'mine' })).toBe(402);
    expect(await world.status('bob', 'cur', { code: 'usd', name: 'mine' })).toBe(402);
    expect((await world.must('alice', 'cur')).currencies.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['beers', 'ytl', 'eur']),
    );
  });
});

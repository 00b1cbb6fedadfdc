import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check } from '../../src/store/check.ts';
import { naiveBalances } from '../support/naive-ledger.js';
import { DAY, NOON, useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const PEOPLE = ['alice', 'bob', 'carol'];

const person = fc.constantFrom(...PEOPLE);
const side = fc.dictionary(person, fc.integer({ min: 1, max: 5 }), { minKeys: 1 });
const time = fc.integer({ min: -800, max: 200 }).map((days) => NOON + days * DAY);
const every = fc.record({ count: fc.integer({ min: 1, max: 9 }), unit: fc.constantFrom('day', 'month') });
const schedule = fc.oneof(
  fc.record({ start: time }),
  fc.tuple(time, every, fc.option(fc.nat(4e7), { nil: undefined })).map(([start, period, length]) => ({
    start,
    every: period,
    until: length === undefined ? undefined : start + length,
  })),
);
const iou = fc.record({
  amount: fc.integer({ min: -9999, max: 9999 }).map((cents) => cents / 100),
  currency: fc.constantFrom('usd', 'eur'),
  from: side,
  to: side,
  schedule,
});
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('owe'), iou }) },
  fc.record({ kind: fc.constant('edit'), iou, pick: fc.nat() }),
  fc.record({ kind: fc.constantFrom('void', 'undo'), pick: fc.nat() }),
  fc.record({ kind: fc.constant('repudiate'), pick: fc.nat(), who: fc.constantFrom('bob', 'carol') }),
  fc.record({
    kind: fc.constant('rate'),
    pair: fc.shuffledSubarray(PEOPLE, { minLength: 2, maxLength: 2 }),
    rate: fc.integer({ min: -20, max: 40 }).map((n) => n / 100),
    when: time,
  }),
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('read'), asOf: time }) },
);

function argsOf({ amount, currency, from, to, schedule: { start, every: period, until } }) {
  const written = (weights) =>
    Object.entries(weights)
      .map(([name, weight]) => weight + name)
      .join('+');
  const repeat = period && { rpt: period.count, rptunit: period.unit, ...(until !== undefined && { til: until }) };
  return {
    grp: 'flat',
    amt: amount,
    cur: currency,
    from: written(from),
    to: written(to),
    why: 'x',
    when: start,
    ...repeat,
  };
}

async function expectBalances(ious, rates, asOf) {
  const expected = naiveBalances(ious, rates, asOf);
  const { bal } = await world.must('alice', 'bal', { grp: 'flat', asof: asOf });
  const got = Object.fromEntries(bal.map(({ acct, cur, amt }) => [`${acct.slice(5)} ${cur}`, amt]));
  for (const key of Object.keys({ ...expected, ...got })) expect(got[key] ?? 0, key).toBeCloseTo(expected[key] ?? 0, 4);
}

it('agrees with a naive model at any date, through any run of writes, corrections and reads', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      await world.reset();
      await world.join(...PEOPLE);
      const repudiators = new Map();
      const past = [];
      let state = { ious: [], rates: [] };
      const standing = () => state.ious.map((each) => ({ ...each, without: repudiators.get(each.origin) }));
      const become = (next) => {
        past.push(state);
        state = { ...state, ...next };
      };
      for (const { kind, pick, ...given } of steps) {
        const target = state.ious[pick % state.ious.length];
        const others = state.ious.filter((each) => each !== target);
        if (kind === 'read') await expectBalances(standing(), state.rates, given.asOf);
        if (kind === 'owe') {
          const { iou: number } = await world.must('alice', 'owe', argsOf(given.iou));
          become({ ious: [...state.ious, { ...given.iou, number, origin: number }] });
        } else if (kind === 'edit' && target) {
          const { iou: number } = await world.must('alice', 'owe', { ...argsOf(given.iou), replaces: target.number });
          become({ ious: [...others, { ...given.iou, number, origin: target.origin }] });
        } else if (kind === 'void' && target) {
          await world.must('alice', 'void', { iou: target.number });
          become({ ious: others });
        } else if (
          kind === 'repudiate' &&
          target &&
          (await world.status(given.who, 'repudiate', { iou: target.number })) === 200
        ) {
          repudiators.set(target.origin, [...(repudiators.get(target.origin) ?? []), given.who]);
        } else if (kind === 'rate') {
          await world.must('alice', 'intr', {
            grp: 'flat',
            acct1: given.pair[0],
            acct2: given.pair[1],
            rate: given.rate,
            when: given.when,
          });
          become({ rates: [...state.rates, given] });
        } else if (kind === 'undo' && past.length > 0) {
          await world.must('alice', 'undo');
          state = past.pop();
        }
      }
      await expectBalances(standing(), state.rates, NOON);
      expect((await check(world.store.redis)).differences).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

it('stays right through checkpoints, on a long pair that gains backdated IOUs and a retroactive rate', async () => {
  await world.join(...PEOPLE);
  const [ious, rates] = [[], []];
  const record = (amount, start) => {
    ious.push({ amount, currency: 'usd', from: { alice: 1 }, to: { bob: 1 }, schedule: { start } });
    return world.must('alice', 'owe', argsOf(ious.at(-1)));
  };
  // More than a page of them share one second.
  await Promise.all(
    Array.from({ length: 1300 }, (_, index) => record((index % 7) + 1, NOON - Math.max(0, index - 600) * DAY)),
  );
  const dates = [NOON, NOON - 300 * DAY, NOON - 650 * DAY, NOON + YEAR];
  const readAll = async () => {
    for (const date of [...dates, ...dates]) await expectBalances(ious, rates, date);
  };
  await readAll();
  await record(1000, NOON - 500 * DAY);
  await readAll();
  rates.push({ pair: PEOPLE.slice(0, 2), rate: 0.1, when: NOON - 400 * DAY });
  await world.must('alice', 'intr', { grp: 'flat', acct1: 'alice', acct2: 'bob', rate: 0.1, when: rates[0].when });
  await readAll();
  for (const start of [NOON - 690 * DAY, NOON - 300 * DAY, NOON - 1]) {
    await record(-250, start);
    await readAll();
  }
  const checkpoints = await world.store.redis.send(['KEYS', '*checkpoints*']);
  expect(checkpoints).not.toEqual([]);
  await world.store.redis.send(['DEL', ...checkpoints]);
  await readAll();
});

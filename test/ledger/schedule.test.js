import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromDecimal, toDecimal } from '../../src/ledger/amount.ts';
import { dueBy, flowsOf, instalmentsOf } from '../../src/ledger/flow.ts';
import { inZone, parseTime } from '../../src/ledger/time.ts';
import { repeatsOf } from '../support/naive-ledger.js';

function flowOf(schedule) {
  const terms = {
    amount: fromDecimal('60'),
    currency: 'usd',
    debtors: [{ account: 1, weight: 1n }],
    creditors: [{ account: 2, weight: 1n }],
    schedule,
  };
  return flowsOf({ entry: { number: 1, terms }, window: {} }, [])[0];
}

it.each([
  ['UTC', '2008-01-01', '6 month', '2009-04-01', '2008-01-01 60, 2008-07-01 60, 2009-01-01 30'],
  ['UTC', '2008-01-01', '6 month', '2009-01-01', '2008-01-01 60, 2008-07-01 60, 2009-01-01 0'],
  ['UTC', '2023-01-31', '1 month', '2023-04-15', '2023-01-31 60, 2023-02-28 60, 2023-03-31 30'],
  ['UTC', '2023-08-31', '1 month', '2023-10-31', '2023-08-31 60, 2023-09-30 60, 2023-10-31 0'],
  ['UTC', '2024-02-29', '24 month', '2029-02-28', '2024-02-29 60, 2026-02-28 60, 2028-02-29 30'],
  ['UTC', '2024-01-01', '14 day', '2024-01-22', '2024-01-01 60, 2024-01-15 30'],
  ['Europe/Vienna', '2024-03-01', '1 month', '2024-05-01', '2024-03-01 60, 2024-04-01 60, 2024-05-01 0'],
  // That Sunday has 23 hours, and 11.5 of them have gone by 12:30.
  ['America/Los_Angeles', '2024-03-09', '1 day', '2024-03-10T12:30', '2024-03-09 60, 2024-03-10 30'],
])('in %s, 60 from %s every %s until %s is %s', (zone, start, period, until, expected) => {
  const [count, unit] = period.split(' ');
  const flow = flowOf({
    start: parseTime(start, zone),
    zone,
    every: { count: Number(count), unit },
    until: parseTime(until, zone),
  });
  const instalments = instalmentsOf(flow, -Infinity, Infinity);
  expect(
    instalments.map(({ when, amount }) => `${inZone(when, zone).toPlainDate()} ${toDecimal(amount)}`).join(', '),
  ).toBe(expected);
  expect(instalments.map(({ when }) => inZone(when, zone).hour)).toEqual(instalments.map(() => 0));
});

it('comes, in closed form, to the sum of its repeats written out', () => {
  const seconds = fc.integer({ min: 0, max: 2e8 });
  const every = fc.record({ count: fc.integer({ min: 1, max: 14 }), unit: fc.constantFrom('day', 'month') });
  fc.assert(
    fc.property(seconds, every, fc.option(seconds, { nil: undefined }), seconds, (offset, period, length, elapsed) => {
      const start = 1e9 + offset;
      const schedule = { start, zone: 'UTC', every: period, until: length === undefined ? undefined : start + length };
      const expected = repeatsOf(schedule, start + elapsed - 5).reduce((total, { part }) => total + 60 * part, 0);
      expect(Number(toDecimal(dueBy(flowOf(schedule), start + elapsed - 5)))).toBeCloseTo(expected, 6);
    }),
  );
});

it.each([
  ['1179548280', 'UTC', '2007-05-19T04:18:00.000Z'],
  ['2024-08-01', 'America/Los_Angeles', '2024-08-01T07:00:00.000Z'],
  ['2024-08-01T10:30', 'Europe/Vienna', '2024-08-01T08:30:00.000Z'],
  ['2024-08-01T10:30:00+05:30', 'Europe/Vienna', '2024-08-01T05:00:00.000Z'],
  ['2024-08-01T10:30:00.900Z', 'Europe/Vienna', '2024-08-01T10:30:00.000Z'],
])('reads the time %s in %s', (text, zone, iso) =>
  expect(new Date(parseTime(text, zone) * 1000).toISOString()).toBe(iso),
);

it.each([
  ['2024-02-30', /not a real date/],
  ['3/4/2024', /not a real date/],
  ['20240305', /could be a date or unixtime/],
  ['1718712000000', /counts in seconds/],
])('refuses the time %s', (text, cause) => expect(() => parseTime(text, 'UTC')).toThrow(cause));

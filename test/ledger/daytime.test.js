import fc from 'fast-check';
import { expect, it } from 'vitest';
import { endOfHours, nextOccurrence } from '../../src/ledger/daytime.ts';
import { DAY, inZone } from '../../src/ledger/time.ts';
import { unix } from '../support/world.js';

const ZONES = ['Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'America/Havana'];

it('comes on each day of a year once, whatever the clocks do', () => {
  fc.assert(
    fc.property(fc.constantFrom(...ZONES), fc.integer({ min: 0, max: 180 }), (zone, minute) => {
      const times = [unix('2025-01-01T12:00:00Z')];
      while (times.length <= 366) times.push(nextOccurrence({ every: 'day', day: 1, minute }, zone, times.at(-1)));
      const days = times.slice(1).map((time) => inZone(time, zone).toPlainDate());
      expect(days.slice(1).map((date, index) => date.since(days[index]).days)).toEqual(Array(365).fill(1));
    }),
    { numRuns: 8 },
  );
});

it.each([
  ['2025-10-25T21:59:59+02:00', undefined],
  ['2025-10-25T22:00:00+02:00', 11 * 3600],
  ['2025-10-26T02:30:00+01:00', 5.5 * 3600],
  ['2026-03-28T22:00:00+01:00', 9 * 3600],
  ['2026-03-29T08:00:00+02:00', undefined],
])('from %s, hours of 22:00-8:00 in Berlin have %s seconds left', (date, left) => {
  const end = endOfHours({ from: 22 * 60, until: 8 * 60 }, 'Europe/Berlin', unix(date));
  expect(end && end - unix(date)).toBe(left);
});

it('has a weekly time a week after the last', () => {
  const sunday = unix('2025-06-22T18:00:00Z');
  expect(nextOccurrence({ every: 'week', day: 7, minute: 18 * 60 }, 'UTC', sunday)).toBe(sunday + 7 * DAY);
});

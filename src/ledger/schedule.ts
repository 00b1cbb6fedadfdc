import { Fraction } from 'fraction.js';
import { Refusal } from './refusal.ts';
import { DAY, inZone, type Time, toTime } from './time.ts';

export const REPEAT_UNITS = ['day', 'week', 'month', 'year'] as const;
export type RepeatUnit = (typeof REPEAT_UNITS)[number];

/** Weeks are kept as days and years as months: those are the units that proration counts in. */
export interface Period {
  readonly count: number;
  readonly unit: 'day' | 'month';
}

/** When an IOU falls due: once at `start`, or every period from then on the calendar of `zone`. */
export interface Schedule {
  readonly start: Time;
  readonly zone: string;
  readonly every?: Period;
  readonly until?: Time;
}

export type Repeating = Schedule & { readonly every: Period };

export const repeats = (schedule: Schedule): schedule is Repeating => schedule.every !== undefined;

const PERIODS: Record<RepeatUnit, Period> = {
  day: { count: 1, unit: 'day' },
  week: { count: 7, unit: 'day' },
  month: { count: 1, unit: 'month' },
  year: { count: 12, unit: 'month' },
};
const MEAN_SECONDS = { day: DAY, month: (365.2425 * DAY) / 12 };
const LONGEST = { day: 36_525, month: 1200 };

export function toPeriod(count: Fraction, repeatUnit: RepeatUnit): Period {
  const { unit, count: unitsInOne } = PERIODS[repeatUnit];
  const units = count.mul(unitsInOne);
  if (units.lte(0)) throw new Refusal('malformed', 'The time between repeats must be more than zero.');
  if (units.d !== 1n) throw new Refusal('malformed', `The time between repeats must come to whole ${unit}s.`);
  if (units.gt(LONGEST[unit])) throw new Refusal('tooLarge', 'Repeats may be 100 years apart at most.');
  return { count: Number(units.n), unit };
}

/** Always counted from the start, so that January 31 leads to February 28 and then March 31. */
function afterUnits({ start, zone, every }: Repeating, units: number): Time {
  if (units === 0) return start;
  return toTime(inZone(start, zone).add(every.unit === 'day' ? { days: units } : { months: units }));
}

function wholeUnitsBy(schedule: Repeating, time: Time): number {
  let units = Math.floor((time - schedule.start) / MEAN_SECONDS[schedule.every.unit]);
  while (afterUnits(schedule, units) > time) units--;
  while (afterUnits(schedule, units + 1) <= time) units++;
  return units;
}

/** When the repeat numbered `index`, from 0, falls due. */
export const dueAt = (schedule: Schedule, index: number): Time =>
  repeats(schedule) ? afterUnits(schedule, index * schedule.every.count) : schedule.start;

/** How many repeats have fallen due at or before `time`. The cost does not depend on that number. */
export function countDue(schedule: Schedule, time: Time): number {
  if (time < schedule.start) return 0;
  if (!repeats(schedule)) return 1;
  const end = Math.min(time, schedule.until ?? time);
  return end === Infinity ? end : Math.floor(wholeUnitsBy(schedule, end) / schedule.every.count) + 1;
}

/** How much of its period the last repeat covers. */
export function lastFraction(schedule: Schedule): Fraction {
  if (!repeats(schedule) || schedule.until === undefined) return new Fraction(1);
  const units = wholeUnitsBy(schedule, schedule.until);
  const begun = afterUnits(schedule, units);
  return new Fraction(schedule.until - begun, afterUnits(schedule, units + 1) - begun)
    .add(units % schedule.every.count)
    .div(schedule.every.count);
}

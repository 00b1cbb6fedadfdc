import type { Temporal } from 'temporal-polyfill';
import { inZone, type Time, toTime } from './time.ts';

// Times of day on someone's own clock. Each is given in minutes after midnight.

export interface Recurrence {
  readonly every: 'day' | 'week' | 'month';
  /** Of the week, from 1 for Monday, or of the month. A shorter month has it on its last day. */
  readonly day: number;
  readonly minute: number;
}

/** It runs over midnight if `until` is the earlier. */
export interface Hours {
  readonly from: number;
  readonly until: number;
}

/** A time that the clocks skip comes as much later as they skip, and one that they repeat comes the first time. */
export function timeOn(date: Temporal.PlainDate, minute: number, zone: string): Time {
  const plainTime = { hour: Math.floor(minute / 60), minute: minute % 60 };
  return toTime(date.toZonedDateTime({ timeZone: zone, plainTime }));
}

export function nextOccurrence({ every, day, minute }: Recurrence, zone: string, after: Time): Time {
  for (let date = inZone(after, zone).toPlainDate(); ; date = date.add({ days: 1 })) {
    const isTheDay =
      every === 'day' || (every === 'week' ? date.dayOfWeek === day : date.day === Math.min(day, date.daysInMonth));
    if (isTheDay && timeOn(date, minute, zone) > after) return timeOn(date, minute, zone);
  }
}

/** When the hours end, if `time` is within them. */
export function endOfHours({ from, until }: Hours, zone: string, time: Time): Time | undefined {
  const next = (minute: number): Time => nextOccurrence({ every: 'day', day: 1, minute }, zone, time);
  return next(until) < next(from) ? next(until) : undefined;
}

import { Temporal } from 'temporal-polyfill';
import { inZone, toTime } from '../../../ledger/time.ts';
import { atMostOne, unclear } from '../../branch.ts';
import type { Timing } from '../../draft/draft.ts';
import type { Day, Interval, Period, Placed } from '../syntax/tree.ts';
import type { Reading } from './reading.ts';

type Date = Temporal.PlainDate;

/** Which way to look for "Friday" or "March 5". */
export type Direction = 'past' | 'future' | 'nearest';

/** A date this soon, after a reason, may be that of the concert rather than of the debt. */
const SOON_DAYS = 45;

const { compare } = Temporal.PlainDate;
const span = ({ count, unit }: Interval): Temporal.DurationLike => ({ [`${unit}s`]: count });

export const todayOf = ({ context, group }: Reading): Date => inZone(context.now, group.zone).toPlainDate();

export function dateOf(reading: Reading, day: Day, direction: Direction, from: Date = todayOf(reading)): Date {
  try {
    const date = resolve(reading, day, direction, from);
    return date.year >= 1900 && date.year < 2200 ? date : unclear('unclear.dateRange');
  } catch (error) {
    if (error instanceof RangeError) unclear('unclear.noSuchDate');
    throw error;
  }
}

function resolve(reading: Reading, day: Day, direction: Direction, from: Date): Date {
  const today = todayOf(reading);
  switch (day.kind) {
    case 'now':
      return today;
    case 'ago':
      return today.subtract(span(day));
    case 'opening':
      return openingOf(today, day.unit).add(span({ count: day.offset, unit: day.unit }));
    case 'weekday': {
      const ahead = (day.weekday - from.dayOfWeek + 7) % 7;
      if (day.side === 'last') return from.add({ days: ahead - 7 });
      if (day.side === 'next') return from.add({ days: ahead || 7 });
      return from.add({ days: direction === 'past' && ahead > 0 ? ahead - 7 : ahead });
    }
    case 'numeric': {
      const { first, second, year } = day;
      const orders = [
        { month: first, day: second },
        { month: second, day: first },
      ].filter(({ month }) => month <= 12);
      if (orders.length === 0) throw new RangeError('No such month');
      const isOpen = orders.length > 1 && first !== second;
      const order = orders[isOpen && !reading.choose(monthFirst(reading.context.locale, day.dotted)) ? 1 : 0];
      return onCalendar({ kind: 'calendar', year, ...order }, direction, from);
    }
    case 'calendar':
      return onCalendar(day, direction, from);
  }
}

function monthFirst(locale: string | undefined, dotted = false): boolean[] {
  if (dotted) return [false];
  if (locale === undefined) return [true, false];
  const parts = new Intl.DateTimeFormat(locale).formatToParts(0).map(({ type }) => type);
  return [parts.indexOf('month') < parts.indexOf('day')];
}

function onCalendar({ year, month, day = 1 }: Day & { kind: 'calendar' }, direction: Direction, from: Date): Date {
  if (year !== undefined) return Temporal.PlainDate.from({ year, month, day }, { overflow: 'reject' });
  const candidates = [-4, -3, -2, -1, 0, 1, 2, 3, 4].flatMap((offset) => {
    const around = from.with({ day: 1 }).add(month === undefined ? { months: offset } : { years: offset });
    const date = around.with({ month: month ?? around.month, day });
    return date.day === day && date.month === (month ?? date.month) ? [date] : [];
  });
  const past = candidates.findLast((date) => compare(date, from) <= 0);
  const future = candidates.find((date) => compare(date, from) >= 0);
  if (!past || !future) throw new RangeError('No such date');
  if (direction === 'nearest') return past.until(from).days <= from.until(future).days ? past : future;
  return direction === 'past' ? past : future;
}

function openingOf(date: Date, unit: Interval['unit']): Date {
  if (unit === 'week') return date.subtract({ days: date.dayOfWeek - 1 });
  return unit === 'day' ? date : date.with(unit === 'month' ? { day: 1 } : { month: 1, day: 1 });
}

const isRecurring = (day: Day): boolean =>
  (day.kind === 'weekday' && !day.side) || (day.kind === 'calendar' && day.month === undefined);

/** When an IOU is dated and how it repeats. An IOU for today has no `when`, and is dated at the moment of recording. */
export function timingOf(
  reading: Reading,
  phrases: readonly Placed[],
  { afterReason, isFollowUp }: { afterReason: boolean; isFollowUp?: boolean },
): Timing {
  const find = <Kind extends Placed['kind']>(...kinds: Kind[]): (Placed & { kind: Kind }) | undefined =>
    atMostOne(phrases.filter((phrase): phrase is Placed & { kind: Kind } => kinds.includes(phrase.kind as Kind)));
  const [repeat, opening, closing] = [find('repeat'), find('date', 'start'), find('end', 'duration')];
  if (!repeat && !opening && !closing) return {};
  const today = todayOf(reading);
  const written = (date: Date): string | undefined => (date.equals(today) && !isFollowUp ? undefined : String(date));

  if (!repeat) {
    if (isFollowUp && !opening && closing?.kind === 'end')
      return { until: String(dateOf(reading, closing.day, 'future')) };
    if (!opening || opening.kind === 'start' || closing) return unclear();
    const date = dateOf(reading, opening.day, 'past');
    if (compare(date, today) > 0) reading.ask('doubt.futureDate');
    const undated =
      opening.day.kind === 'calendar' && opening.day.year === undefined && opening.day.month !== undefined;
    if (undated && afterReason && date.add({ years: 1 }).since(today).days < SOON_DAYS) reading.ask();
    return { when: written(date) };
  }

  if (repeat.unsure) reading.ask();
  if (repeat.every.count === 0) unclear('unclear.zeroInterval');
  // "On the 1st" and "on friday" say which day it falls on, wherever in the sentence they are.
  const namesDay = opening?.kind === 'date' && reading.tokens[opening.at]?.text === 'on' && isRecurring(opening.day);
  const on = repeat.on ?? (namesDay ? opening.day : undefined);
  const looksBack = opening?.kind === 'date' || opening?.since;
  const begun = opening && opening.day !== on ? dateOf(reading, opening.day, looksBack ? 'past' : 'nearest') : today;
  const start = on ? dateOf(reading, on, 'future', begun) : begun;
  const end =
    closing?.kind === 'duration'
      ? start.add(span(closing.length))
      : closing && dateOf(reading, closing.day, 'future', start);
  if (end && compare(end, start) < 0) unclear('unclear.endsBeforeStart');
  // An end falls at midnight, so the start must too, or the last repeat would come up some hours short.
  const isUnsaid = isFollowUp && !opening && !on;
  return {
    when: isUnsaid ? undefined : end ? String(start) : written(start),
    every: repeat.every,
    until: end && String(end),
  };
}

/** The first and last second of a stretch of time. */
export function boundsOf(reading: Reading, period: Period): { start: number; end?: number } {
  const today = todayOf(reading);
  const midnight = (date: Date): number => toTime(date.toZonedDateTime(reading.group.zone));
  const whole = (first: Date, unit: Interval['unit']): { start: number; end: number } => ({
    start: midnight(first),
    end: midnight(first.add(span({ count: 1, unit }))) - 1,
  });
  switch (period.kind) {
    case 'calendar':
      return whole(openingOf(today, period.unit).add(span({ count: period.offset, unit: period.unit })), period.unit);
    case 'year':
      return whole(today.with({ year: period.year, month: 1, day: 1 }), 'year');
    case 'past':
      return { start: midnight(dateOf(reading, { kind: 'ago', ...period.length }, 'past')) };
    case 'since':
      return { start: midnight(dateOf(reading, period.day, 'past')) };
    case 'during':
      return whole(
        dateOf(reading, period.day, 'past'),
        period.day.kind === 'calendar' && !period.day.day ? 'month' : 'day',
      );
  }
}

import { Temporal } from 'temporal-polyfill';
import { quote, Refusal } from './refusal.ts';

/** Whole seconds since 1970, in UTC. */
export type Time = number;

export const DAY = 86_400;
export const EARLIEST: Time = Date.UTC(1900, 0) / 1000;
export const LATEST: Time = Date.UTC(2200, 0) / 1000;

export const inZone = (time: Time, zone: string): Temporal.ZonedDateTime =>
  Temporal.Instant.fromEpochMilliseconds(time * 1000).toZonedDateTimeISO(zone);

export const toTime = (moment: { epochMilliseconds: number }): Time => Math.floor(moment.epochMilliseconds / 1000);

/** The usual spelling of an IANA zone such as `europe/berlin`. */
export function parseZone(text: string): string {
  try {
    return inZone(0, text).timeZoneId;
  } catch {
    throw new Refusal('malformed', `${quote(text)} is not a time zone. Name one like Europe/Berlin or UTC.`);
  }
}

const REGIONS = [
  '',
  'Europe/',
  'America/',
  'Asia/',
  'Africa/',
  'Australia/',
  'Pacific/',
  'Atlantic/',
  'Indian/',
  'America/Argentina/',
];

/** A zone by its full name, or by its city alone. */
export function findZone(text: string): string {
  const place = text.trim().replace(/\s+/g, '_');
  for (const region of REGIONS) {
    try {
      return parseZone(region + place);
    } catch {
      // The next region may have it.
    }
  }
  return parseZone(text);
}

/** Reads unixtime or ISO 8601. A date or time with no offset is on the clocks of `zone`. */
export function parseTime(text: string, zone: string): Time {
  if (/^(19|20|21)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])$/.test(text)) {
    throw new Refusal('malformed', `${quote(text)} could be a date or unixtime. Write a date like 2024-03-05.`);
  }
  const time = /^-?\d+(\.\d+)?$/.test(text) ? Math.floor(Number(text)) : parseIso(text, zone);
  if (time < EARLIEST || time > LATEST) {
    throw new Refusal('malformed', `${quote(text)} is outside the years 1900 to 2199. Unixtime counts in seconds.`);
  }
  return time;
}

function parseIso(text: string, zone: string): Time {
  const hasOffset = /[T ].*[Z+-]/i.test(text);
  try {
    return toTime(hasOffset ? Temporal.Instant.from(text) : Temporal.PlainDateTime.from(text).toZonedDateTime(zone));
  } catch {
    throw new Refusal('malformed', `${quote(text)} is not a real date. Give unixtime, or a date like 2024-03-05.`);
  }
}

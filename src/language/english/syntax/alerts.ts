import type { AlertSettings } from '../../intent.ts';
import { WEEKDAYS } from '../words/vocabulary.ts';
import type { Token } from './tokens.ts';

// Builds the settings of grammars/alerts.ne. Each gives nothing for words that do not make one.

interface DigestWish {
  readonly every?: keyof typeof FREQUENCIES;
  readonly weekday?: string;
  readonly dayOfMonth?: number;
  readonly hour?: string;
  /** "Morning", "evening". */
  readonly part?: string;
  readonly mute?: 1;
}

const FREQUENCIES = { day: 'daily', week: 'weekly', month: 'monthly' };
const PARTS: Record<string, number> = { morning: 8, afternoon: 14, arvo: 14, evening: 18, night: 21 };
const NAMED_HOURS: Record<string, string> = { noon: '12pm', midnight: '12am' };

const MINUTES_A_DAY = 24 * 60;
const DEAD_OF_NIGHT = 3 * 60;

/** What a time may mean, in minutes after midnight. "6" is 6:00 on a 24-hour clock, and that comes first, or else 18:00. */
function readings(text: string): number[] {
  const [, digits, minutes = '0', half] = /^(\d\d?)(?:[:.]([0-5]\d))? ?([ap]m)?$/.exec(NAMED_HOURS[text] ?? text) ?? [];
  const hour = Number(digits);
  const isOnDial = hour >= 1 && hour <= 12;
  if (!(half ? isOnDial : hour <= 24)) return [];
  const hours = half
    ? [(hour % 12) + (half === 'pm' ? 12 : 0)]
    : isOnDial && digits?.[0] !== '0'
      ? [hour, hour + 12]
      : [hour];
  return hours.map((each) => (each % 24) * 60 + Number(minutes));
}

const clock = (minute: number): string => `${Math.floor(minute / 60)}:${String(minute % 60).padStart(2, '0')}`;

/** From one time of day on to another. */
const minutesFrom = (from: number, until: number): number => (until - from + MINUTES_A_DAY) % MINUTES_A_DAY;

export function weekday({ text }: Token, part: Token | undefined): DigestWish | undefined {
  const name = [text, text.replace(/s$/, '')].find((each) => WEEKDAYS.has(each));
  return name === undefined ? name : { weekday: name.slice(0, 3), ...(part && { part: part.text }) };
}

export function digest(wishes: readonly DigestWish[]): AlertSettings | undefined {
  const wish: DigestWish = Object.assign({}, ...wishes);
  const { every, weekday, dayOfMonth, hour, part, mute } = wish;
  const isSaidTwice = wishes.flatMap(Object.keys).length > Object.keys(wish).length;
  if (wishes.length === 0 || isSaidTwice || (weekday && dayOfMonth)) return undefined;
  const implied = weekday ? 'week' : dayOfMonth ? 'month' : undefined;
  const unit = every ?? implied ?? (hour ? 'day' : 'week');
  const usual = 60 * (PARTS[part ?? ''] ?? 9);
  const distance = (minute: number): number =>
    part ? Math.min(minutesFrom(minute, usual), minutesFrom(usual, minute)) : 0;
  const [minute] = hour === undefined ? [usual] : readings(hour).sort((a, b) => distance(a) - distance(b));
  if (minute === undefined || unit !== (implied ?? unit)) return undefined;
  const time = clock(minute);
  return { kind: 'alerts', digest: [FREQUENCIES[unit], weekday ?? dayOfMonth, time].filter(Boolean).join(' '), mute };
}

/** With am or pm left out, it is the shortest stretch that fits, and of two as short the one through the night. */
export function quiet(from: string, until: string): AlertSettings | undefined {
  const isOn24Hours = [from, until].some((text) => Number.parseInt(text, 10) > 12);
  const [starts, ends] = [from, until].map((text) => readings(text).slice(0, isOn24Hours ? 1 : 2)) as [
    number[],
    number[],
  ];
  const stretches = starts.flatMap((start) =>
    ends.map((end) => {
      const length = minutesFrom(start, end);
      return { start, end, length, isNight: minutesFrom(start, DEAD_OF_NIGHT) < length };
    }),
  );
  const [best] = stretches.sort((a, b) => a.length - b.length || Number(b.isNight) - Number(a.isNight));
  return best && { kind: 'alerts', quiet: `${clock(best.start)}-${clock(best.end)}` };
}

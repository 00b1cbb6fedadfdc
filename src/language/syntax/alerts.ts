import type { AlertSettings } from '../intent.ts';
import { WEEKDAYS } from '../words/vocabulary.ts';
import type { Token } from './tokens.ts';
import type { Interval } from './tree.ts';

// Builds the settings of grammars/alerts.ne. Each gives nothing for words that do not make one.

interface DigestWish {
  readonly every?: Interval;
  readonly weekday?: string;
  readonly dayOfMonth?: number;
  readonly hour?: string;
  /** "Morning", "evening". */
  readonly part?: string;
  readonly mute?: 1;
}

const FREQUENCIES: Record<string, string> = { day: 'daily', week: 'weekly', month: 'monthly' };
const PARTS: Record<string, string> = { morning: '8', afternoon: '14', arvo: '14', evening: '18', night: '21' };
const NAMED_HOURS: Record<string, string> = { noon: '12:00', midnight: '0:00' };

/** "6pm" gives "18:00". With `late`, so does "6". */
function clock(text: string, late = false): string | undefined {
  const [, digits, minutes = '00', half] =
    /^(\d\d?)(?:[:.]([0-5]\d))? ?([ap]m)?$/.exec(NAMED_HOURS[text] ?? text) ?? [];
  const hour = Number(digits);
  if (!(half ? hour >= 1 && hour <= 12 : hour <= 24)) return undefined;
  if (half) return `${(hour % 12) + (half === 'pm' ? 12 : 0)}:${minutes}`;
  return `${late && /^(?:[1-9]|1[01])\b/.test(text) ? hour + 12 : hour % 24}:${minutes}`;
}

export function weekday({ text }: Token, part: Token | undefined): DigestWish | undefined {
  const name = [text, text.replace(/s$/, '')].find((each) => WEEKDAYS.has(each));
  return name === undefined ? name : { weekday: name.slice(0, 3), ...(part && { part: part.text }) };
}

export function digest(wishes: readonly DigestWish[]): AlertSettings | undefined {
  const wish: DigestWish = Object.assign({}, ...wishes);
  const { every, weekday, dayOfMonth, hour, part, mute } = wish;
  const isSaidTwice = wishes.flatMap(Object.keys).length > Object.keys(wish).length;
  if (wishes.length === 0 || isSaidTwice || (every?.count ?? 1) !== 1 || (weekday && dayOfMonth)) return undefined;
  const implied = weekday ? 'week' : dayOfMonth ? 'month' : undefined;
  const unit = every?.unit ?? implied ?? (hour ? 'day' : 'week');
  const time = clock(hour ?? PARTS[part ?? ''] ?? '9', part !== undefined && part !== 'morning');
  if (!time || !FREQUENCIES[unit] || unit !== (implied ?? unit)) return undefined;
  return { kind: 'alerts', digest: [FREQUENCIES[unit], weekday ?? dayOfMonth, time].filter(Boolean).join(' '), mute };
}

/** "10-8" is the night. */
export function quiet(from: string, until: string): AlertSettings | undefined {
  const [start, end] = [from, until].map((text) => Number.parseInt(text, 10)) as [number, number];
  const hours = [clock(from, start > end), clock(until)];
  return hours.every(Boolean) ? { kind: 'alerts', quiet: hours.join('-') } : undefined;
}

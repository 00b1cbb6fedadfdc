import * as z from 'zod';
import type { Hours, Recurrence } from '../ledger/daytime.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { parseZone } from '../ledger/time.ts';
import type { Preferences, User } from '../store/records.ts';
import { defineCommand } from './command.ts';
import { acceptGroup } from './membership.ts';
import { flag, word } from './params.ts';

export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const FREQUENCIES = { day: 'daily', week: 'weekly', month: 'monthly' } as const;
const USUAL_MINUTE = 9 * 60;

export const clockOf = (minute: number): string =>
  [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, '0')).join(':');

function parseClock(text: string): number {
  const [, hour, minute = '0'] = /^([01]?\d|2[0-3])(?::([0-5]\d))?$/.exec(text.trim()) ?? [];
  if (hour === undefined) throw new Refusal('malformed', `${quote(text)} is not a time of day. Write it like 18:00.`);
  return Number(hour) * 60 + Number(minute);
}

function parseDigest(text: string): Recurrence {
  const [frequency, ...rest] = text
    .toLowerCase()
    .split(/\s+/)
    .filter((each) => each !== 'on' && each !== 'at');
  const every = (['day', 'week', 'month'] as const).find((unit) => FREQUENCIES[unit] === frequency);
  const minute = rest.at(-1)?.includes(':') ? parseClock(rest.pop() as string) : USUAL_MINUTE;
  const [named, ...extra] = rest;
  const day =
    named === undefined
      ? 1
      : every === 'week'
        ? WEEKDAYS.findIndex((name) => named.length > 2 && name.startsWith(named)) + 1
        : every === 'month'
          ? Number(named)
          : 0;
  if (!every || extra.length > 0 || !Number.isInteger(day) || day < 1 || day > 31) {
    throw new Refusal(
      'malformed',
      `${quote(text)} is not a digest. Write "off", "daily 8:00", "weekly sunday 18:00" or "monthly 1 9:00".`,
    );
  }
  return { every, day, minute };
}

function describeDigest({ every, day, minute }: Recurrence): string {
  return [
    FREQUENCIES[every],
    ...(every === 'day' ? [] : [every === 'week' ? WEEKDAYS[day - 1] : day]),
    clockOf(minute),
  ].join(' ');
}

function parseQuiet(text: string): Hours {
  const [from, until, ...extra] = text.split('-').map(parseClock);
  if (from === undefined || until === undefined || from === until || extra.length > 0) {
    throw new Refusal('malformed', `${quote(text)} is not a stretch of the day. Write it like 22:00-8:00, or "off".`);
  }
  return { from, until };
}

function parseLocale(text: string): string {
  try {
    const [locale] = Intl.NumberFormat.supportedLocalesOf(text.replaceAll('_', '-'));
    if (locale) return new Intl.Locale(locale).baseName;
  } catch {
    // A malformed tag is refused like an unknown one.
  }
  throw new Refusal('malformed', `${quote(text)} is not a locale. Name one like en-GB or de-DE.`);
}

function channelOf({ aliases }: User, text: string): string {
  const type =
    { sms: 'phone', text: 'phone', mail: 'email', 'e-mail': 'email' }[text.toLowerCase()] ?? text.toLowerCase();
  if (aliases.some((alias) => alias.type === type && alias.status === 'verified')) return type;
  throw new Refusal('impossible', `You have no verified ${quote(text)} alias to be alerted at. Link one first.`);
}

export const prefs = defineCommand({
  name: 'prefs',
  summary: "Shows or sets the invoker's preferences. `off` clears any but `tz`, `cur` and `mute`.",
  writes: true,
  params: z.object({
    tz: word('their time zone').optional(),
    cur: word('their usual currency').optional(),
    locale: word('how they write numbers and dates, such as `de-DE`').optional(),
    channel: word('the type of alias that alerts try first').optional(),
    digest: word('`daily 8:00`, `weekly sunday 18:00` or `monthly 1 9:00`').optional(),
    quiet: word('hours in which alerts wait, such as `22:00-8:00`').optional(),
    mute: flag('send no alerts or reminders; digests go on').optional(),
    use: word('the group in which their direct messages are read first').optional(),
  }),
  returns: z.object({
    tz: z.string(),
    cur: z.string(),
    locale: z.string(),
    channel: z.string(),
    digest: z.string(),
    quiet: z.string(),
    mute: z.int(),
    use: z.string(),
  }),

  async run(context, given): Promise<User> {
    const { find, transaction } = context;
    const old = await find.invoker();
    if (Object.keys(given).length === 0) return old;
    const read = <Value>(
      text: string | undefined,
      kept: Value | undefined,
      parse: (text: string) => Value,
    ): Value | undefined => (text === undefined ? kept : text.toLowerCase() === 'off' ? undefined : parse(text));
    const was = old.preferences;
    const preferences: Preferences = {
      ...was,
      zone: given.tz === undefined ? was.zone : parseZone(given.tz),
      currency: given.cur === undefined ? was.currency : (await find.currency(given.cur)).code,
      locale: read(given.locale, was.locale, parseLocale),
      channel: read(given.channel, was.channel, (text) => channelOf(old, text)),
      digest: read(given.digest, was.digest, parseDigest),
      quiet: read(given.quiet, was.quiet, parseQuiet),
      muted: (given.mute ?? was.muted) || undefined,
    };
    const using = await read<number | Promise<number>>(
      given.use,
      old.using,
      async (name) => (await find.group(name)).id,
    );
    const user: User = { ...old, preferences, using };
    await transaction.record({ user });
    if (given.use && using !== undefined) await acceptGroup(context, await context.directory.group(using));
    await transaction.agenda.expectDigest(user);
    if (given.tz !== undefined || given.cur !== undefined) {
      const home = await find.home();
      await transaction.record({
        group: {
          ...home,
          zone: given.tz ? preferences.zone : home.zone,
          currency: given.cur ? preferences.currency : home.currency,
          isCurrencySet: given.cur ? true : home.isCurrencySet,
        },
      });
    }
    return user;
  },

  async present(
    { preferences: { zone, currency, locale = '', channel = '', digest, quiet, muted }, using },
    { directory },
  ) {
    return {
      message: 'These are your preferences.',
      tz: zone,
      cur: currency,
      locale,
      channel,
      digest: digest ? describeDigest(digest) : 'off',
      quiet: quiet ? `${clockOf(quiet.from)}-${clockOf(quiet.until)}` : 'off',
      mute: Number(muted ?? 0),
      use: using === undefined ? '' : (await directory.group(using)).name,
    };
  },
});

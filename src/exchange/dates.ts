import { quote } from '../ledger/refusal.ts';
import { DAY, EARLIEST, LATEST, parseTime, type Time } from '../ledger/time.ts';
import { pacer, remembering } from './pace.ts';
import { refuse, type Source } from './source.ts';

/** A date on no particular clock, like `2024-03-05`. */
export type Day = string;
export type DayReader = (text: string) => Day;
type Order = NonNullable<Source['dates']>;

const MAX_LENGTH = 60;
const TIME_OF_DAY = /(?:t|,? )\d{1,2}:\d\d.*$/;
const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))$/;
/** With hyphens the year must be in full, since 24-03-05 may as well begin with it. */
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|(?<!- ?)\d\d)$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)[-/. ]+(?:de )?(?<name>\p{L}{3,})[-/., ]+(?:de )?(?<year>\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(?<name>\p{L}{3,})[. ]+(?<day>\d\d?)[, ]+(?<year>\d{4})$/u;
const INSTANT = /^(\d{4})-(\d\d)-(\d\d)[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)$/;
/** The day that spreadsheets count from. */
const SERIAL_ZERO: Time = Date.UTC(1899, 11, 30) / 1000;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt', 'sv'];

export const isoOf = (time: Time): string => `${new Date(time * 1000).toISOString().slice(0, 19)}Z`;

export const utcDayOf = (time: Time): Day => isoOf(time).slice(0, 10);

const monthNames = remembering((language: string) => {
  const { format } = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
  return Array.from({ length: 12 }, (_, month) => format(Date.UTC(2000, month)).toLowerCase());
});

function monthNamed(name: string): number {
  const months = new Set(
    LANGUAGES.flatMap((language) =>
      monthNames(language).flatMap((each, at) => (each.startsWith(name) ? [at + 1] : [])),
    ),
  );
  return months.size === 1 ? Math.min(...months) : Number.NaN;
}

function realDay(year: string | undefined, month: number, day: number): Day | undefined {
  const century = year?.length === 2 ? (Number(year) < 70 ? 2000 : 1900) : 0;
  const date = new Date(Date.UTC(century + Number(year), month - 1, day));
  const isReal = date.getUTCFullYear() === century + Number(year) && date.getUTCMonth() === month - 1;
  return isReal && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : undefined;
}

const bare = (text: string): string =>
  text.slice(0, MAX_LENGTH).normalize('NFKC').trim().toLowerCase().replace(TIME_OF_DAY, '');

function parse(text: string, order: Order): Day | undefined {
  if (/^\d{5}$/.test(text)) return utcDayOf(SERIAL_ZERO + Number(text) * DAY);
  const iso = YEAR_FIRST.exec(text);
  if (iso) return realDay(iso[1], Number(iso[2] ?? iso[4]), Number(iso[3] ?? iso[5]));
  const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
  if (named) return realDay(named.year, monthNamed(named.name ?? ''), Number(named.day));
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  const [day, month] = order === 'dmy' ? [first, second] : [second, first];
  return realDay(year, Number(month), Number(day));
}

/** The order of the first date that can be read in only one. */
async function orderOf(texts: Iterable<string>, { breathe }: Source): Promise<Order | undefined> {
  const pace = pacer(breathe);
  for (const text of new Set(texts)) {
    const [order, rival] = (['dmy', 'mdy'] as const).filter((each) => parse(bare(text), each));
    if (order && !rival) return order;
    await pace();
  }
  return undefined;
}

/** Reads each of a file's dates in the light of them all. A time of day is passed over. */
export async function dayReader(texts: Iterable<string>, source: Source): Promise<DayReader> {
  const order = source.dates ?? (await orderOf(texts, source));
  return remembering((written: string) => {
    const text = bare(written);
    if (!text) refuse('The date is missing. Fill it in, or delete the row.');
    const day = parse(text, order ?? 'dmy');
    if (!day) {
      const inOrder = order && YEAR_LAST.test(text) ? ` in the order ${order}` : '';
      refuse(`${quote(written)} is not a date${inOrder}. Write it like 2024-03-05.`);
    }
    if (/^\d{5}$/.test(text)) source.notes.add("Dates that are plain numbers were read as a spreadsheet's days.");
    if (/\D\d\d$/.test(text) && !YEAR_FIRST.test(text))
      source.notes.add('The last two digits of a date were read as its year.');
    if (order || day === parse(text, 'mdy')) return day;
    if (!text.includes('.')) {
      refuse(`${quote(written)} could have the day or the month first. Give dates=dmy or dates=mdy.`);
    }
    source.notes.add('Dates with points were read with the day first.');
    return day;
  });
}

export const midnightsIn = (zone: string): ((day: Day) => Time) => remembering((day: Day) => parseTime(day, zone));

/** An ISO 8601 time with its offset. `Date` reads these many times faster than Temporal does. */
export function parseInstant(text: string): Time | undefined {
  const [, year, month, day] = INSTANT.exec(text) ?? [];
  if (!realDay(year, Number(month), Number(day))) return undefined;
  const time = Math.floor(Date.parse(text) / 1000);
  return time >= EARLIEST && time <= LATEST ? time : undefined;
}

import { type Amount, toDecimal, UNIT } from '../ledger/amount.ts';
import { type Currency, isMoney } from '../ledger/currency.ts';
import type { AccountId } from '../ledger/shares.ts';
import { inZone, type Time } from '../ledger/time.ts';
import { singularOf } from './en/plurals.ts';

/** Whom a text is written for, and what they call things. */
export interface Reader {
  readonly locale: string;
  readonly zone: string;
  readonly now: Time;
  /** Others read it too, so it says who paid and who shares, and calls nobody "you". */
  readonly isRoom?: boolean;
  isReader(account: AccountId): boolean;
  labelOf(account: AccountId): string;
  currency(code: string): Currency;
}

export const DEFAULT_LOCALE = 'en-US';

const MAX_REASON_SHOWN = 120;
const MAX_FORMATS = 500;
const formats = new Map<string, Intl.NumberFormat | Intl.DateTimeFormat>();

/** Making a format costs as much as a hundred uses of it. */
function cached<Format extends Intl.NumberFormat | Intl.DateTimeFormat>(key: string, make: () => Format): Format {
  if (formats.size >= MAX_FORMATS) formats.clear();
  if (!formats.has(key)) formats.set(key, make());
  return formats.get(key) as Format;
}

export function money(reader: Reader, amount: Amount, code: string): string {
  const currency = reader.currency(code);
  const { digits } = currency;
  const real = isMoney(currency);
  const options: Intl.NumberFormatOptions = real
    ? { style: 'currency', currency: code, minimumFractionDigits: digits, maximumFractionDigits: digits }
    : { maximumFractionDigits: digits };
  const format = cached(
    `${reader.locale} ${code} ${digits} ${real}`,
    () => new Intl.NumberFormat(reader.locale, options),
  );
  // Given as text, the digits never pass through a float. A no-break space would double the cost of an SMS.
  const figure = format.format(toDecimal(amount, digits) as `${number}`).replace(/\s/g, ' ');
  if (real) return figure;
  const name = oneLine(currency.name);
  return `${figure} ${amount === UNIT ? name.replace(/^\S+/, singularOf) : name}`;
}

export function day({ locale, now, zone: readersZone }: Reader, time: Time, zone = readersZone): string {
  const date = inZone(time, zone);
  const year = date.year === inZone(now, zone).year ? undefined : 'numeric';
  // The sentence around it is English, so only the order of day and month follows the reader's region.
  const english = `en-${new Intl.Locale(locale).maximize().region ?? 'US'}`;
  const format = cached(
    `${english} ${year}`,
    () => new Intl.DateTimeFormat(english, { month: 'short', day: 'numeric', year, timeZone: 'UTC' }),
  );
  return format.format(Date.UTC(date.year, date.month - 1, date.day));
}

export const isToday = ({ now }: Reader, time: Time, zone: string): boolean =>
  time === now || inZone(time, zone).toPlainDate().equals(inZone(now, zone).toPlainDate());

export const nameOf = (reader: Reader, account: AccountId): string =>
  reader.isReader(account) ? 'you' : reader.labelOf(account);

/** Users' text must not start a line of its own, move the cursor, or turn the text around it backwards. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();

export function excerpt(text: string, most = MAX_REASON_SHOWN): string {
  const characters = [...oneLine(text)];
  return characters.length > most ? `${characters.slice(0, most).join('')}...` : characters.join('');
}

export const capitalised = (text: string): string =>
  text.replace(/^(you|nobody|everyone|interest)\b/, (word) => word[0]?.toUpperCase() + word.slice(1));

/** Joins the parts that are there into one paragraph. */
export const paragraph = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

/** A name that was typed all in lower case gets its capitals. */
export const titled = (label: string): string =>
  label === label.toLowerCase() ? label.replace(/(?<=^|[\s-])\p{L}/gu, (letter) => letter.toUpperCase()) : label;

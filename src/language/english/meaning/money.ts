import { BUILT_IN_CURRENCIES } from '../../../ledger/currency.ts';
import { nameFrom } from '../../../ledger/names.ts';
import { looksPlural, pluralOf } from '../../../text/en/plurals.ts';
import { combine, worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import type { Sum } from '../../intent.ts';
import { has, isMeasure, type Token } from '../syntax/tokens.ts';
import type { Money, Quantity } from '../syntax/tree.ts';
import { type CurrencyName, currencyNamed } from '../words/currencies.ts';
import { UNCOUNTED } from '../words/things.ts';
import type { Reading } from './reading.ts';

/** An amount, with its currency if the words gave one. */
export type Stated = Omit<Sum, 'currency'> & Partial<Sum>;

const MAX_CURRENCY_OPTIONS = 4;
/** Nobody owes 45 tickets. */
const MOST_COUNTED = 12;

export function arithmeticOf(reading: Reading, quantity: Quantity, currency = reading.group.currency): string {
  const of = (inner: Quantity): string => arithmeticOf(reading, inner, currency);
  switch (quantity.kind) {
    case 'figure':
      return decimalOf(reading, quantity.digits, currency);
    case 'exact':
      return quantity.arithmetic;
    case 'operation':
      return combine(of(quantity.left), quantity.operator, of(quantity.right));
    case 'bracket':
      return of(quantity.inner);
    case 'priced':
      return of(quantity.quantity);
    case 'minor':
      return combine(of(quantity.quantity), '/', '100');
    case 'note':
      return String(quantity.value);
    case 'unsure':
      reading.ask();
      return of(reading.choose(quantity.readings));
  }
}

/** Reads "12,50", "1.234,56", "1,23,456" and "1'234.50". */
function decimalOf(reading: Reading, typed: string, currency: string): string {
  const digits = typed.replace(/[.,/]-$/, '').replace(/[' ](?=\d{3})/g, '');
  const groups = digits.split(/[.,]/);
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  const malformed = (): never => unclear('unclear.number', { typed });
  if (/[^\d.,]/.test(digits)) malformed();
  if (last === undefined) return digits;

  const hasDecimals = marks.length > 1 ? marks[0] !== last : markIsDecimal(reading, groups, last, currency);
  const whole = hasDecimals ? groups.slice(0, -1) : groups;
  const grouped = whole.length === 1 || /^\d{1,3}((,\d{3})+|(,\d\d)+,\d{3})$/.test(whole.join());
  if (!grouped || new Set(hasDecimals ? marks.slice(0, -1) : marks).size > 1) malformed();
  return hasDecimals ? `${whole.join('') || '0'}.${groups.at(-1)}` : whole.join('');
}

function markIsDecimal(reading: Reading, [whole = '', rest = '']: string[], mark: string, currency: string): boolean {
  if (rest.length !== 3 || !/^[1-9]\d{0,2}$/.test(whole)) return true;
  const { locale, currencies } = reading.context;
  const digits = (currencies.find(({ code }) => code === currency) ?? BUILT_IN_CURRENCIES.get(currency))?.digits ?? 2;
  const usual =
    locale && new Intl.NumberFormat(locale).formatToParts(0.5).find(({ type }) => type === 'decimal')?.value;
  if (digits === 0 || (usual ? mark !== usual : mark === ',')) return false;
  // Three places in a two-digit currency is odd even where the mark is the decimal one.
  return digits > 2 || !reading.either();
}

function currencyTokens(quantity: Quantity): (Token | string)[] {
  switch (quantity.kind) {
    case 'priced':
      return [quantity.currency];
    case 'minor':
      return [quantity.family];
    case 'note':
      return ['note'];
    case 'operation':
      return [...currencyTokens(quantity.left), ...currencyTokens(quantity.right)];
    case 'bracket':
      return currencyTokens(quantity.inner);
    default:
      return [];
  }
}

export function currencyFor(reading: Reading, { codes, usual }: CurrencyName): string {
  const { group, context } = reading;
  if (codes.includes(group.currency)) return group.currency;
  if (usual) return usual;
  const used = codes.filter((code) => context.currencies.some((currency) => currency.code === code));
  return reading.choose(used.length > 0 ? used : codes.slice(0, MAX_CURRENCY_OPTIONS));
}

export function currencyOfToken(reading: Reading, { currency }: Token): string {
  if (currency?.unsure) {
    reading.ask();
    reading.cost += 1;
  }
  return currencyFor(reading, currency as CurrencyName);
}

function currencyOf(reading: Reading, quantity: Quantity): string | undefined {
  const named = new Map(currencyTokens(quantity).map((each) => [typeof each === 'string' ? each : each.text, each]));
  const codes = new Set(
    [...named.values()].flatMap((each) => {
      if (each === 'penny') return currencyFor(reading, currencyNamed('pound') as CurrencyName);
      // A tenner is ten of the local money in Dublin or Sydney. To an American it is likelier pounds.
      if (each === 'note' && reading.group.currency === 'usd') return reading.choose(['gbp', 'usd']);
      return typeof each === 'string' ? [] : currencyOfToken(reading, each);
    }),
  );
  if (codes.size > 1) unclear('unclear.mixedCurrencies');
  return [...codes][0];
}

export function sumOf(reading: Reading, money: Money, assumed?: string): Stated {
  if (money.kind === 'counted') return countOf(reading, money.quantity, money.noun);
  if (money.kind !== 'sum') return unclear('unclear.ofWhatTotal');
  const currency = currencyOf(reading, money.quantity);
  return { amount: arithmeticOf(reading, money.quantity, currency ?? assumed), currency };
}

/** "3 beers" is three of a currency if there is one, and otherwise an offer to make it. */
function countOf(reading: Reading, quantity: Quantity, noun: Token): Stated {
  const amount = arithmeticOf(reading, quantity, noun.unit);
  if (noun.unit) return { amount, currency: noun.unit };
  const count = worth(amount);
  const few = count.d === 1n && count.lte(MOST_COUNTED) && !UNCOUNTED.has(noun.text);
  const agrees = count.equals(1) || looksPlural(noun.text);
  if (noun.shape !== 'word' || has(noun, 'hashtag') || !(isMeasure(noun.text) || (few && agrees))) unclear();
  const code = nameFrom(looksPlural(noun.text) ? noun.text : pluralOf(noun.text), 'things');
  reading.ask('doubt.newCurrency', { code });
  reading.cost += 1;
  return { amount, currency: code, coined: true };
}

/** The one currency of several amounts, where those that give none follow those that do. */
export function commonCurrency(sums: readonly Stated[]): string | undefined {
  const codes = new Set(sums.flatMap(({ currency }) => currency ?? []));
  if (codes.size > 1) unclear('unclear.mixedCurrencies');
  return [...codes][0];
}

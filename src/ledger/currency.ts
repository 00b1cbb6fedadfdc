import iso4217 from 'currency-codes';
import type { UserId } from './entry.ts';

export interface Currency {
  readonly code: string;
  readonly name: string;
  readonly description: string;
  /** Decimal places shown. Amounts are kept to twelve regardless. */
  readonly digits: number;
  /** Absent on the currencies that every ledger starts with. */
  readonly creator?: UserId;
}

const YOOTLES: Currency = { code: 'ytl', name: 'yootles', description: 'A unit of happiness', digits: 2 };

/** ISO 4217 gives these no minor unit, but people do owe half an ounce of gold. */
const METALS = new Set(['XAG', 'XAU', 'XPD', 'XPT']);

export const BUILT_IN_CURRENCIES: ReadonlyMap<string, Currency> = new Map(
  [
    ...iso4217.data.map(({ code, currency, digits }) => ({
      code: code.toLowerCase(),
      name: currency,
      description: 'ISO 4217',
      digits: METALS.has(code) ? 4 : digits,
    })),
    YOOTLES,
  ].map((currency) => [currency.code, currency]),
);

export const isMoney = ({ code, creator }: Currency): boolean => creator === undefined && code !== YOOTLES.code;

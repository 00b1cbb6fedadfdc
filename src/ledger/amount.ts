import type { Fraction } from 'fraction.js';
import { Refusal } from './refusal.ts';

/** A whole number of 10^-12 of a currency's unit. Money is never a float. */
export type Amount = bigint;

export const PLACES = 12;
export const UNIT: Amount = 10n ** BigInt(PLACES);
const LIMIT: Amount = 10n ** 15n * UNIT;

export const abs = (value: bigint): bigint => (value < 0n ? -value : value);

export const min = (a: bigint, b: bigint): bigint => (compare(a, b) < 0 ? a : b);

export const sum = (values: readonly bigint[]): bigint => values.reduce((total, value) => total + value, 0n);

/** Sorts big integers in rising order. */
export const compare = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);

/** Rounds halves away from zero, so that a debt rounds alike from both of its sides. */
export function divideRounded(dividend: bigint, divisor: bigint): bigint {
  const magnitude = (2n * abs(dividend) + divisor) / (2n * divisor);
  return dividend < 0n ? -magnitude : magnitude;
}

export const scale = (amount: Amount, factor: Fraction): Amount =>
  divideRounded(amount * factor.s * factor.n, factor.d);

export function toAmount(units: Fraction): Amount {
  const amount = scale(UNIT, units);
  if (abs(amount) >= LIMIT) throw new Refusal('tooLarge', 'An amount must be under 1,000,000,000,000,000.');
  if (amount === 0n && units.n !== 0n) throw new Refusal('malformed', 'That amount is too small to record.');
  return amount;
}

/** The smallest amount that can be written with so many decimal places. */
export const minorUnit = (digits: number): Amount => 10n ** BigInt(PLACES - digits);

/** A plain decimal such as `-12.5`, without trailing zeros. */
export function toDecimal(amount: Amount, places: number = PLACES): string {
  const rounded = divideRounded(amount, minorUnit(places));
  const digits = String(abs(rounded)).padStart(places + 1, '0');
  const whole = digits.slice(0, digits.length - places);
  const fraction = digits.slice(digits.length - places).replace(/0+$/, '');
  return `${rounded < 0n ? '-' : ''}${whole}${fraction && '.'}${fraction}`;
}

/** The exact inverse of `toDecimal`. */
export function fromDecimal(decimal: string): Amount {
  const [whole = '', fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(PLACES, '0'));
}

import type { Fraction } from 'fraction.js';
import { evaluate } from '../ledger/arithmetic.ts';

// Amounts and weights stay as arithmetic, such as "50+50*20/100", so that an IOU keeps how its figure came about.

export type Operator = '+' | '-' | '*' | '/';

const bracketed = (arithmetic: string): string => (/^[\d.]+$/.test(arithmetic) ? arithmetic : `(${arithmetic})`);

export function combine(left: string, operator: Operator, right: string): string {
  if (operator === '+') return `${left}+${right}`;
  const tight = (side: string): string => (/.[+-]/.test(side) ? `(${side})` : side);
  if (operator === '-') return `${left}-${tight(right)}`;
  if (right === '1') return left;
  return operator === '*' ? `${tight(left)}*${tight(right)}` : `${tight(left)}/${bracketed(right)}`;
}

export const total = (amounts: readonly string[]): string => amounts.join('+') || '0';

export const worth = (arithmetic: string): Fraction => evaluate(arithmetic);

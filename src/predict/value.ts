/** A measurement. Whole numbers keep all of their 64 bits. A special value is a code, such as "refused to say". */
export type Value =
  | { readonly type: 'empty' }
  | { readonly type: 'natural' | 'integer' | 'special'; readonly value: bigint }
  | { readonly type: 'real'; readonly value: number };

export const EMPTY: Value = { type: 'empty' };

const NATURAL = /^(?:0|[1-9]\d{0,19})$/;
const SPECIAL = /^\$[1-9]\d{0,19}$/;
const INTEGER = /^[+-](?:0|[1-9]\d{0,18})$/;
const REAL = /^[+-](?:0|[1-9]\d*)(?:\.\d+(?:E[+-]\d+)?|E[+-]\d+)$/;

export function isInRange(given: Value): boolean {
  if (given.type === 'empty') return true;
  if (given.type === 'real') return Number.isFinite(given.value);
  if (given.type === 'integer') return BigInt.asIntN(64, given.value) === given.value;
  return BigInt.asUintN(64, given.value) === given.value && (given.type === 'natural' || given.value > 0n);
}

/** As an encoded specimen has it, where its form gives its type: nothing, `2`, `+3`, `-4.0` or `$5`. */
export function writeValue(given: Value): string {
  if (given.type === 'empty') return '';
  const { type, value } = given;
  if (type === 'natural' || type === 'special') return `${type === 'special' ? '$' : ''}${value}`;
  const signed = `${value < 0 ? '' : '+'}${value}`.toUpperCase();
  return type === 'real' && !/[.E]/.test(signed) ? `${signed}.0` : signed;
}

/** Nothing, if it has none of those forms, or is out of its type's range. */
export function readValue(text: string): Value | undefined {
  const value = valueIn(text);
  return value && isInRange(value) ? value : undefined;
}

function valueIn(text: string): Value | undefined {
  if (text === '') return EMPTY;
  if (NATURAL.test(text)) return { type: 'natural', value: BigInt(text) };
  if (INTEGER.test(text)) return { type: 'integer', value: BigInt(text) };
  if (SPECIAL.test(text)) return { type: 'special', value: BigInt(text.slice(1)) };
  return REAL.test(text) ? { type: 'real', value: Number(text) } : undefined;
}

import { EMPTY, isInRange, type Value } from '../../value.ts';
import { invalid, quoteStart } from './conform.ts';

/** Keys, names and weights stay below 2^64 - 2. */
const GREATEST_COUNT = 2n ** 64n - 3n;
/** Its length is bounded, since BigInt takes long over many digits. */
const WHOLE = /^[+-]?\d{1,40}$/;
const REAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A key, a name or a weight. */
export function countIn(given: string | undefined, place: string, least = 1n): bigint {
  if (given === undefined) throw invalid(place, 'is missing');
  const count = WHOLE.test(given.trim()) ? BigInt(given) : -1n;
  if (count >= least && count <= GREATEST_COUNT) return count;
  throw invalid(place, `must be a whole number from ${least} to ${GREATEST_COUNT}; it was ${quoteStart(given)}`);
}

/** A specimen's. Zero is none. */
export function keyIn(given: string | undefined, place: string): string | undefined {
  const key = countIn(given ?? '0', place, 0n);
  return key === 0n ? undefined : String(key);
}

/** Whatever is no number of its type is empty. */
export function valueIn({ type = 'real', value = '' }: { type?: Value['type']; value?: string }): Value {
  if (type === 'empty' || !(type === 'real' ? REAL : WHOLE).test(value.trim())) return EMPTY;
  const read: Value = type === 'real' ? { type, value: Number(value) } : { type, value: BigInt(value) };
  return isInRange(read) ? read : EMPTY;
}

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** For loops that keep within bounds, which the compiler cannot see. */
export const at = (values: Float64Array, index: number): number => values[index] as number;

export function add(values: Float64Array, index: number, amount: number): void {
  values[index] = at(values, index) + amount;
}

export function countsOf<Item>(items: readonly Item[]): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** At most so many, evenly spaced, with the first and the last among them. */
export function spaced<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return range(most).map((index) => items[Math.round((index * (items.length - 1)) / (most - 1))] as Item);
}

/** Above 0 and below 1. */
export type Random = () => number;

/** Marsaglia's xorshift, always from the same seed, so that a table always gives the same model. */
export function seededRandom(): Random {
  let state = 2_463_534_242;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

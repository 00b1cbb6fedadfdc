import { clamp, sum } from './numbers.ts';

/** Brings reals of any size near 0. It works in halves, since the difference of two reals can overflow. */
export type Scale = readonly [median: number, halfSpread: number];

/** In spreads. No value in a sample is as far as this from its median. */
const FARTHEST = 1000;

export function scaleOf(values: readonly number[]): Scale {
  const median = Float64Array.from(values).sort()[values.length >> 1] ?? 0;
  const gaps = values.map((value) => Math.abs(value / 2 - median / 2));
  const widest = gaps.reduce((most, gap) => Math.max(most, gap), 0);
  return [median, widest && widest * Math.sqrt(sum(gaps.map((gap) => (gap / widest) ** 2)) / gaps.length)];
}

export const scaled = ([median, halfSpread]: Scale, value: number): number =>
  halfSpread && clamp((value / 2 - median / 2) / halfSpread, -FARTHEST, FARTHEST);

export const unscaled = ([median, halfSpread]: Scale, score: number): number =>
  clamp(median + score * halfSpread + score * halfSpread, -Number.MAX_VALUE, Number.MAX_VALUE);

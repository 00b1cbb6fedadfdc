import type { Cell, Label } from '../block.ts';
import type { Value } from '../value.ts';
import { type Scale, scaled } from './scale.ts';

/** The numbers that a model works on, by their index. One that is absent is 0. */
export type Features = ReadonlyMap<number, number>;

export type Measured = Exclude<Value, { type: 'empty' }>;

/** An ordinal value. A whole number is in decimal, to keep its 64 bits. */
export type Step = number | string;

export const stepOf = ({ value }: Measured): Step => (typeof value === 'bigint' ? String(value) : value);

export const ascending = (a: Measured, b: Measured): number => Number(a.value > b.value) - Number(a.value < b.value);

export interface Magnitude {
  readonly feature: number;
  readonly scale: Scale;
  /** Of an ordinal predictor, in order. It is the place among these that is scaled. */
  readonly steps?: readonly Step[];
}

/** Which features a predictor's cell sets. All but a magnitude are flags, which are set to 1. */
export interface Reading {
  /** Set by any value that is not special. */
  present?: number;
  /** By category or special value. */
  states?: Record<string, number>;
  magnitude?: Magnitude;
}

export interface Encoding {
  readonly readings: Readonly<Record<Label, Reading>>;
  /** By flag: each flag that is set when that one and another both are. */
  readonly pairs: Readonly<Record<number, readonly (readonly [other: number, both: number])[]>>;
}

/** The same for 3, +3 and +3.0, and another for $3. */
export function stateOf({ type, value }: Measured): string {
  if (type === 'special') return `$${value}`;
  return String(type === 'real' && Number.isInteger(value) && Math.abs(value) <= 2 ** 64 ? BigInt(value) : value);
}

/** A value that is between two steps is halfway between their places. */
export function placeAmong(steps: readonly Step[], value: number | bigint): number {
  let [low, high] = [0, steps.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const stored = steps[middle] as Step;
    const step = typeof stored === 'string' ? BigInt(stored) : stored;
    if (step < value) low = middle + 1;
    else if (step > value) high = middle;
    else return middle;
  }
  return low - 0.5;
}

/** Each name is to be given once. */
export function featuresOf({ readings, pairs }: Encoding, cells: Iterable<Cell>): Features {
  const features = new Map<number, number>();
  for (const [name, cell] of cells) {
    const reading = readings[name];
    if (!reading || cell.type === 'empty') continue;
    const { present, states, magnitude } = reading;
    const state = states?.[stateOf(cell)];
    if (state !== undefined) features.set(state, 1);
    if (cell.type === 'special') continue;
    if (present !== undefined) features.set(present, 1);
    if (magnitude) {
      const { feature, scale, steps } = magnitude;
      features.set(feature, scaled(scale, steps ? placeAmong(steps, cell.value) : Number(cell.value)));
    }
  }
  for (const flag of features.keys()) {
    for (const [other, both] of pairs[flag] ?? []) if (features.has(other)) features.set(both, 1);
  }
  return features;
}

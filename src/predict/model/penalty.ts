import type { Vector } from './design.ts';
import type { Fit } from './fit.ts';
import { at, clamp, range, sum } from './numbers.ts';

/** What holds a coefficient back. */
export interface Penalty {
  /** How many standard errors an effect must exceed. */
  readonly hurdle: number;
  /** Taken off the pull of its rows. */
  readonly lasso: number;
  /** As if this many more rows, for each that it has, showed no effect. */
  readonly dilution: number;
}

export const NO_PENALTY: Penalty = { hurdle: 0, lasso: 0, dilution: 0 };

/** In rows. It keeps a probability short of 1: three rows that agree give about 0.85. */
const DOUBT = 0.45;
const STRICTNESS = 0.8;

/** Only a goal of exactly 0 or 1 needs it, since no finite score reaches one. */
export function doubtOf(fit: Fit): number {
  if (fit.isLinear) return 0;
  return (DOUBT * range(fit.rows).filter((row) => fit.slope(fit.goal(0, row)) === 0).length) / fit.rows;
}

/** By the weight of the feature's own rows, so that light rows still count where no others speak. */
const lassoOf = ({ weights }: Fit, { rows }: Vector, doubt: number): number =>
  (doubt * rows.reduce((total, row) => total + at(weights, row), 0)) / rows.length;

/** For a feature that has to prove itself, as one of so many. */
export function provingPenalty(fit: Fit, vector: Vector, rivals: number, doubt: number): Penalty {
  const sizes = Array.from(vector.rows, (row, entry) => at(fit.weights, row) * Math.abs(at(vector.values, entry)));
  const largestByChance = Math.sqrt(2 * Math.log(rivals + 3));
  const inFullAgreement = sum(sizes) / Math.sqrt(sum(sizes.map((size) => size ** 2)) + Number.MIN_VALUE);
  const hurdle = STRICTNESS * Math.min(largestByChance, inFullAgreement);
  return { hurdle, lasso: lassoOf(fit, vector, doubt), dilution: 0 };
}

/** For a flag with too few rows to prove anything, given how far rows that share such a flag agree. */
export function trustingPenalty(fit: Fit, vector: Vector, agreement: number, doubt: number): Penalty {
  const dilution = (1 - agreement) / agreement / vector.rows.length;
  return { hurdle: 0, lasso: lassoOf(fit, vector, doubt), dilution };
}

/** The correlation between the errors of two rows that share one of these flags. */
export function agreementWithin(fit: Fit, flags: readonly Vector[]): number {
  let shared = 0;
  let total = Number.MIN_VALUE;
  for (const { rows } of flags.filter((flag) => flag.rows.length > 1)) {
    for (const output of range(fit.outputs)) {
      const errors = Array.from(rows, (row) => fit.goal(output, row) - fit.expected(output, row));
      const squares = sum(errors.map((error) => error ** 2));
      shared += (sum(errors) ** 2 - squares) / (rows.length - 1);
      total += squares;
    }
  }
  return clamp(shared / total, 0, 1);
}

import type { Design, Vector } from './design.ts';
import type { Fit } from './fit.ts';
import type { Term } from './index.ts';
import { add, at, clamp, range, sum } from './numbers.ts';
import { agreementWithin, doubtOf, NO_PENALTY, type Penalty, provingPenalty, trustingPenalty } from './penalty.ts';

// A sparse generalised linear model, by coordinate descent. A coefficient is 0 unless its effect stands out from the
// errors in its feature's own rows, and is shrunk less the more it does (a non-negative garrote). So five rows that
// agree are believed, however noisy the rest of the table is.

const MAX_TERMS = 15_000;
const MAX_SWEEPS = 200;
/** In visits to one output of one cell. */
const MAX_WORK = 60_000_000;
const LENIENT_SWEEPS = 8;
/** Most coefficients stay 0, so those are tried only once in so many sweeps. */
const FULL_SWEEP_EVERY = 5;
/** Newton's step overshoots where a probability is near 0 or 1. */
const MAX_LOGIT_STEP = 2;
/** Taken on faith for a flag that one row has. */
const LONE_AGREEMENT = 0.5;
const MIN_AGREEMENT = 0.05;

interface Coordinate {
  readonly vector: Vector;
  readonly penalty: Penalty;
  /** By output. */
  readonly coefficients: Float64Array;
}

export class Linear {
  readonly #fit: Fit;
  readonly #design: Design;
  readonly #doubt: number;
  readonly #intercept: Coordinate;
  readonly #coordinates: Coordinate[] = [];
  #termCount = 0;

  constructor(fit: Fit, design: Design) {
    this.#fit = fit;
    this.#design = design;
    this.#doubt = doubtOf(fit);
    const rows = range(fit.rows);
    const everywhere = { feature: -1, rows: Int32Array.from(rows), values: new Float64Array(fit.rows).fill(1) };
    this.#intercept = { vector: everywhere, penalty: NO_PENALTY, coefficients: new Float64Array(fit.outputs) };
    for (const output of range(fit.outputs)) {
      const mean = sum(rows.map((row) => at(fit.weights, row) * fit.goal(output, row))) / fit.rows;
      this.#move(this.#intercept, output, fit.isLinear ? mean : Math.log(Math.max(mean, 1e-6)));
    }
    fit.refresh();
  }

  get intercepts(): number[] {
    return [...this.#intercept.coefficients];
  }

  get terms(): Term[][] {
    const terms = range(this.#design.featureCount).map((): Term[] => []);
    for (const { vector, coefficients } of this.#coordinates) {
      coefficients.forEach((coefficient, output) => {
        if (coefficient !== 0) terms[vector.feature]?.push([output, Number(coefficient.toPrecision(9))]);
      });
    }
    return terms;
  }

  get isFlat(): boolean {
    return this.#termCount === 0;
  }

  /** Fits the features that have enough rows to prove themselves. */
  fitCommon(): void {
    const [fit, { common, featureCount }] = [this.#fit, this.#design];
    const added = this.#include(common, (vector) => provingPenalty(fit, vector, featureCount, this.#doubt));
    // Many small effects hide each other, so where there are rows enough to tell them apart, all start in the model.
    const hasRoom = common.length < 0.7 * fit.rows;
    const sweeps = hasRoom ? Math.min(LENIENT_SWEEPS, this.#affordableSweeps() / 2) : 0;
    for (let sweep = 0; sweep < sweeps; sweep++) this.#sweep([...added, this.#intercept], true, sweep / sweeps);
    this.settle();
  }

  /** Fits each family of small categories as a random effect, which comes to nothing if they are mere identifiers. */
  fitFamilies(): void {
    const before = this.#coordinates.length;
    for (const family of this.#design.families) {
      const agreement = agreementWithin(this.#fit, family);
      if (agreement < MIN_AGREEMENT) continue;
      this.#include(family, (vector) => trustingPenalty(this.#fit, vector, agreement, this.#doubt));
    }
    if (this.#coordinates.length > before) this.settle();
  }

  /** Gives each flag that only one row has part of what is left unexplained there. */
  fitLone(): void {
    const penaltyOf = (vector: Vector): Penalty => trustingPenalty(this.#fit, vector, LONE_AGREEMENT, this.#doubt);
    this.#sweep(this.#include(this.#design.lone, penaltyOf), true);
  }

  /** Goes on from where the fit now is, until no step gains much. */
  settle(): void {
    const coordinates = [...this.#coordinates, this.#intercept];
    const [sweeps, tolerance] = [this.#affordableSweeps(), this.#fit.isLinear ? 1e-9 : 1e-2];
    let isSettled = false;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const isFull: boolean = isSettled || sweep % FULL_SWEEP_EVERY === 0;
      isSettled = this.#sweep(coordinates, isFull) < tolerance;
      if (isSettled && isFull) return;
    }
  }

  #include(vectors: readonly Vector[], penaltyOf: (vector: Vector) => Penalty): Coordinate[] {
    const { outputs } = this.#fit;
    const added = vectors.map((vector) => ({
      vector,
      penalty: penaltyOf(vector),
      coefficients: new Float64Array(outputs),
    }));
    this.#coordinates.push(...added);
    return added;
  }

  #affordableSweeps(): number {
    const cells = this.#fit.rows + sum(this.#coordinates.map(({ vector }) => vector.rows.length));
    return Math.min(MAX_SWEEPS, MAX_WORK / (cells * this.#fit.outputs));
  }

  /** The most that any one step gained. */
  #sweep(coordinates: readonly Coordinate[], isFull: boolean, strictness = 1): number {
    let most = 0;
    for (const coordinate of coordinates) {
      const isTerm = coordinate !== this.#intercept;
      for (let output = 0; output < this.#fit.outputs; output++) {
        const wasZero = at(coordinate.coefficients, output) === 0;
        if (isTerm && wasZero && (!isFull || this.#termCount >= MAX_TERMS)) continue;
        const { step, gain } = newtonStep(this.#fit, coordinate, output, strictness);
        if (step === 0) continue;
        this.#move(coordinate, output, step);
        if (isTerm) this.#termCount += Number(wasZero) - Number(at(coordinate.coefficients, output) === 0);
        most = Math.max(most, gain);
      }
    }
    this.#fit.refresh();
    return most;
  }

  #move({ vector: { rows, values }, coefficients }: Coordinate, output: number, step: number): void {
    add(coefficients, output, step);
    for (let entry = 0; entry < rows.length; entry++) {
      this.#fit.shift(output, rows[entry] as number, step * at(values, entry));
    }
  }
}

function newtonStep(
  fit: Fit,
  coordinate: Coordinate,
  output: number,
  strictness: number,
): { step: number; gain: number } {
  const { vector, penalty, coefficients } = coordinate;
  let pull = 0;
  let variance = 0;
  let curvature = Number.MIN_VALUE;
  for (let entry = 0; entry < vector.rows.length; entry++) {
    const row = vector.rows[entry] as number;
    const value = at(vector.values, entry);
    const weighted = at(fit.weights, row) * value;
    const expected = fit.expected(output, row);
    const own = weighted * (fit.goal(output, row) - expected);
    pull += own;
    variance += own * own;
    curvature += weighted * value * fit.slope(expected);
  }
  const old = at(coefficients, output);
  const effect = pull + curvature * old;
  const size = Math.abs(effect);
  const garrote = size && ((strictness * penalty.hurdle) ** 2 * variance) / size;
  const kept = Math.max(0, size - Math.max(penalty.lasso, garrote));
  const newton = (Math.sign(effect) * kept) / (curvature * (1 + penalty.dilution)) - old;
  const step = fit.isLinear ? newton : clamp(newton, -MAX_LOGIT_STEP, MAX_LOGIT_STEP);
  return { step, gain: curvature * step ** 2 };
}

import type { Vector } from './design.ts';
import type { Fit } from './fit.ts';
import type { Term } from './index.ts';
import { add, at, clamp, range, sum } from './numbers.ts';

// A sparse generalised linear model, by coordinate descent. A coefficient is 0 unless its effect stands out from the
// errors in its feature's own rows, and is shrunk less the more it does (a non-negative garrote). So five rows that
// agree are believed, however noisy the rest of the table is.

const MAX_TERMS = 15_000;
const MAX_SWEEPS = 200;
/** In visits to one output of one cell. */
const MAX_WORK = 100_000_000;
/** Most coefficients stay 0, so those are tried only once in so many sweeps. */
const FULL_SWEEP_EVERY = 5;
/** Newton's step overshoots where a probability is near 0 or 1. */
const MAX_LOGIT_STEP = 2;
/** In rows. It keeps a probability short of 1: three rows that agree give about 0.8. */
const DOUBT = 0.4;

interface Coordinate {
  readonly vector: Vector;
  /** By output. */
  readonly coefficients: Float64Array;
  /** How many standard errors an effect must exceed. */
  readonly hurdle: number;
  readonly lasso: number;
  readonly ridge: number;
}

export class Linear {
  readonly #fit: Fit;
  readonly #intercept: Coordinate;
  readonly #coordinates: readonly Coordinate[];
  #termCount = 0;

  constructor(fit: Fit, vectors: readonly Vector[]) {
    this.#fit = fit;
    const rows = Int32Array.from(range(fit.rows));
    const vector = { feature: -1, rows, values: new Float64Array(fit.rows).fill(1), isLone: false };
    this.#intercept = { vector, coefficients: new Float64Array(fit.outputs), hurdle: 0, lasso: 0, ridge: 1e-9 };
    const rivals = vectors.filter(({ isLone }) => !isLone).length;
    const doubt = DOUBT * certainShareOf(fit);
    this.#coordinates = vectors.map((each) => coordinateOf(fit, each, rivals, doubt));
    this.#startAtMeans();
  }

  get intercepts(): number[] {
    return [...this.#intercept.coefficients];
  }

  get terms(): Term[][] {
    return this.#coordinates.map(({ coefficients }) =>
      [...coefficients.entries()].flatMap(([output, coefficient]): Term[] =>
        coefficient === 0 ? [] : [[output, Number(coefficient.toPrecision(9))]],
      ),
    );
  }

  get termCount(): number {
    return this.#termCount;
  }

  /** Fits the features that several rows have, going on from where it last stopped. */
  generalise(): void {
    const fit = this.#fit;
    const shared = this.#coordinates.filter(({ vector }) => !vector.isLone);
    const pass = fit.outputs * (fit.rows + sum(shared.map(({ vector }) => vector.rows.length)));
    const tolerance = fit.isLinear ? 1e-9 : 1e-2;
    let isSettled = false;
    for (let sweep = 0; sweep < Math.min(MAX_SWEEPS, MAX_WORK / pass); sweep++) {
      const isFull: boolean = isSettled || sweep % FULL_SWEEP_EVERY === 0;
      isSettled = this.#sweep([...shared, this.#intercept], isFull) < tolerance;
      if (isSettled && isFull) return;
    }
  }

  /** Gives each lone flag part of what is left unexplained in its row. */
  remember(): void {
    this.#sweep(
      this.#coordinates.filter(({ vector }) => vector.isLone),
      true,
    );
  }

  #startAtMeans(): void {
    const fit = this.#fit;
    for (const output of range(fit.outputs)) {
      const mean = sum(range(fit.rows).map((row) => at(fit.weights, row) * fit.goal(output, row))) / fit.rows;
      this.#move(this.#intercept, output, fit.isLinear ? mean : Math.log(Math.max(mean, 1e-6)));
    }
  }

  /** The most that any one step gained. */
  #sweep(coordinates: readonly Coordinate[], isFull: boolean): number {
    let most = 0;
    for (const coordinate of coordinates) {
      const isIntercept = coordinate === this.#intercept;
      for (let output = 0; output < this.#fit.outputs; output++) {
        const wasZero = at(coordinate.coefficients, output) === 0;
        if (wasZero && !isIntercept && (!isFull || this.#termCount >= MAX_TERMS)) continue;
        const { step, gain } = newtonStep(this.#fit, coordinate, output);
        if (step === 0) continue;
        this.#move(coordinate, output, step);
        if (!isIntercept) this.#termCount += Number(wasZero) - Number(at(coordinate.coefficients, output) === 0);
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

/** The share of goals that are a probability of 0 or 1, which no finite score reaches. */
function certainShareOf(fit: Fit): number {
  if (fit.isLinear) return 0;
  return range(fit.rows).filter((row) => fit.slope(fit.goal(0, row)) === 0).length / fit.rows;
}

function coordinateOf(fit: Fit, vector: Vector, rivals: number, doubt: number): Coordinate {
  const weights = Array.from(vector.rows, (row) => at(fit.weights, row));
  // Penalties are in proportion to the weight of a feature's own rows, so that light rows count where no others speak.
  const weight = sum(weights) / weights.length;
  const [coefficients, lasso] = [new Float64Array(fit.outputs), doubt * weight];
  if (vector.isLone) return { vector, coefficients, hurdle: 0, lasso, ridge: weight / 2 };
  const sizes = weights.map((each, entry) => each * Math.abs(at(vector.values, entry)));
  // The largest of many chance effects is about the first of these. Rows in full agreement reach only the second.
  const byChance = Math.sqrt(2 * Math.log(rivals));
  const atMost = sum(sizes) / Math.sqrt(sum(sizes.map((size) => size ** 2)));
  return { vector, coefficients, hurdle: 0.8 * Math.min(byChance, atMost), lasso, ridge: weight * (1e-9 + doubt / 20) };
}

function newtonStep(fit: Fit, coordinate: Coordinate, output: number): { step: number; gain: number } {
  const { vector, coefficients, hurdle, lasso, ridge } = coordinate;
  let pull = 0;
  let variance = 0;
  let curvature = 0;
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
  const kept = size > lasso ? Math.max(0, size - Math.max(lasso, (hurdle ** 2 * variance) / size)) : 0;
  const newton = (Math.sign(effect) * kept) / (curvature + ridge) - old;
  const step = fit.isLinear ? newton : clamp(newton, -MAX_LOGIT_STEP, MAX_LOGIT_STEP);
  return { step, gain: curvature * step ** 2 };
}

import { add, at, clamp } from './numbers.ts';

/** How scores become expected values: as they are, as one probability, or as probabilities that add up to 1. */
export type Link = 'identity' | 'logistic' | 'softmax';

/** Past this a probability is as good as 0 or 1, and sums of odds lose their precision. */
const MAX_LOGIT = 25;

/** Each row's scores as training moves them, and how far they are from its goals. */
export class Fit {
  readonly rows: number;
  readonly outputs: number;
  readonly isLinear: boolean;
  readonly weights: Float64Array;
  readonly #link: Link;
  // These three have all the rows of one output, then all those of the next.
  readonly #goals: Float64Array;
  readonly #scores: Float64Array;
  readonly #odds: Float64Array;
  readonly #totalOdds: Float64Array;

  constructor(link: Link, goals: Float64Array, weights: Float64Array, scores = new Float64Array(goals.length)) {
    this.rows = weights.length;
    this.outputs = goals.length / weights.length;
    this.isLinear = link === 'identity';
    this.weights = weights;
    this.#link = link;
    this.#goals = goals;
    this.#scores = scores;
    this.#odds = this.isLinear ? scores : scores.map(oddsOf);
    this.#totalOdds = new Float64Array(this.rows);
    this.refresh();
  }

  copy(): Fit {
    return new Fit(this.#link, this.#goals, this.weights, this.#scores.slice());
  }

  goal(output: number, row: number): number {
    return at(this.#goals, output * this.rows + row);
  }

  expected(output: number, row: number): number {
    const index = output * this.rows + row;
    if (this.isLinear) return at(this.#scores, index);
    const odds = at(this.#odds, index);
    return odds / Math.max(odds, at(this.#totalOdds, row));
  }

  /** How fast an expected value moves with its score. */
  slope(expected: number): number {
    return this.isLinear ? 1 : expected * (1 - expected);
  }

  shift(output: number, row: number, amount: number): void {
    const index = output * this.rows + row;
    add(this.#scores, index, amount);
    if (this.isLinear) return;
    const odds = oddsOf(at(this.#scores, index));
    add(this.#totalOdds, row, odds - at(this.#odds, index));
    this.#odds[index] = odds;
  }

  /** Clears the rounding errors that shifts leave in the totals. */
  refresh(): void {
    if (this.isLinear) return;
    this.#totalOdds.fill(this.#link === 'logistic' ? 1 : 0);
    for (let output = 0; output < this.outputs; output++) {
      for (let row = 0; row < this.rows; row++) add(this.#totalOdds, row, at(this.#odds, output * this.rows + row));
    }
  }

  /** The weighted squared error, which for probabilities is the Brier score. */
  loss(row: number): number {
    let loss = 0;
    for (let output = 0; output < this.outputs; output++)
      loss += (this.goal(output, row) - this.expected(output, row)) ** 2;
    return at(this.weights, row) * loss;
  }
}

const oddsOf = (score: number): number => Math.exp(clamp(score, -MAX_LOGIT, MAX_LOGIT));

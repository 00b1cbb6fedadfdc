import type { Vector } from './design.ts';
import type { Leaf, Tree } from './index.ts';
import { add, at, range, spaced } from './numbers.ts';

const MAX_BINS = 64;
export const MAX_DEPTH = 5;

/** A feature's values in order, in bins. */
interface Binning {
  readonly feature: number;
  /** Between each bin and the next. */
  readonly edges: readonly number[];
  /** Where its bins start among those of all features. */
  readonly first: number;
  readonly zero: number;
}

/** What a tree is to fit. */
export interface Lesson {
  /** By row, and already weighted. */
  readonly pulls: Float64Array;
  readonly weights: Float64Array;
  readonly minLeafRows: number;
  readonly valueOf: (row: number, feature: number) => number;
  readonly leafFor: (rows: readonly number[]) => Leaf;
}

/** Grows regression trees from histograms. It never visits a 0: that bin has whatever the others do not. */
export class Grower {
  /** About how many steps it takes to grow a tree. */
  readonly work: number;
  readonly #binnings: Binning[] = [];
  readonly #binsByRow: number[][];
  readonly #pulls: Float64Array;
  readonly #weights: Float64Array;
  readonly #counts: Float64Array;

  constructor(vectors: readonly Vector[], rowCount: number) {
    this.#binsByRow = range(rowCount).map(() => []);
    let [first, cells] = [0, rowCount];
    for (const { feature, rows, values } of vectors) {
      const edges = edgesOf(rows.length < rowCount ? Float64Array.from([0, ...values]) : values);
      const zero = first + binOf(edges, 0);
      for (const [entry, row] of rows.entries()) this.#binsByRow[row]?.push(first + binOf(edges, at(values, entry)));
      this.#binnings.push({ feature, edges, first, zero });
      first += edges.length + 1;
      cells += rows.length;
    }
    this.#pulls = new Float64Array(first);
    this.#weights = new Float64Array(first);
    this.#counts = new Float64Array(first);
    this.work = MAX_DEPTH * (cells + 10 * rowCount) + Math.min(2 ** MAX_DEPTH, rowCount) * first;
  }

  grow(lesson: Lesson, rows: readonly number[], depth = 0): Tree {
    const split = depth < MAX_DEPTH && rows.length >= 2 * lesson.minLeafRows && this.#bestSplit(lesson, rows);
    if (!split) return lesson.leafFor(rows);
    const [yes, no]: [number[], number[]] = [[], []];
    for (const row of rows) (lesson.valueOf(row, split.feature) > split.above ? yes : no).push(row);
    return { ...split, yes: this.grow(lesson, yes, depth + 1), no: this.grow(lesson, no, depth + 1) };
  }

  /** Even one that gains nothing, since in an interaction only the split after it does. */
  #bestSplit(lesson: Lesson, rows: readonly number[]): { feature: number; above: number } | undefined {
    const [pull, weight] = this.#fillHistograms(lesson, rows);
    let best: { feature: number; above: number } | undefined;
    let bestGain = -1;
    for (const { feature, edges, first, zero } of this.#binnings) {
      // From each end towards the bin of 0, so that the rows with no value are always on the other side.
      for (let direction = -1; direction <= 1; direction += 2) {
        let sidePull = 0;
        let sideWeight = 0;
        let sideCount = 0;
        for (let bin = direction > 0 ? first : first + edges.length; bin !== zero; bin += direction) {
          if (at(this.#counts, bin) === 0) continue;
          sidePull += at(this.#pulls, bin);
          sideWeight += at(this.#weights, bin);
          sideCount += at(this.#counts, bin);
          if (Math.min(sideCount, rows.length - sideCount) < lesson.minLeafRows) continue;
          const gain = sidePull ** 2 / (sideWeight + 1) + (pull - sidePull) ** 2 / (weight - sideWeight + 1);
          if (gain <= bestGain) continue;
          bestGain = gain;
          best = { feature, above: edges[bin - first - (direction > 0 ? 0 : 1)] as number };
        }
      }
    }
    return best;
  }

  #fillHistograms({ pulls, weights }: Lesson, rows: readonly number[]): [pull: number, weight: number] {
    for (const histogram of [this.#pulls, this.#weights, this.#counts]) histogram.fill(0);
    let totalPull = 0;
    let totalWeight = 0;
    for (const row of rows) {
      const pull = at(pulls, row);
      const weight = at(weights, row);
      totalPull += pull;
      totalWeight += weight;
      for (const bin of this.#binsByRow[row] as number[]) {
        add(this.#pulls, bin, pull);
        add(this.#weights, bin, weight);
        add(this.#counts, bin, 1);
      }
    }
    return [totalPull, totalWeight];
  }
}

/** Halfway between neighbouring values: all of them if they are few, and otherwise at quantiles. */
function edgesOf(values: Float64Array): number[] {
  const sorted = [...values.toSorted()];
  const distinct = [...new Set(sorted)];
  const next = new Map(distinct.map((value, index) => [value, distinct[index + 1]]));
  const lows = distinct.length > MAX_BINS ? new Set(spaced(sorted, MAX_BINS)) : distinct;
  return [...lows].flatMap((low) => {
    const high = next.get(low);
    return high === undefined ? [] : (low + high) / 2;
  });
}

function binOf(edges: readonly number[], value: number): number {
  const bin = edges.findIndex((edge) => value <= edge);
  return bin < 0 ? edges.length : bin;
}

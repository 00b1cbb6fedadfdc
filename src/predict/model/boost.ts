import type { Design } from './design.ts';
import type { Features } from './features.ts';
import type { Fit } from './fit.ts';
import { type Leaf, leafOf, type Tree } from './index.ts';
import { add, at, clamp, range, seededRandom, sum } from './numbers.ts';
import { Grower, MAX_DEPTH } from './tree.ts';

// Gradient-boosted trees, for the curves and interactions that the linear model leaves.

const LEARNING_RATE = 0.15;
const ROW_SHARE = 0.7;
const MAX_TREES = 150;
/** In all leaves of all trees. */
const MAX_NUMBERS = 30_000;
/** In the steps that a grower counts. */
const MAX_WORK = 350_000_000;
const FOLDS = 4;
/** Folds are held out until they have this many rows between them. */
const ENOUGH_HELD_OUT = 250;
const MIN_ROWS_TO_HOLD_OUT = 12;
const UNCHECKED_TREES = 25;
/** How many trees in a row may fail to help. */
const PATIENCE = 12;
/** Shares of the held-out loss: what counts as help, and what all the trees must save to be kept. */
const MIN_PROGRESS = 0.002;
const MIN_SAVING = 0.02;
/** With a loss under this, a row's own class is the likeliest. */
const SURELY_RIGHT = 0.25;
const NEGLIGIBLE = 1e-9;

/** Adds to the fit as many trees as help on held-out rows. A tiny table has them only if nothing else explains it. */
export function boost(fit: Fit, design: Design, isUnexplained: boolean): Tree[] {
  const rows = range(fit.rows);
  const isTiny = fit.rows < MIN_ROWS_TO_HOLD_OUT;
  const enough = fit.outputs > 1 ? SURELY_RIGHT : NEGLIGIBLE;
  const isAllRight = rows.every((row) => fit.loss(row) < enough * at(fit.weights, row));
  if (design.common.length === 0 || isAllRight || (isTiny && !isUnexplained)) return [];
  const booster = new Booster(design);
  return range(isTiny ? UNCHECKED_TREES : booster.helpfulCount(fit)).map(() => booster.addTree(fit, rows));
}

class Booster {
  readonly #rows: readonly Features[];
  readonly #grower: Grower;
  readonly #random = seededRandom();

  constructor({ rows, common }: Design) {
    this.#rows = rows;
    this.#grower = new Grower(common, rows.length);
  }

  helpfulCount(start: Fit): number {
    const rows = range(start.rows);
    const folds = range(Math.min(FOLDS, Math.ceil((FOLDS * ENOUGH_HELD_OUT) / start.rows))).map((fold) => ({
      fit: start.copy(),
      taught: rows.filter((row) => row % FOLDS !== fold),
      heldOut: rows.filter((row) => row % FOLDS === fold),
    }));
    const heldOutLoss = (): number => sum(folds.map(({ fit, heldOut }) => sum(heldOut.map((row) => fit.loss(row)))));
    const work = (folds.length + 1) * (this.#grower.work + 10 * start.rows * start.outputs);
    const most = Math.min(MAX_TREES, 2 * start.rows, MAX_WORK / work, MAX_NUMBERS / (2 ** MAX_DEPTH * start.outputs));
    const first = heldOutLoss();
    let best = { count: 0, loss: first };
    for (let count = 1; count <= Math.min(most, best.count + PATIENCE); count++) {
      for (const { fit, taught } of folds) this.addTree(fit, taught);
      const loss = heldOutLoss();
      if (loss < best.loss * (1 - MIN_PROGRESS) - NEGLIGIBLE) best = { count, loss };
    }
    return best.loss < first * (1 - MIN_SAVING) ? best.count : 0;
  }

  addTree(fit: Fit, taught: readonly number[]): Tree {
    const isTiny = fit.rows < MIN_ROWS_TO_HOLD_OUT;
    const rows = isTiny ? taught : taught.filter(() => this.#random() < ROW_SHARE);
    const tree = this.#grower.grow(
      {
        pulls: this.#pullsOf(fit, rows),
        weights: fit.weights,
        minLeafRows: clamp(Math.floor(Math.sqrt(rows.length) / 3), 1, 10),
        valueOf: (row, feature) => this.#rows[row]?.get(feature) ?? 0,
        leafFor: (leafRows) => newtonLeaf(fit, leafRows),
      },
      rows,
    );
    for (const [row, features] of this.#rows.entries()) {
      const leaf = leafOf(tree, features);
      for (let output = 0; output < leaf.length; output++) fit.shift(output, row, leaf[output] as number);
    }
    fit.refresh();
    return tree;
  }

  /** A random blend of the outputs' errors, so that the search for splits costs the same for any number of classes. */
  #pullsOf(fit: Fit, rows: readonly number[]): Float64Array {
    const pulls = new Float64Array(fit.rows);
    for (const output of range(fit.outputs)) {
      const share = this.#random() - 0.5;
      for (const row of rows) {
        add(pulls, row, share * at(fit.weights, row) * (fit.goal(output, row) - fit.expected(output, row)));
      }
    }
    return pulls;
  }
}

function newtonLeaf(fit: Fit, rows: readonly number[]): Leaf {
  const leaf: Leaf = [];
  for (let output = 0; output < fit.outputs; output++) {
    let pull = 0;
    let curvature = fit.isLinear ? 1 : 0.5;
    for (const row of rows) {
      const expected = fit.expected(output, row);
      pull += at(fit.weights, row) * (fit.goal(output, row) - expected);
      curvature += at(fit.weights, row) * fit.slope(expected);
    }
    // Rounded to keep the model small. Adding 0 turns -0, which JSON cannot hold, into 0.
    leaf.push(Math.round((1e5 * LEARNING_RATE * pull) / curvature) / 1e5 + 0);
  }
  return leaf;
}

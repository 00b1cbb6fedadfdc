import type { Cell } from '../block.ts';
import { readValue, type Value } from '../value.ts';
import { type Encoding, type Features, featuresOf } from './features.ts';
import { clamp, sigmoid, sum } from './numbers.ts';
import { type Scale, unscaled } from './scale.ts';

// The web process loads this file, so it imports nothing of training.

/** What a feature adds to a score, for each unit of it. */
export type Term = readonly [output: number, coefficient: number];

export type Tree = Split | Leaf;
export type Split = { readonly feature: number; readonly above: number; readonly yes: Tree; readonly no: Tree };
/** What it adds to each score. */
export type Leaf = number[];

/** How scores become an answer. A class study has a score for each class, and any other study has one. */
export type Outcome =
  | { readonly type: 'class'; readonly values: readonly string[]; readonly coverage: number }
  | { readonly type: 'rank'; readonly values: readonly string[]; readonly scale: Scale; readonly error: number }
  | { readonly type: 'number'; readonly scale: Scale }
  | { readonly type: 'chance' };

/** Plain JSON. It is stored, so every later release must read it. */
export type Model = Outcome & {
  readonly version: 1;
  readonly encoding: Encoding;
  readonly intercepts: readonly number[];
  /** By feature. */
  readonly terms: readonly (readonly Term[])[];
  readonly trees: readonly Tree[];
};

export interface Estimate {
  readonly value: Value;
  /** Of a class or a rank: how likely it is to be that one. */
  readonly probability?: number;
}

/** Of two cells with one name the later holds, as it does in a table. */
export function estimate(model: Model, cells: readonly Cell[]): Estimate {
  const scores = scoresOf(model, featuresOf(model.encoding, new Map(cells)));
  const [score = 0] = scores;
  switch (model.type) {
    case 'class':
      return likeliestClass(model.values, scores, model.coverage);
    case 'rank':
      return nearestRank(model.values, unscaled(model.scale, score), model.error);
    case 'number':
      return { value: { type: 'real', value: unscaled(model.scale, score) } };
    case 'chance':
      return { value: { type: 'real', value: sigmoid(score) } };
  }
}

export function leafOf(tree: Tree, features: Features): Leaf {
  let node = tree;
  while (!Array.isArray(node)) node = (features.get(node.feature) ?? 0) > node.above ? node.yes : node.no;
  return node;
}

function scoresOf({ intercepts, terms, trees }: Model, features: Features): number[] {
  const scores = [...intercepts];
  const raise = (amount: number, output: number): void => {
    scores[output] = (scores[output] as number) + amount;
  };
  for (const [feature, value] of features) {
    for (const [output, coefficient] of terms[feature] ?? []) raise(coefficient * value, output);
  }
  for (const tree of trees) leafOf(tree, features).forEach(raise);
  return scores;
}

const valueAt = (values: readonly string[], index: number): Value => readValue(values[index] as string) as Value;

/** Coverage is the share of the table's weight that is in these classes. */
function likeliestClass(values: readonly string[], scores: readonly number[], coverage: number): Estimate {
  const best = Math.max(...scores);
  const odds = sum(scores.map((score) => Math.exp(score - best)));
  return { value: valueAt(values, scores.indexOf(best)), probability: coverage / odds };
}

/** The true place is taken to be logistically distributed about the estimate, and off by `error` on average. */
function nearestRank(values: readonly string[], place: number, error: number): Estimate {
  const last = values.length - 1;
  const nearest = clamp(Math.round(place), 0, last);
  const below = (edge: number): number => sigmoid(((edge - place) * Math.log(4)) / error);
  const probability = (nearest === last ? 1 : below(nearest + 0.5)) - (nearest === 0 ? 0 : below(nearest - 0.5));
  return { value: valueAt(values, nearest), probability };
}

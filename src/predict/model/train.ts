import type { StudyType } from '../../store/predict/records.ts';
import type { Table } from '../table.ts';
import { boost } from './boost.ts';
import { designOf } from './design.ts';
import { Fit } from './fit.ts';
import type { Model } from './index.ts';
import { Linear } from './linear.ts';
import { at, range, sum } from './numbers.ts';
import { prune } from './prune.ts';
import { examplesOf } from './sample.ts';
import { targetOf } from './target.ts';

/** Nothing, if no active row has a predictand. */
export function train(type: StudyType, table: Table): Model | undefined {
  const examples = examplesOf(table);
  if (examples.length === 0) return undefined;
  const { sample, link, goals, outcome } = targetOf(type, examples);
  const design = designOf(sample, table.columns, type !== 'class');
  const weights = Float64Array.from(sample, ({ weight }) => weight);
  const fit = new Fit(link, goals, weights);

  const linear = new Linear(fit, design);
  linear.fitCommon();
  const linearError = meanErrorOf(fit);
  const trees = boost(fit, design, linear.isFlat);
  if (trees.length > 0) linear.settle();
  linear.fitFamilies();
  // The later stages fit some of the noise, so only half of what they seem to gain is believed.
  const error = (linearError + meanErrorOf(fit)) / 2;
  linear.fitLone();

  const { intercepts, terms } = linear;
  return { version: 1, ...outcome(error), encoding: prune(design.encoding, terms, trees), intercepts, terms, trees };
}

const meanErrorOf = (fit: Fit): number =>
  sum(range(fit.rows).map((row) => at(fit.weights, row) * Math.abs(fit.goal(0, row) - fit.expected(0, row)))) /
  fit.rows;

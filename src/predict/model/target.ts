import type { StudyType } from '../../store/predict/records.ts';
import { writeValue } from '../value.ts';
import { ascending, type Measured, placeAmong, stateOf, stepOf } from './features.ts';
import type { Link } from './fit.ts';
import type { Outcome } from './index.ts';
import { clamp, spaced, sum } from './numbers.ts';
import { type Example, sampleOf } from './sample.ts';
import { scaled, scaleOf } from './scale.ts';

/** A study's predictands, as numbers to fit. */
export interface Target {
  readonly sample: readonly Example[];
  readonly link: Link;
  /** What the first output should be in each row of the sample, then the second, and so on. */
  readonly goals: Float64Array;
  /** Given by how much the fit misses a goal, on average. */
  readonly outcome: (error: number) => Outcome;
}

const MAX_CLASSES = 200;
const MAX_RANKS = 1000;

export const targetOf = (type: StudyType, examples: readonly Example[]): Target =>
  ({ class: classTarget, rank: rankTarget, number: numberTarget, chance: chanceTarget })[type](examples);

const weightOf = (examples: readonly Example[]): number => sum(examples.map(({ weight }) => weight));

/** Each predictand once, as it was first written. */
function tally(examples: readonly Example[]): { predictand: Measured; weight: number }[] {
  const seen = new Map<string, { predictand: Measured; weight: number }>();
  for (const { predictand, weight } of examples) {
    const state = stateOf(predictand);
    const known = seen.get(state);
    if (known) known.weight += weight;
    else seen.set(state, { predictand, weight });
  }
  return [...seen.values()];
}

function classTarget(examples: readonly Example[]): Target {
  const classes = tally(examples)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MAX_CLASSES)
    .map(({ predictand }) => predictand);
  const outputs = new Map(classes.map((predictand, output) => [stateOf(predictand), output]));
  const covered = examples.filter(({ predictand }) => outputs.has(stateOf(predictand)));
  const sample = sampleOf(covered, classes.length);
  const goals = new Float64Array(classes.length * sample.length);
  for (const [row, { predictand }] of sample.entries()) {
    goals[(outputs.get(stateOf(predictand)) as number) * sample.length + row] = 1;
  }
  const coverage = weightOf(covered) / weightOf(examples);
  return {
    sample,
    link: 'softmax',
    goals,
    outcome: () => ({ type: 'class', values: classes.map(writeValue), coverage }),
  };
}

function rankTarget(examples: readonly Example[]): Target {
  const sample = sampleOf(examples, 1);
  const seen = tally(sample).map(({ predictand }) => predictand);
  const ranks = spaced(seen.sort(ascending), MAX_RANKS);
  const steps = ranks.map(stepOf);
  const places = sample.map(({ predictand }) => placeAmong(steps, predictand.value));
  const scale = scaleOf(places);
  // As if one more row had been off by a place, so that a few rows that fit exactly do not make it certain.
  const doubt = 1 / (sample.length + 1);
  return {
    sample,
    link: 'identity',
    goals: Float64Array.from(places, (place) => scaled(scale, place)),
    outcome: (error) => ({ type: 'rank', values: ranks.map(writeValue), scale, error: 2 * scale[1] * error + doubt }),
  };
}

function numberTarget(examples: readonly Example[]): Target {
  const sample = sampleOf(examples, 1);
  const numbers = sample.map(({ predictand }) => Number(predictand.value));
  const scale = scaleOf(numbers);
  const goals = Float64Array.from(numbers, (number) => scaled(scale, number));
  return { sample, link: 'identity', goals, outcome: () => ({ type: 'number', scale }) };
}

function chanceTarget(examples: readonly Example[]): Target {
  const sample = sampleOf(examples, 1);
  const goals = Float64Array.from(sample, ({ predictand }) => clamp(Number(predictand.value), 0, 1));
  return { sample, link: 'logistic', goals, outcome: () => ({ type: 'chance' }) };
}

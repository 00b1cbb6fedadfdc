import type { Label } from '../block.ts';
import type { Column, Table } from '../table.ts';
import { ascending, type Measured, placeAmong, type Reading, stateOf, stepOf } from './features.ts';
import { clamp, countsOf, spaced } from './numbers.ts';
import type { Example } from './sample.ts';
import { scaleOf } from './scale.ts';

/** A feature that a predictor could give. */
export interface Candidate {
  readonly name: Label;
  readonly kind: 'present' | 'state' | 'magnitude';
  /** How many rows have it. */
  readonly count: number;
  readonly addTo: (reading: Reading, feature: number) => void;
}

const MAX_FEATURES = 5000;
const MAX_STEPS_EACH = 256;
const MAX_STEPS = 5000;

const levelOf = ({ type, level }: Column) => level ?? (type === 'categorical' ? 'nominal' : 'ratio');

/** The commonest, commonest first. A feature's index is its place here. */
export function chooseFeatures(sample: readonly Example[], columns: Table['columns']): Candidate[] {
  const predictors = [...valuesByName(sample)].map(([name, values]) => ({
    name,
    values,
    level: levelOf(columns.get(name) as Column),
  }));
  const ordinals = predictors.filter(({ level }) => level === 'ordinal').length;
  const maxSteps = clamp(Math.floor(MAX_STEPS / ordinals), 2, MAX_STEPS_EACH);
  return predictors
    .sort((a, b) => b.values.length - a.values.length)
    .slice(0, 2 * MAX_FEATURES)
    .flatMap(({ name, values, level }) => {
      const ordinary = values.filter(({ type }) => type !== 'special');
      const special = values.filter(({ type }) => type === 'special');
      const own = level === 'nominal' ? statesOf(name, ordinary) : magnitudeOf(name, ordinary, level, maxSteps);
      // The flag of an only category already says that the predictor is present.
      const isFlagged = level === 'nominal' && own.length === 1;
      return [...own, ...(isFlagged ? [] : [presenceOf(name, ordinary.length)]), ...statesOf(name, special)];
    })
    .filter(({ kind, count }) => count > 0 && (kind === 'magnitude' || count < sample.length))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_FEATURES);
}

export function readingsOf(chosen: readonly Candidate[]): Record<Label, Reading> {
  const readings: Record<Label, Reading> = {};
  for (const [feature, { name, addTo }] of chosen.entries()) {
    readings[name] ??= {};
    addTo(readings[name], feature);
  }
  return readings;
}

function valuesByName(sample: readonly Example[]): Map<Label, Measured[]> {
  const byName = new Map<Label, Measured[]>();
  for (const { cells } of sample) {
    for (const [name, value] of cells) {
      if (value.type === 'empty') continue;
      const known = byName.get(name);
      if (known) known.push(value);
      else byName.set(name, [value]);
    }
  }
  return byName;
}

function presenceOf(name: Label, count: number): Candidate {
  return { name, kind: 'present', count, addTo: (reading, present) => Object.assign(reading, { present }) };
}

function statesOf(name: Label, values: readonly Measured[]): Candidate[] {
  return [...countsOf(values.map(stateOf))].map(([state, count]) => ({
    name,
    kind: 'state',
    count,
    addTo(reading, feature) {
      reading.states ??= {};
      reading.states[state] = feature;
    },
  }));
}

/** None, if the values are all the same. */
function magnitudeOf(name: Label, values: readonly Measured[], level: Column['level'], maxSteps: number): Candidate[] {
  const distinct = () => [...new Map(values.map((value) => [stateOf(value), value])).values()];
  const steps = level === 'ordinal' ? spaced(distinct().sort(ascending), maxSteps).map(stepOf) : undefined;
  const scale = scaleOf(values.map(({ value }) => (steps ? placeAmong(steps, value) : Number(value))));
  if (scale[1] === 0) return [];
  const addTo = (reading: Reading, feature: number): void => {
    reading.magnitude = { feature, scale, ...(steps && { steps }) };
  };
  return [{ name, kind: 'magnitude', count: values.length, addTo }];
}

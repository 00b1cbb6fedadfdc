import type { Label } from '../block.ts';
import type { Table } from '../table.ts';
import { type Candidate, chooseFeatures, readingsOf } from './encoding.ts';
import { type Encoding, type Features, featuresOf } from './features.ts';
import { range } from './numbers.ts';
import { choosePairs } from './pairs.ts';
import type { Example } from './sample.ts';

/** One feature, in the rows where it is not 0. */
export interface Vector {
  readonly feature: number;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** A sample's features, by row and by feature. Each feature is common, or in a family, or lone. */
export interface Design {
  readonly encoding: Encoding;
  readonly featureCount: number;
  readonly rows: readonly Features[];
  readonly common: readonly Vector[];
  /** For each predictor that has many small categories, those. Judged one by one, some would pass by luck. */
  readonly families: readonly (readonly Vector[])[];
  /** Flags that one row has. */
  readonly lone: readonly Vector[];
}

const MAX_SMALL_ROWS = 10;
/** In categories that have more than one row. */
const MIN_FAMILY_SIZE = 8;

export function designOf(sample: readonly Example[], columns: Table['columns'], withPairs: boolean): Design {
  const chosen = chooseFeatures(sample, columns);
  const families = familiesIn(chosen);
  const inFamily = new Set(families.flat());
  const readings = readingsOf(chosen);
  const rowsBy = (encoding: Encoding): Features[] => sample.map(({ cells }) => featuresOf(encoding, cells));
  const unpaired = rowsBy({ readings, pairs: {} });
  const paired = withPairs ? choosePairs(chosen, unpaired, inFamily) : [];
  const pairs: Record<number, [number, number][]> = {};
  for (const [index, { flag, context }] of paired.entries()) {
    pairs[flag] = [...(pairs[flag] ?? []), [context, chosen.length + index]];
  }
  const rows = paired.length > 0 ? rowsBy({ readings, pairs }) : unpaired;
  const vectors = vectorsOf(rows, chosen.length + paired.length);
  const others = vectors.filter(({ feature, rows }) => !inFamily.has(feature) && rows.length > 0);
  const isLone = ({ feature }: Vector): boolean => chosen[feature]?.count === 1;
  return {
    encoding: { readings, pairs },
    featureCount: vectors.length,
    rows,
    common: others.filter((vector) => !isLone(vector)),
    families: families.map((family) => family.map((feature) => vectors[feature] as Vector)),
    lone: others.filter(isLone),
  };
}

function familiesIn(chosen: readonly Candidate[]): number[][] {
  const small = new Map<Label, number[]>();
  for (const [feature, { name, kind, count }] of chosen.entries()) {
    if (kind !== 'state' || count > MAX_SMALL_ROWS) continue;
    if (!small.has(name)) small.set(name, []);
    small.get(name)?.push(feature);
  }
  const isShared = (feature: number): boolean => chosen[feature]?.count !== 1;
  return [...small.values()].filter((family) => family.filter(isShared).length >= MIN_FAMILY_SIZE);
}

function vectorsOf(byRow: readonly Features[], featureCount: number): Vector[] {
  const entries = range(featureCount).map(() => ({ rows: [] as number[], values: [] as number[] }));
  for (const [row, features] of byRow.entries()) {
    for (const [feature, value] of features) {
      if (value === 0) continue;
      entries[feature]?.rows.push(row);
      entries[feature]?.values.push(value);
    }
  }
  return entries.map(({ rows, values }, feature) => ({
    feature,
    rows: Int32Array.from(rows),
    values: Float64Array.from(values),
  }));
}

import type { Table } from '../table.ts';
import { type Candidate, chooseFeatures, readingsOf } from './encoding.ts';
import { type Encoding, type Features, featuresOf } from './features.ts';
import { range } from './numbers.ts';
import type { Example } from './sample.ts';

/** One feature, in the rows where it is not 0. */
export interface Vector {
  readonly feature: number;
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** A flag that only one row has. It can be remembered, but there is nothing to check it against. */
  readonly isLone: boolean;
}

/** A sample's features, by row and by feature. */
export interface Design {
  readonly encoding: Encoding;
  readonly rows: readonly Features[];
  readonly vectors: readonly Vector[];
}

const MAX_CONTEXTS = 8;
const MAX_PAIRS = 1000;
const MIN_PAIR_ROWS = 3;

export function designOf(sample: readonly Example[], columns: Table['columns'], withPairs: boolean): Design {
  const chosen = chooseFeatures(sample, columns);
  const readings = readingsOf(chosen);
  const rowsBy = (encoding: Encoding): Features[] => sample.map(({ cells }) => featuresOf(encoding, cells));
  const plain = rowsBy({ readings, pairs: {} });
  const paired = withPairs ? choosePairs(chosen, plain) : [];
  const pairs: Record<number, [number, number][]> = {};
  for (const [index, [flag, context]] of paired.entries()) {
    pairs[flag] = [...(pairs[flag] ?? []), [context, chosen.length + index]];
  }
  const encoding = { readings, pairs };
  const rows = paired.length > 0 ? rowsBy(encoding) : plain;

  const entries = range(chosen.length + paired.length).map(() => ({ rows: [] as number[], values: [] as number[] }));
  for (const [row, features] of rows.entries()) {
    for (const [feature, value] of features) {
      if (value === 0) continue;
      entries[feature]?.rows.push(row);
      entries[feature]?.values.push(value);
    }
  }
  const vectors = entries.map((entry, feature) => ({
    feature,
    rows: Int32Array.from(entry.rows),
    values: Float64Array.from(entry.values),
    isLone: chosen[feature]?.count === 1,
  }));
  return { encoding, rows, vectors };
}

/**
 * A context is one of the commonest categories of a predictor that has several, such as a currency. What a rare flag
 * means may depend on it, and trees do not find an interaction that so few rows show.
 */
function choosePairs(chosen: readonly Candidate[], rows: readonly Features[]): [flag: number, context: number][] {
  const states = [...chosen.entries()].filter(([, { kind }]) => kind === 'state');
  const stateCounts = new Map<string, number>();
  for (const [, { name }] of states) stateCounts.set(name, (stateCounts.get(name) ?? 0) + 1);
  const contexts = states.filter(([, { name }]) => stateCounts.get(name) !== 1).slice(0, MAX_CONTEXTS);
  return contexts
    .flatMap(([context]) => {
      const together = new Map<number, number>();
      for (const features of rows.filter((each) => each.has(context))) {
        for (const flag of features.keys()) together.set(flag, (together.get(flag) ?? 0) + 1);
      }
      return [...together].map(([flag, count]) => ({ flag, context, count }));
    })
    .filter(({ flag, context, count }) => {
      const { kind, count: alone } = chosen[flag] as Candidate;
      const isMirror = flag < context && contexts.some(([other]) => other === flag);
      return kind !== 'magnitude' && !isMirror && count >= MIN_PAIR_ROWS && count < alone;
    })
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_PAIRS)
    .map(({ flag, context }) => [flag, context]);
}

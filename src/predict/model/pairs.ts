import type { Candidate } from './encoding.ts';
import type { Features } from './features.ts';
import { countsOf } from './numbers.ts';

/** A context is one of the commonest categories of a predictor that has several, such as a currency. */
export interface Pair {
  readonly flag: number;
  readonly context: number;
}

const MAX_CONTEXTS = 8;
const MAX_PAIRS = 1000;
const MIN_ROWS = 3;
/** Trees find the commoner ones, and those would multiply the work. */
const MAX_ROWS = 200;

/** What a rare flag means may depend on its context, and trees do not find an interaction that so few rows show. */
export function choosePairs(
  chosen: readonly Candidate[],
  rows: readonly Features[],
  barred: ReadonlySet<number>,
): Pair[] {
  const states = [...chosen.entries()].filter(([feature, { kind }]) => kind === 'state' && !barred.has(feature));
  const stateCounts = countsOf(states.map(([, { name }]) => name));
  const contexts = states
    .filter(([, { name }]) => stateCounts.get(name) !== 1)
    .slice(0, MAX_CONTEXTS)
    .map(([feature]) => feature);
  return contexts
    .flatMap((context) => {
      const together = rows.flatMap((features) => (features.has(context) ? [...features.keys()] : []));
      return [...countsOf(together)].map(([flag, count]) => ({ flag, context, count }));
    })
    .filter(({ flag, context, count }) => {
      const { kind, count: inAll } = chosen[flag] as Candidate;
      const isMirror = flag < context && contexts.includes(flag);
      return (
        kind !== 'magnitude' &&
        !barred.has(flag) &&
        !isMirror &&
        count >= MIN_ROWS &&
        count <= MAX_ROWS &&
        count < inAll
      );
    })
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_PAIRS);
}

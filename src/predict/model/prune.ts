import type { Encoding, Reading } from './features.ts';
import type { Term, Tree } from './index.ts';

/** Without the features that no term or tree uses. In a wide table that is most of them. */
export function prune(encoding: Encoding, terms: readonly (readonly Term[])[], trees: readonly Tree[]): Encoding {
  const inTerms = terms.flatMap((own, feature) => (own.length > 0 ? feature : []));
  const used = new Set([...inTerms, ...trees.flatMap(featuresIn)]);
  const pairs = Object.entries(encoding.pairs)
    .map(([flag, own]) => [flag, own.filter(([, both]) => used.has(both))] as const)
    .filter(([, own]) => own.length > 0);
  for (const [flag, own] of pairs) for (const [other] of own) used.add(Number(flag)).add(other);
  const readings = Object.entries(encoding.readings)
    .map(([name, reading]) => [name, usedPartOf(reading, used)] as const)
    .filter(([, reading]) => Object.keys(reading).length > 0);
  return { readings: Object.fromEntries(readings), pairs: Object.fromEntries(pairs) };
}

const featuresIn = (tree: Tree): number[] =>
  Array.isArray(tree) ? [] : [tree.feature, ...featuresIn(tree.yes), ...featuresIn(tree.no)];

function usedPartOf({ present, states = {}, magnitude }: Reading, used: ReadonlySet<number>): Reading {
  const kept = Object.entries(states).filter(([, feature]) => used.has(feature));
  return {
    ...(present !== undefined && used.has(present) && { present }),
    ...(kept.length > 0 && { states: Object.fromEntries(kept) }),
    ...(magnitude && used.has(magnitude.feature) && { magnitude }),
  };
}

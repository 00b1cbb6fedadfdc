import type { Cell } from '../block.ts';
import type { Table } from '../table.ts';
import type { Measured } from './features.ts';
import { seededRandom, sum } from './numbers.ts';

/** A row that can be learnt from, with only its active cells. */
export interface Example {
  readonly predictand: Measured;
  readonly weight: number;
  readonly cells: readonly Cell[];
}

const MAX_EXAMPLES = 50_000;
/** Rows and cells, times outputs: what one pass over a sample costs. */
const MAX_PASS = 10_000_000;

export function examplesOf({ rows, columns }: Table): Example[] {
  return rows.flatMap(({ status, predictand, weight, cells }) => {
    if (status !== 'active' || predictand.type === 'empty' || weight === 0n) return [];
    const active = [...cells].filter(([name]) => columns.get(name)?.status === 'active');
    return { predictand, weight: Number(weight), cells: active };
  });
}

/** As many as there is time for, in random order, with weights that average 1. */
export function sampleOf(examples: readonly Example[], outputs: number): Example[] {
  const pass = outputs * sum(examples.map(({ cells }) => 1 + cells.length));
  const size = Math.min(MAX_EXAMPLES, Math.ceil((examples.length * MAX_PASS) / pass));
  // Priority sampling never loses a heavy row, and a light row that it keeps stands in for those that it does not.
  const random = seededRandom();
  const drawn = examples
    .map((example) => ({ example, priority: example.weight / random(), order: random() }))
    .sort((a, b) => b.priority - a.priority);
  const least = drawn[size]?.priority ?? 0;
  const kept = drawn.slice(0, size).sort((a, b) => a.order - b.order);
  const mean = sum(kept.map(({ example }) => Math.max(example.weight, least))) / kept.length;
  return kept.map(({ example }) => ({ ...example, weight: Math.max(example.weight, least) / mean }));
}

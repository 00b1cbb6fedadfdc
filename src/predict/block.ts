import { readValue, type Value, writeValue } from './value.ts';

// What a block leaves out of a specimen or a predictor stays as an earlier block had it, or else takes its default.

/** A specimen's key, or a predictor's name: a natural number in decimal, from 1. */
export type Label = string;

// Each list is in the order in which Protocol Buffers numbers it.
export const ACTIVITIES = ['active', 'inactive'] as const;
export const PREDICTOR_TYPES = ['categorical', 'continuous'] as const;
export const LEVELS = ['nominal', 'ordinal', 'interval', 'ratio'] as const;

/** In a specimen its label is a predictor's name, and in a predictor a specimen's key. */
export type Cell = readonly [label: Label, value: Value];

export interface Specimen {
  /** With none it is anonymous, and nothing later can add to it. */
  readonly key?: Label;
  readonly status?: (typeof ACTIVITIES)[number];
  readonly weight?: bigint;
  /** Never special. */
  readonly predictand?: Value;
  readonly cells: readonly Cell[];
}

export interface Predictor {
  readonly name: Label;
  readonly status?: (typeof ACTIVITIES)[number];
  readonly type?: (typeof PREDICTOR_TYPES)[number];
  readonly level?: (typeof LEVELS)[number];
  readonly cells: readonly Cell[];
}

/** A row block has only specimens, a column block only predictors, and an empty one neither. */
export interface Block {
  readonly specimens: readonly Specimen[];
  readonly predictors: readonly Predictor[];
}

export const cellCountOf = ({ specimens, predictors }: Block): number =>
  [...specimens, ...predictors].reduce((count, { cells }) => count + cells.length, 0);

/** What limits are counted in. */
export const sizeOf = (block: Block): number => block.specimens.length + block.predictors.length + cellCountOf(block);

type StoredSpecimen = Omit<Specimen, 'weight' | 'predictand' | 'cells'> & Partial<Record<'weight' | 'value', string>>;
type Stored<Head> = [head: Head, cells: string];

const cellsAsText = (cells: readonly Cell[]): string =>
  cells.map(([label, value]) => `${label}=${writeValue(value)}`).join('&');

const cellsIn = (text: string): Cell[] =>
  (text === '' ? [] : text.split('&')).map((pair) => {
    const [label = '', value = ''] = pair.split('=');
    return [label, readValue(value) as Value];
  });

/** As it is stored. Every later release must read this. */
export function packBlock({ specimens, predictors }: Block): string {
  return JSON.stringify([
    specimens.map(
      ({ weight, predictand, cells, ...head }): Stored<StoredSpecimen> => [
        { ...head, weight: weight?.toString(), value: predictand && writeValue(predictand) },
        cellsAsText(cells),
      ],
    ),
    predictors.map(({ cells, ...head }) => [head, cellsAsText(cells)]),
  ]);
}

export function unpackBlock(packed: string): Block {
  const [specimens, predictors]: [Stored<StoredSpecimen>[], Stored<Omit<Predictor, 'cells'>>[]] = JSON.parse(packed);
  return {
    specimens: specimens.map(([{ weight, value, ...head }, cells]) => ({
      ...head,
      weight: weight === undefined ? undefined : BigInt(weight),
      predictand: value === undefined ? undefined : readValue(value),
      cells: cellsIn(cells),
    })),
    predictors: predictors.map(([head, cells]) => ({ ...head, cells: cellsIn(cells) })),
  };
}

import type { Block, Label, Predictor, Specimen } from './block.ts';
import { EMPTY, type Value } from './value.ts';

export interface Row extends Required<Omit<Specimen, 'key' | 'cells'>> {
  readonly key?: Label;
  /** By predictor. One that is absent was not measured. */
  readonly cells: ReadonlyMap<Label, Value>;
}

/** A categorical predictor with no level is nominal, and a continuous one is ratio. */
export type Column = Required<Pick<Predictor, 'status' | 'type'>> & Pick<Predictor, 'level'>;

/** What a study's blocks come to. Every name in a row has a column. */
export interface Table {
  readonly rows: readonly Row[];
  readonly columns: ReadonlyMap<Label, Column>;
}

type OpenRow = { -readonly [Field in keyof Row]: Row[Field] } & { readonly cells: Map<Label, Value> };

const PLAIN_COLUMN: Column = { status: 'active', type: 'continuous' };

/** Where blocks overlap, the later one holds. */
export function tableOf(blocks: Iterable<Block>): Table {
  const [rows, byKey, columns] = [[] as OpenRow[], new Map<Label, OpenRow>(), new Map<Label, Column>()];
  function rowFor(key: Label | undefined): OpenRow {
    const known = key === undefined ? undefined : byKey.get(key);
    if (known) return known;
    const row: OpenRow = { key, status: 'active', weight: 1n, predictand: EMPTY, cells: new Map() };
    rows.push(row);
    if (key !== undefined) byKey.set(key, row);
    return row;
  }
  function put({ cells }: OpenRow, name: Label, value: Value): void {
    if (!columns.has(name)) columns.set(name, PLAIN_COLUMN);
    if (value.type === 'empty') cells.delete(name);
    else cells.set(name, value);
  }

  for (const { specimens, predictors } of blocks) {
    for (const { key, status, weight, predictand, cells } of specimens) {
      const row = rowFor(key);
      row.status = status ?? row.status;
      row.weight = weight ?? row.weight;
      row.predictand = predictand ?? row.predictand;
      for (const [name, value] of cells) put(row, name, value);
    }
    for (const { name, status, type, level, cells } of predictors) {
      const old = columns.get(name) ?? PLAIN_COLUMN;
      columns.set(name, { status: status ?? old.status, type: type ?? old.type, level: level ?? old.level });
      for (const [key, value] of cells) put(rowFor(key), name, value);
    }
  }
  return { rows, columns };
}

/** One block that comes to the same table, and says nothing twice. */
export function blockOf({ rows, columns }: Table): Block {
  return {
    specimens: rows.map(({ cells, ...head }) => ({ ...head, cells: [...cells] })),
    predictors: [...columns].flatMap(([name, column]) =>
      column === PLAIN_COLUMN ? [] : { name, ...column, cells: [] },
    ),
  };
}

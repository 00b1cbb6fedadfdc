import type { StudyType } from '../../store/predict/records.ts';
import type { Cell } from '../block.ts';
import type { Table } from '../table.ts';
import { EMPTY, type Value } from '../value.ts';

/** Plain JSON. It is stored, so every later release must read it. */
export interface Model {
  readonly type: StudyType;
}

export interface Estimate {
  readonly value: Value;
  /** Of a class or a rank: how likely it is to be that one. */
  readonly probability?: number;
}

/** Nothing, if no active row has a predictand. */
export function train(type: StudyType, table: Table): Model | undefined {
  return table.rows.length > 0 ? { type } : undefined;
}

export function estimate(_model: Model, _cells: readonly Cell[]): Estimate {
  return { value: EMPTY };
}

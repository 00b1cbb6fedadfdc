import { type Block, type Cell, type Predictor, type Specimen, sizeOf } from '../../block.ts';
import { requireWithin } from '../../limits.ts';
import type { Value } from '../../value.ts';
import { invalid, nth } from './conform.ts';
import { countIn, keyIn, valueIn } from './numbers.ts';
import type { Filled } from './shape.ts';
import type { BLOCK, CELL, PREDICTOR, SPECIMEN } from './types.ts';

type BlockTree = Filled<typeof BLOCK.shape>;
type SpecimenTree = Filled<typeof SPECIMEN.shape>;

export interface PostedBlock extends Block {
  readonly type: NonNullable<BlockTree['type']>;
  /** The study that it says it is for. */
  readonly study: string | undefined;
}

export function blockIn({ study_identifier, type: said, specimen = [], predictor = [] }: BlockTree): PostedBlock {
  if (specimen.length > 0 && predictor.length > 0) throw invalid('block', 'may have specimens or predictors, not both');
  const found = specimen.length > 0 ? 'row' : predictor.length > 0 ? 'column' : 'empty';
  const type = said ?? found;
  if (found !== 'empty' && found !== type)
    throw invalid('block', `is of type ${type}, and so may have no ${found === 'row' ? 'specimens' : 'predictors'}`);
  const block = {
    specimens: specimen.map((each, index) => specimenIn(each, nth('block/specimen', index))),
    predictors: predictor.map((each, index) => predictorIn(each, nth('block/predictor', index))),
  };
  requireWithin(sizeOf(block), 'block');
  return { ...block, type, study: study_identifier };
}

const specimenIn = ({ key, status, weight, type, value, cell }: SpecimenTree, place: string): Specimen => ({
  key: keyIn(key, `${place}/key`),
  status,
  weight: weight === undefined ? undefined : countIn(weight, `${place}/weight`),
  predictand: type === undefined && value === undefined ? undefined : valueIn({ type, value }),
  cells: cellsIn(cell, 'name', place),
});

const predictorIn = ({ name, status, type, level, cell }: Filled<typeof PREDICTOR>, place: string): Predictor => ({
  name: String(countIn(name, `${place}/name`)),
  status,
  type,
  level,
  cells: cellsIn(cell, 'key', place),
});

const cellsIn = (cells: readonly Filled<typeof CELL>[] | undefined, label: 'name' | 'key', place: string): Cell[] =>
  cells?.map((cell, index) => [
    String(countIn(cell[label], `${nth(`${place}/cell`, index)}/${label}`)),
    valueIn(cell),
  ]) ?? [];

const valueTree = (given: Value) => ({
  type: given.type,
  value: given.type === 'empty' ? undefined : String(given.value),
});

/** Even an empty value has its type, since the published clients fail on one that has none. */
export const specimenTree = ({ key, predictand, cells }: Specimen & { predictand: Value }): SpecimenTree => ({
  key,
  ...(valueTree(predictand) as Pick<SpecimenTree, 'type' | 'value'>),
  cell: cells.length > 0 ? cells.map(([name, value]) => ({ name, ...valueTree(value) })) : undefined,
});

import type { StudyType } from '../store/predict/records.ts';
import { packBlock, sizeOf, unpackBlock } from './block.ts';
import { LIMITS } from './limits.ts';
import { train } from './model/train.ts';
import { blockOf, tableOf } from './table.ts';

// Both are plain text, which costs little to pass between threads.

export interface Order {
  readonly type: StudyType;
  readonly blocks: readonly string[];
}

export interface Analysis {
  readonly model?: string;
  /** The same table in one block, if that is much less to keep, or makes room. */
  readonly compacted?: { readonly block: string; readonly size: number };
}

export type Analyse = (order: Order) => Promise<Analysis>;

const MAX_LOOSE_BLOCKS = 100;
const WORTHWHILE_SHARE = 0.9;
/** Past this a block may be refused, so nothing may be counted twice. */
const NEARLY_FULL = LIMITS.table[0] - LIMITS.block[0];

export function analyse({ type, blocks: packed }: Order): Analysis {
  const blocks = packed.map(unpackBlock);
  const table = tableOf(blocks);
  const [model, whole] = [train(type, table), blockOf(table)];
  const [size, loose] = [sizeOf(whole), blocks.reduce((sum, block) => sum + sizeOf(block), 0)];
  const compacts = blocks.length > MAX_LOOSE_BLOCKS || size < (loose > NEARLY_FULL ? loose : WORTHWHILE_SHARE * loose);
  return { model: model && JSON.stringify(model), compacted: compacts ? { block: packBlock(whole), size } : undefined };
}

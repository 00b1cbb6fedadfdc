import type { Block } from '../../block.ts';
import { addBlock } from '../../study.ts';
import { needing, requireSame } from '../access.ts';
import { blockIn } from '../documents/blocks.ts';
import { invalid, nth } from '../documents/conform.ts';
import { BLOCK } from '../documents/types.ts';
import { defineOperation } from '../operation.ts';

function requireChances({ specimens }: Block): void {
  const index = specimens.findIndex(
    ({ predictand }) => predictand && predictand.type !== 'empty' && (predictand.value < 0 || predictand.value > 1),
  );
  if (index >= 0) throw invalid(`${nth('block/specimen', index)}/value`, 'is a chance, and must be from 0 to 1');
}

export const postTable = defineOperation({
  writes: true,
  admit: needing('post_table'),
  read: async (receive) => blockIn(await receive(BLOCK)),
  async run({ transaction }, study, block) {
    requireSame('study_identifier', block.study, study.id);
    if (study.type === 'chance') requireChances(block);
    await addBlock(transaction, study, block);
    return { status: 202 };
  },
});

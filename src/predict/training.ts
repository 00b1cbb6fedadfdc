import type { Store } from '../store/store.ts';
import type { Analyse } from './analysis.ts';
import { isBehind } from './study.ts';

/** Brings a study's model up to its table as that is now. Blocks that come meanwhile have a job of their own. */
export async function trainStudy(store: Store, id: string, analyse: Analyse): Promise<void> {
  const read = await store.transact(async ({ studies }) => {
    const study = await studies.find(id);
    return study && isBehind(study) ? { study, blocks: await studies.blocks(study) } : undefined;
  });
  if (!read) return;
  if (read.blocks.includes(undefined)) throw new Error(`The table of study ${id} changed as it was being read`);
  const { type, table, createdAt } = read.study;
  const { model, compacted } = await analyse({ type, blocks: read.blocks as string[] });

  await store.transact(async ({ studies }) => {
    const study = await studies.find(id);
    if (!study || study.createdAt !== createdAt || !isBehind(study) || (study.trained ?? 0) >= table.end) return;
    const compacts = compacted && study.table.first === table.first;
    if (compacts) studies.putBlocks(id, table, [compacted.block], table.end);
    studies.putModel(id, model);
    await studies.put({
      ...study,
      trained: table.end,
      table: compacts
        ? { first: table.end - 1, end: study.table.end, size: study.table.size - table.size + compacted.size }
        : study.table,
    });
  });
}

import type { Context } from '../../commands/context.ts';
import type { GroupId } from '../../ledger/entry.ts';
import type { Writing } from '../../store/board/records.ts';
import { inChunks } from '../../store/staging.ts';
import { partsOf } from '../ids.ts';

/** The first version of each proposal, note and category of the group, in order, bar those of an undone import. */
export async function standingIn({ transaction: { board, imports } }: Context, group: GroupId): Promise<Writing[]> {
  const ids = (await board.postedIn(group)).sort((a, b) => partsOf(a).number - partsOf(b).number);
  const standing: Writing[] = [];
  for (const chunk of inChunks(ids)) {
    await board.preload(chunk);
    for (const id of chunk) {
      const writing = (await board.writing(id)) as Writing;
      if (writing.import === undefined || !(await imports.get(writing.import)).undone) standing.push(writing);
    }
  }
  return standing;
}

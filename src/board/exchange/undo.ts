import type { Context } from '../../commands/context.ts';
import { type Aspect, authorOf, type ItemId } from '../../store/board/records.ts';
import type { Import } from '../../store/records.ts';
import { inChunks } from '../../store/staging.ts';

/** Withdraws what an import wrote. What users have added since is theirs, and stays. */
export async function undo(context: Context, record: Import): Promise<void> {
  if (!record.items) return;
  const { board } = context.transaction;
  const ious = Array.from({ length: record.count }, (_, index) => String(record.first + index));
  const replies: ItemId[] = [];
  for (const chunk of inChunks([...ious, ...(await board.postedIn(record.group))])) {
    await board.preload(chunk);
    for (const id of chunk) {
      const writing = await board.writing(id);
      if (writing && writing.import !== record.id) continue;
      replies.push(...((await board.marks(id)).replies ?? []));
      if (writing) await takeOff(context, id);
    }
  }
  for (const chunk of inChunks(replies)) {
    await board.preload(chunk);
    for (const id of chunk) if ((await board.writing(id))?.import === record.id) await takeOff(context, id);
  }
}

async function takeOff(context: Context, item: ItemId): Promise<void> {
  const { transaction, invoker: by, now: at } = context;
  const { withdrawn, ratings = {} } = await transaction.board.marks(item);
  if (!withdrawn) await transaction.record({ mark: { kind: 'withdraw', item, by, at } });
  if ((await transaction.board.writing(item))?.kind !== 'proposal') return;
  // A closed proposal still counts in its categories' statistics, where a second import would double its votes.
  for (const [aspect, raters] of Object.entries(ratings)) {
    for (const rater of Object.keys(raters).map(authorOf)) {
      if (context.isInvoker(rater.by))
        await transaction.record({ mark: { kind: 'rate', item, ...rater, at, aspect: aspect as Aspect, rating: {} } });
    }
  }
}

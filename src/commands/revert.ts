import * as z from 'zod';
import type { Amendment, EntryNumber } from '../ledger/entry.ts';
import { amend, type Lineage, liveInPlaceOf, undoneSteps } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import { type Amended, lineageOf } from './amendments.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { count } from './params.ts';

/**
 * Returns what takes back the edit or the deletion that an IOU's number is about, and any since. It returns nothing
 * unless someone else made that change, and the invoker loses by it.
 */
export async function reversalOf(context: Context, lineage: Lineage, number: EntryNumber): Promise<Amendment[]> {
  const undone = undoneSteps(lineage);
  const changes = lineage.amendments
    .map((amendment, index) => ({ amendment, step: index + 1 }))
    .filter(({ amendment: { kind }, step }) => (kind === 'edit' || kind === 'void') && !undone.has(step));
  const first = changes.findLastIndex(({ amendment }) => 'entry' in amendment && amendment.entry === number);
  if (first < 0 || lineage.origin.batch !== undefined || context.isInvoker(changes[first]?.amendment.by)) return [];
  const reversal = changes
    .slice(first)
    .map(({ step }): Amendment => ({ kind: 'undo', by: context.invoker, at: context.now, step }))
    .reverse();
  const restored = reversal.reduce((each, amendment) => amend(each, amendment), lineage);
  return (await context.access.losesBy(restored, lineage)) ? reversal : [];
}

export const revert = defineCommand({
  name: 'revert',
  summary: "Takes back someone else's edit or deletion of an IOU, if it left the invoker worse off.",
  writes: true,
  params: z.object({ iou: count('the number that the edit gave it, or that of the IOU which was deleted') }),
  returns: z.object({ iou: z.int() }),

  async run(context, { iou: number }): Promise<Amended> {
    const { transaction } = context;
    const before = await lineageOf(context, number);
    const reversal = await reversalOf(context, before, number);
    if (reversal.length === 0) {
      throw new Refusal(
        'impossible',
        `Nobody else has changed or deleted #${number} at your cost. To refuse your part of it, repudiate it.`,
      );
    }
    for (const amendment of reversal) await transaction.amend(before.origin.number, amendment);
    const lineage = await transaction.entries.lineage(number);
    return { number: liveInPlaceOf(lineage, number).number, lineage };
  },

  present: async ({ number }) => ({ message: `#${number} is back.`, iou: number }),
});

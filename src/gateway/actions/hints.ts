import { grp } from '../../commands/grp.ts';
import type { Iou } from '../../ledger/entry.ts';
import { type Hints, hintsFor } from '../../predict/habits/hints.ts';
import { paragraph } from '../../text/format.ts';
import { slipWarning, tagSuggestion } from '../../text/hints.ts';
import type { Actions, Turn } from '../turn.ts';

/** What the reply to a new IOU adds. Whatever goes wrong with that, the IOU is recorded. */
export async function hintsOn({ context, room }: Turn, iou: Iou): Promise<string> {
  if (room && room.id !== iou.group) return '';
  const { tag, usual } = await hintsFor(context, iou).catch((): Hints => ({}));
  return paragraph(
    usual !== undefined && slipWarning(iou, usual, (await context.find.currency(iou.terms.currency)).digits),
    tag && tagSuggestion(iou, tag),
  );
}

export const hintActions: Actions<'hints'> = {
  async hints(turn, { on }) {
    const { name } = await turn.group();
    const [{ noHints, access } = {}] = [await turn.call(grp, { grp: name, hints: on })].flat();
    const where = access === 'personal' ? 'for your own IOUs' : `in ${name}`;
    return noHints
      ? `Hints are off ${where}, and nothing is learnt. To have them again, say "hints on".`
      : `Hints are on ${where}: once I have seen enough IOUs, I suggest tags and point out odd amounts. To stop that, say "hints off".`;
  },
};

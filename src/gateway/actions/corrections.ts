import { accept, repudiate, voidIou } from '../../commands/amendments.ts';
import { contentsOf } from '../../commands/import-record.ts';
import { findReversal, revert } from '../../commands/revert.ts';
import { undo } from '../../commands/undo.ts';
import type { Entry } from '../../ledger/entry.ts';
import { dueRange } from '../../ledger/flow.ts';
import { isIou, liveInPlaceOf, standingOf, versionIn } from '../../ledger/lineage.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { dueAt, repeats } from '../../ledger/schedule.ts';
import { capitalised, day } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { clearLastBoardAction } from '../dialogue/last-board-action.ts';
import { loadAsIntent } from '../dialogue/recorded.ts';
import type { Actions, Turn } from '../turn.ts';
import { recordIou } from './ious.ts';
import { suggestCorrection } from './suggestions.ts';

/** Returns how a reply calls the speaker at the start of a sentence. */
const speakerOf = ({ room, parseContext }: Turn): string =>
  (room && parseContext.groups[0]?.speaker?.label) || capitalised(t('you'));

async function tell(turn: Turn, entry: Entry, what: string, own = false): Promise<string> {
  turn.concernsSpeakerAlone = own && turn.written.length === 0;
  turn.written.push(entry);
  return `${what}: ${await turn.formatter.describe(entry, { own })}.`;
}

export const correctionActions: Actions<'stopRepeating' | 'void' | 'repudiate' | 'revert' | 'accept' | 'undo'> = {
  async stopRepeating(turn, { iou: wanted }) {
    const { number } = await turn.entry(wanted);
    const { versions } = standingOf(await turn.context.transaction.entries.lineage(number));
    const series = versions
      .filter(isIou)
      .filter(({ state, entry }) => state === 'live' && repeats(entry.terms.schedule));
    if (series.length === 0) throw new Refusal('impossible', `#${number} does not repeat.`);
    const lines: string[] = [];
    // An IOU that was changed from some date on repeats in several parts.
    for (const { entry, window } of series) {
      const { schedule } = entry.terms;
      const toCome = dueRange({ schedule, window }, turn.context.now + 1, (schedule.until ?? Infinity) - 1);
      if (toCome.first === toCome.end) continue;
      const hasBegun = dueRange({ schedule, window }, -Infinity, Infinity).first < toCome.first;
      // Ending on a due date prorates that repeat to nothing, and leaves those before it whole.
      lines.push(
        await (hasBegun
          ? recordIou(turn, { ...(await loadAsIntent(turn, entry)), until: String(dueAt(schedule, toCome.first)) })
          : correctionActions.void(turn, { kind: 'void', iou: entry.number })),
      );
    }
    if (lines.length === 0) throw new Refusal('impossible', `#${number} has no more repeats to come.`);
    return lines.join('\n');
  },

  async void(turn, { iou, reason }) {
    const entry = await turn.entry(iou);
    await turn.call(voidIou, { iou: entry.number, why: reason });
    return tell(turn, entry, `#${entry.number} is deleted. It said`);
  },

  async repudiate(turn, { iou, reason, reach, resplit }) {
    const { number } = await turn.entry(iou);
    const effective = reach === 'all' ? undefined : reach;
    const { lineage } = await turn.call(repudiate, { iou: number, why: reason, effective });
    const from = effective === undefined ? '' : ` from ${day(await turn.formatter.reader(), effective)} on`;
    const suggestion = resplit && (await suggestCorrection(turn, number, resplit));
    if (suggestion) turn.afterword.push(suggestion);
    return tell(turn, liveInPlaceOf(lineage, number), `${speakerOf(turn)} repudiated #${number}${from}. It said`, true);
  },

  async revert(turn, { iou, orRepudiate }) {
    const { number } = await turn.entry(iou);
    if (orRepudiate && !(await findReversal(turn.context, number)))
      return correctionActions.repudiate(turn, { kind: 'repudiate', iou });
    const restored = await turn.call(revert, { iou: number });
    if (restored.refused) return t('import.refused', { name: speakerOf(turn), number });
    return tell(turn, liveInPlaceOf(restored.lineage, restored.number), `#${restored.number} is back`);
  },

  async accept(turn, { iou }) {
    const { number } = await turn.entry(iou);
    const { lineage } = await turn.call(accept, { iou: number });
    return tell(turn, liveInPlaceOf(lineage, number), `${speakerOf(turn)} accepted #${number}`, true);
  },

  async undo(turn) {
    const undone = await turn.call(undo, {});
    clearLastBoardAction(turn.context);
    if (!Array.isArray(undone)) return `Your import of ${contentsOf(undone)} is undone.`;
    const lines = undone.map(({ number, lineage }) => {
      const last = lineage.amendments.at(-1);
      const kind = last?.kind === 'undo' ? lineage.amendments[last.step - 1]?.kind : undefined;
      if (kind === undefined) return tell(turn, lineage.origin, `#${number} is undone. It said`);
      if (kind === 'accept')
        return tell(turn, liveInPlaceOf(lineage, number), `#${number} is repudiated again. It said`, true);
      const { entry } = versionIn(standingOf(lineage), number);
      const restored = liveInPlaceOf(lineage, (kind === 'edit' && entry.kind === 'iou' && entry.replaces) || number);
      return tell(turn, restored, capitalised(`#${restored.number} is back`));
    });
    return (await Promise.all(lines)).join('\n');
  },
};

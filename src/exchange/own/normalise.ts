import type { Amendment, EntryNumber, Iou } from '../../ledger/entry.ts';
import { type Lineage, standingOf, undoneSteps } from '../../ledger/lineage.ts';
import type { Time } from '../../ledger/time.ts';
import { MAX_CORRECTIONS, MAX_REPUDIATED_ACCOUNTS, requireAtMost } from '../limits.ts';
import { refuse } from '../source.ts';

/**
 * The same standing, in steps that mean the same whoever takes them. One user becomes the author of every step,
 * and their `accept` would withdraw everyone's repudiations.
 */
export function normalise(lineage: Lineage): Lineage {
  if (lineage.amendments.length === 0) return lineage;
  checkReferences(lineage);
  const { origin } = lineage;
  const { edits, amendments } = corrections(lineage);
  requireAtMost(amendments.length, MAX_CORRECTIONS, 'edits and voids of one IOU', 'Remove some.');
  const kept = new Set([origin, ...edits].map(({ number }) => number));
  const repudiations = standingOf(lineage).repudiations.map((repudiation) =>
    kept.has(repudiation.entry) ? repudiation : { ...repudiation, entry: origin.number },
  );
  const repudiated = repudiations.flatMap(({ accounts }) => accounts).length;
  requireAtMost(repudiated, MAX_REPUDIATED_ACCOUNTS, 'accounts in the repudiations of one IOU', 'Remove some.');
  return { origin, edits, amendments: [...amendments, ...repudiations] };
}

function checkReferences({ origin, edits, amendments }: Lineage): void {
  if (origin.kind === 'rate' && edits.length > 0) refuse('A change of interest cannot have edits. Remove them.');
  const known = new Set([origin.number]);
  for (const [index, amendment] of amendments.entries()) {
    const fault = (cause: string): never => refuse(`Change ${index + 1} ${cause}. Correct it, or remove it.`);
    if (amendment.kind === 'undo') {
      if (amendment.step > index) fault(`undoes step ${amendment.step}, which does not come before it`);
      continue;
    }
    const target = amendment.kind === 'edit' ? edits[known.size - 1]?.replaces : amendment.entry;
    if (target === undefined || !known.has(target)) fault(`is about #${target}, which does not come before it`);
    known.add(amendment.entry);
  }
}

/** The edits and voids that still have an effect. */
function corrections(lineage: Lineage): Pick<Lineage, 'edits' | 'amendments'> {
  const { origin } = lineage;
  const undone = undoneSteps(lineage);
  const editsByNumber = new Map(lineage.edits.map((edit) => [edit.number, edit]));
  const liveFrom = new Map<EntryNumber, Time>([
    [origin.number, (origin.kind === 'iou' ? origin.window?.from : undefined) ?? -Infinity],
  ]);
  const edits: Iou[] = [];
  const amendments: Amendment[] = [];

  for (const [index, amendment] of lineage.amendments.entries()) {
    const { kind, by, at } = amendment;
    if (kind === 'undo' && amendment.step === 0) {
      if (edits.length > 0) refuse(`Change ${index + 1} undoes an IOU that has been edited since. Remove it.`);
      if (liveFrom.delete(origin.number)) amendments.push({ kind: 'void', by, at, entry: origin.number });
    }
    if (undone.has(index + 1)) continue;
    if (kind === 'void' && liveFrom.delete(amendment.entry)) amendments.push(amendment);
    if (kind !== 'edit') continue;

    const edit = editsByNumber.get(amendment.entry) as Iou;
    const replaced = edit.replaces as EntryNumber;
    const from = liveFrom.get(replaced);
    if (from === undefined) refuse(`Change ${index + 1} edits #${replaced}, which no longer counts. Remove it.`);
    if ((edit.effective ?? from) <= from) liveFrom.delete(replaced);
    liveFrom.set(edit.number, Math.max(from, edit.effective ?? from));
    edits.push(edit);
    amendments.push(amendment);
  }
  return { edits, amendments };
}

import { Branch } from '../../language/branch.ts';
import { diff } from '../../language/draft/iou.ts';
import { isEmpty } from '../../language/draft/patch.ts';
import type { Intent, IouIntent } from '../../language/intent.ts';
import { intentsIn, isOpen } from '../../language/intent-traits.ts';
import { understand } from '../../language/understand.ts';
import type { Iou } from '../../ledger/entry.ts';
import { liveInPlaceOf } from '../../ledger/lineage.ts';
import type { Turn } from '../turn.ts';
import { applyToTarget } from './patches.ts';
import { loadAsIntent } from './recorded.ts';

/**
 * Turns the IOUs of an edited message into patches to those that it recorded before. Each holds only what the edit
 * changed, so mending a typo neither re-splits an IOU among today's members nor reverts a later correction. An IOU
 * that the edit leaves alone is given as its number, and any left over are deleted.
 */
export async function asCorrections(
  turn: Turn,
  intents: readonly Intent[],
  earlier: readonly number[],
): Promise<(Intent | number)[]> {
  if (earlier.length === 0) return [...intents];
  const { entries } = turn.context.transaction;
  const [recorded, lineages] = await Promise.all([entries.get(earlier) as Promise<Iou[]>, entries.lineages(earlier)]);
  const live = lineages.map((lineage, index) => liveInPlaceOf(lineage, earlier[index] as number).number);
  const reread = rereadIous(turn, recorded);
  const corrections: (Intent | number)[] = [];
  for (const [index, after] of intents.entries()) {
    const [number, iou] = [live[index], recorded[index]];
    if (after.kind !== 'iou' || number === undefined || !iou) {
      corrections.push(after);
      continue;
    }
    const before = reread?.[index] ?? (await asRecorded(turn, iou, after));
    const patch = diff(before, after, String(turn.saidAt));
    const correction = { kind: 'patch', target: 'recorded', pointer: { number }, patch, reach: 'all' } as const;
    corrections.push(...(isEmpty(patch) ? [number] : await applyToTarget(turn, correction, new Branch())));
  }
  return [...corrections, ...live.slice(intents.length).map((iou): Intent => ({ kind: 'void', iou }))];
}

/** Reads the message's earlier wording among today's members, as its new one has been, if that gives its IOUs plainly. */
function rereadIous({ parseContext }: Turn, recorded: readonly Iou[]): IouIntent[] | undefined {
  const texts = new Set(recorded.map(({ typed }) => typed.message ?? ''));
  const understood = understand([...texts].join('\n'), parseContext);
  const choices = understood.kind === 'lines' ? understood.choices : [];
  const ious = intentsIn(...choices).filter((intent) => intent.kind === 'iou');
  return ious.length === recorded.length && !choices.some((choice) => isOpen({ options: choice.options }))
    ? ious
    : undefined;
}

/** Stands in for an earlier wording that was settled by a question. What the new one leaves unsaid is no change. */
async function asRecorded(turn: Turn, iou: Iou, after: IouIntent): Promise<IouIntent> {
  const before = await loadAsIntent(turn, iou);
  return {
    ...before,
    ...(after.isEveryone && { debtors: after.debtors }),
    ...(after.when === undefined && { when: undefined }),
  };
}

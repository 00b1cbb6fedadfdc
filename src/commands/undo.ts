import * as z from 'zod';
import type { Amendment } from '../ledger/entry.ts';
import { amend, entryOfStep, type Lineage, standingOf, undoneSteps } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Import, StepId } from '../store/records.ts';
import { type Amended, requireConsent } from './amendments.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { contentsOf, undoImport } from './import-record.ts';
import { isRevertLast, loadWritesHere } from './recent-writes.ts';

export const undo = defineCommand({
  name: 'undo',
  summary: "Takes back the invoker's last money write. Called again, it steps further back, up to 100 writes.",
  writes: true,
  params: z.object({}),
  returns: z.object({ iou: z.int() }),

  async run(context): Promise<Amended[] | Import> {
    const { transaction } = context;
    const { conversation } = transaction.author;
    if (await isRevertLast(context))
      throw new Refusal(
        'impossible',
        'Your last change was a revert, which cannot be undone. Ask for the change again.',
      );
    for (const write of await loadWritesHere(context)) {
      const imported = write.import && (await transaction.imports.get(write.import.id));
      if (imported?.undone) continue;
      if (imported) return undoImport(context, imported).then(() => imported);
      const [origin, step] = write.steps[0] as StepId;
      const lineage = await transaction.entries.lineage(origin);
      const { batch } = lineage.origin;
      requireNotReverted(context, lineage, step);
      if (undoneSteps(lineage).has(step) || (batch !== undefined && (await transaction.entries.batch(batch)).isLink))
        continue;
      return takeBack(context, write.steps);
    }
    throw new Refusal('impossible', `You have nothing to undo${conversation === undefined ? '' : ' here'}.`);
  },

  async present(undone) {
    if (!Array.isArray(undone))
      return { message: `Your import of ${contentsOf(undone)} is undone.`, iou: undone.first };
    const numbers = undone.map(({ number }) => number);
    return { message: `Your last change to #${numbers.join(', #')} is undone.`, iou: numbers[0] as number };
  },
});

/** Stepping over a change that someone has refused would undo what the speaker did not mean. */
function requireNotReverted(context: Context, { origin, amendments }: Lineage, step: number): void {
  const undoing = amendments.find((amendment) => amendment.kind === 'undo' && amendment.step === step);
  if (step === 0 || !undoing || context.isInvoker(undoing.by) || (origin.batch ?? origin.import) !== undefined) return;
  throw new Refusal('impossible', `Someone has taken back your last change to #${origin.number} already.`);
}

async function takeBack(context: Context, steps: readonly StepId[]): Promise<Amended[]> {
  const { transaction, invoker, now } = context;
  const origins = [...new Set(steps.map(([origin]) => origin))];
  const before = await transaction.entries.lineages(origins);
  const undone: Amended[] = [];
  for (const [origin, step] of steps.toReversed()) {
    const lineage = await transaction.entries.lineage(origin);
    const number = entryOfStep(lineage, step);
    const kind = lineage.amendments[step - 1]?.kind;
    // What followed from the write is brought into line again afterwards.
    if (kind === 'undo') continue;
    if (kind !== 'repudiate' && kind !== 'accept') {
      if (isBuiltOn(lineage, step) || (step === 0 && (await hasGrown(context, lineage, origins)))) {
        throw new Refusal('impossible', `#${number} has been changed since, so that cannot be undone.`);
      }
    }
    const amendment: Amendment = { kind: 'undo', by: invoker, at: now, step };
    await transaction.amend(origin, amendment);
    undone.unshift({ number, lineage: amend(lineage, amendment) });
  }
  const after = await transaction.entries.lineages(origins);
  const onlyRefuses = steps.every(
    ([origin, step]) => before[origins.indexOf(origin)]?.amendments[step - 1]?.kind === 'accept',
  );
  if (!onlyRefuses) await requireConsent(context, before, after);
  return undone;
}

/** A merge gains entries as it passes corrections on, and must not be undone from under them. */
async function hasGrown(
  { transaction: { entries } }: Context,
  { origin }: Lineage,
  undoing: readonly number[],
): Promise<boolean> {
  const [first, ...rest] = origin.batch === undefined ? [] : (await entries.batch(origin.batch)).entries;
  if (first !== origin.number) return false;
  const later = await entries.lineages(rest.filter((number) => !undoing.includes(number)));
  return later.some((lineage) => standingOf(lineage).versions[0]?.state === 'live');
}

/** A later void is no obstacle to undoing the IOU itself, since both leave nothing. */
function isBuiltOn(lineage: Lineage, step: number): boolean {
  const undone = undoneSteps(lineage);
  return lineage.amendments.some(
    ({ kind }, index) =>
      index + 1 > step && !undone.has(index + 1) && (kind === 'edit' || (kind === 'void' && step > 0)),
  );
}

import * as z from 'zod';
import { type Amendment, accountsOf, type Entry, type EntryNumber, type Iou } from '../ledger/entry.ts';
import { holds } from '../ledger/flow.ts';
import { amend, type Lineage, liveInPlaceOf, standingOf, undoneSteps, upToStep } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Import } from '../store/records.ts';
import { type Amended, ownAmong } from './amendments.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { loadImportLineages, MAX_UNDONE } from './import-record.ts';
import { count } from './params.ts';
import { noteRevert } from './recent-writes.ts';

/** Makes the reversal, and returns the number of the IOU that then counts. */
type Reversal = () => Promise<EntryNumber>;

/** Returns what takes back someone else's change to an IOU, or undefined unless the invoker loses by one. */
export async function findReversal(context: Context, number: EntryNumber): Promise<Reversal | undefined> {
  const lineage = await context.transaction.entries.lineage(number);
  if (lineage.origin.batch !== undefined) return undefined;
  return (await ofUndoneEdits(context, lineage)) ?? ofChanges(context, lineage, number);
}

/** Undoes the edit or the deletion that the number is about, and any since. */
async function ofChanges(context: Context, lineage: Lineage, number: EntryNumber): Promise<Reversal | undefined> {
  const { transaction, access, invoker: by, now: at } = context;
  const undone = undoneSteps(lineage);
  const changes = lineage.amendments
    .map((amendment, index) => ({ amendment, step: index + 1 }))
    .filter(({ amendment: { kind }, step }) => (kind === 'edit' || kind === 'void') && !undone.has(step));
  const first = changes.findLastIndex(({ amendment }) => 'entry' in amendment && amendment.entry === number);
  const change = changes[first]?.amendment;
  if (!change || context.isInvoker(change.by)) return undefined;
  const edit = change.kind === 'edit' ? lineage.edits.find((each) => each.number === number) : undefined;
  const undos = changes
    .slice(first)
    .map(({ step }): Amendment => ({ kind: 'undo', by, at, step }))
    .reverse();
  const restored = undos.reduce((each, amendment) => amend(each, amendment), lineage);
  if (!(await access.losesBy(restored, lineage))) return undefined;
  return async () => {
    for (const undo of undos) await transaction.amend(lineage.origin.number, undo);
    await noteRevert(context);
    return edit?.replaces ?? number;
  };
}

/** Makes the edits again that someone has just undone, since an undo cannot itself be undone. */
async function ofUndoneEdits(context: Context, lineage: Lineage): Promise<Reversal | undefined> {
  const { transaction, access, invoker: by, now: at } = context;
  const { amendments } = lineage;
  const end = 1 + amendments.findLastIndex(({ kind }) => kind !== 'repudiate' && kind !== 'accept');
  const last = amendments[end - 1];
  if (last?.kind !== 'undo' || context.isInvoker(last.by)) return undefined;
  const editOf = (undo: Amendment): Iou | undefined => {
    const undone = undo.kind === 'undo' && undo.by === last.by && undo.at === last.at && amendments[undo.step - 1];
    return undone && undone.kind === 'edit' ? lineage.edits.find(({ number }) => number === undone.entry) : undefined;
  };
  const start = 1 + amendments.slice(0, end).findLastIndex((amendment) => !editOf(amendment));
  if (start === end || !(await access.losesBy(upToStep(lineage, start), upToStep(lineage, end)))) return undefined;
  const edits = amendments.slice(start, end).flatMap((undo) => editOf(undo) ?? []);
  return async () => {
    const renumbered = new Map<EntryNumber | undefined, EntryNumber>();
    for (const { signed: _, import: __, ...edit } of edits.reverse()) {
      const number = await transaction.next('entry');
      await transaction.recordEntry({
        ...edit,
        number,
        replaces: renumbered.get(edit.replaces) ?? edit.replaces,
        by,
        at,
      });
      renumbered.set(edit.number, number);
    }
    return Math.max(...renumbered.values());
  };
}

/** Returns the import that begins with this entry, if someone else made it. */
async function importBegunBy(context: Context, entry: Entry): Promise<Import | undefined> {
  if (entry.import === undefined || context.isInvoker(entry.by)) return undefined;
  const record = await context.transaction.imports.get(entry.import);
  return record.first === entry.number ? record : undefined;
}

/** Repudiates the invoker's part of every entry of an import. */
async function refuseImport(context: Context, record: Import): Promise<void> {
  const { transaction, invoker: by, now: at } = context;
  if (record.count > MAX_UNDONE)
    throw new Refusal('tooLarge', `An import of over ${MAX_UNDONE} IOUs cannot be refused whole. Repudiate each.`);
  const own = await ownAmong(context, record.accounts);
  const written = transaction.steps.length;
  for (const lineage of await loadImportLineages(context, record)) {
    const { number } = lineage.origin;
    const live = liveInPlaceOf(lineage, number);
    const theirs = accountsOf(live).filter((id) => own.includes(id));
    if (theirs.length === 0 || !holds(lineage)) continue;
    if (standingOf(lineage).repudiations.some((old) => context.isInvoker(old.by))) continue;
    await transaction.amend(number, { kind: 'repudiate', by, at, entry: live.number, accounts: theirs });
  }
  if (transaction.steps.length === written)
    throw new Refusal('impossible', 'No IOU of that import counts for you, so there is nothing to refuse.');
}

export const revert = defineCommand({
  name: 'revert',
  summary:
    "Takes back someone else's edit or deletion of an IOU, if it left the invoker worse off. On the first IOU of an import, it repudiates the invoker's part of them all.",
  writes: true,
  params: z.object({ iou: count('the number that the alert gave') }),
  returns: z.object({ iou: z.int() }),

  async run(context, { iou: number }): Promise<Amended & { refused?: Import }> {
    const entry = await context.find.entry(number);
    const reversal = await findReversal(context, number);
    const refused = reversal ? undefined : await importBegunBy(context, entry);
    if (!reversal && !refused) {
      throw new Refusal(
        'impossible',
        `Nobody else has changed or deleted #${number} at your cost. To refuse your part of it, repudiate it.`,
      );
    }
    if (refused) await refuseImport(context, refused);
    const restored = reversal ? await reversal() : number;
    const lineage = await context.transaction.entries.lineage(number);
    return { number: liveInPlaceOf(lineage, restored).number, lineage, refused };
  },

  present: async ({ number, refused }) => ({
    message: refused ? 'You have repudiated your part of that import.' : `#${number} is back.`,
    iou: number,
  }),
});

import { toDecimal } from '../ledger/amount.ts';
import { accountsOf, type EntryNumber, type GroupId, type Iou } from '../ledger/entry.ts';
import { atomsOf, type Flow, liveFlows } from '../ledger/flow.ts';
import { begin, type Lineage, standingOf, versionIn } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import { inChunks } from '../store/staging.ts';
import type { Subject } from './board-exchange.ts';
import type { Context } from './context.ts';
import { messageShown } from './message-shown.ts';
import type { Selection } from './selection.ts';
import { accountNames } from './wire.ts';

const MAX_ENTRIES = 200_000;

export interface Shown {
  /** As the file is to have them. */
  readonly lineages: Lineage[];
  readonly subjects: Subject[];
  /** One for each IOU that is seen in part and has nothing there that counts, in case it has a thread to hold. */
  readonly blanks: Iou[];
}

/** The lineages of a selection, cut down to what the invoker may see of each. */
export async function lineagesIn(context: Context, { scopes, groups, covers }: Selection): Promise<Shown> {
  const { transaction } = context;
  const { count, numbers } = await transaction.history({ scopes, withRetired: true, limit: MAX_ENTRIES, offset: 0 });
  if (count > MAX_ENTRIES)
    throw new Refusal(
      'tooLarge',
      `That is over ${MAX_ENTRIES} IOUs. Ask the operator for a backup, or page through tran.`,
    );
  const sheets = (await Promise.all(groups.map((group) => transaction.sheet(group)))).flat();
  const rates = sheets.flatMap(({ pair, rates }) => (covers(...pair) ? rates.map(({ entry }) => entry) : []));
  const lineages = new Map<EntryNumber, Lineage>();
  for (const chunk of inChunks([...numbers, ...rates]))
    for (const lineage of await transaction.entries.lineages(chunk)) lineages.set(lineage.origin.number, lineage);

  const all = [...lineages.values()].sort((a, b) => a.origin.number - b.origin.number);
  const viewable = await context.access.viewable(
    all.flatMap(({ origin, edits }) => [origin, ...edits].flatMap(accountsOf)),
  );
  // The parts of an IOU need numbers of their own, which nothing else in the file has.
  let spare = all.reduce(
    (highest, { origin, edits }) => Math.max(highest, (edits.at(-1) ?? origin).number),
    await highestPosted(context, groups),
  );
  const shown: Shown = { lineages: [], subjects: [], blanks: [] };
  for (const lineage of all) {
    const ious = [lineage.origin, ...lineage.edits].filter((entry) => entry.kind === 'iou');
    const isOpen = ious.every((iou) => accountsOf(iou).every((id) => viewable.has(id)));
    if (isOpen || (await Promise.all(ious.map((iou) => context.access.seesWhole(iou)))).every(Boolean)) {
      const redacted = (iou: Iou): Iou => ({ ...iou, typed: { ...iou.typed, message: messageShown(context, iou) } });
      const { origin, edits } = lineage;
      shown.lineages.push({
        ...lineage,
        origin: origin.kind === 'iou' ? redacted(origin) : origin,
        edits: edits.map(redacted),
      });
      shown.subjects.push({ lineage });
      continue;
    }
    const live = await visibleParts(context, lineage);
    const parts = live.map((part, index) => (index > 0 ? { ...part, number: ++spare } : part));
    const blanks = parts.length > 0 ? [] : await blankFor(context, ious);
    shown.lineages.push(...parts.map(begin));
    shown.blanks.push(...blanks);
    const numbers = [...parts, ...blanks].map(({ number }) => number);
    if (numbers.length > 0) shown.subjects.push({ lineage, parts: numbers });
  }
  return shown;
}

/** Proposals and notes, and their versions, are numbered with the IOUs. */
async function highestPosted(context: Context, groups: readonly GroupId[]): Promise<number> {
  const { transaction, directory, access } = context;
  let highest = 0;
  for (const group of groups) {
    if (!(await access.mayOverhear(await directory.group(group)))) continue;
    for (const chunk of inChunks(await transaction.board.postedIn(group))) {
      await transaction.board.preload(chunk);
      for (const id of chunk)
        highest = Math.max(highest, Number((await transaction.board.marks(id)).versions?.at(-1) ?? id) || 0);
    }
  }
  return highest;
}

/** What counts of a lineage today between the accounts that the invoker may see, as an IOU for each two. */
async function visibleParts(context: Context, lineage: Lineage): Promise<Iou[]> {
  const standing = standingOf(lineage);
  const parts: Iou[] = [];
  for (const flow of liveFlows(standing)) {
    const iou = versionIn(standing, flow.entry).entry as Iou;
    if ((await context.access.visibleAtoms(iou, [flow])).length > 0) parts.push(await partOf(context, iou, flow));
  }
  return parts;
}

/** An IOU of 0, in place of the last version that the invoker sees any of. */
async function blankFor(context: Context, ious: readonly Iou[]): Promise<Iou[]> {
  for (const iou of ious.toReversed()) {
    const [atom] = await context.access.visibleAtoms(iou, atomsOf(iou.terms));
    const { currency, schedule } = iou.terms;
    const once = { start: schedule.start, zone: schedule.zone };
    if (atom) return [await partOf(context, iou, { ...atom, amount: 0n, currency, schedule: once })];
  }
  return [];
}

type Piece = Pick<Flow, 'from' | 'to' | 'amount' | 'currency' | 'schedule'> & Pick<Iou, 'window'>;

async function partOf({ directory }: Context, iou: Iou, piece: Piece): Promise<Iou> {
  const { from, to, amount, currency, schedule, window } = piece;
  const { number, by, signed, at, group, typed } = iou;
  const nameOf = await accountNames(directory, [from, to]);
  const [debtors, creditors] = [[{ account: from, weight: 1n }], [{ account: to, weight: 1n }]];
  return {
    kind: 'iou',
    ...{ number, by, signed, at, group, window },
    terms: { amount, currency, debtors, creditors, schedule },
    typed: { ...typed, amount: toDecimal(amount), from: nameOf(from), to: nameOf(to), message: undefined },
  };
}

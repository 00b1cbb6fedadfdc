import type { Book } from '../exchange/book.ts';
import type { Entry, EntryNumber } from '../ledger/entry.ts';
import { atomsOf } from '../ledger/flow.ts';
import { type Lineage, standingOf, undoneSteps } from '../ledger/lineage.ts';
import { pairOf } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { remapIds } from '../ledger/remap-ids.ts';
import type { Group, Import, StepId } from '../store/records.ts';
import { inChunks } from '../store/staging.ts';
import { followMerges } from './account-merge.ts';
import { requireOpen } from './archive.ts';
import type { Admitted } from './board-exchange.ts';
import type { Context } from './context.ts';
import type { AccountMap } from './import-accounts.ts';
import { pinCurrency } from './provisioning.ts';
import { plural } from './wire.ts';

export interface Arrivals {
  readonly group: Group;
  readonly book: Book;
  readonly cast: AccountMap;
  /** The book's rows that the group has not had. */
  readonly fresh: readonly { readonly lineage: Lineage; readonly fingerprint: string }[];
  readonly board: Admitted;
  readonly dry?: boolean;
}

/** A preview's entries are never stored, and must use up no real numbers. */
const PREVIEW_NUMBERS = 10 ** 12;
const ROWS_AT_A_TIME = 250;
/** Publishing takes time for each pair, and undoing for each entry, while Redis answers nobody else. */
const MAX_PAIRS = 20_000;
export const MAX_UNDONE = 5000;

/** The invoker is the author of it all. Whom the file names as that is kept beside. */
export async function recordImport(context: Context, arrivals: Arrivals): Promise<Import> {
  const { group, book, cast, fresh, board, dry } = arrivals;
  const { transaction, invoker } = context;
  const ids = cast.map(({ account }) => account.id);
  if (
    new Set(ids).size < ids.length &&
    fresh.some(({ lineage }) => lineage.amendments[0] || lineage.origin.kind === 'rate')
  )
    throw new Refusal(
      'impossible',
      `Two people in the file are one account in ${group.name}. Import it into a new group.`,
    );
  const count = fresh.reduce((sum, { lineage }) => sum + 1 + lineage.edits.length, 0);
  const first = dry ? PREVIEW_NUMBERS : await transaction.next('entry', count);
  let next = first;
  const renumbered = new Map<EntryNumber, EntryNumber>();
  // The rows of a CSV may share a number, so each lineage is numbered by itself.
  function adopted(lineage: Lineage): Lineage {
    const numbers = new Map([lineage.origin, ...lineage.edits].map(({ number }) => [number, next++]));
    if (board.count > 0) for (const [old, number] of numbers) renumbered.set(old, number);
    return remapIds(lineage, {
      account: (index) => ids[index] as number,
      number: (number) => numbers.get(number) as number,
      author: ({ by }) => ({ by: invoker, signed: book.authors[by] || undefined }),
    });
  }
  const id = await transaction.next('id');
  const record: Import = {
    id,
    group: group.id,
    first,
    count,
    rows: fresh.length,
    items: board.count || undefined,
    // Their watchers are alerted, which is for money alone.
    accounts: fresh.length > 0 ? [...new Set(ids)] : [],
    renamed: cast
      .filter(({ person, account }) => person.name !== account.name)
      .map(({ person, account }) => [person.name, account.id]),
  };
  await transaction.record({ import: record, fingerprints: fresh.map(({ fingerprint }) => fingerprint).join('') });
  await recordCurrenciesAndLimits(context, book, cast);

  const stamped = (entry: Entry): Entry => ({ ...entry, import: id, ...(entry.kind === 'iou' && { group: group.id }) });
  const pairs = new Set<string>();
  let done = 0;
  for (const chunk of inChunks(fresh, ROWS_AT_A_TIME)) {
    for (const row of chunk) {
      const { origin, edits, amendments } = adopted(row.lineage);
      for (const entry of [origin, ...edits])
        for (const { from, to } of entry.kind === 'iou' ? atomsOf(entry.terms) : [])
          pairs.add(String(pairOf(from, to)));
      await transaction.recordEntry(stamped(origin));
      for (const amendment of amendments) {
        const edit = amendment.kind === 'edit' && edits.find(({ number }) => number === amendment.entry);
        await (edit ? transaction.recordEntry(stamped(edit)) : transaction.amend(origin.number, amendment));
      }
    }
    if (pairs.size > MAX_PAIRS)
      throw new Refusal('tooLarge', `A file may have debts between ${MAX_PAIRS} pairs of people at most.`);
    done += chunk.length;
    await transaction.progress.tell(invoker, { stage: 'recording', done, total: fresh.length });
  }
  const drawNumbers = async (more: number): Promise<number> => (dry ? next : transaction.next('entry', more));
  if (board.count > 0) await board.record({ record, numbers: renumbered, drawNumbers });
  return record;
}

/** Credit in the name of an account that was here before is for its owners to give. */
async function recordCurrenciesAndLimits(
  context: Context,
  { currencies, limits }: Book,
  cast: AccountMap,
): Promise<void> {
  const { transaction, directory, invoker } = context;
  for (const currency of currencies)
    await pinCurrency(context, (await directory.currency(currency.code)) ?? { ...currency, creator: invoker });
  for (const limit of limits) {
    const [creditor, debtor] = [cast[limit.creditor], cast[limit.debtor]];
    if (creditor?.isNew && debtor)
      await transaction.record({ credit: { ...limit, creditor: creditor.account.id, debtor: debtor.account.id } });
  }
}

/** `3 IOUs and 2 board items`. */
export const contentsOf = ({ rows, items = 0 }: Pick<Import, 'rows' | 'items'>): string =>
  [...(rows > 0 || items === 0 ? [plural(rows, 'IOU')] : []), ...(items > 0 ? [plural(items, 'board item')] : [])].join(
    ' and ',
  );

/** Returns each lineage that an import began. Its other entries are edits within those. */
export async function loadImportLineages({ transaction }: Context, { first, count }: Import): Promise<Lineage[]> {
  const all = await transaction.entries.lineages(Array.from({ length: count }, (_, index) => first + index));
  return all.filter(({ origin }, index) => origin.number === first + index);
}

/** Takes back every entry that an import made, and what it wrote on the board. Its file can then be imported again. */
export async function undoImport(context: Context, record: Import): Promise<void> {
  const { transaction, access, invoker: by, now: at } = context;
  requireOpen(await context.directory.group(record.group));
  if (record.count > MAX_UNDONE)
    throw new Refusal('tooLarge', `Your last change is an import of over ${MAX_UNDONE} IOUs, which cannot be undone.`);
  const before = await loadImportLineages(context, record);
  await transaction.record({ import: { ...record, undone: true } });
  const steps: StepId[] = [];
  for (const lineage of before) {
    const { origin, amendments } = lineage;
    const later = standingOf(lineage).versions.find(
      ({ entry, state }) => state === 'live' && entry.import !== record.id,
    );
    if (later)
      throw new Refusal(
        'impossible',
        `#${origin.number} has been changed to #${later.entry.number} since, so the import cannot be undone.`,
      );
    const undone = undoneSteps(lineage);
    const made = [0, ...amendments.flatMap(({ kind }, index) => (kind === 'edit' ? index + 1 : []))];
    for (const step of made.filter((each) => !undone.has(each)).reverse())
      await transaction.amend(origin.number, { kind: 'undo', by, at, step });
    steps.push([origin.number, amendments.length + 1]);
  }
  await access.requireNotBlocked(before, await transaction.entries.lineages(before.map(({ origin }) => origin.number)));
  await followMerges(context, steps);
  await context.policy.board.undo(context, record);
}

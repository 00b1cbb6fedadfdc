import { watchersOf } from '../commands/addresses.ts';
import { type Amendment, accountsOf, type Entry, type UserId } from '../ledger/entry.ts';
import { entryOfStep, type Lineage, standingOf, upToStep, versionIn } from '../ledger/lineage.ts';
import type { MoneyWrite, StepId } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';

/** One step of a lineage, as it stood then. */
export interface LedgerEvent {
  readonly lineage: Lineage;
  readonly entry: Entry;
  /** The entry that it replaced, or that came back when it was undone. */
  readonly other?: Entry;
  readonly amendment?: Amendment;
}

export async function loadLedgerEvent({ entries }: Transaction, [origin, step]: StepId): Promise<LedgerEvent> {
  const lineage = upToStep(await entries.lineage(origin), step);
  const standing = standingOf(lineage);
  const { entry } = versionIn(standing, entryOfStep(lineage, step));
  const amendment = lineage.amendments.at(-1);
  const subject = amendment?.kind === 'undo' ? lineage.amendments[amendment.step - 1] : amendment;
  const other =
    subject?.kind === 'edit' && entry.kind === 'iou' ? versionIn(standing, entry.replaces).entry : undefined;
  return { lineage, entry, other, amendment };
}

export const entriesIn = ({ entry, other }: LedgerEvent): Entry[] => (other ? [entry, other] : [entry]);

/** Who is to hear of which steps: the watchers of their accounts, and the author of what is repudiated. */
export async function recipientsOf(transaction: Transaction, write: MoneyWrite): Promise<Map<UserId, StepId[]>> {
  const { directory, imports } = transaction;
  if (write.import) {
    const watchers = await watchersOf(directory, (await imports.get(write.import.id)).accounts);
    return new Map([...watchers].map((user) => [user, []]));
  }
  const audience = new Map<UserId, StepId[]>();
  for (const step of write.steps) {
    const event = await loadLedgerEvent(transaction, step);
    const { entry, amendment, lineage } = event;
    const onlyMakesAccounts =
      !amendment && entry.kind === 'iou' && entry.terms.amount === 0n && entry.batch === undefined;
    if (onlyMakesAccounts) continue;
    const watchers = await watchersOf(directory, entriesIn(event).flatMap(accountsOf));
    const disputed = amendment?.kind === 'repudiate' || amendment?.kind === 'accept';
    const authors = disputed ? await Promise.all([lineage.origin.by, entry.by].map(directory.currentUser)) : [];
    for (const user of new Set([...watchers, ...authors.map(({ id }) => id)])) {
      if (!audience.get(user)?.push(step)) audience.set(user, [step]);
    }
  }
  return audience;
}

import { accountsOf } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import { DAY } from '../ledger/time.ts';
import type { Group, StepId } from '../store/records.ts';
import type { Context } from './context.ts';
import { outstanding } from './outstanding.ts';

// An archived group can be read, but its money cannot be changed.

/** Long enough for a yearly repeat to fall due. */
const LOOK_AHEAD = 400 * DAY;

/** Refuses to archive a group in which anyone owes or will owe, since that debt could then not be paid. */
export async function requireSettled(context: Context, group: Group): Promise<void> {
  if (group.access === 'personal') throw new Refusal('impossible', 'A personal group cannot be archived.');
  const last = Math.max(context.now, await context.transaction.lastDate({ group: group.id }));
  for (const asOf of [context.now, last + LOOK_AHEAD]) {
    if ((await outstanding(context, [group.id], asOf)).shown.length === 0) continue;
    const mend = asOf === context.now ? 'has debts. Settle up' : 'has IOUs that are still to fall due. Stop them';
    throw new Refusal('impossible', `${group.name} ${mend} before you archive it.`);
  }
}

export function requireOpen({ name, isArchived }: Group): void {
  if (isArchived) throw new Refusal('impossible', `${name} is archived. Its manager can say "reopen ${name}".`);
}

/** Refuses a write that has changed an archived group. Repudiating and linking stay possible, as they do under a block. */
export async function requireOpenGroups({ transaction, directory }: Context, steps: readonly StepId[]): Promise<void> {
  const lineages = await transaction.entries.lineages(steps.map(([origin]) => origin));
  for (const [index, { origin, edits, amendments }] of lineages.entries()) {
    const step = (steps[index] as StepId)[1];
    if (amendments[step - 1]?.kind === 'repudiate') continue;
    if (origin.batch !== undefined && (await transaction.entries.batch(origin.batch)).isLink) continue;
    const accounts = await directory.accounts([origin, ...edits].flatMap(accountsOf));
    for (const id of new Set(accounts.map(({ group }) => group))) requireOpen(await directory.group(id));
  }
}

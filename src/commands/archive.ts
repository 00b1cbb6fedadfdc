import { accountsOf } from '../ledger/entry.ts';
import { dueRange } from '../ledger/flow.ts';
import { Refusal } from '../ledger/refusal.ts';
import { dueAt } from '../ledger/schedule.ts';
import type { Time } from '../ledger/time.ts';
import type { Group, StepId } from '../store/records.ts';
import type { Context } from './context.ts';
import { outstanding } from './outstanding.ts';

// An archived group can be read, but its money cannot be changed.

/** Returns a time by which every IOU of a group has fallen due, and every repeat that runs on has once more. */
async function horizonOf({ transaction, now }: Context, { id }: Group): Promise<Time> {
  const series = (await transaction.sheet(id)).flatMap((pair) => pair.series);
  const next = series.flatMap((flow) => {
    const { first, end } = dueRange(flow, now + 1, Infinity);
    return first < end ? dueAt(flow.schedule, first) : [];
  });
  return next.reduce((a, b) => Math.max(a, b), Math.max(now, await transaction.lastDate({ group: id })));
}

/** Refuses to archive a group in which anyone owes or will owe, since that debt could then not be paid. */
export async function requireSettled(context: Context, group: Group): Promise<void> {
  if (group.access === 'personal') throw new Refusal('impossible', 'A personal group cannot be archived.');
  for (const asOf of new Set([context.now, await horizonOf(context, group)])) {
    if ((await outstanding(context, [group.id], asOf)).shown.length === 0) continue;
    const mend = asOf === context.now ? 'has debts. Settle up' : 'has IOUs that are still to fall due. Stop them';
    throw new Refusal('impossible', `${group.name} ${mend} before you archive it.`);
  }
}

export function requireOpen({ name, isArchived }: Group): void {
  if (isArchived) throw new Refusal('impossible', `${name} is archived. Its manager can say "reopen ${name}".`);
}

/** Refuses a write that has changed an archived group, unless it is a link. Refusing an IOU reopens the group instead. */
export async function requireOpenGroups(context: Context, steps: readonly StepId[], isRefusal: boolean): Promise<void> {
  const { transaction, directory } = context;
  const { written, amended } = await transaction.entries.touchedBy(steps);
  for (const entry of [...written, ...amended]) {
    if (entry.batch !== undefined && (await transaction.entries.batch(entry.batch)).isLink) continue;
    const accounts = await directory.accounts(accountsOf(entry));
    for (const id of new Set(accounts.map(({ group }) => group))) {
      const group = await directory.group(id);
      if (isRefusal && group.isArchived) await transaction.record({ group: { ...group, isArchived: undefined } });
      else requireOpen(group);
    }
  }
}

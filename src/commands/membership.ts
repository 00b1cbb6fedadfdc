import { accountsOf, type Entry } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Account, Group } from '../store/records.ts';
import { ownersOf } from './access.ts';
import type { Context } from './context.ts';

// Whether someone is a member of a group, beyond having an account in it.

/** Shuts an account's owners out of its group, or lets them in again. Only a manager can. */
export async function setRemoved(context: Context, account: Account, isRemoved: boolean): Promise<void> {
  const { directory, access, transaction } = context;
  const group = await directory.group(account.group);
  const owners = await Promise.all(ownersOf(account).map(directory.user));
  const ids = owners.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]);
  const others = (group.removed ?? []).filter((id) => !ids.includes(id));
  if (!isRemoved && others.length === (group.removed ?? []).length) return;
  if (!isRemoved && !access.manages(group))
    throw new Refusal(
      'forbidden',
      `${account.label} was removed from ${group.name}, and only its manager can add them.`,
    );
  access.requireManager(group);
  if (isRemoved && ids.includes(group.managers[0] as number))
    throw new Refusal('impossible', `${account.label} made ${group.name}, and cannot be removed from it.`);
  const removed = isRemoved ? [...others, ...owners.map(({ id }) => id)] : others;
  const managers = group.managers.filter((id) => !removed.includes(id));
  await transaction.record({ group: { ...group, managers, removed: removed.length > 0 ? removed : undefined } });
}

/** Returns the invoker's accounts that someone else gave them, and that they have not taken up. */
export async function offeredAccounts({ access }: Context, group?: Group): Promise<Account[]> {
  return (await access.ownAccounts(group?.id)).filter((account) => access.grantOn(account).givenBy !== undefined);
}

async function accept({ access, transaction, invoker }: Context, account: Account): Promise<void> {
  const { givenBy: _, ...grant } = access.grantOn(account);
  await transaction.record({ account: { ...account, grants: { ...account.grants, [invoker]: grant } } });
}

/** Notes that the invoker has taken up whatever they were given in a group. */
export async function acceptGroup(context: Context, group: Group): Promise<void> {
  for (const account of await offeredAccounts(context, group)) await accept(context, account);
}

/** Notes that the invoker has taken up each given account that is in an entry of their own. */
export async function acceptUsedAccounts(context: Context, group: Group, entries: readonly Entry[]): Promise<void> {
  const used = entries.filter(({ by }) => context.isInvoker(by)).flatMap(accountsOf);
  if (used.length === 0) return;
  for (const account of await offeredAccounts(context, group))
    if (used.includes(account.id)) await accept(context, account);
}

/** Whether a group may catch the names in the invoker's direct messages: they have accepted it, and not left it. */
export async function isActiveIn({ access }: Context, group: Group): Promise<boolean> {
  if (group.isArchived) return false;
  const own = (await access.ownAccounts(group.id)).filter(({ successor }) => !successor);
  const isActive = (account: Account): boolean => !account.hasLeft && access.grantOn(account).givenBy === undefined;
  return own.length > 0 ? own.some(isActive) && !access.isRemovedFrom(group) : access.manages(group);
}

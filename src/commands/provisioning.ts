import type { Currency } from '../ledger/currency.ts';
import { labelFrom, MAX_NAME_LENGTH, nameFrom } from '../ledger/names.ts';
import { Refusal } from '../ledger/refusal.ts';
import { DAY } from '../ledger/time.ts';
import type { Account, Alias, Grant, Group, User } from '../store/records.ts';
import { type AliasName, checkAddress } from './aliases.ts';
import type { Context } from './context.ts';
import type { AccountName } from './references.ts';
import { newPassword } from './vault.ts';

// How users, groups and accounts come to be.

export const MAX_ACCOUNTS_PER_GROUP = 2000;
export const OWNER: Grant = { mine: '1', root: true, notify: true };
const COUNTED_VARIANTS = 9;
const INVITATIONS_A_DAY = 20;

/** `bob`, or else `bob2`, `bob3` and so on. A common name gets an unused number instead of a long search. */
export async function freeName(
  { transaction }: Context,
  wanted: string,
  isTaken: (name: string) => Promise<unknown>,
): Promise<string> {
  let name = wanted;
  for (let variant = 2; await isTaken(name); variant++) {
    const suffix = String(variant <= COUNTED_VARIANTS ? variant : await transaction.next('id'));
    name = [...wanted].slice(0, MAX_NAME_LENGTH - suffix.length).join('') + suffix;
  }
  return name;
}

export async function createGroup(context: Context, fields: Pick<Group, 'name'> & Partial<Group>): Promise<Group> {
  const { preferences } = await context.find.invoker();
  const group: Group = {
    id: await context.transaction.next('id'),
    description: '',
    access: context.message === undefined ? 'open' : 'members',
    currency: preferences.currency,
    zone: preferences.zone,
    managers: [context.invoker],
    ...fields,
  };
  await context.transaction.record({ group });
  return group;
}

export async function createAccount(
  context: Context,
  group: Group,
  fields: Pick<Account, 'name' | 'label'> & Partial<Account>,
): Promise<Account> {
  if ((await context.directory.accountIdsIn(group.id)).length >= MAX_ACCOUNTS_PER_GROUP) {
    throw new Refusal('tooLarge', `A group may have ${MAX_ACCOUNTS_PER_GROUP} accounts at most.`);
  }
  const account: Account = {
    id: await context.transaction.next('id'),
    group: group.id,
    creator: fields.creator ?? context.invoker,
    sharing: true,
    grants: {},
    ...fields,
  };
  await context.transaction.record({ account });
  return account;
}

/** Makes the account that a call names, and its group if need be. */
export async function spawnAccount(context: Context, { group: groupName, name, label }: AccountName): Promise<Account> {
  const group = (await context.directory.groupByName(groupName)) ?? (await createGroup(context, { name: groupName }));
  await context.access.requireNewAccountIn(group, name);
  // The plumber whom a message mentions has not moved in.
  return createAccount(context, group, { name, label, sharing: context.message === undefined });
}

/** A user with a personal group, and no account yet. */
export async function createUser(context: Context, name: string, aliases: readonly Alias[]): Promise<User> {
  const { transaction, directory, policy, now } = context;
  const [id, home] = [await transaction.next('id'), await transaction.next('id')];
  const { zone, currency } = policy;
  const user: User = {
    id,
    name,
    createdAt: now,
    aliases,
    home,
    preferences: { zone, currency },
    password: policy.vault.seal(newPassword()),
  };
  const groupName = await freeName(context, name, directory.groupByName);
  await transaction.record({ user });
  await transaction.record({
    group: { id: home, name: groupName, description: '', access: 'personal', currency, zone, managers: [id] },
  });
  return user;
}

export async function makeMain(context: Context, user: User, account: Account): Promise<void> {
  await context.transaction.record({ account: { ...account, grants: { ...account.grants, [user.id]: OWNER } } });
  await context.transaction.record({ user: { ...user, main: account.id } });
}

export async function createMainAccount(context: Context, user: User, name: string, label: string): Promise<Account> {
  const home = await context.directory.group(user.home);
  const account = await createAccount(context, home, { name, label, creator: user.id, grants: { [user.id]: OWNER } });
  await context.transaction.record({ user: { ...user, main: account.id } });
  return account;
}

/** A user for an address that someone has named. They become verified by answering from it. */
export async function invite(
  context: Context,
  alias: AliasName,
  called: { label?: string; username?: string } = {},
): Promise<{ user: User; main: Account }> {
  const { directory, transaction, invoker, now } = context;
  checkAddress(alias);
  // The count is part of the transaction, so a message that is rolled back uses none of it.
  const counter = `${invoker}:${Math.floor(now / DAY)}`;
  const made = Number((await transaction.note('invitations', counter)) ?? 0);
  if (made >= INVITATIONS_A_DAY)
    throw new Refusal('tooFast', `You may invite ${INVITATIONS_A_DAY} new addresses a day. Use a plain name for now.`);
  transaction.setNote('invitations', counter, { value: String(made + 1), seconds: DAY });
  const label = labelFrom(called.label ?? alias.value.replace(/@.*/, ''));
  // A username can be looked up by anyone, so a phone number must not be in it.
  const wanted = nameFrom(label, 'friend');
  const username =
    called.username ?? (await freeName(context, wanted, (each) => directory.userByAlias('username', each)));
  const user = await createUser(context, username, [{ ...alias, status: 'invited' }]);
  const main = await createMainAccount(context, user, wanted, label);
  return { user: await directory.user(user.id), main };
}

export function requireOpenSignup({ policy }: Context): void {
  if (policy.signup === 'open') return;
  throw new Refusal('forbidden', 'This ledger is by invitation only. Ask someone who uses it to add you.');
}

/** ISO 4217 drops codes and changes digits now and then. A currency that is in use must do neither. */
export async function pinCurrency({ directory, transaction }: Context, currency: Currency): Promise<void> {
  if (!(await directory.storedCurrency(currency.code))) await transaction.record({ currency });
}

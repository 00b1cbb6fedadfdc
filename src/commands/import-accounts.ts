import type { Person } from '../exchange/book.ts';
import { nameFrom } from '../ledger/names.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { Account, Group } from '../store/records.ts';
import { ownersOf } from './access.ts';
import type { Context } from './context.ts';
import { createAccount, OWNER } from './provisioning.ts';

/** The account of each of a file's people, in their order. */
export type AccountMap = readonly { readonly person: Person; readonly account: Account; readonly isNew: boolean }[];

const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/**
 * A person is the account that an earlier import took them for, or the group's of the same name, or else a new one.
 * Nothing less than the whole name will do.
 */
export async function castOf(
  context: Context,
  group: Group,
  people: readonly Person[],
  me?: string,
): Promise<AccountMap> {
  const { directory, access, transaction } = context;
  const self = me === undefined ? undefined : personCalled(people, me);
  const accounts = await directory.accountsIn(group.id);
  const renamed = new Map((await transaction.imports.into(group.id)).flatMap((earlier) => earlier.renamed ?? []));
  // People from old history have not moved in with those who share expenses today.
  const isLivedIn = accounts.some(({ sharing }) => sharing);
  const cast: AccountMap[number][] = [];
  for (const person of people) {
    const { name, label } = person;
    const isOnlySoCalled = people.every((other) => other === person || !same(other.label, label));
    const namesakes = isOnlySoCalled ? accounts.filter((account) => same(account.label, label)) : [];
    const named =
      accounts.find(({ id }) => id === renamed.get(name)) ??
      accounts.find((account) => account.name === name) ??
      (namesakes.length === 1 ? namesakes[0] : undefined);
    const own = person === self ? (await access.ownAccounts(group.id)).find(({ successor }) => !successor) : undefined;
    const found = named ? await directory.heirOf(named) : own;
    const account =
      found ?? (await createAccount(context, group, { name, label, sharing: person.sharing && !isLivedIn }));
    await access.requireControl([account]);
    cast.push({ person, account: person === self ? await claimed(context, account, own) : account, isNew: !found });
  }
  return cast;
}

async function claimed(
  { access, transaction, invoker }: Context,
  account: Account,
  own: Account | undefined,
): Promise<Account> {
  if (access.owns(account)) return account;
  if (ownersOf(account).length > 0) throw new Refusal('impossible', `${account.label} in that group is someone else.`);
  if (own)
    throw new Refusal(
      'impossible',
      `You are ${own.label} in that group. If ${account.label} is you too, first say "merge ${account.name} into ${own.name}".`,
    );
  await access.requireClaim(account);
  const owned = { ...account, grants: { ...account.grants, [invoker]: OWNER } };
  await transaction.record({ account: owned });
  return owned;
}

function personCalled(people: readonly Person[], text: string): Person {
  const person =
    people.find(({ name }) => name === nameFrom(text, '')) ?? people.find(({ label }) => same(label, text));
  if (person) return person;
  const some = people.slice(0, 20).map(({ label }) => label);
  throw new Refusal('impossible', `Nobody in the file is called ${quote(text)}. It has ${some.join(', ')}.`);
}

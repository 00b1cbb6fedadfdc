import type { Person } from '../exchange/book.ts';
import { nameFrom } from '../ledger/names.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { Account, Group } from '../store/records.ts';
import { ownersOf } from './access.ts';
import type { Context } from './context.ts';
import { createAccount, OWNER } from './enrolment.ts';

/** The account of each of a file's people, in their order. */
export type Cast = readonly { readonly person: Person; readonly account: Account; readonly isNew: boolean }[];

const same = (a: string, b: string): boolean => a.localeCompare(b, 'en', { sensitivity: 'accent' }) === 0;

/** A person is the group's account of the same name, or else a new one. Nothing less than the whole name will do. */
export async function castOf(context: Context, group: Group, people: readonly Person[], me?: string): Promise<Cast> {
  const { directory, access, transaction, invoker } = context;
  const self = me === undefined ? undefined : personCalled(people, me);
  const accounts = await directory.accountsIn(group.id);
  const own = (await access.ownAccounts(group.id)).find(({ successor }) => !successor);
  const cast: Cast[number][] = [];
  for (const person of people) {
    const { name, label, sharing } = person;
    const isOnlySoCalled = people.every((other) => other === person || !same(other.label, label));
    const [namesake, ...more] = isOnlySoCalled ? accounts.filter((account) => same(account.label, label)) : [];
    const named = accounts.find((account) => account.name === name) ?? (more.length === 0 ? namesake : undefined);
    const found = person === self ? (own ?? named) : named;
    let account = found ? await directory.heirOf(found) : await createAccount(context, group, { name, label, sharing });
    await access.requireControl([account]);
    if (person === self && !access.owns(account)) {
      await access.requireClaim(account);
      if (ownersOf(account).length > 0) throw new Refusal('impossible', `${label} in ${group.name} is someone else.`);
      account = { ...account, grants: { ...account.grants, [invoker]: OWNER } };
      await transaction.record({ account });
    }
    cast.push({ person, account, isNew: !found });
  }
  return cast;
}

function personCalled(people: readonly Person[], text: string): Person {
  const person =
    people.find(({ name }) => name === nameFrom(text, '')) ?? people.find(({ label }) => same(label, text));
  if (person) return person;
  const some = people.slice(0, 20).map(({ label }) => label);
  throw new Refusal('impossible', `Nobody in the file is called ${quote(text)}. It has ${some.join(', ')}.`);
}

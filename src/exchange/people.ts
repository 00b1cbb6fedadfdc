import { labelFrom, MAX_NAME_LENGTH, nameFrom } from '../ledger/names.ts';
import { quote } from '../ledger/refusal.ts';
import type { Person } from './book.ts';
import { MAX_PEOPLE, requireAtMost } from './limits.ts';
import type { Source } from './source.ts';
import { tidy } from './text.ts';

const REMOVED = / ?\(removed\)$/i;

/** Gives each name out once, and after that with a number. */
function namer(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted;
    const stem = [...wanted].slice(0, MAX_NAME_LENGTH - String(MAX_PEOPLE).length).join('');
    for (let number = 2; taken.has(name); number++) name = stem + number;
    taken.add(name);
    return name;
  };
}

/** Accounts for the people of another tool. */
export function peopleCalled(written: readonly string[], { notes }: Source): Person[] {
  requireAtMost(written.length, MAX_PEOPLE, 'people');
  const claim = namer();
  return written.map(tidy).map((text) => {
    const called = text.replace(REMOVED, '');
    const wanted = nameFrom(called, 'person');
    const name = claim(wanted);
    if (name !== wanted) notes.add(`${quote(called)} is the account ${name}, since ${wanted} is someone else.`);
    return { name, label: labelFrom(called) || name, sharing: called === text };
  });
}

/** Our own accounts, brought into one group. A name that several groups have takes its group's in front. */
export function inOneGroup(people: readonly Person[]): Person[] {
  requireAtMost(people.length, MAX_PEOPLE, 'people');
  const bearers = new Map<string, number>();
  for (const { name } of people) bearers.set(name, (bearers.get(name) ?? 0) + 1);
  const claim = namer();
  for (const [name, count] of bearers) if (count === 1) claim(name);
  return people.map(({ name, group = '', label, sharing }) => ({
    name: bearers.get(name) === 1 ? name : claim(nameFrom(`${group} ${name}`, name)),
    label,
    sharing,
  }));
}

export const fullName = ({ group, name }: Pick<Person, 'group' | 'name'>): string =>
  group === undefined ? name : `${group}:${name}`;

/** What our files call each account: its bare name, unless there are several groups. */
export function handlesOf(people: readonly Person[]): string[] {
  const groups = new Set(people.map(({ group }) => group));
  return people.map((person) => (groups.size > 1 ? fullName(person) : person.name));
}

import { total, worth } from '../../arithmetic.ts';
import { atMostOne, unclear } from '../../branch.ts';
import type { Portion } from '../../draft/draft.ts';
import type { Patch } from '../../draft/patch.ts';
import { distinct, equally, includes, type Someone, samePeople, without } from '../../people.ts';
import type * as tree from '../syntax/tree.ts';
import type { Clause } from './clauses.ts';
import { arithmeticOf, sumOf } from './money.ts';
import { isGroup } from './people.ts';
import { says } from './reading.ts';
import type { Purpose } from './reasons.ts';
import type { StoryState } from './story-state.ts';

interface Named {
  readonly people: readonly Someone[];
  readonly withPayers?: boolean;
}

/**
 * Returns the fields that say who shares an expense, and how. `payers` are absent in a follow-up that does not name
 * them, since only the draft that it patches can.
 */
export function sharingFields(
  story: StoryState,
  clause: Clause,
  payers: readonly Someone[] | undefined,
  purpose: Purpose,
  currency?: string,
): Patch {
  const { reading, resolver } = story;
  const named = namedSharers(story, clause, payers, purpose) ?? halvedWith(story, clause, payers);
  const inRole = (...roles: tree.PartyRole[]): Someone[] | undefined => {
    const people = roles.flatMap((role) => clause.parties(role)).flatMap((each) => resolver.all(each, 'personOrThing'));
    return people.length > 0 ? people : undefined;
  };
  // "Carol paid, not me" says who paid, where "paid 60, not bob" says who does not share.
  if (clause.party('denied') && clause.act?.subject) reading.ask();
  const portions = clause.all('portion').map((portion) => portionOf(story, portion, currency));
  // "Dan stayed 1 night" is a share only beside how long the others did.
  if (
    clause.all('portion').some(({ size }) => size.kind === 'weight' && size.isStay) &&
    portions.length < resolver.everyone.length
  ) {
    const nights = says(reading, 'nights', 'days') && purpose.count;
    if (portions.length === 1 && !nights) unclear('unclear.howLongOthers');
    if (nights && portions.every(({ people }) => people !== 'others') && (portions.length === 1 || reading.either()))
      portions.push({ people: 'others', size: { kind: 'weight', figure: String(nights) } });
  }
  const ratio = atMostOne(clause.all('ratio'))?.weights.map((weight) => arithmeticOf(reading, weight));
  if (ratio && !clause.minorAct('split') && !worth(total(ratio)).equals(100)) unclear();
  const groups = clause.all('party').flatMap(({ role, people }) => (role === 'except' ? [] : people));
  const counts = new Set([...clause.all('ways'), ...groups].flatMap((each) => ('count' in each && each.count) || []));
  const isAlone = named?.people.length === 1 && !named.withPayers && groups.some(isGroup);
  return {
    // With nobody else in the group yet, "everyone" names no one.
    ...(named && !isAlone && { sharers: equally(named.people), withPayers: named.withPayers }),
    include: inRole('include'),
    exclude: inRole('except', 'denied'),
    portions: portions.length > 0 ? portions : undefined,
    ratio,
    ways: atMostOne([...counts]),
    evenly: (clause.has('ways') && portions.length === 0) || undefined,
  };
}

function portionOf({ reading, resolver }: StoryState, { people, size, each }: tree.Portion, assumed?: string): Portion {
  const isOthers = people[0]?.kind === 'others' || (people.some(isGroup) && size.kind !== 'rest');
  const who = isOthers ? 'others' : resolver.all(people, 'personOrThing');
  switch (size.kind) {
    case 'rest':
      return { people: who, size };
    case 'part':
      return { people: who, each, size: { kind: 'fraction', figure: arithmeticOf(reading, size.fraction) } };
    case 'weight':
      return { people: who, each, size: { kind: 'weight', figure: arithmeticOf(reading, size.quantity) } };
    default: {
      const { amount, currency } = size.kind === 'sum' ? sumOf(reading, size, assumed) : unclear();
      return { people: who, each, size: { kind: 'amount', figure: amount, currency } };
    }
  }
}

/** Returns the people that an expense names as sharing it, or undefined if it names none. */
function namedSharers(
  story: StoryState,
  clause: Clause,
  payers: readonly Someone[] | undefined,
  purpose: Purpose,
): Named | undefined {
  const { reading, resolver } = story;
  const split = clause.minorAct('split');
  const lists: Named[] = [];
  const withPayers = (people: readonly Someone[]): Named =>
    payers ? { people: distinct([...payers, ...people]) } : { people, withPayers: true };
  const resolve = (people: tree.People): Someone[] => resolver.all(people, 'personOrThing', payers);
  const perhapsWithPayers = (people: Someone[]): Named =>
    without(payers ?? [resolver.speaker], people).length > 0 && reading.either() ? withPayers(people) : { people };

  const splitters = split?.subject && resolve(split.subject);
  const company = [...clause.parties('with'), ...(split?.object ? [split.object] : [])].flatMap(resolve);
  if (company.length > 0) lists.push(withPayers([...(splitters ?? []), ...company]));
  else if (splitters && splitters.length > 1) lists.push({ people: splitters });
  for (const people of clause.parties('among')) lists.push({ people: resolve(people) });
  for (const people of clause.parties('listed'))
    lists.push(
      split && !says(reading, 'just', 'only') ? withPayers(resolve(people)) : perhapsWithPayers(resolve(people)),
    );

  const { act } = clause;
  const treated = [...clause.parties('for'), ...(act?.object ? [act.object] : [])];
  const owners = clause.all('reason', 'amount').flatMap((reason) => (reason.owners ? [reason.owners] : []));
  if (treated.length + owners.length > 0) {
    const people = distinct([...treated, ...owners].flatMap((each) => resolver.all(each, 'thing', payers)));
    const forEveryone = [...treated, ...owners].flat().some(isGroup);
    // In "my birthday dinner with bob", whose it was says nothing of who shares it.
    const overruled = lists.length > 0 && (forEveryone || (treated.length === 0 && purpose.isOccasion));
    if (!overruled) {
      if (purpose.isOccasion && !forEveryone) return atMostOne(lists) ?? giftSharers(story, people);
      lists.push(split && lists.length === 0 ? perhapsWithPayers(people) : { people });
    }
  }

  // "For all of us: me, bob and zed" says who all of us are.
  const isSpeltOut = lists.length > 1 && clause.all('party').some(({ people }) => people.some(isGroup));
  const [first, ...rest] =
    isSpeltOut && resolver.everyone.length < 2 ? lists.filter(({ people }) => people.length > 1) : lists;
  if (rest.some(({ people }) => !samePeople(people, first?.people ?? []))) unclear();
  return first;
}

/** Bob does not usually owe for his own present. */
function giftSharers({ reading, resolver }: StoryState, recipients: Someone[]): Named {
  reading.ask();
  return { people: reading.either() ? without(resolver.everyone, recipients) : recipients };
}

/** "Bob paid 40, split in half" is between him and the speaker. */
function halvedWith(
  { reading, resolver }: StoryState,
  clause: Clause,
  payers: readonly Someone[] = [],
): Named | undefined {
  const halved = clause.all('ways').some(({ count }) => count === 2) || clause.all('ratio')[0]?.weights.length === 2;
  if (!halved || payers.length !== 1 || includes(payers, resolver.speaker)) return undefined;
  if (resolver.everyone.length > 2) reading.ask();
  return { people: [...payers, resolver.speaker] };
}

import type { Someone, Stake } from '../../intent.ts';
import type { People, Portion } from '../syntax/tree.ts';
import type { Clause } from './clauses.ts';
import { arithmeticOf, combine, type Stated, sumOf, total, worth } from './money.ts';
import { distinct, equally, includes, isGroup, without } from './people.ts';
import { atMostOne, unclear } from './reading.ts';
import type { Purpose } from './reasons.ts';
import type { StoryState } from './story-state.ts';

export interface Division {
  readonly stakes: readonly Stake[];
  readonly inProportion?: boolean;
}

/** The people that an expense names as sharing it. Absent when it names none, and so means everyone. */
export function namedSharers(
  story: StoryState,
  clause: Clause,
  payers: readonly Someone[],
  purpose: Purpose,
): Someone[] | undefined {
  const { reading, resolver } = story;
  const split = clause.minorAct('split');
  const lists: Someone[][] = [];
  const withPayers = (people: readonly Someone[]): Someone[] => distinct([...payers, ...people]);
  const resolve = (people: People): Someone[] => resolver.all(people, 'personOrThing', payers);
  const perhapsWithPayers = (people: Someone[]): Someone[] =>
    without(payers, people).length > 0 && reading.either() ? withPayers(people) : people;

  const splitters = split?.subject && resolve(split.subject);
  const company = [...clause.parties('with'), ...(split?.object ? [split.object] : [])].flatMap(resolve);
  if (company.length > 0) lists.push(withPayers([...(splitters ?? []), ...company]));
  else if (splitters && splitters.length > 1) lists.push(splitters);
  for (const people of clause.parties('among')) lists.push(resolve(people));
  for (const people of clause.parties('listed'))
    lists.push(split ? withPayers(resolve(people)) : perhapsWithPayers(resolve(people)));

  const { act } = clause;
  const treated = [...clause.parties('for'), ...(act?.object ? [act.object] : [])];
  const owners = clause.all('reason', 'amount').flatMap((reason) => (reason.owners ? [reason.owners] : []));
  if (treated.length + owners.length > 0) {
    const people = distinct([...treated, ...owners].flatMap((each) => resolver.all(each, 'thing', payers)));
    const forEveryone = [...treated, ...owners].flat().some(isGroup);
    // In "my birthday dinner with bob", whose it was says nothing of who shares it.
    const overruled = lists.length > 0 && (forEveryone || (treated.length === 0 && purpose.isOccasion));
    if (!overruled) {
      if (purpose.isOccasion && !forEveryone) return giftSharers(story, people, lists);
      lists.push(split && lists.length === 0 ? perhapsWithPayers(people) : people);
    }
  }

  const [first, ...rest] = lists;
  if (rest.some((list) => list.length !== first?.length || without(list, first).length > 0)) unclear();
  return first;
}

/** Bob does not usually owe for his own present. */
function giftSharers({ reading, resolver }: StoryState, recipients: Someone[], lists: readonly Someone[][]): Someone[] {
  const givers = atMostOne(lists);
  if (givers) return givers;
  reading.ask();
  return reading.either() ? without(resolver.everyone, recipients) : recipients;
}

/** Who shares an expense, and in what proportions. */
export function divide(
  story: StoryState,
  clause: Clause,
  payers: readonly Someone[],
  named: Someone[] | undefined,
  sum?: Stated,
): Division {
  const { reading, resolver } = story;
  const excluded = clause.parties('except').flatMap((people) => resolver.all(people, 'personOrThing'));
  const pool = (): Someone[] => without(named ?? resolver.everyone, excluded);
  const portions = clause.all('portion');
  const ratio = atMostOne(clause.all('ratio'));
  let division: Division;
  if (portions.length > 0) {
    if (ratio || !sum) unclear();
    division = byPortions(story, portions, { payers, pool, isListed: named !== undefined, sum });
  } else {
    division = { stakes: equally(halvedWith(story, clause, payers, named) ?? pool()) };
  }
  if (ratio) {
    const weights = ratio.weights.map((weight) => arithmeticOf(reading, weight));
    if (!clause.minorAct('split') && !worth(total(weights)).equals(100)) unclear();
    if (weights.length !== division.stakes.length) unclear(`Who has which share? Say it like "split 60% me 40% bob".`);
    if (new Set(weights).size > 1) reading.ask();
    division = { stakes: division.stakes.map(({ who }, index) => ({ who, weight: weights[index] as string })) };
  }
  for (const { count } of clause.all('ways')) {
    if (count !== undefined && count !== division.stakes.length)
      unclear(`Which ${count} share it? Name them, like "split between me, bob and carol".`);
  }
  if (division.stakes.length === 0) unclear('That leaves nobody to share it.');
  return division;
}

/** "Bob paid 40, split in half" is between him and the speaker. */
function halvedWith(
  { reading, resolver }: StoryState,
  clause: Clause,
  payers: readonly Someone[],
  named: Someone[] | undefined,
): Someone[] | undefined {
  const halved = clause.all('ways').some(({ count }) => count === 2) || clause.all('ratio')[0]?.weights.length === 2;
  if (named || !halved || payers.length > 1 || includes(payers, resolver.speaker)) return undefined;
  reading.ask();
  return [...payers, resolver.speaker];
}

interface Whole {
  readonly payers: readonly Someone[];
  readonly pool: () => Someone[];
  readonly isListed: boolean;
  readonly sum: Stated;
}

function byPortions(
  { reading, resolver }: StoryState,
  portions: readonly Portion[],
  { payers, pool, isListed, sum }: Whole,
): Division {
  const stakes: Stake[] = [];
  const kinds = new Set<string>();
  const rest = atMostOne(portions.filter(({ size }) => size.kind === 'rest'));
  // "Everyone else" can be told only once the names are known.
  for (const { people, size, each } of portions.toSorted(
    (a, b) => Number(a.people.some(isGroup)) - Number(b.people.some(isGroup)),
  )) {
    if (size.kind === 'rest') continue;
    const taken = stakes.map(({ who }) => who);
    const sharers = people.some(isGroup)
      ? without(people[0]?.kind === 'others' ? pool() : resolver.all(people), taken)
      : resolver.all(people, 'personOrThing');
    if (sharers.some((who) => includes(taken, who))) unclear();
    const stated = size.kind === 'sum' ? sumOf(reading, size, sum.currency) : undefined;
    if (stated?.currency && stated.currency !== (sum.currency ?? reading.group.currency)) unclear();
    const figure =
      stated?.amount ??
      arithmeticOf(reading, size.kind === 'part' ? size.fraction : size.kind === 'weight' ? size.quantity : unclear());
    const apiece = sharers.length === 1 || each || size.kind === 'weight' || reading.either();
    stakes.push(
      ...sharers.map((who) => ({ who, weight: apiece ? figure : combine(figure, '/', String(sharers.length)) })),
    );
    // After "bob 2 shares", "carol 1" is one share.
    kinds.add(kinds.has('weight') && stated && !stated.currency ? 'weight' : size.kind);
  }
  if (kinds.size !== 1) unclear('Give the shares all as amounts, or all as percentages.');
  const taken = stakes.map(({ who }) => who);
  const unplaced = (): Someone[] => without(pool(), taken);
  if (kinds.has('weight')) {
    if (rest) unclear();
    const complete = !isListed && stakes.length > 1 && without(payers, taken).length === 0;
    return {
      stakes:
        complete || (!isListed && stakes.length > 1 && reading.either()) ? stakes : [...stakes, ...equally(unplaced())],
    };
  }

  const whole = kinds.has('part') ? '1' : sum.amount;
  const left = stakes.reduce((value, { weight }) => value.sub(worth(weight)), worth(whole));
  const withRest = (people: readonly Someone[]): Division => {
    if (people.length === 0 || left.lte(0)) unclear('Those shares leave nothing for the rest.');
    const weight = combine(left.toFraction(), '/', String(people.length));
    return { stakes: [...stakes, ...people.map((who) => ({ who, weight }))] };
  };
  if (rest)
    return withRest(
      rest.people.some(isGroup) && rest.people[0]?.kind === 'others'
        ? unplaced()
        : resolver.all(rest.people, 'personOrThing'),
    );
  if (left.equals(0)) return { stakes };
  const payersLeftOut = without(payers, taken);
  if (kinds.has('part') && (left.lt(0) || payersLeftOut.length === 0)) {
    unclear(
      `Those shares add up to ${worth(total(stakes.map(({ weight }) => weight)))
        .mul(100)
        .round(2)}%. They must make 100%.`,
    );
  }
  const someLeftOut = payersLeftOut.length > 0 || stakes.length === 1 || (isListed && unplaced().length > 0);
  if (!someLeftOut) return { stakes, inProportion: true };
  reading.ask('Those shares do not add up to the amount.');
  const reads = reading.choose(['payers', 'everyone else', 'weights'] as const);
  if (reads === 'weights') return kinds.has('sum') && stakes.length > 1 ? { stakes, inProportion: true } : unclear();
  return withRest(reads === 'payers' ? payersLeftOut : unplaced());
}

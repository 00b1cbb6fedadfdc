import { combine, total, worth } from '../arithmetic.ts';
import { atMostOne, type Branch, unclear } from '../branch.ts';
import { equally, includes, peopleOf, type Someone, type Stake, same, without } from '../people.ts';
import type { Draft, Portion } from './draft.ts';

export interface Split {
  readonly stakes: readonly Stake[];
  /** The figures given did not add up to the amount, and were taken as weights. */
  readonly inProportion?: boolean;
}

type SizeKind = Portion['size']['kind'];

/** Returns who shares the amount and in what proportions, or undefined if the sharers have yet to be named. */
export function splitOf(draft: Draft, amount: string, branch: Branch): Split | undefined {
  const { sharers, portions, ratio, ways = ratio?.length } = draft;
  const split = portions ? byPortions(draft, portions, amount, branch) : sharers && { stakes: sharers };
  if (!split || (ways !== undefined && ways !== split.stakes.length)) return undefined;
  const order = new Map(sharers?.map(({ who }, index) => [who.account, index]));
  const rank = ({ who }: Stake): number => order.get(who.account) ?? order.size;
  if (!ratio) return portions ? { ...split, stakes: split.stakes.toSorted((a, b) => rank(a) - rank(b)) } : split;
  if (portions) unclear();
  const isEven = new Set(ratio).size === 1;
  if (!isEven) branch.ask('ask.whoseShare');
  const weights = !isEven && ratio.length === 2 && !branch.either() ? ratio.toReversed() : ratio;
  return { stakes: split.stakes.map(({ who }, index) => ({ who, weight: weights[index] as string })) };
}

/** Turns each portion but "the rest" into stakes. They must all be of one kind. */
function stakesOf(draft: Draft, portions: readonly Portion[], branch: Branch): { stakes: Stake[]; kind: SizeKind } {
  const stakes: Stake[] = [];
  const kinds = new Set<SizeKind>();
  // "Everyone else" can be told only once the names are known.
  const ordered = portions.toSorted((a, b) => Number(a.people === 'others') - Number(b.people === 'others'));
  for (const { people, size, each } of ordered) {
    if (size.kind === 'rest') continue;
    const taken = peopleOf(stakes);
    const sharers = people === 'others' ? without(peopleOf(draft.sharers), taken) : people;
    if (sharers.length === 0 || sharers.some((who) => includes(taken, who))) unclear();
    const currency = size.kind === 'amount' ? size.currency : undefined;
    if (currency && currency !== (draft.currency ?? draft.usualCurrency)) unclear('unclear.mixedCurrencies');
    const apiece = sharers.length === 1 || each || size.kind === 'weight' || branch.either();
    const weight = combine(size.figure, '/', apiece ? '1' : String(sharers.length));
    stakes.push(...sharers.map((who) => ({ who, weight })));
    // After "bob 2 shares", "carol 1" is one share.
    kinds.add(kinds.has('weight') && size.kind === 'amount' && !currency ? 'weight' : size.kind);
  }
  const [kind, ...more] = kinds;
  return kind && more.length === 0 ? { stakes, kind } : unclear('unclear.mixedShares');
}

/** Each item is its owners', and the sharers divide what is left of the amount evenly. */
function withItems({ sharers }: Draft, items: readonly Portion[], amount: string): Split | undefined {
  if (!sharers) return undefined;
  const owned = items.flatMap(({ people, size }) =>
    people === 'others' || size.kind !== 'item'
      ? unclear('unclear.mixedShares')
      : people.map((who) => ({ who, weight: combine(size.figure, '/', String(people.length)) })),
  );
  const left = combine(amount, '-', total(owned.map(({ weight }) => weight)));
  if (worth(left).lte(0)) unclear('unclear.nothingLeft');
  const all = [
    ...peopleOf(sharers).map((who) => ({ who, weight: combine(left, '/', String(sharers.length)) })),
    ...owned,
  ];
  const weightOf = (who: Someone): string => total(all.flatMap((stake) => (same(stake.who, who) ? stake.weight : [])));
  return { stakes: peopleOf(all).map((who) => ({ who, weight: weightOf(who) })) };
}

function byPortions(draft: Draft, portions: readonly Portion[], amount: string, branch: Branch): Split | undefined {
  if (portions.some(({ size }) => size.kind === 'item')) return withItems(draft, portions, amount);
  const { stakes, kind } = stakesOf(draft, portions, branch);
  const rest = atMostOne(portions.filter(({ size }) => size.kind === 'rest'));
  const unplaced = without(peopleOf(draft.sharers), peopleOf(stakes));
  const payersLeftOut = without(peopleOf(draft.payers), peopleOf(stakes));
  if (kind === 'weight') {
    if (rest) unclear();
    const isWhole = draft.isEveryone && stakes.length > 1 && (payersLeftOut.length === 0 || branch.either());
    return isWhole ? { stakes } : draft.sharers && { stakes: [...stakes, ...equally(unplaced)] };
  }

  const given = worth(total(stakes.map(({ weight }) => weight)));
  const left = worth(kind === 'fraction' ? '1' : amount).sub(given);
  const withRest = (people: readonly Someone[]): Split => {
    if (people.length === 0 || left.lte(0)) unclear('unclear.nothingLeft');
    const weight = combine(left.toFraction(), '/', String(people.length));
    return { stakes: [...stakes, ...people.map((who) => ({ who, weight }))] };
  };
  if (rest) return rest.people === 'others' ? draft.sharers && withRest(unplaced) : withRest(rest.people);
  if (left.equals(0)) return { stakes };
  // The sharers have been named, so what is left is for those of them who have no figure.
  if (!draft.isEveryone && left.gt(0) && unplaced.length > 0 && (payersLeftOut.length > 0 || stakes.length === 1))
    return withRest(unplaced);
  if (kind === 'fraction' && (left.lt(0) || payersLeftOut.length === 0))
    unclear('unclear.percentages', { sum: given.mul(100).round(2).toString() });
  const isSomeoneLeftOut =
    payersLeftOut.length > 0 || stakes.length === 1 || (!draft.isEveryone && unplaced.length > 0);
  // In a correction, figures that do not add up may as well be meant for a new total.
  if (isSomeoneLeftOut || (draft.replaces && !given.equals(100))) branch.ask('doubt.sharesDoNotAddUp');
  const taker = isSomeoneLeftOut ? branch.choose([payersLeftOut, unplaced, undefined]) : undefined;
  if (taker) return withRest(taker);
  return kind === 'amount' && stakes.length > 1 ? { stakes, inProportion: true } : unclear();
}

import { FORGIVEN } from '../../text/ious.ts';
import { combine, total, worth } from '../arithmetic.ts';
import { type Branch, unclear } from '../branch.ts';
import {
  distinct,
  equally,
  includes,
  isSpeaker,
  peopleOf,
  type Someone,
  type Stake,
  same,
  without,
} from '../people.ts';
import type { Draft, Fields } from './draft.ts';

/** What one message says of a draft. It changes the fields that it names, and no others. */
export interface Patch extends Fields {
  /** The payers share too, whoever they turn out to be: "with bob". */
  readonly withPayers?: boolean;
  readonly include?: readonly Someone[];
  readonly exclude?: readonly Someone[];
  /** One person in the place of another. With no `from`, it is whoever is in it besides the speaker. */
  readonly swap?: { readonly from?: Someone; readonly to: Someone };
  /** The two sides change places. */
  readonly reverse?: boolean;
  readonly evenly?: boolean;
  /** It does not repeat after all. */
  readonly once?: boolean;
  /** Added to the reason, whatever that is. */
  readonly tags?: readonly string[];
  /** Nobody has said who paid: "we paid". */
  readonly isPayerUnknown?: boolean;
}

const defined = <Shape extends object>(fields: Shape): Partial<Shape> =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Shape>;

export const isEmpty = (patch: Patch): boolean => Object.keys(defined(patch)).length === 0;

/** Returns the draft as the patch leaves it. */
export function applyPatch(draft: Draft, patch: Patch, branch: Branch): Draft {
  const { withPayers, include, exclude, swap, reverse, evenly, once, tags, isPayerUnknown, ...fields } = patch;
  const divides = fields.sharers || fields.portions || fields.ratio || fields.ways !== undefined || evenly;
  let next: Draft = {
    ...draft,
    // A new way to divide it takes the place of the old one, and so does a new amount.
    ...(divides && { ways: undefined, ratio: undefined, portions: undefined }),
    // "Which two?" is answered by names, and the ratio that it asked about still holds.
    ...(fields.sharers &&
      !fields.portions &&
      draft.ratio?.length === sharersAfter(draft, patch).length && { ratio: draft.ratio }),
    ...(fields.amount !== undefined && { owed: undefined }),
    ...(fields.amount !== undefined && draft.amount !== undefined && { per: undefined, extras: undefined }),
    ...(fields.currency !== undefined && { coined: undefined }),
    ...(once && { every: undefined, until: undefined }),
    ...(isPayerUnknown && { payers: undefined }),
    ...(fields.kind && draft.reason?.endsWith(FORGIVEN) && { reason: draft.reason.slice(0, -FORGIVEN.length).trim() }),
    ...defined(fields),
  };
  if (fields.sharers) next = { ...next, sharers: sharersAfter(draft, patch), isEveryone: false };
  if (fields.sharers && !fields.ways && (draft.ways ?? next.sharers?.length) !== next.sharers?.length) branch.ask();
  if (evenly || fields.ways !== undefined) next = { ...next, sharers: next.sharers && equally(peopleOf(next.sharers)) };
  if (include) next = withIncluded(next, include, branch);
  if (exclude) next = withExcluded(next, exclude);
  if (swap) next = withSwapped(next, swap, branch);
  if (reverse) next = reversed(next);
  if (tags) next = { ...next, reason: [next.reason, ...tags].join(' ').trim() };
  return next;
}

function sharersAfter(draft: Draft, { sharers = [], payers = draft.payers, withPayers }: Patch): readonly Stake[] {
  // Three names in answer to "Which 3?" are all of them.
  if (!withPayers || (draft.ways ?? draft.ratio?.length) === sharers.length) return sharers;
  return equally(peopleOf(payers, sharers));
}

function withIncluded(draft: Draft, people: readonly Someone[], branch: Branch): Draft {
  const stakes = draft.sharers ?? draft.payers ?? [];
  const weights = stakes.map(({ weight }) => weight);
  const isEven = weights.every((weight) => worth(weight).equals(worth(weights[0] as string)));
  if (!isEven) branch.ask('doubt.unevenShares');
  const weight = isEven ? (weights[0] ?? '1') : combine(total(weights), '/', String(weights.length));
  const added = without(people, peopleOf(stakes)).map((who) => ({ who, weight }));
  return { ...draft, sharers: [...stakes, ...added] };
}

function withExcluded(draft: Draft, people: readonly Someone[]): Draft {
  const sharers = draft.sharers?.filter(({ who }) => !includes(people, who));
  if (sharers?.length !== 0) return { ...draft, sharers };
  // A payment that was offered, but was to nobody in the group, bought something.
  const isBought = draft.kind === 'payment' && !draft.replaces;
  return isBought ? { ...draft, kind: 'expense', sharers: undefined } : unclear('unclear.nobodyLeft');
}

function withSwapped(draft: Draft, { from, to }: NonNullable<Patch['swap']>, branch: Branch): Draft {
  const everyone = peopleOf(draft.payers, draft.sharers);
  const others = everyone.filter((who) => !isSpeaker(who));
  const old = from ?? (others.length === 1 && !includes(everyone, to) ? others[0] : undefined);
  if (old && !includes(everyone, old)) unclear('unclear.notInIt', { name: old.label });
  const replaced = (stakes: readonly Stake[] | undefined): Stake[] | undefined =>
    stakes?.map((stake) => (old && same(stake.who, old) ? { ...stake, who: to } : stake));
  if (old && !includes(everyone, to))
    return { ...draft, payers: replaced(draft.payers), sharers: replaced(draft.sharers) };
  // Both are in it already, so what is wrong is who paid.
  if (!old || !includes(peopleOf(draft.payers), old)) branch.ask();
  if (draft.kind === 'expense') return { ...draft, payers: equally([to]) };
  return everyone.length === 2 && includes(everyone, to) ? reversed(draft) : unclear();
}

/** Between two who share an expense, the other way round is that the other one paid. */
function reversed(draft: Draft): Draft {
  const { payers, sharers } = draft;
  const others = without(peopleOf(sharers), peopleOf(payers));
  if (others.length === sharers?.length) return { ...draft, payers: sharers, sharers: payers };
  return others.length === 1 ? { ...draft, payers: equally(others) } : { ...draft, payers: undefined };
}

/** Returns everyone whom a patch or a draft names. */
export const peopleIn = ({ payers, sharers, portions = [], include = [], exclude = [], swap }: Patch): Someone[] =>
  distinct([
    ...peopleOf(payers, sharers),
    ...portions.flatMap(({ people }) => (people === 'others' ? [] : people)),
    ...include,
    ...exclude,
    ...[swap?.from, swap?.to].flatMap((who) => who ?? []),
  ]);

/** Returns the patch or draft with each of its people replaced. */
export function mapPeople<Shape extends Patch>(fields: Shape, map: (who: Someone) => Someone): Shape {
  const stakes = (side: readonly Stake[] | undefined) => side?.map(({ who, weight }) => ({ who: map(who), weight }));
  const { payers, sharers, portions, include, exclude, swap } = fields;
  return {
    ...fields,
    ...defined({
      payers: stakes(payers),
      sharers: stakes(sharers),
      portions: portions?.map((each) => ({
        ...each,
        people: each.people === 'others' ? each.people : each.people.map(map),
      })),
      include: include?.map(map),
      exclude: exclude?.map(map),
      swap: swap && { from: swap.from && map(swap.from), to: map(swap.to) },
    }),
  };
}

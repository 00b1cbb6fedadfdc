import { unclear } from '../../branch.ts';
import type { Patch } from '../../draft/patch.ts';
import { equally, peopleOf, without } from '../../people.ts';
import type { Party, PartyRole, Placed } from '../syntax/tree.ts';
import { type Clause, clausesOf, isDirect } from './clauses.ts';
import { clausePatch, severalPayers } from './new-ious.ts';
import { says } from './reading.ts';
import type { StoryState } from './story-state.ts';

/** The parts in which a name can stand alone, to answer "who?" or to correct one. */
const BARE_ROLES: readonly PartyRole[] = ['meant', 'addressed', 'listed', 'to', 'from', 'by', 'with', 'for'];

/** Returns the fields that a follow-up names. They are read just as in a whole sentence. */
export function followUpPatch(told: StoryState, whole: Clause): Patch {
  const story = { ...told, isFollowUp: true };
  const { named, patch } = barePeople(story, whole);
  // In "carol paid, not me", the denial only repeats who did not.
  const clause = whole.less(
    (phrase) =>
      named.includes(phrase) || (whole.act !== undefined && phrase.kind === 'party' && phrase.role === 'denied'),
  );
  if (clause.party('meant') || clause.party('addressed')) unclear();
  const clauses = clausesOf(story.reading, clause.phrases);
  return {
    ...(clauses.length > 1 ? (severalPayers(story, clauses) ?? unclear()) : clausePatch(story, clause)),
    ...patch,
    ...(clause.has('reverse') && !isDirect(clause) && !clause.act && { reverse: true }),
    ...(clause.has('once') && { once: true }),
  };
}

/** Reads names that come with no verb: as the people who were asked for, or as one person in the place of another. */
function barePeople({ reading, resolver }: StoryState, clause: Clause): { named: readonly Placed[]; patch?: Patch } {
  const parties = clause.all('party');
  const [party, ...more] = parties.filter(({ role }) => BARE_ROLES.includes(role)) as Placed<Party>[];
  if (!party || more.length > 0 || clause.act || clause.minorAct('split')) return { named: [] };
  const { draft, missing } = reading.context.conversation.question ?? {};
  const isName = ['meant', 'addressed', 'listed'].includes(party.role);
  const isShared = draft?.kind === 'expense' || draft?.kind === 'income';

  if (draft && missing && missing !== 'amount' && (isName || !isShared || party.role === 'by')) {
    const people = resolver.all(party.people, 'personOrThing');
    if (missing === 'payers')
      return {
        named: [party],
        patch: { payers: equally(isShared ? people : without(people, peopleOf(draft.sharers))) },
      };
    const withPayers = isShared && (!says(reading, 'just', 'only') || reading.either());
    const sharers = isShared ? people : without(people, peopleOf(draft.payers));
    return sharers.length > 0 ? { named: [party], patch: { sharers: equally(sharers), withPayers } } : unclear();
  }

  const denied = parties.find(({ role }) => role === 'denied');
  const isSwap =
    denied ||
    party.role === 'to' ||
    party.role === 'from' ||
    (isName && party.role !== 'listed') ||
    (clause.has('copy') && party.role === 'for');
  if (!isSwap) return { named: [] };
  // A name by itself corrects nothing.
  if (
    !denied &&
    !clause.has('aim', 'copy') &&
    !says(reading, 'no', 'actually', 'meant', 'sorry', 'oops', 'was', 'wait', 'be', 'instead')
  )
    unclear();
  const people = resolver.all(party.people, 'personOrThing');
  const [to] = people;
  if (!to || people.length > 1)
    return {
      named: denied ? [party, denied] : [party],
      patch: { sharers: equally(people), withPayers: party.role === 'with' || reading.either() },
    };
  return {
    named: denied ? [party, denied] : [party],
    patch: { swap: { from: denied && resolver.one(denied.people), to } },
  };
}

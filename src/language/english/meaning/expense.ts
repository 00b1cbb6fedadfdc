import { combine, total } from '../../arithmetic.ts';
import { atMostOne, unclear } from '../../branch.ts';
import type { Patch } from '../../draft/patch.ts';
import { equally, peopleOf, type Stake } from '../../people.ts';
import { ADMISSIONS } from './bare-number.ts';
import type { Clause } from './clauses.ts';
import { commonCurrency, type Stated, sumOf } from './money.ts';
import { isGroup } from './people.ts';
import { checkItWasPaid } from './purchase.ts';
import { says } from './reading.ts';
import type { Purpose } from './reasons.ts';
import { sharingFields } from './sharers.ts';
import { commonFields, purposeIn, type StoryState } from './story-state.ts';

/** What was paid and by whom, where that took more than one clause to say. */
export interface Outlay {
  readonly payers: readonly Stake[];
  readonly sum: Stated;
}

/** Returns who the clause says paid: `unknown` for "we paid", and undefined if it does not say. */
function namedPayers({ reading, resolver }: StoryState, clause: Clause): readonly Stake[] | 'unknown' | undefined {
  const { act } = clause;
  const split = clause.minorAct('split');
  // "A book by dan" and "ordered by carol" do not say that they paid.
  if (clause.party('by') && split) unclear();
  if (clause.party('by') && !says(reading, 'paid')) reading.ask('ask.whoPaid');
  const subject = atMostOne([act?.subject, clause.party('by')].filter((people) => people !== undefined));
  if (clause.party('from') || clause.party('to')) unclear();
  if (!subject && !act && split?.subject) {
    const splitters = resolver.all(split.subject, 'personOrThing');
    if (splitters.length > 1) reading.ask('ask.whoPaid');
    return equally([reading.choose(splitters)]);
  }
  if (subject?.some(isGroup) || (subject && resolver.isUnknown(subject))) return act?.each ? unclear() : 'unknown';
  // "Bob, I paid 60" would be talking to him.
  if (subject) return resolver.stakes(subject, 'personOrThing');
  return act && !act.ofMoney ? equally([resolver.speaker]) : undefined;
}

/** Returns who paid, which is the speaker unless the clause says otherwise. */
export function payersOf(story: StoryState, clause: Clause): readonly Stake[] {
  const named = namedPayers(story, clause);
  return named === 'unknown' ? unclear('unclear.whoPaid') : (named ?? equally([story.resolver.speaker]));
}

/** Reads something that was paid for, and is shared. */
export function expensePatch(story: StoryState, told: Clause, outlay?: Outlay): Patch {
  const { clause, nights } = withoutNightlyRate(told);
  const { reading, resolver, isFollowUp } = story;
  const { act, amount } = clause;
  if (clause.has('back', 'debtRecalled', 'income')) unclear();
  const named = outlay?.payers ?? namedPayers(story, clause);
  const payers = named === 'unknown' ? undefined : named;
  const purpose = purposeIn(story, clause, true);
  const stated = outlay?.sum ?? (amount ? sumOf(reading, amount.money) : sumOfPortions(story, clause, purpose));
  const paying = payers ? peopleOf(payers) : isFollowUp ? undefined : [resolver.speaker];
  const sharing = sharingFields(story, clause, paying, purpose, stated?.currency);
  if (!outlay && !isFollowUp) checkItWasPaid(story, clause, purpose, stated);

  const isPriced = !outlay && (amount?.each || clause.has('each'));
  const isPaidEach = (act?.each || isPriced) && payers !== undefined && payers.length > 1;
  if (act?.each && !isPaidEach) unclear();
  const count = isPriced && !isPaidEach ? purpose.count : undefined;
  const heads = sharing.sharers?.length ?? resolver.everyone.length;
  // Two tickets among four people are likelier for two of them.
  if (count !== undefined && count !== heads && heads > 1 && (sharing.sharers || says(reading, ...ADMISSIONS)))
    reading.ask();
  return {
    ...commonFields(story, clause, purpose, stated?.currency),
    ...sharing,
    payers,
    isPayerUnknown: named === 'unknown' || undefined,
    amount: stated && combine(stated.amount, '*', String((count ?? 1) * nights)),
    coined: stated?.coined,
    per: isPaidEach ? 'payer' : isPriced && count === undefined ? 'sharer' : undefined,
  };
}

/** "120 a night for 3 nights" is one bill of 360, and does not repeat. */
function withoutNightlyRate(clause: Clause): { clause: Clause; nights: number } {
  const [[rate], [stay]] = [clause.all('repeat'), clause.all('duration')];
  if (!rate?.isRate || rate.every.unit !== 'day' || stay?.length.unit !== 'day') return { clause, nights: 1 };
  return { clause: clause.less((phrase) => phrase === rate || phrase === stay), nights: stay.length.count };
}

/** "Paid for tickets: bob 20, carol 30". */
function sumOfPortions({ reading, isFollowUp }: StoryState, clause: Clause, purpose: Purpose): Stated | undefined {
  const portions = clause.all('portion');
  const itemised =
    portions.length > 1 &&
    purpose.text !== '' &&
    portions.every(({ size, people }) => size.kind === 'sum' && people.length === 1);
  if (!itemised || isFollowUp) return undefined;
  if (!clause.act) reading.ask();
  const sums = portions.map(({ size }) => (size.kind === 'sum' ? sumOf(reading, size) : unclear()));
  return { amount: total(sums.map(({ amount }) => amount)), currency: commonCurrency(sums) };
}

import type { RecentIou } from '../../context.ts';
import { includes, isSpeaker, type Someone } from '../../people.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { People } from '../syntax/tree.ts';
import { type Match, type Passage, pattern, patterns } from './patterns.ts';
import type { Sides } from './sides.ts';
import type { SpanOf } from './spans.ts';
import { ADVERBS, GAVE, SPLIT } from './verbs.ts';

// One person and a sum, with nothing bought, is money between that person and the speaker. People have endless verbs
// for it, so the order of the words and who is in debt tell which way it went.

const SPEAKER: People = [{ kind: 'speaker' }];
const SHARED = pattern(`(${SPLIT}|<:many>|with <>)`);
export const TAKEN = pattern(
  `<who:one> ${ADVERBS}(had|took|needed|wanted|collected|scrounged) ((another|a|an|extra|like|about) )*¤`,
);
const TO = patterns(
  '(?<=^ ; )<who:one> (; )?<:me> (\\S+ )+¤',
  '¤ …to <who:one>',
  `(?<!(for|from|off|and) )(?<=[a-z] )<who:one> ((the|his|her|<'s>|another|a) )*¤`,
);
export const OWNED = pattern(`<who:one's> ¤(?! [a-z]+ ;)`);
const FROM = patterns(`<who:one's> ¤`, '¤ …(from|off) <who:one>', `; <who:one> (\\S+ ){1,4}¤`);
const HANDED = pattern(`<:one> ${ADVERBS}(?!paid)${GAVE}`);
const BARE = pattern('; (and |another )*<who:one> (another )?¤');

/** Returns about what someone is owed. It counts only the recent IOUs, each as an even split. */
function roughNet(recent: readonly RecentIou[], who: Someone): bigint {
  const part = (people: readonly Someone[], amount: bigint): bigint =>
    includes(people, who) ? amount / BigInt(people.length) : 0n;
  return recent.reduce((net, { payers, sharers, amount }) => net + part(payers, amount) - part(sharers, amount), 0n);
}

/** Returns the sides of a sum that passed between the speaker and one member, if the words may mean that. */
export function transferIn(reading: Reading, passage: Passage, told: Sides): Sides | undefined {
  const { group, context } = reading;
  const others = passage.spans.flatMap((span) => (span.kind === 'people' ? span.people : []));
  const members = new Set(others.flatMap((person) => (person.kind === 'member' ? person.name : [])));
  const match = passage.first([TAKEN, BARE, ...FROM.slice(0, 2), ...TO, ...FROM]);
  const who = match?.people.who;
  if (
    !match ||
    !who ||
    passage.has(SHARED) ||
    members.size > 1 ||
    (who.people[0]?.kind === 'stranger' && !group.personal)
  )
    return undefined;
  const resolver = new PeopleResolver(reading);
  const other = resolver.one(who.people);
  const { recent } = context.conversation;
  const isBehind = roughNet(recent, other) < roughNet(recent, resolver.speaker);
  const is = (wanted: RegExp | RegExp[]): boolean => passage.all(wanted).some(({ people }) => people.who === who);
  if (isSpeaker(other)) return undefined;
  if (is(TAKEN)) return group.personal ? lent(match, who) : undefined;
  if (is(BARE)) return group.personal ? (reading.either() ? lent(match, who) : received(match, who)) : undefined;
  if (is(TO) && !is(FROM.slice(0, 2))) return { kind: 'payment', match, payers: SPEAKER, others: who.people };
  // In a room, "Bob paid 40" is as likely an expense.
  const isExpense = told.kind === 'expense' && told.payers === who.people && !group.personal && !passage.has(HANDED);
  return isBehind && !isExpense ? received(match, who) : undefined;
}

const lent = (match: Match, { people }: SpanOf<'people'>): Sides => ({
  kind: 'debt',
  match,
  payers: SPEAKER,
  others: people,
});

const received = (match: Match, { people }: SpanOf<'people'>): Sides => ({
  kind: 'payment',
  match,
  payers: people,
  others: SPEAKER,
});

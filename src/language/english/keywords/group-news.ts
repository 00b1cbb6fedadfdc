import { unclear } from '../../branch.ts';
import type { Intent } from '../../intent.ts';
import { distinct, isSpeaker, newcomer, type Someone, without } from '../../people.ts';
import { currencyOfToken } from '../meaning/money.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import { type Match, type Passage, pattern, patterns } from './patterns.ts';
import type { SpanOf } from './spans.ts';
import { ADVERBS, ASKING } from './verbs.ts';

const ANY_AMOUNT = pattern('¤');
const JOIN = patterns(
  '(add|include|count|forgot|what about) <:me>( (too|in|as well|please))?(?= ;)',
  'left <:me> out',
  '<:me> live here',
);
const ADD = patterns(
  `${ASKING}(add|include|invite) <who:other>`,
  `<who:other> ${ADVERBS}((moved|moving|moves) in|(moved|moving|moves) into|joined|joining|joins|coming (too|along|with))`,
  '; and <who:other> (too |as well )?;',
  '(forgot|missed|left out) <who:other> ;',
);
const LEAVING = pattern(
  `<who:single> ${ADVERBS}((moved|moving|moves) out|left the (group|house|flat)|leaving the (group|house|flat)|left(?= ;))`,
);
const INTRODUCED = patterns(
  `(it's|is|are|am|with|for|between|of|help|;|three|four|five|six) (just )?<who:many>`,
  '(plus|and) <who:one>',
);

const EXEMPT = patterns(
  `<who:one> …(pays?|paying) (for )?nothing`,
  `<who:one> (doesn't|isn't|is not|does not) (pay|paying) (; )?(for )?anything`,
);
const CURRENCY = patterns(
  `(everything|everything's|all|prices|amounts|it's|currency) ((is|are|all|will be|should be) )*(in )?(?!in )[^ ;]+(?= ;)`,
  `(use|using|paying in|pay in|working in) [^ ;]+(?= ;)`,
);
const ALONE = pattern('(;|in) [^ ;]+(?= ;)');
const REFUSED = pattern('(not|except|without) <who:other>');
const ANYONE = pattern('<who:other>(?! (says|said|told|tells|gave|recommended|reckons|suggested))');

/** Returns what some clauses say of who is in the group, and of its currency. */
export function groupNews(reading: Reading, passage: Passage): Intent[] {
  if (passage.has(ANY_AMOUNT)) unclear();
  const { question, recent } = reading.context.conversation;
  const intents = membership(reading, passage);
  // A currency by itself is the group's only while that is being set up. Later it corrects the last IOU.
  const named = passage
    .all(recent.length === 0 ? [...CURRENCY, ALONE] : CURRENCY)
    .map(({ spans }) => spans.at(-1))
    .find((span) => span?.kind === 'word' && span.token.currency && !span.token.currency.unsure);
  if (named?.kind === 'word' && !question?.draft)
    intents.push({ kind: 'currency', text: currencyOfToken(reading, named.token) });
  if (intents.some(({ kind }) => kind !== 'join')) reading.ask();
  return intents.length > 0 ? intents : unclear();
}

/** Offers to add the people of "it's me, Tom and Priya on this trip", or to remove one who "has moved out". */
function membership(reading: Reading, passage: Passage): Intent[] {
  const { group } = reading;
  const resolver = new PeopleResolver(reading);
  const named = (wanted: RegExp | RegExp[]): Someone[] =>
    distinct(passage.all(wanted).flatMap(({ people: { who } }) => namesIn(who as SpanOf<'people'>)));
  const namesIn = ({ people }: SpanOf<'people'>): Someone[] =>
    people.flatMap((person) => {
      if (person.kind === 'stranger') return newcomer(group, person.words[0]?.typed.replace(/\P{L}+$/u, '') ?? '');
      return person.kind === 'member' || person.kind === 'speaker' ? resolver.all([person]) : [];
    });
  const sharing = group.members.filter((member) => member.sharing).map(({ account }) => account);
  const isIn = ({ account }: Someone): boolean => sharing.includes(account);

  const exempt = named(EXEMPT);
  const [leaver, ...more] = [...named(LEAVING), ...exempt];
  if (passage.has(JOIN) && !group.personal && !leaver && named(ADD).length === 0) return [{ kind: 'join' }];
  const isIntroduction = ({ people: { who } }: Match): boolean =>
    who !== undefined && who.people.length > 1 && who.people.some(({ kind }) => kind === 'stranger');
  const { draft, adding = [] } = reading.context.conversation.question ?? {};
  const isListed = passage.all(INTRODUCED[0] as RegExp).some(isIntroduction);
  const listed = draft ? [] : named(isListed ? INTRODUCED : group.members.length === 1 ? ANYONE : []);
  const added = draft?.sharers ? [] : [...(passage.has(REFUSED) ? adding : []), ...named(ADD)];
  const people = without([...added, ...listed], [resolver.speaker, ...exempt, ...named(REFUSED)]).filter(
    (who) => !isIn(who),
  );
  if (people.length > 0) return [{ kind: 'add', group: group.name, people: distinct(people) }];
  if (!leaver || more.length > 0 || !isIn(leaver) || group.personal) return [];
  return [
    isSpeaker(leaver) ? { kind: 'leave' } : { kind: 'remove', group: group.name, who: leaver, staysMember: true },
  ];
}

import { unclear } from '../../branch.ts';
import type { Intent, Pointer } from '../../intent.ts';
import { distinct, isSpeaker, newcomer, type Someone, without } from '../../people.ts';
import { sumOf } from '../meaning/money.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Outline, Segment } from './outline.ts';
import { type Match, Passage, pattern, patterns } from './patterns.ts';
import { costing, numberIn, wordsNaming } from './pointing.ts';
import { namedReason } from './reason.ts';
import type { SpanOf } from './spans.ts';
import { ADVERBS } from './verbs.ts';

// Orders and news of the group, as people put them when they do not know the bot's words.

const ASKING = `; ((please|just|actually|no|now|and|never mind|can you|could you|would you|can <>|let's|kindly|you can|need to|<:me> need to) )*`;
const UNDO = pattern(`${ASKING}(undo|revert)`);
const DELETE = patterns(
  `${ASKING}(delete|remove|scrap|scratch|cancel|void|erase|bin|drop|ditch|ignore|get rid of|forget( about)?)(?! <(:other)?> (;|from|off))(?! <:other> )`,
  `${ASKING}take (the|that|<'s>) …(off|out)(?= (;|the list))`,
  `(shouldn't|should not) (be|have been) (in|on|there|here|added|split|shared|counted)`,
);
const TWICE = pattern(
  '(in|entered|added|recorded|logged|counted|there|it|that|down) …twice|(a|the|is) (duplicate|dupe)',
);
const RENAME = pattern(`${ASKING}(rename|relabel)`);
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
  `(it's|is|are|am|with|for|between|of|;|three|four|five|six) (just )?<who:many>`,
  '(plus|and) <who:one>',
);

export const ORDERS = [UNDO, ...DELETE, RENAME];

/** Returns the order that these clauses give. Any but an undo is to be confirmed. */
export function orderByKeywords(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] {
  const passage = new Passage(segments);
  const { group } = reading;
  if (passage.has(UNDO) && !passage.has(pattern('¤|#'))) return [{ kind: 'undo' }];
  const ordering = segments.filter((segment) => new Passage([segment]).has([UNDO, ...DELETE, TWICE, RENAME]));
  if (ordering.length === 0) return membership(reading, passage);
  reading.ask();
  const pointer = pointerIn(reading, outline, [...new Set([...ordering, ...segments])]);
  if (passage.has(RENAME)) {
    const reason = namedReason(outline, ordering)?.text ?? unclear();
    return [{ kind: 'patch', target: 'recorded', pointer, patch: { reason }, group: group.name }];
  }
  if (pointer.number !== undefined) return [{ kind: 'void', iou: pointer.number }];
  const isTwin = passage.has(TWICE) && pointer.amount === undefined;
  const isPointed = pointer.words ?? pointer.amount ?? (isTwin || passage.has(pattern('(that|it|last)')));
  return isPointed ? [{ kind: 'void', pointer: { ...pointer, which: isTwin ? 'twin' : undefined } }] : unclear();
}

function pointerIn(reading: Reading, outline: Outline, segments: readonly Segment[]): Pointer {
  const { recent } = reading.context.conversation;
  const passage = new Passage(segments);
  const amounts = passage.spans.flatMap((span) =>
    span.kind === 'amount' ? sumOf(reading, { kind: 'sum', quantity: span.quantity }) : [],
  );
  const bare = amounts.find(
    ({ amount, currency }) => !currency && recent.some(({ number }) => String(number) === amount),
  );
  const number = numberIn(passage) ?? (bare && Number(bare.amount));
  if (number !== undefined) return { number };
  const amount = amounts.find((each) => costing(recent, each.amount).length > 0)?.amount;
  return amount ? { amount } : { words: wordsNaming(outline, segments, recent) };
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
  if (passage.has(pattern('¤'))) unclear();

  const [leaver, ...more] = named(LEAVING);
  if (passage.has(JOIN) && !group.personal && !leaver && named(ADD).length === 0) return [{ kind: 'join' }];
  reading.ask();
  if (leaver && more.length === 0 && isIn(leaver) && !group.personal)
    return [isSpeaker(leaver) ? { kind: 'leave' } : { kind: 'remove', group: group.name, who: leaver }];
  const isIntroduction = ({ people: { who } }: Match): boolean =>
    who !== undefined && who.people.length > 1 && who.people.some(({ kind }) => kind === 'stranger');
  const isListed =
    !reading.context.conversation.question?.draft && passage.all(INTRODUCED[0] as RegExp).some(isIntroduction);
  const people = without([...named(ADD), ...(isListed ? named(INTRODUCED) : [])], [resolver.speaker]).filter(
    (who) => !isIn(who),
  );
  return people.length > 0 ? [{ kind: 'add', group: group.name, people: distinct(people) }] : unclear();
}

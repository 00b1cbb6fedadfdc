import { worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import { toIou } from '../../draft/iou.ts';
import type { Intent, Pointer } from '../../intent.ts';
import { distinct, isSpeaker, newcomer, type Someone, without } from '../../people.ts';
import { bestMatches, keywordsIn } from '../../pointer.ts';
import { currencyOfToken, sumOf } from '../meaning/money.ts';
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
export const UNDO = pattern(`${ASKING}(undo|revert)`);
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
const KEEP = pattern('(just|only) (do |add |record |keep )?the (¤sum|(?<which>[^ ;]+))');
const PLACES = ['last', 'first', 'second', 'third'];

export const ORDERS = [UNDO, ...DELETE, RENAME];

/** Returns the order that these clauses give. Any but an undo is to be confirmed. */
export function orderByKeywords(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] {
  const passage = new Passage(segments);
  const { group } = reading;
  if (passage.has(UNDO) && !passage.has(pattern('¤|#'))) {
    // After a complaint, it may be someone else's change that is meant.
    const { recent, latest } = reading.context.conversation;
    if (segments.length > 1 && latest !== recent[0]) reading.ask('doubt.undoesOwn');
    return [{ kind: 'undo' }];
  }
  const ordering = segments.filter((segment) => new Passage([segment]).has([UNDO, ...DELETE, TWICE, RENAME]));
  const kept = keptDraft(reading, outline, segments);
  if (kept || ordering.length === 0) return kept ?? groupNews(reading, passage);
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

/** Of several IOUs that were offered together, keeps the one of "just the second" or "only the taxi". */
function keptDraft(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] | undefined {
  const drafts = reading.context.conversation.question?.drafts ?? [];
  if (drafts.length < 2) return undefined;
  const having = (wanted: RegExp | RegExp[]): Segment[] => segments.filter((each) => new Passage([each]).has(wanted));
  const [keeping, dropping] = [having(KEEP), having(DELETE)];
  const reasons = drafts.map((draft) => ({ draft, words: keywordsIn(draft.reason ?? '') }));
  const named = (among: Segment[]) => bestMatches(reasons, wordsNaming(outline, among, reasons) ?? '').matches[0];
  const span = new Passage(keeping).first(KEEP)?.amounts.sum;
  const amount = span && worth(sumOf(reading, { kind: 'sum', quantity: span.quantity }).amount);
  const place = PLACES.indexOf(new Passage(keeping).first(KEEP)?.words.which ?? '') - 1;
  const kept = amount
    ? reasons.find(({ draft }) => draft.amount && worth(draft.amount).equals(amount))
    : place < -1
      ? named(keeping)
      : reasons.at(place);
  const dropped = named(dropping);
  if (!kept && !dropped) return undefined;
  reading.ask();
  return reasons.filter((each) => (kept ? each === kept : each !== dropped)).map(({ draft }) => toIou(draft, reading));
}

function groupNews(reading: Reading, passage: Passage): Intent[] {
  if (passage.has(pattern('¤'))) unclear();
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

  const exempt = named(EXEMPT);
  const [leaver, ...more] = [...named(LEAVING), ...exempt];
  if (passage.has(JOIN) && !group.personal && !leaver && named(ADD).length === 0) return [{ kind: 'join' }];
  const isIntroduction = ({ people: { who } }: Match): boolean =>
    who !== undefined && who.people.length > 1 && who.people.some(({ kind }) => kind === 'stranger');
  const isListed =
    !reading.context.conversation.question?.draft && passage.all(INTRODUCED[0] as RegExp).some(isIntroduction);
  const people = without([...named(ADD), ...(isListed ? named(INTRODUCED) : [])], [resolver.speaker, ...exempt]).filter(
    (who) => !isIn(who),
  );
  if (people.length > 0) return [{ kind: 'add', group: group.name, people: distinct(people) }];
  if (!leaver || more.length > 0 || !isIn(leaver) || group.personal) return [];
  return [isSpeaker(leaver) ? { kind: 'leave' } : { kind: 'remove', group: group.name, who: leaver }];
}

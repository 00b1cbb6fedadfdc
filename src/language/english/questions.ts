import type { GroupContext, ParseContext } from '../context.ts';
import type { Intent, Pointer } from '../intent.ts';
import { distinct, isSpeaker, membersNamed, toSomeone } from '../people.ts';
import { bestMatches } from '../pointer.ts';
import { groupsNaming } from './interpret.ts';
import { costing } from './keywords/pointing.ts';
import { isNoun } from './keywords/reason.ts';
import { isFigure } from './keywords/spans.ts';
import { type Asked, queryFor } from './question-rules.ts';
import { has, type Token, wordsOf } from './syntax/tokens.ts';
import { isThing } from './words/things.ts';
import { wordSet } from './words/word-set.ts';

// A question moves no money, so one that the grammar does not have is answered by its key words.

const OPENERS = wordSet(`
  who who's whom whose what what's why how how's where where's which when does do did is are am was were has have
  should shall anyone anything any show list tell give check explain
`);
const PREAMBLE = wordSet(
  'all and so ok okay hey hi hello also but now then wait sorry please just well right oh um hmm bot yootles thanks great cool , . !',
);
const NOT_THINGS = wordSet(
  'bill bills check tab trip house flat round present part book order share card transfer service show run fix stuff gate',
);

/** Whether the words open as a question does, whatever their punctuation. */
export function isQuestion(tokens: readonly Token[]): boolean {
  const [first, second] = tokens.slice(
    Math.max(
      0,
      tokens.findIndex((token) => !PREAMBLE.has(token.text) && !has(token, 'filler') && !has(token, 'laughter')),
    ),
  );
  // "What a day" and "did groceries, 40" ask nothing.
  const isStatement =
    second?.text === 'a' ||
    (first?.text === 'what' && ['?', '!', ',', 'no', undefined].includes(second?.text)) ||
    (first?.text === 'do' && ['it', 'that', 'the', 'not'].includes(second?.text ?? '')) ||
    (['did', 'was', 'give', 'have'].includes(first?.text ?? '') &&
      tokens.some(isFigure) &&
      !has(second, 'member') &&
      !['i', 'you', 'we', 'me', 'us', 'he', 'she', 'anyone', 'anybody', 'someone', 'everyone', 'that', 'it'].includes(
        second?.text ?? '',
      ));
  const isWhy = first?.text === 'y' && OPENERS.has(second?.text ?? '');
  return (isWhy || OPENERS.has(first?.text ?? '')) && !has(first, 'member') && !isStatement;
}

/** Whether the words ask for something to be told, as a question or as a wish. */
export function isAsking(tokens: readonly Token[]): boolean {
  const text = tokens.map((token) => token.text).join(' ');
  return (
    isQuestion(tokens) ||
    (WISHES.test(text) && !tokens.some(isFigure)) ||
    /^(and )?how much\b|\bpage \d+$|\bhow much (do|does|did|is|are|have|has)\b|\b(don't|aren't|isn't|doesn't) (i|we|it|he|she) \?$|\b(tell|show|explain)( to)? (me|us) (how|why|what|who|where)\b/.test(
      text,
    )
  );
}

const WISHES =
  /\b(like|want|need|love) (to (know|see|check)|an? (\w+ )?(list|statement|summary|breakdown))\b|\b(tell|show|teach|read|remind) (me|us)\b|\b(give|send) (me|us) (an?|the) (?!money)|\blet (me|us) (know|see|have)\b|\b(can|could|may) (i|we) (please )?(see|have|get)\b|\bdoes any(one|body)\b|\bwondering\b|^(can|could) you (list|show|tell|give|write)\b|\b(simplest|easiest|quickest|best) way\b|^(\w+ ){0,3}(balances?|totals?|summary|history|breakdown|recap|standings?|expenses)\b/;

/** Returns the query that answers a question, or undefined if it is none or has no answer here. */
export function answerableQuestion(
  given: readonly Token[],
  context: ParseContext,
  isAsked = false,
): Intent | undefined {
  const tokens = wordsOf(given);
  const text = tokens
    .map((token) => token.text)
    .join(' ')
    .replaceAll(" 's", "'s");
  if (/^(what|eh|huh|sorry|wait what|umm? what)( [?!])*$/.test(text)) return undefined;
  const asks = isAsked || tokens.some((token) => token.text === '?') || isQuestion(tokens);
  if (!asks && !isAsking(tokens)) return undefined;
  const [group] = groupsNaming(context, tokens) as [GroupContext];
  const speaker = group.speaker && toSomeone(group, group.speaker);
  const named = tokens.flatMap((token) => (has(token, 'member') ? membersNamed(group, token.text).slice(0, 1) : []));
  const people = distinct(named.map((member) => toSomeone(group, member)));
  const usesPronoun =
    /\b(he|she|him|her|his)\b/.test(text) && people.length === 0 && context.conversation.spokenOf.length === 1;
  const asked: Asked = {
    text,
    group: group.name,
    isPersonal: group.personal,
    speaker,
    people: usesPronoun ? context.conversation.spokenOf : people.filter((who) => !isSpeaker(who)),
    isOfSpeaker:
      people.some(isSpeaker) ||
      /\b(i|me|my|i'm|i've)\b/.test(
        text.replace(
          /\b(tell|show|teach|give|send|remind|let) me\b|\b(can|could|may) i\b|\bi('d| would)? (like|want|need) to (know|see)\b/g,
          '',
        ),
      ),
    pointer: pointerIn(tokens, context),
    figure: figureIn(tokens)?.text,
  };
  return queryFor(asked);
}

/** Returns the IOU that a question is about: by its number, by the things that it names, or by its amount. */
function pointerIn(tokens: readonly Token[], { conversation }: ParseContext): Pointer {
  const isRecorded = (word: string): boolean => bestMatches(conversation.recent, word).matches.length > 0;
  const things = tokens.filter(
    (token) =>
      has(token, 'content') &&
      token.shape === 'word' &&
      (isThing(token.text)
        ? !NOT_THINGS.has(token.text)
        : token.text.length > 3 && isNoun(token) && isRecorded(token.text)),
  );
  const figure = figureIn(tokens);
  const isNumber = figure && ['#', 'number', 'iou', 'entry'].includes(tokens[tokens.indexOf(figure) - 1]?.text ?? '');
  if (isNumber) return { number: Number.parseInt(figure.text, 10) };
  if (things.length > 0) return { words: things.map(({ typed }) => typed).join(' ') };
  return figure && costing(conversation.recent, figure.text).length > 0 ? { amount: figure.text } : {};
}

const figureIn = (tokens: readonly Token[]): Token | undefined =>
  tokens.find((token) => /^\d{1,9}(\.\d+)?$/.test(token.text));

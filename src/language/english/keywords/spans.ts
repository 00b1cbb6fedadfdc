import { isBoughtObject } from '../meaning/people.ts';
import { member } from '../syntax/build.ts';
import { type Budget, parseField } from '../syntax/parser.ts';
import { has, isMeasure, type Token } from '../syntax/tokens.ts';
import type { LooseField, People } from '../syntax/tree.ts';
import { NUMBERED, TRADES } from '../words/things.ts';
import { NUMBER_WORDS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';
import { peopleAt } from './names.ts';

/** An amount, a date, some people, or else one word. `first` and `last` are indexes of tokens. */
export type Span = { readonly first: number; readonly last: number } & (
  | LooseField
  | { readonly kind: 'people'; readonly people: People; readonly isOwner: boolean }
  | { readonly kind: 'word'; readonly token: Token }
);

export type SpanOf<Kind extends Span['kind']> = Extract<Span, { kind: Kind }>;

const MAX_FIELD_TOKENS = 12;
/** A larger number before a plural is likelier its price: "40 drinks". */
const MOST_COUNTED = 12;
const OPEN_A_DATE = wordSet('today tonight yesterday last this on the earlier');
const BEFORE_NO_DATE = wordSet('for by until till next of before after since every is leaves leaving');
const AFTER_A = wordSet('fiver tenner hundred thousand grand dollar buck quid euro pound week month couple');
const AFTER_A_COUNT = wordSet('ways way people persons person ppl % percent times lots x am pm more');
const BEFORE_A_COUNT = wordSet('# number no. option all between among amongst into iou entry item');
const BEFORE_SMALL_CHANGE = wordSet("paid owe owes lent spent was were cost gave sent is it's me");
const NOTES = new Map([
  ['fiver', 5],
  ['tenner', 10],
]);
const GROUP_WORDS = wordSet('all both each rest');
const BEFORE_YOU = wordSet('sent paid owe gave transferred venmoed to for and');

export const isFigure = (token: Token): boolean =>
  has(token, 'number') || has(token, 'tens') || (has(token, 'ones') && token.text !== 'one');

export const countIn = (word: string | undefined): number | undefined =>
  /^\d{1,3}$/.test(word ?? '') ? Number(word) : NUMBER_WORDS.get(word ?? '');

/** Whether a number with no currency is an amount, rather than a count, a label or a ratio. */
function isMoney(tokens: readonly Token[], first: number, last: number): boolean {
  const [token, before, after] = [tokens[first] as Token, tokens[first - 1]?.text ?? '', tokens[last + 1]?.text ?? ''];
  const words = tokens.slice(first, last + 1).map(({ text }) => text);
  const count = first === last ? countIn(token.text) : undefined;
  if (
    AFTER_A_COUNT.has(after) ||
    isMeasure(after) ||
    (BEFORE_A_COUNT.has(before) && after !== 'each') ||
    [before, ...words].includes('/')
  )
    return false;
  // In "60/40, I am the 60", it is a weight.
  if (
    before === 'the' &&
    tokens.some(({ text }, at) => text === '/' && [-1, 1].some((side) => tokens[at + side]?.text === token.text))
  )
    return false;
  if (count === undefined) return !/^20[23]\d$/.test(token.text) || BEFORE_SMALL_CHANGE.has(before);
  if (count <= 24 && /^(at|by|until|till|before)$/.test(before) && !/^(each|a|per)$/.test(after)) return false;
  const isHeadCount = after === 'of' && ['us', 'them', 'you'].includes(tokens[last + 2]?.text ?? '');
  const isFew = count <= MOST_COUNTED && (has(token, 'count') || ['by', 'are', 'in', 'the'].includes(before));
  if (isHeadCount || isFew || (NUMBERED.has(before) && tokens.filter(isFigure).length > 1)) return false;
  return count > (has(token, 'number') ? 4 : 9) || (token.text !== 'one' && BEFORE_SMALL_CHANGE.has(before));
}

function fieldAt(tokens: readonly Token[], index: number, budget: Budget): Span | undefined {
  const [token, next] = [tokens[index] as Token, tokens[index + 1]];
  const mayOpen =
    isFigure(token) ||
    (token.currency && next && has(next, 'number')) ||
    (token.text === 'a' && AFTER_A.has(next?.text ?? '')) ||
    (token.text === 'one' && next && (next.currency || AFTER_A.has(next.text))) ||
    (OPEN_A_DATE.has(token.text) && (token.text !== 'the' || has(next, 'ordinal'))) ||
    (['weekday', 'month', 'date', 'ordinal'] as const).some((role) => has(token, role));
  const stretch = tokens.slice(index, index + MAX_FIELD_TOKENS);
  const note = NOTES.get(token.text);
  if (note) return { kind: 'amount', quantity: { kind: 'note', value: note }, first: index, last: index };
  const found = mayOpen ? parseField(stretch, budget) : undefined;
  if (!found || ['%', 'percent'].includes(next?.text ?? '')) return undefined;
  const last = index + found.length - 1;
  const words = tokens.slice(index, last + 1);
  const isMeant =
    found.field.kind === 'date'
      ? !BEFORE_NO_DATE.has(tokens[index - 1]?.text ?? '') && words.at(-1)?.text !== 'first'
      : words.some(({ currency }) => currency && !currency.unsure) ||
        /^(p|pence|cents?|fiver|tenner)$/.test(words.at(-1)?.text ?? '') ||
        isMoney(tokens, index, last);
  return isMeant ? { ...found.field, first: index, last } : undefined;
}

/** Reads "all of us", "the three of us", "the rest of us", "them both" and "you guys". */
function groupAt(tokens: readonly Token[], index: number): Span | undefined {
  const words = tokens.slice(index, index + 5).map(({ text }) => text);
  const span = (length: number, person: People[number]): SpanOf<'people'> => ({
    kind: 'people',
    people: [person],
    isOwner: false,
    first: index,
    last: index + length - 1,
  });
  const of = words.indexOf('of');
  const head = words.slice(0, of);
  const isHead = (word: string): boolean => word === 'the' || GROUP_WORDS.has(word) || countIn(word) !== undefined;
  if (of > 0 && head.every(isHead) && ['us', 'them', 'you'].includes(words[of + 1] ?? '')) {
    const count = head.includes('both') ? 2 : head.map(countIn).find(Boolean);
    if (words[of + 1] === 'you') return span(of + 2, { kind: 'others' });
    return span(of + 2, words[of + 1] === 'us' ? { kind: 'all', count } : { kind: 'pronoun', word: 'they' });
  }
  if (
    words[0] === 'the' &&
    words[1] === 'other' &&
    (countIn(words[2]) ?? 9) < 9 &&
    ['between', 'among', 'for', 'by'].includes(tokens[index - 1]?.text ?? '')
  )
    return span(3, { kind: 'others' });
  if (/^(every(one|body) else|the others|you (guys|all|lot|two|both))\b/.test(words.join(' ')))
    return span(2, { kind: 'others' });
  // Anywhere else, "you" is the bot.
  if (words[0] === 'you' && has(tokens[index + 1], 'member')) return span(2, member(words[1] as string));
  if (words[0] === 'your' && /^(bank|account|desk)$/.test(words[1] ?? ''))
    return { ...span(1, { kind: 'pronoun', word: 'you' }), isOwner: true };
  const isPerson = BEFORE_YOU.has(tokens[index - 1]?.text ?? '') || words[1] === 'owe';
  return words[0] === 'you' && isPerson ? span(1, { kind: 'pronoun', word: 'you' }) : undefined;
}

/** Whether a pronoun is for no member: the things of "I got them", or the plumber of "I paid him". */
function isOfOthers(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index] as Token;
  if (!/^(s?he|him|her)$/.test(token.text)) return isBoughtObject(token, index, tokens);
  const last = tokens.slice(0, index).findLast((token) => has(token, 'member') || TRADES.has(token.text));
  return last !== undefined && !has(last, 'member');
}

/** Cuts a line into its amounts, dates and people, and the words between them. */
export function spansOf(tokens: readonly Token[], budget: Budget): Span[] {
  const spans: Span[] = [];
  for (let index = 0; index < tokens.length; index = (spans.at(-1) as Span).last + 1) {
    const named = isOfOthers(tokens, index) ? undefined : peopleAt(tokens, index);
    spans.push(
      groupAt(tokens, index) ??
        (named && {
          kind: 'people',
          people: named.people,
          isOwner: !!named.isOwner,
          first: index,
          last: named.end - 1,
        }) ??
        fieldAt(tokens, index, budget) ?? { kind: 'word', token: tokens[index] as Token, first: index, last: index },
    );
  }
  return withPronounsNamed(spans);
}

/** "He" is the last one person whom the line has named, and "they" the last several. */
function withPronounsNamed(spans: readonly Span[]): Span[] {
  const latest: Partial<Record<string, People>> = {};
  const addressed = spans.find((span) => span.kind === 'people' && !span.isOwner && span.people[0]?.kind === 'member');
  if (addressed?.kind === 'people' && addressed.people.length === 1) latest.you = addressed.people;
  return spans.map((span, index) => {
    if (span.kind !== 'people') return span;
    const names = span.people.filter(({ kind }) => kind === 'member' || kind === 'stranger');
    const people = span.people.flatMap((person) => (person.kind === 'pronoun' && latest[person.word]) || person);
    const before = spans[index - 1];
    const isDenied = before?.kind === 'word' && before.token.text === 'not';
    if (names.length > 0 && !isDenied) latest[names.length === 1 ? 'he' : 'they'] = names;
    return { ...span, people };
  });
}

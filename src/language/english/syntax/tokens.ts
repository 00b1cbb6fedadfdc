import { looksPlural } from '../../../text/en/plurals.ts';
import { NAMES_AND_WORDS } from '../words/names.ts';
import { isThing } from '../words/things.ts';
import {
  ALSO_NOUNS,
  CLAUSE_WORDS,
  DETERMINERS,
  FILLERS,
  isLoaded,
  LAUGHTER,
  LINKS,
  MEASURES,
  MONTHS,
  NUMBER_WORDS,
  RELATIONS,
  REMARKS,
  WEEKDAYS,
} from '../words/vocabulary.ts';
import { singulars } from '../words/word-set.ts';
import type { CurrencyWord, Lexicon } from './lexicon.ts';
import { regroup, touches } from './regroup.ts';
import { type Lexeme, type Shape, scan } from './scanner.ts';

/** What a token can be to the grammar, which asks for one as `%role`. "May" can be a member and a month. */
export type Role =
  | Shape
  | 'any'
  | 'member'
  | 'stranger'
  | 'crowd'
  | 'prose'
  | 'currency'
  | 'unit'
  | 'month'
  | 'weekday'
  | 'ones'
  | 'tens'
  | 'count'
  | 'content'
  | 'clause'
  | 'determiner'
  | 'link'
  | 'hashtag'
  | 'relation'
  | 'filler'
  | 'laughter'
  | 'minus';

export interface Token extends Lexeme {
  readonly index: number;
  readonly typed: string;
  readonly roles: readonly Role[];
  readonly currency?: CurrencyWord;
  /** The code of a made-up currency. */
  readonly unit?: string;
  /** A sign that belongs to the number after it, and not to one before. */
  readonly opensPrice?: boolean;
  /** The names in the middle of a long list. */
  readonly crowd?: readonly string[];
  /** The words in the middle of a long reason. */
  readonly prose?: readonly Token[];
}

/** So many names at each end of a list stay apart, since a list may run into the clause before or after it. */
const LIST_EDGE = 3;
/** Likewise for words, which is more than any phrase of the grammar has. */
const PROSE_EDGE = 8;

export function tokenize(line: string, lexicon: Lexicon): Token[] {
  const lexemes = regroup(scan(line), lexicon);
  const mixedCase = line !== line.toUpperCase();
  const tokens = lexemes.map((lexeme, index): Token => {
    const typed = line.slice(lexeme.start, lexeme.end);
    const named = lexeme.shape === 'word' || lexeme.shape === 'sign';
    // "In Córdoba" is a place.
    const isPlace =
      lexemes[index - 1]?.text === 'in' &&
      /^\p{Lu}\p{Ll}{4,}$/u.test(typed) &&
      !/s$/.test(typed) &&
      lexemes[index + 1]?.shape === 'number';
    const currency =
      named && !isPlace ? lexicon.currency(lexeme.text, mixedCase && typed === typed.toUpperCase()) : undefined;
    const unit = named ? lexicon.unit(lexeme.text) : undefined;
    const roles: Role[] = ['any', ...rolesAt(lexemes, index, lexicon, currency !== undefined && !currency.unsure)];
    const opensPrice =
      lexeme.shape === 'sign' &&
      touches(lexeme, lexemes[index + 1]) &&
      lexemes[index + 1]?.shape === 'number' &&
      !touches(lexemes[index - 1], lexeme);
    if (currency) roles.push('currency');
    if (unit) roles.push('unit');
    return {
      shape: lexeme.shape,
      start: lexeme.start,
      end: lexeme.end,
      text: roles.includes('minus') ? '−' : lexeme.text,
      index,
      typed,
      roles,
      currency,
      unit,
      opensPrice,
    };
  });
  return numbered(gatherProse(gatherCrowds(tokens)));
}

export const numbered = (tokens: readonly Token[]): Token[] =>
  tokens.map((token, index) => (token.index === index ? token : { ...token, index }));

/** Returns the tokens with the words of a long reason apart again. */
export const wordsOf = (tokens: readonly Token[]): Token[] => tokens.flatMap((token) => token.prose ?? token);

export const has = (token: Token | undefined, role: Role): boolean => token?.roles.includes(role) ?? false;

function* rolesAt(lexemes: readonly Lexeme[], index: number, lexicon: Lexicon, isCurrency: boolean): Generator<Role> {
  const lexeme = lexemes[index] as Lexeme;
  const [previous, next] = [lexemes[index - 1], lexemes[index + 1]];
  const { shape, text } = lexeme;
  yield shape;
  if (shape === 'emoji' || shape === 'ordinal' || shape === 'clock') yield 'content';
  const beforeFigure = touches(lexeme, next) && (next?.shape === 'number' || next?.shape === 'sign');
  if ((text === '-' && beforeFigure && !(previous?.shape === 'word' && touches(previous, lexeme))) || text === '−')
    yield 'minus';
  else if (LINKS.has(text)) yield 'link';

  const spelt = NUMBER_WORDS.get(text);
  if (spelt !== undefined) yield spelt < 20 ? 'ones' : 'tens';
  if ((spelt !== undefined || (shape === 'number' && /^\d\d?$/.test(text))) && countsSomething(lexemes, index, lexicon))
    yield 'count';
  if (shape !== 'word' || spelt !== undefined || LINKS.has(text)) return;

  if (text.startsWith('#')) yield 'hashtag';
  if (RELATIONS.has(text)) yield 'relation';
  if (MONTHS.has(text)) yield 'month';
  if (WEEKDAYS.has(text)) yield 'weekday';
  const besideThing =
    isThing(next?.text ?? '') ||
    (text === 'can' ? next?.text === 'of' : text !== 'may' && isThing(previous?.text ?? ''));
  const loaded = isLoaded(text) && !(ALSO_NOUNS.has(text) && besideThing);
  if (lexicon.members.has(text)) {
    yield 'member';
    if (NAMES_AND_WORDS.has(text) && !loaded) yield 'content';
  } else if ((FILLERS.has(text) || LAUGHTER.has(text)) && !standsAsNoun(previous)) {
    yield FILLERS.has(text) ? 'filler' : 'laughter';
  } else if (DETERMINERS.has(text)) {
    yield 'determiner';
  } else if (CLAUSE_WORDS.has(text)) {
    yield 'clause';
  } else if (!isCurrency) {
    if (!loaded) yield 'content';
    if (
      NAMES_AND_WORDS.has(text) ||
      (!loaded && !isThing(text) && !REMARKS.has(text) && !WEEKDAYS.has(text) && /^\p{L}(?!.*'s( |$))/u.test(text))
    )
      yield 'stranger';
  } else if (/^\p{L}{3,}$/u.test(text) && !looksPlural(text) && ![previous, next].some(isFigure)) {
    // With no number beside it, "lei" or "buck" may be someone's name.
    yield 'stranger';
  }
}

const standsAsNoun = (previous: Lexeme | undefined): boolean =>
  ['for', 'a', 'the', 'my', 'our'].includes(previous?.text ?? '');

const isFigure = (lexeme: Lexeme | undefined): boolean =>
  lexeme !== undefined && (lexeme.shape === 'number' || NUMBER_WORDS.has(lexeme.text) || lexeme.text === 'a');

export const isMeasure = (word: string): boolean => singulars(word).some((singular) => MEASURES.has(singular));

/** "2 movie tickets", "3 nights". */
function countsSomething(lexemes: readonly Lexeme[], index: number, lexicon: Lexicon): boolean {
  if (lexemes[index - 1]?.shape === 'sign') return false;
  for (const { shape, text } of lexemes.slice(index + 1, index + 4)) {
    const plain = !isLoaded(text) && !LINKS.has(text) && !CLAUSE_WORDS.has(text) && !lexicon.members.has(text);
    if (shape !== 'word' || !plain || lexicon.currency(text)) return false;
    if ((looksPlural(text) && !WEEKDAYS.has(text)) || isMeasure(text)) return true;
  }
  return false;
}

/** Any name in a list could begin a clause, and trying them all takes time that grows as the square of its length. */
function gatherCrowds(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (let index = 0; index < tokens.length; ) {
    const names: number[] = [];
    for (let at = index; has(tokens[at], 'member'); ) {
      names.push(at++);
      while (tokens[at]?.text === ',' || tokens[at]?.text === 'and') at++;
    }
    const end = (names.at(-1) ?? index) + 1;
    const middle = names.slice(LIST_EDGE, -LIST_EDGE).map((at) => tokens[at] as Token);
    const [first, last] = [middle[0], middle.at(-1)];
    if (first && last) {
      const crowd: Token = {
        ...first,
        text: '',
        end: last.end,
        roles: ['any', 'crowd'],
        crowd: middle.map(({ text }) => text),
      };
      result.push(...tokens.slice(index, first.index), crowd, ...tokens.slice(last.index + 1, end));
    } else {
      result.push(...tokens.slice(index, end));
    }
    index = end;
  }
  return result;
}

/** A story could end at each word of a reason, which makes a long one slow to parse. */
function gatherProse(tokens: readonly Token[]): Token[] {
  const isPlain = (token: Token | undefined): boolean =>
    !has(token, 'member') && (['content', 'determiner', 'link'] as const).some((role) => has(token, role));
  const result: Token[] = [];
  for (let index = 0; index < tokens.length; ) {
    let end = index + 1;
    while (isPlain(tokens[index]) && isPlain(tokens[end])) end++;
    const prose = tokens.slice(index + PROSE_EDGE, Math.max(0, end - PROSE_EDGE));
    const [first, last] = [prose[0], prose.at(-1)];
    const gathered: Token[] =
      first && last ? [{ ...first, text: '', end: last.end, roles: ['any', 'prose'], prose }] : [];
    result.push(...tokens.slice(index, end).toSpliced(PROSE_EDGE, prose.length, ...gathered));
    index = end;
  }
  return result;
}

import { HASHTAG } from '../../../ledger/tags.ts';
import type { Budget } from '../syntax/parser.ts';
import { has, numbered, type Token, wordsOf } from '../syntax/tokens.ts';
import { wordSet } from '../words/word-set.ts';
import { type Span, spansOf } from './spans.ts';

/** A clause of a line, as far as punctuation, conjunctions and subjects can tell. */
export interface Segment {
  readonly spans: readonly Span[];
  /** The index of its sentence. */
  readonly sentence: number;
  /** A question mark follows it. */
  readonly asks: boolean;
  /** The conjunction or the mark before it. */
  readonly opener: string;
}

/** A line, cut into clauses. */
export interface Outline {
  readonly line: string;
  readonly tokens: readonly Token[];
  readonly segments: readonly Segment[];
}

const STOPS = wordSet('. ! ?');
const PAUSES = wordSet(', - ( ) : |');
const CONJUNCTIONS = wordSet('but so because since although though anyway whereas while which then');
const SUBJECTS = wordSet(`
  i i've i'm i'll i'd we we're we've we'll he he's he'll she she's she'll they they're they've they'll it's that's there's
  let's
`);
const OPEN_A_CLAUSE = wordSet(
  "what what's how how's who who's why where where's can could please delete remove change",
);
/** What follows one of these is part of the same clause, though it has a subject. */
const BEFORE_A_SUBJECT = wordSet(`
  what that which if when much many do did does can could should would will shall may must am are is was were have has
  had how why where who and think thought know said says say hope guess for of to than as unless once sure mean means
`);
const VERBS = wordSet(`
  owe owes paid pays got gave sent lent bought covered had has was wasn't were weren't is isn't are didn't doesn't did
  spent transferred came comes cost should needs
`);
const ADVERBS = wordSet('also just still already only each both all');

export const wordOf = (span: Span | undefined): string => (span?.kind === 'word' ? span.token.text : '');

export function outlineOf(line: string, given: readonly Token[], budget: Budget): Outline {
  const tokens = numbered(wordsOf(given).filter((token) => !has(token, 'hashtag')));
  const all = spansOf(tokens, budget);
  const segments: Segment[] = [];
  let [spans, sentence, opener]: [Span[], number, string] = [[], 0, '.'];
  function close(mark: string): void {
    if (spans.length > 0) segments.push({ spans, sentence, asks: mark === '?', opener });
    if (spans.length > 0 || !STOPS.has(opener) || CONJUNCTIONS.has(mark) || mark === 'and') opener = mark;
    spans = [];
    if (STOPS.has(mark)) sentence++;
  }
  const textAt = (index: number): string => tokens[all[index]?.first ?? -1]?.text ?? '';
  function hasVerbAfter(index: number): boolean {
    const next = all.slice(index + 1, index + 4).find((span) => !ADVERBS.has(wordOf(span)));
    return VERBS.has(wordOf(next));
  }
  function isSubject(index: number): boolean {
    const span = all[index];
    if (span?.kind !== 'people')
      return SUBJECTS.has(textAt(index)) || (/^(it|that|those|these|they)$/.test(textAt(index)) && hasVerbAfter(index));
    return (span.first === span.last && SUBJECTS.has(textAt(index))) || (!span.isOwner && hasVerbAfter(index));
  }
  for (const [index, span] of all.entries()) {
    const [word, previous] = [wordOf(span), spans.at(-1)];
    const isJoint = ['and', 'as', 'plus', 'also'].includes(word) && previous?.kind !== 'people';
    if (STOPS.has(word) || PAUSES.has(word)) close(word);
    else if (CONJUNCTIONS.has(word) && !(word === 'so' && ['much', 'far'].includes(wordOf(all[index + 1]))))
      close(word);
    else if ((isJoint || word === 'and') && (isSubject(index + 1) || OPEN_A_CLAUSE.has(textAt(index + 1)))) close(word);
    else {
      const isMidClause = previous && !BEFORE_A_SUBJECT.has(wordOf(previous));
      const isObject =
        span.kind === 'people' &&
        !SUBJECTS.has(textAt(index)) &&
        (VERBS.has(wordOf(previous)) ||
          (previous?.kind === 'people' && spans.length === 1) ||
          has(tokens[span.first - 1], 'link'));
      const opensQuestion =
        (/^(how|why|who|where|can|could)\b/.test(word) && spans.some(({ kind }) => kind === 'amount')) ||
        (word === 'what' && /^(do|does)$/.test(textAt(index + 1)));
      if (isMidClause && ((isSubject(index) && !isObject) || opensQuestion)) close('');
      spans.push(span);
    }
  }
  close('');
  return { line, tokens, segments };
}

export const tokensOf = ({ tokens }: Outline, segments: readonly Segment[]): Token[] =>
  tokens.slice(segments[0]?.spans[0]?.first ?? 0, (segments.at(-1)?.spans.at(-1)?.last ?? -1) + 1);

/** Returns the text from the first of the segments to the last, as it was typed. */
export function typedOf(outline: Outline, segments: readonly Segment[]): string {
  const tokens = tokensOf(outline, segments);
  return outline.line.slice(tokens[0]?.start, tokens.at(-1)?.end);
}

/** Returns the line with spaces in place of all but these segments and its tags, so that each word stays where it was. */
export function keepOnly(outline: Outline, segments: readonly Segment[]): string {
  const { line } = outline;
  let kept = '';
  for (const segment of segments) {
    const tokens = tokensOf(outline, [segment]);
    const [{ start }, { end }] = [tokens[0], tokens.at(-1)] as [Token, Token];
    const between = line.slice(kept.length, start);
    const isJoint =
      kept !== '' && /^[\s.,:!()|-]*(?:(?:and|but|so|then|plus|also|because|since|as)\s+)*$/i.test(between);
    kept += isJoint ? between : (kept === '' ? '' : /[.!?]/.test(between) ? '.' : ',').padEnd(between.length);
    kept += line.slice(start, end);
  }
  return [kept, ...(line.match(HASHTAG) ?? []).filter((tag) => !kept.includes(tag))].join(' ');
}

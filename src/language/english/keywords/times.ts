import { has } from '../syntax/tokens.ts';
import { MONTHS } from '../words/vocabulary.ts';
import { wordOf } from './outline.ts';
import type { Passage } from './patterns.ts';
import { countIn, type Span, type SpanOf } from './spans.ts';

const ADVERBS: ReadonlyMap<string, number> = new Map([
  ['twice', 2],
  ['thrice', 3],
]);

const isOccasion = (span: Span): boolean =>
  span.kind === 'date' || (span.kind === 'word' && (has(span.token, 'ordinal') || MONTHS.has(span.token.text)));

/**
 * Returns how many things or occasions a price is for: "2 pies", "twice", or "the 3rd, 10th and 17th". With `price`, only
 * its own clause is looked in.
 */
export function timesIn({ segments }: Passage, price?: Span): number | undefined {
  const spans = segments.filter((each) => !price || each.spans.includes(price)).flatMap((each) => each.spans);
  const counted = spans.find((span) => span.kind === 'word' && isCount(span, wordOf(spans[spans.indexOf(span) + 1])));
  const occasions = spans.filter(isOccasion).length;
  return (
    countIn(wordOf(counted)) ??
    spans.map((span) => ADVERBS.get(wordOf(span))).find(Boolean) ??
    (occasions > 1 ? occasions : undefined)
  );
}

const isCount = ({ token }: SpanOf<'word'>, next: string): boolean =>
  next === 'times' || (has(token, 'count') && !/^(ways|people|persons|day|night|hour|week|month)$/.test(next));

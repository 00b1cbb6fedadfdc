import { toAmount } from '../../../ledger/amount.ts';
import { worth } from '../../arithmetic.ts';
import type { RecentIou } from '../../context.ts';
import type { Pointer } from '../../intent.ts';
import { bestMatches } from '../../pointer.ts';
import type { Outline, Segment } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { isNoun } from './reason.ts';

const NUMBER = pattern('(#|number|iou|entry|item) (# )?(?<number>\\d+)');
/** What is said to be right is not what is to change. */
const LEFT_ALONE = patterns(
  `leave …alone`,
  `(is|was|are) (quite |all )?(right|correct|fine|ok|good)`,
  `don't (change|touch|delete)`,
);

/** Returns the IOU that some clauses give the number of. */
export function numberIn(passage: Passage): number | undefined {
  const number = passage.first(NUMBER)?.words.number;
  return number === undefined ? undefined : Number(number);
}

export const costing = (recent: readonly RecentIou[], amount: string): RecentIou[] =>
  recent.filter((iou) => iou.amount === toAmount(worth(amount)));

/** Returns the words of some clauses that name one of these IOUs. Those of the earliest clause count first. */
export function wordsNaming(
  { tokens }: Outline,
  segments: readonly Segment[],
  ious: readonly { readonly words: readonly string[] }[],
): Pointer['words'] {
  for (const isLooseEnough of [false, true]) {
    for (const segment of segments.filter((each) => !new Passage([each]).has(LEFT_ALONE))) {
      const nouns = segment.spans.flatMap((span) =>
        span.kind === 'word' && isNoun(span.token, tokens[span.last + 1]) ? span.token : [],
      );
      const hits = nouns
        .map(({ text }) => ({ text, ...bestMatches(ious, text) }))
        .filter(({ isLoose }) => isLooseEnough || !isLoose);
      const count = (iou: (typeof ious)[number]): number => hits.filter(({ matches }) => matches.includes(iou)).length;
      const [best] = ious.filter(count).sort((a, b) => count(b) - count(a));
      if (best) return hits.flatMap(({ text, matches }) => (matches.includes(best) ? text : [])).join(' ');
    }
  }
  return undefined;
}

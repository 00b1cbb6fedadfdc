import { newDraft } from '../../draft/draft.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Figure } from './figures.ts';
import { type Outline, type Segment, wordOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { likeliest, nounPhrasesIn } from './reason.ts';
import { ADVERBS, GAVE, GOT, LENT, PAID, SPLIT } from './verbs.ts';

/** The clauses that tell of one IOU. */
export interface Matter {
  readonly segments: readonly Segment[];
  readonly figures: readonly Figure[];
}

const OPENS_A_MATTER = patterns(
  `; (also|plus|then|next|oh|in addition|and)`,
  `(${PAID}|${GOT}|${GAVE}|${LENT}) (?!(it|that|them|those|;))[^ ]+`,
);
/** A payment that the ledger can fill in is a matter, though it has no figure. */
const WHOLE_PAYMENT = pattern(
  `(<>('s)?|also) ${ADVERBS}(${GAVE} (<> )?(back )?(in full|everything|the lot|(<'s>|their) (rent|share|half|part))|paid up)`,
);
const FOR_ALL = pattern('; (both|all|everything|those|these)');
const SPLIT_AMONG = pattern(`(${SPLIT}|between) …<:many>`);
const SEVERAL = pattern('<:many>');

export const holds = (segment: Segment, { span }: Figure): boolean => segment.spans.includes(span);

/** Cuts a clause that has two main amounts at the last "and" between them, or else after the first. */
function withOneAmountEach(segments: readonly Segment[], mains: readonly Figure[]): Segment[] {
  return segments.flatMap((segment) => {
    const places = mains.filter((figure) => holds(segment, figure)).map(({ span }) => segment.spans.indexOf(span));
    const cuts = places.slice(1).map((place, index) => {
      const previous = places[index] as number;
      const joint = segment.spans.findLastIndex(
        (span, at) => at > previous && at < place && /^(and|plus)$/.test(wordOf(span)),
      );
      return joint < 0 ? previous + 1 : joint;
    });
    return [0, ...cuts].map((start, index) => ({ ...segment, spans: segment.spans.slice(start, cuts[index]) }));
  });
}

/** Gives each main amount the clauses around it. */
export function mattersIn(
  reading: Reading,
  outline: Outline,
  given: readonly Segment[],
  figures: readonly Figure[],
): Matter[] {
  const mains = figures.filter(({ role }) => role === 'main');
  const segments = withOneAmountEach(given.flatMap(withNewThingApart(outline, mains)), mains);
  const hasMain = (segment: Segment): boolean => mains.some((figure) => holds(segment, figure));
  const places = segments.flatMap((segment, index) =>
    hasMain(segment) || (mains.length > 0 && new Passage([segment]).has(WHOLE_PAYMENT)) ? index : [],
  );
  const starts = places.slice(1).map((place, index) => {
    const between = segments.slice((places[index] as number) + 1, place);
    const own = segments[place] as Segment;
    if (!hasMain(own) || likeliest(nounPhrasesIn(outline, [own]))) return place;
    const opening = between.findLastIndex(
      (segment) =>
        new Passage([segment]).has(OPENS_A_MATTER) || nounPhrasesIn(outline, [segment]).some(({ isThing }) => isThing),
    );
    return opening < 0 ? place : place - between.length + opening;
  });
  const parts = [0, ...starts].map((start, index) => segments.slice(start, starts[index]));
  // "Both paid by me" is said of them all.
  const closing = (parts.at(-1) ?? []).filter((each) => !hasMain(each));
  const common = closing.filter((each) => new Passage([each]).has(FOR_ALL));
  const splitting = closing.filter((each) => new Passage([each]).has(SPLIT_AMONG));
  const isUnshared = (part: Segment[]): boolean => !new Passage(part).has(SEVERAL);
  const isSplitAlike =
    splitting.length > 0 && parts.some(isUnshared) && (!newDraft(reading.group).sharers || reading.either());
  return parts.map((part) => ({
    segments: [...new Set([...part, ...common, ...(isSplitAlike && isUnshared(part) ? splitting : [])])],
    figures: figures.filter((figure) => part.some((segment) => holds(segment, figure))),
  }));
}

/** In "a sandwich 9.50 and a smoothie for Mike, 6", the smoothie goes with the amount that follows. */
const withNewThingApart =
  (outline: Outline, mains: readonly Figure[]) =>
  (segment: Segment): Segment[] => {
    const last = mains.findLast((figure) => holds(segment, figure));
    const joint = last && last !== mains.at(-1) ? segment.spans.indexOf(last.span) + 1 : -1;
    const rest = { ...segment, spans: segment.spans.slice(joint) };
    const isApart = wordOf(segment.spans[joint]) === 'and' && nounPhrasesIn(outline, [rest]).length > 0;
    return isApart ? [{ ...segment, spans: segment.spans.slice(0, joint) }, rest] : [segment];
  };

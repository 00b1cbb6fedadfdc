import { type Amount, toAmount } from '../../../ledger/amount.ts';
import { worth } from '../../arithmetic.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Figure } from './figures.ts';
import { wordOf } from './outline.ts';
import { type Passage, pattern } from './patterns.ts';
import type { Span, SpanOf } from './spans.ts';

// Figures that add up exactly are parts of one bill, whatever the words between them.

const PAYING = /^(paid|put|covered|did|got|gave|chipped|fronted)$/;
const WON = pattern('<who:single> (won|made|(is |am |was |finished )?up) ¤sum');
const LOST = pattern('<who:single> (lost|(is |am |was |finished )?down) ¤sum');

const isPeople = (span: Span): span is SpanOf<'people'> => span.kind === 'people';

const sumOf = (figures: readonly Figure[]) =>
  figures.reduce(
    (sum, { stated, isEach, whose }) => sum.add(worth(stated.amount).mul(isEach ? (whose?.people.length ?? 1) : 1)),
    worth('0'),
  );

/** Gives each figure to the people named just before it, or each to those just after it. `start` is where to look from. */
function owned({ spans }: Passage, start: number, parts: readonly Figure[], isNameFirst: boolean): Figure[] {
  const places = [start, ...parts.map(({ span }) => spans.indexOf(span))];
  return parts.map((figure, index) => {
    const [previous, own, next] = places.slice(index) as [number, number, number?];
    const words = isNameFirst ? spans.slice(previous + 1, own) : spans.slice(own + 1, next);
    const whose = isNameFirst ? words.findLast(isPeople) : words.find(isPeople);
    const between = isNameFirst && whose ? words.slice(words.indexOf(whose)).map(wordOf) : [];
    return { ...figure, whose, role: between.some((word) => PAYING.test(word)) ? 'paid' : 'portion' };
  });
}

/** Returns the amounts of the open draft and of the recent IOUs, which a line may divide without saying them again. */
export function knownTotals({ context: { conversation } }: Reading): Amount[] {
  const open = conversation.question?.draft?.amount;
  return [...(open === undefined ? [] : [toAmount(worth(open))]), ...conversation.recent.map(({ amount }) => amount)];
}

/** Returns the figures that are parts of the first, or of a known total, as what each person paid or as their shares. */
export function partsOfTotal(passage: Passage, figures: readonly Figure[], known: readonly Amount[]): Figure[] {
  const [whole, ...parts] = figures;
  const summing = (start: number, among: readonly Figure[], totals: readonly Amount[]): Figure[] | undefined =>
    (among.length < 2 ? [] : [true, false])
      .map((isNameFirst) => owned(passage, start, among, isNameFirst))
      .find((each) => each.every(({ whose }) => whose) && totals.includes(toAmount(sumOf(each))));
  const named =
    (whole && summing(passage.spans.indexOf(whole.span), parts, [toAmount(worth(whole.stated.amount))])) ??
    (figures.some(({ isEach }) => isEach) ? summing(-1, figures, known) : undefined) ??
    [];
  // In "I put 260 on my card and Marco the other 160", the verb is for both.
  return named[0]?.role === 'paid' ? named.map((figure) => ({ ...figure, role: 'paid' })) : named;
}

/** Returns the results of a game, in which the losers owe the winners, if the two come to the same. */
export function winningsIn(passage: Passage, figures: readonly Figure[]): Figure[] {
  const side = (wanted: RegExp, role: Figure['role']): Figure[] =>
    passage
      .all(wanted)
      .flatMap(({ people, amounts }) =>
        figures.filter(({ span }) => span === amounts.sum).map((figure) => ({ ...figure, role, whose: people.who })),
      );
  const [won, lost] = [side(WON, 'paid'), side(LOST, 'portion')];
  return won.length > 0 && sumOf(won).equals(sumOf(lost)) ? [...won, ...lost] : [];
}

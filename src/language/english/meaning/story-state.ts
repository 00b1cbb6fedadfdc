import { unclear } from '../../branch.ts';
import { type Extra, newDraft, type Timing } from '../../draft/draft.ts';
import { toIou } from '../../draft/iou.ts';
import { applyPatch, type Patch } from '../../draft/patch.ts';
import type { DraftIntent, IouIntent } from '../../intent.ts';
import type { Placed } from '../syntax/tree.ts';
import { checkItIsMoney } from './bare-number.ts';
import { type Clause, isDirect } from './clauses.ts';
import { timingOf, todayOf } from './dates.ts';
import { arithmeticOf, currencyOfToken, sumOf } from './money.ts';
import type { PeopleResolver } from './people.ts';
import type { Reading } from './reading.ts';
import { type Purpose, purposeOf } from './reasons.ts';

/** A story as it is being read. */
export interface StoryState {
  readonly reading: Reading;
  readonly resolver: PeopleResolver;
  readonly phrases: readonly Placed[];
  /** A reason that several clauses share is weighed only once. */
  readonly purposes: Map<string, Purpose>;
  /** It patches an earlier draft, so it need not show by itself that it is about money. */
  readonly isFollowUp?: boolean;
}

export function purposeIn({ reading, phrases, purposes }: StoryState, clause: Clause, isExpense: boolean): Purpose {
  const reasons = clause.all('reason');
  const key = reasons.map(({ at }) => at).join();
  const buying = phrases.find(
    (phrase) => phrase.kind === 'act' && ['buy', 'get'].includes(phrase.verb) && phrase.at < (reasons[0]?.at ?? 0),
  );
  if (!purposes.has(key)) purposes.set(key, purposeOf(reading, reasons, { isExpense, buying, phrases }));
  return purposes.get(key) as Purpose;
}

/** Returns the fields that debts and expenses read alike, and makes the checks that both must pass. */
export function commonFields(story: StoryState, clause: Clause, purpose: Purpose, currency?: string): Patch {
  const { reading, phrases } = story;
  const { act } = clause;
  const timing = timingIn(story, clause, purpose);
  if (act?.unsure) reading.ask();
  if (act?.lastResort) reading.cost += 2;
  if (act?.habit && !timing.every && !reading.line.trimStart().startsWith('/')) unclear('unclear.plan');
  // "Will owe bob 20", with a Will in the house.
  if (clause.all('act').some(({ plural, at }) => plural && ['will', 'may'].includes(reading.tokens[at]?.text ?? '')))
    reading.ask();
  checkItIsMoney(reading, phrases, clause);

  const named = new Set(clause.all('currency').map(({ token }) => currencyOfToken(reading, token)));
  if (new Set([...named, currency ?? [...named][0]]).size > 1) unclear('unclear.mixedCurrencies');
  const extras = extrasIn(story, clause, currency);
  return {
    ...timing,
    currency: currency ?? [...named][0],
    extras: extras.length > 0 ? extras : undefined,
    reason: purpose.text || undefined,
  };
}

function timingIn({ reading, phrases, isFollowUp }: StoryState, clause: Clause, purpose: Purpose): Timing {
  const [date] = clause.all('date');
  const afterReason = date?.gap === 'none' && phrases[phrases.indexOf(date) - 1]?.kind === 'reason';
  const timing = timingOf(reading, clause.phrases, { afterReason, isFollowUp });
  const [repeat] = clause.all('repeat');
  const next = repeat && phrases[phrases.indexOf(repeat) + 1];
  if (repeat?.isRate && (repeat.every.unit === 'day' || (!clause.act?.habit && !isDirect(clause))))
    reading.ask('ask.doesItRepeat');
  // "A monthly pass" may be bought once.
  if (next?.kind === 'reason' && next.gap === 'none' && !next.intro) reading.ask();
  return purpose.yesterday && !date && !timing.every
    ? { when: String(todayOf(reading).subtract({ days: 1 })) }
    : timing;
}

/** Returns the tips and taxes that come on top of the amount, and what comes off it. */
export function extrasIn({ reading }: StoryState, clause: Clause, currency?: string): Extra[] {
  return clause
    .all('extra')
    .filter(({ added, gap }) => added ?? (gap === 'and' || reading.either()))
    .map(({ money, isDeducted, unsure }) => {
      if (unsure) reading.ask();
      if (money.kind === 'part') return { figure: arithmeticOf(reading, money.fraction), isFraction: true, isDeducted };
      const stated = sumOf(reading, money, currency);
      return { figure: stated.amount, currency: stated.currency, isDeducted };
    });
}

/** Applies a patch to a new draft. */
export const newIou = ({ reading }: StoryState, patch: Patch): IouIntent | DraftIntent =>
  toIou(applyPatch(newDraft(reading.group, patch.kind), patch, reading), reading);

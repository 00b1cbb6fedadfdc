import { toAmount } from '../../../ledger/amount.ts';
import type { IouIntent } from '../../intent.ts';
import type { Placed } from '../syntax/tree.ts';
import { checkItIsMoney } from './bare-number.ts';
import { type Clause, isDirect } from './clauses.ts';
import { timingOf, todayOf } from './dates.ts';
import { arithmeticOf, combine, commonCurrency, type Stated, sumOf, total, worth } from './money.ts';
import { type PeopleResolver, same } from './people.ts';
import { type Reading, unclear } from './reading.ts';
import { type Purpose, purposeOf } from './reasons.ts';

/** A story as it is being read. */
export interface StoryState {
  readonly reading: Reading;
  readonly resolver: PeopleResolver;
  readonly phrases: readonly Placed[];
  /** A reason that several clauses share is weighed only once. */
  readonly purposes: Map<string, Purpose>;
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

type Core = Stated & Pick<IouIntent, 'debtors' | 'creditors' | 'payment' | 'inProportion' | 'recalled'>;

/** Adds what debts and expenses have in common, and makes the checks that both must pass. */
export function finish({ reading, phrases }: StoryState, clause: Clause, purpose: Purpose, core: Core): IouIntent {
  const [date] = clause.all('date');
  const afterReason =
    date !== undefined && date.gap === 'none' && phrases[phrases.indexOf(date) - 1]?.kind === 'reason';
  const timing = timingOf(reading, clause.phrases, afterReason);
  const { act } = clause;
  if (act?.unsure) reading.ask();
  if (act?.lastResort) reading.cost += 2;
  if (act?.habit && !timing.every && !reading.line.trimStart().startsWith('/')) {
    unclear('That sounds like a plan, so nothing was recorded. Once it is paid, say it like "I paid bob 20".');
  }
  const [repeat] = clause.all('repeat');
  const next = repeat && phrases[phrases.indexOf(repeat) + 1];
  if (repeat?.isRate && (repeat.every.unit === 'day' || (!act?.habit && !isDirect(clause))))
    reading.ask('Does it repeat?');
  // "Will owe bob 20", with a Will in the house.
  if (clause.all('act').some(({ plural, at }) => plural && ['will', 'may'].includes(reading.tokens[at]?.text ?? '')))
    reading.ask();
  // "A monthly pass" may be bought once.
  if (next?.kind === 'reason' && next.gap === 'none' && !next.intro) reading.ask();

  checkItIsMoney(reading, phrases, clause);

  const amount = toAmount(worth(core.amount));
  if (amount <= 0n) unclear('The amount must be more than zero.');
  const [first, ...others] = [...core.debtors, ...core.creditors];
  if (others.every(({ who }) => first && same(who, first.who))) {
    unclear('Nobody else is in that, so nobody owes anything. Name them, like "I paid 60 for dinner with bob".');
  }
  if ([...core.debtors, ...core.creditors].some(({ weight }) => worth(weight).lte(0)))
    unclear('Each share must be more than zero.');
  const yesterday =
    purpose.yesterday && !date && !timing.every ? { when: String(todayOf(reading).subtract({ days: 1 })) } : {};
  const { group } = reading;
  return {
    kind: 'iou',
    group: group.name,
    ...core,
    currency: core.currency ?? group.currency,
    reason: purpose.text,
    ...timing,
    ...yesterday,
  };
}

/** A tip or tax, on top of the amount. Each percentage is of the amount before any of them. */
export function withExtras({ reading }: StoryState, clause: Clause, base: Stated): Stated {
  const extras = clause
    .all('extra')
    .filter(({ added, gap }) => added ?? (gap === 'and' || reading.either()))
    .map(({ money }) =>
      money.kind === 'part'
        ? { amount: combine(base.amount, '*', arithmeticOf(reading, money.fraction)) }
        : sumOf(reading, money, base.currency),
    );
  if (extras.length === 0) return base;
  const sums = [base, ...extras];
  return { ...base, amount: total(sums.map(({ amount }) => amount)), currency: commonCurrency(reading, sums) };
}

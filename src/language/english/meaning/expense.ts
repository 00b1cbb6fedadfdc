import type { IouIntent, Stake } from '../../intent.ts';
import type { Amount, Placed } from '../syntax/tree.ts';
import { BELONGINGS, PAYERS } from '../words/things.ts';
import { MONTHS } from '../words/vocabulary.ts';
import { type Clause, isSharing } from './clauses.ts';
import { combine, commonCurrency, type Stated, sumOf, total, worth } from './money.ts';
import { equally, includes, isGroup } from './people.ts';
import { atMostOne, type Reading, says, unclear } from './reading.ts';
import type { Purpose } from './reasons.ts';
import { divide, namedSharers } from './sharers.ts';
import { finish, purposeIn, type StoryState, withExtras } from './story-state.ts';

/** What was paid and by whom, where that took more than one clause to say. */
export interface Outlay {
  readonly payers: readonly Stake[];
  readonly sum: Stated;
}

export function payersOf({ reading, resolver }: StoryState, clause: Clause): Stake[] {
  const { act } = clause;
  const split = clause.minorAct('split');
  const subject = atMostOne([act?.subject, clause.party('by')].filter((people) => people !== undefined));
  if (clause.party('from') || clause.party('to')) unclear();
  if (!subject && !act && split?.subject) {
    const splitters = resolver.all(split.subject, 'personOrThing');
    if (splitters.length === 1) return equally(splitters);
    reading.ask('Who paid?');
    return equally([reading.choose(splitters)]);
  }
  if (subject?.some(isGroup)) unclear('Who paid? Say it like "I paid 60 for dinner".');
  // "Bob, I paid 60" would be talking to him.
  return subject ? resolver.stakes(subject, 'personOrThing') : equally([resolver.speaker]);
}

/** Something that was paid for, and is shared. */
export function expenseIn(story: StoryState, clause: Clause, outlay?: Outlay, restated?: Placed<Amount>): IouIntent {
  const { reading } = story;
  const { act, amount } = clause;
  if (clause.has('back', 'debtRecalled')) unclear();
  const payers = outlay?.payers ?? payersOf(story, clause);
  const paying = payers.map(({ who }) => who);
  const purpose = purposeIn(story, clause, true);
  const named = namedSharers(story, clause, paying, purpose);
  const stated = outlay?.sum ?? (amount ? sumOf(reading, amount.money) : sumOfPortions(story, clause, purpose));
  if (!outlay) checkItWasPaid(story, clause, purpose, stated);

  const priced = !outlay && (amount?.each || clause.has('each'));
  const each = (act?.each || priced) && payers.length > 1;
  if (act?.each && !each) unclear();
  const heads = priced && !each ? divide(story, clause, paying, named).stakes.length : undefined;
  if (heads !== undefined && purpose.count !== undefined && heads !== purpose.count && heads > 1) reading.ask();
  const times = each ? payers.length : heads === undefined ? 1 : (purpose.count ?? heads);
  const sum = withExtras(story, clause, { ...stated, amount: combine(stated.amount, '*', String(times)) });

  const { stakes, inProportion } = divide(story, clause, paying, named, sum);
  if (restated) {
    const share = worth(sum.amount)
      .div(stakes.length)
      .sub(worth(sumOf(reading, restated.money, sum.currency).amount));
    if (share.abs().gte(0.01)) unclear('That amount each does not come to the total. Name who shares it.');
  }
  if (
    !named &&
    !paying.every((who) =>
      includes(
        stakes.map((stake) => stake.who),
        who,
      ),
    ) &&
    !clause.has('portion') &&
    clause.parties('except').length === 0
  )
    reading.ask();
  return finish(story, clause, purpose, { ...sum, debtors: stakes, creditors: payers, inProportion });
}

/** "Paid for tickets: bob 20, carol 30". */
function sumOfPortions({ reading }: StoryState, clause: Clause, purpose: Purpose): Stated {
  const portions = clause.all('portion');
  const itemised =
    portions.length > 1 &&
    purpose.text !== '' &&
    portions.every(({ size, people }) => size.kind === 'sum' && people.length === 1);
  if (!itemised || !clause.act)
    return unclear(clause.act && portions.length === 0 ? 'How much? Say it like "I paid 60 for dinner".' : undefined);
  const sums = portions.map(({ size }) => (size.kind === 'sum' ? sumOf(reading, size) : unclear()));
  return { amount: total(sums.map(({ amount }) => amount)), currency: commonCurrency(reading, sums) };
}

/** Tells an expense from a price, a count of things, or small talk with a number in it. */
function checkItWasPaid({ reading, phrases }: StoryState, clause: Clause, purpose: Purpose, stated: Stated): void {
  const { act, amount } = clause;
  const [cost, split] = [clause.minorAct('cost'), clause.minorAct('split')];
  const position = amount ? phrases.indexOf(amount) : -1;
  const [before, after] = [phrases[position - 1], phrases[position + 1]];
  const labelled = after?.kind === 'reason' && after.gap === 'none' ? after : undefined;
  if (amount?.intro === 'at' && !amount.each) unclear();
  if (amount?.money.kind === 'counted') {
    if (!amount.money.noun.unit) unclear();
    reading.cost += 1;
    reading.ask();
  }
  if (cost?.unsure && !act) reading.ask();
  checkWhoBought(reading, phrases, clause, purpose);
  if (stated.currency === 'gbp' && labelled?.intro === 'of') reading.ask();

  if (act?.verb === 'get') {
    const cashInHand =
      before === act &&
      !act.object &&
      labelled?.intro !== 'of' &&
      labelled?.intro !== 'for' &&
      labelled?.intro !== 'on' &&
      labelled?.intro !== 'in';
    const received =
      before === act && labelled?.intro === 'for' && reading.tokens[labelled.at]?.text === 'for' && !act.object;
    if (
      !(
        purpose.isThing ||
        clause.phrases.some(isSharing) ||
        clause.all('reason').some(({ owners }) => owners?.[0]?.kind === 'member')
      ) ||
      cashInHand ||
      received
    )
      reading.ask();
  } else if (act?.verb === 'give') {
    reading.cost += 2;
    reading.ask();
  } else if (!act && !split && !clause.has('ways', 'portion') && !clause.party('by')) {
    if (purpose.text === '') unclear();
    const plain = purpose.isLabel || (labelled !== undefined && purpose.isShort);
    if (!purpose.isThing && !(stated.currency && (plain || purpose.isShort))) unclear();
    const remark = clause.has('laughter') || /[!😱😭🤯😳😤🙄]/u.test(reading.line);
    if (
      !plain ||
      remark ||
      cost ||
      amount?.each ||
      clause.has('each', 'repeat') ||
      says(reading, 'tonight') ||
      !stated.currency ||
      (!purpose.isThing && !labelled)
    )
      reading.ask();
  } else if (!act && !split) {
    if (!stated.currency && !clause.party('by') && !cost) reading.ask();
  }
}

/** "Insurance paid 300", "bob paid up" and "I bought bob's bike" are not what they would be with other words in them. */
function checkWhoBought(reading: Reading, phrases: readonly Placed[], clause: Clause, purpose: Purpose): void {
  const { act } = clause;
  const reasons = clause.all('reason');
  const subject = act && !act.subject && act.gap === 'none' ? phrases[phrases.indexOf(act) - 1] : undefined;
  if (subject?.kind === 'reason' && (reasons.length > 1 || says(reading, ...PAYERS))) reading.ask('Who paid?');
  if (act?.verb === 'pay' && says(reading, 'up', 'off') && purpose.text === '') reading.ask();
  const isTheirs = reasons.some(({ owners, intro }) => owners && !intro) || clause.amount?.owners;
  if (
    isTheirs &&
    says(reading, 'bought', 'purchased', 'took', 'rented') &&
    (!purpose.isThing || says(reading, ...BELONGINGS, 'took'))
  )
    reading.ask();
  if (says(reading, 'back') && act?.verb === 'get') unclear();
  // "Rent for May", with a May in the house.
  if (
    clause
      .parties('for')
      .flat()
      .some((person) => person.kind === 'member' && MONTHS.has(person.name))
  )
    reading.ask();
}

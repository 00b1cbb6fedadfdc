import { unclear } from '../../branch.ts';
import type { Placed } from '../syntax/tree.ts';
import { BELONGINGS, PAYERS } from '../words/things.ts';
import { MONTHS } from '../words/vocabulary.ts';
import { type Clause, isSharing } from './clauses.ts';
import type { Stated } from './money.ts';
import { type Reading, says } from './reading.ts';
import type { Purpose } from './reasons.ts';
import type { StoryState } from './story-state.ts';

// Not every thing with a number beside it has been bought. These checks tell an expense from a price or small talk.

export function checkItWasPaid(story: StoryState, clause: Clause, purpose: Purpose, stated: Stated | undefined): void {
  const { reading, phrases } = story;
  const { act, amount } = clause;
  const [cost, split] = [clause.minorAct('cost'), clause.minorAct('split')];
  checkWhoBought(reading, phrases, clause, purpose);
  if (!stated) {
    // "I got home" and "bob took the bus" call for no "How much?".
    const isPurchase =
      act?.verb === 'pay' || split || (purpose.isThing && (act ? act.verb !== 'give' : purpose.isLabel));
    if (!isPurchase || (act?.verb === 'get' && says(reading, 'took', 'did', 'put', 'dropped'))) unclear();
    return;
  }
  const position = amount ? phrases.indexOf(amount) : -1;
  const [before, after] = [phrases[position - 1], phrases[position + 1]];
  const label = after?.kind === 'reason' && after.gap === 'none' ? after : undefined;
  if (amount?.intro === 'at' && !amount.each) unclear();
  if (amount?.money.kind === 'counted') {
    if (!amount.money.noun.unit) unclear();
    reading.cost += 1;
    reading.ask();
  }
  if (cost?.unsure && !act && !split) reading.ask();
  if (stated.currency === 'gbp' && label?.intro === 'of') reading.ask();

  if (act?.verb === 'get') {
    // "Got 20" and "got 20 for the couch" are money in hand.
    const isReceived = before === act && !act.object && !['of', 'on', 'in'].includes(label?.intro ?? '');
    const isForSomeone = clause.all('reason').some(({ owners }) => owners?.[0]?.kind === 'member');
    const isOrdered = clause.has('request') && says(reading, 'put');
    if (!isOrdered && (isReceived || !(purpose.isThing || isForSomeone || clause.phrases.some(isSharing))))
      reading.ask();
  } else if (act?.verb === 'give') {
    reading.cost += 2;
    reading.ask();
  } else if (!act && !split && !clause.has('ways', 'portion') && !clause.party('by')) {
    checkThingAndPrice(reading, clause, purpose, stated, label !== undefined);
  } else if (!act && !split && !stated.currency && !cost && !purpose.isThing) {
    reading.ask();
  }
}

/** "Uber 23.40" is an expense, since it has cents and names something that people buy. "12 lunch" is asked about. */
function checkThingAndPrice(
  reading: Reading,
  clause: Clause,
  purpose: Purpose,
  stated: Stated,
  isLabelled: boolean,
): void {
  if (purpose.text === '') unclear();
  const isPlainlyMoney = stated.currency !== undefined || /\.\d\d$/.test(stated.amount) || clause.has('extra');
  const isShared = clause.phrases.some(isSharing);
  if (!purpose.isThing && !((isPlainlyMoney || isShared) && (purpose.isLabel || purpose.isShort))) unclear();
  const isRemark = clause.has('laughter') || /[!😱😭🤯😳😤🙄]/u.test(reading.line.replace(/thanks?( you)?!+/gi, ''));
  const isPrice = clause.amount?.each || clause.has('each', 'repeat') || says(reading, 'tonight', 'like', 'only');
  const isLabel = purpose.isThing && (purpose.isLabel || (isLabelled && purpose.isShort && purpose.count));
  if (!isLabel || isRemark || isPrice || !(isPlainlyMoney || isShared)) reading.ask();
}

/** "Insurance paid 300", "bob paid up" and "I bought bob's bike" are not what they would be with other words in them. */
function checkWhoBought(reading: Reading, phrases: readonly Placed[], clause: Clause, purpose: Purpose): void {
  const { act } = clause;
  const reasons = clause.all('reason');
  const subject = unknownSubject(phrases, clause);
  // "Groceries paid 40" names what was bought. "Grandma paid for dinner" names who paid.
  if (subject && (reasons.length > 1 || !purpose.isThing || says(reading, ...PAYERS)))
    unclear('unclear.unknownSubject', { words: reading.typed(subject.at, subject.last) });
  if (act?.verb === 'pay' && says(reading, 'up', 'off') && purpose.text === '') reading.ask();
  const isTheirs = reasons.some(({ owners, intro }) => owners && !intro) || clause.amount?.owners;
  if (
    isTheirs &&
    says(reading, 'bought', 'purchased', 'took', 'rented') &&
    (!purpose.isThing || says(reading, ...BELONGINGS, 'took'))
  )
    reading.ask();
  // "Rent for May", with a May in the house.
  if (
    clause.parties('for').some((people) => people.some((person) => person.kind === 'member' && MONTHS.has(person.name)))
  )
    reading.ask();
}

/** Returns the free text that stands where the verb's subject would: the "my boss" of "my boss gave carol 100". */
export function unknownSubject(phrases: readonly Placed[], { act }: Clause): (Placed & { kind: 'reason' }) | undefined {
  const before = act && !act.subject && act.gap === 'none' ? phrases[phrases.indexOf(act) - 1] : undefined;
  return before?.kind === 'reason' && before.intro === undefined ? before : undefined;
}

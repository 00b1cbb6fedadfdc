import { looksPlural } from '../../../text/en/plurals.ts';
import { unclear } from '../../branch.ts';
import { isMeasure } from '../syntax/tokens.ts';
import type { Placed, Quantity } from '../syntax/tree.ts';
import { isThing, NUMBERED } from '../words/things.ts';
import { wordSet } from '../words/word-set.ts';
import { type Clause, isDirect } from './clauses.ts';
import { type Reading, says } from './reading.ts';

/** More than this is seldom a head count, or a number of things bought. */
const FEW = 12;
export const ADMISSIONS = wordSet('tickets seats passes rooms beds');
const NATIONALITIES = wordSet('mexican swiss thai indian chinese japanese turkish korean');

const wholeIn = (quantity: Quantity): number | undefined => {
  const text = quantity.kind === 'figure' ? quantity.digits : quantity.kind === 'exact' ? quantity.arithmetic : '';
  return /^\d+$/.test(text) ? Number(text) : undefined;
};

/** A number with no currency may be a count, a date, a year or a label instead. */
export function checkItIsMoney(reading: Reading, phrases: readonly Placed[], clause: Clause): void {
  const { amount, act } = clause;
  if (amount?.money.kind !== 'sum') return;
  const { quantity } = amount.money;
  const [before, after] = [-1, 1].map((offset) => phrases[phrases.indexOf(amount) + offset]);
  if (amount.intro === 'on' && !amount.describes) unclear();
  const words =
    after?.kind === 'reason' && after.gap === 'none' && !after.intro
      ? reading.tokens.slice(after.first, after.last + 1).map(({ text }) => text)
      : [];
  // "4 a gallon" is a price, and "2 pounds of flour" a weight.
  if (['a', 'an'].includes(words[0] ?? '')) reading.ask('ask.wholeAmount');
  if (quantity.kind === 'priced' && /^pounds?$/.test(quantity.currency.text) && after?.kind === 'reason') {
    if (reading.tokens[after.at]?.text === 'of') reading.ask();
  }
  if (quantity.kind === 'operation') {
    const [left = Infinity, right = Infinity] = [quantity.left, quantity.right].map(wholeIn);
    // "Paid rent 12/1" has a date, "paid me 20/50" a part of a debt, and "20 + 2 beers" a count.
    const mayBeDate = before?.kind !== 'act' && left <= 31 && right <= 31;
    // "50/50" and "70/30" are how it is split.
    if (quantity.operator === '/' && left + right === 100 && Math.min(left, right) >= 10) unclear();
    if (
      quantity.operator === '/' &&
      (mayBeDate || (left === right && left < Infinity) || (left < right && right < Infinity))
    )
      reading.ask();
    if (right <= FEW && looksPlural(words[0] ?? '')) reading.ask();
  }
  if (quantity.kind !== 'figure' && quantity.kind !== 'exact') return;

  const whole = wholeIn(quantity) ?? Number.NaN;
  // "I owe you one".
  if (quantity.kind === 'exact' && whole === 1) reading.ask();
  const wordBefore = (before?.kind === 'reason' && reading.tokens[before.last]?.text) || '';
  const mayCountHeads =
    says(reading, 'booked', 'ordered', 'got', 'table', 'reservation') ||
    (before === act && act?.verb === 'pay') ||
    ADMISSIONS.has(wordBefore);
  // "A table for 4", "I paid for 2", "tickets for 3".
  if (amount.intro === 'for' && ((whole <= FEW && mayCountHeads) || (act?.ofMoney && !clause.has('reason'))))
    reading.ask();
  // "Paid 2024 taxes", "paid in 2019". A round figure is likelier the rent.
  if (whole > 2000 && whole < 2040 && whole % 5 !== 0) reading.ask();
  // "Room 204".
  if (whole > 0 && amount.gap === 'none' && !amount.intro && NUMBERED.has(wordBefore)) reading.ask();

  // "Bought iphone 15".
  if (act?.verb === 'buy' && wordBefore && amount.gap === 'none' && !amount.intro && whole > 0 && !isThing(wordBefore))
    reading.ask('doubt.strayWord', { word: wordBefore });

  if (words.length === 0) return;
  const isProperName = words.length > 1 || (words[0] ?? '').length > 4;
  // "Spent 3 hours cleaning", "the 2023 water bill", "bought 3 pizzas".
  if (isMeasure(words[0] ?? '')) unclear();
  if (amount.describes && whole >= 1900 && whole < 2100) reading.ask();
  if (act?.verb === 'buy' && (whole <= FEW || !act.ofMoney) && whole < 100 && words.some(looksPlural)) reading.ask();
  // "Sent carol 20 photos", "20 canadian", "10 montly".
  if (NATIONALITIES.has(words[0] ?? '') && words.length === 1 && isDirect(clause)) reading.ask('doubt.whichCurrency');
  // "80 zl for dinner": a word that is no thing, between the amount and the real reason, may be a currency.
  const displacesReason = words.includes('for') && !isThing(words[words.indexOf('for') - 1] ?? '');
  if ((!words.some(isThing) && (isDirect(clause) || !isProperName || looksPlural(words[0] ?? ''))) || displacesReason)
    reading.ask('doubt.strayWord', { word: words[0] });
}

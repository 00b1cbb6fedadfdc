import { isMeasure } from '../syntax/tokens.ts';
import type { Placed, Quantity } from '../syntax/tree.ts';
import { isThing, NUMBERED } from '../words/things.ts';
import { looksPlural } from '../words/word-set.ts';
import { type Clause, isDirect } from './clauses.ts';
import { type Reading, says, unclear } from './reading.ts';

/** More than this is seldom a head count, or a number of things bought. */
const FEW = 12;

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
  // "Paid rent 12/1".
  if (quantity.kind === 'operation' && quantity.operator === '/' && before?.kind !== 'act') {
    if ([quantity.left, quantity.right].every((part) => (wholeIn(part) ?? Infinity) <= 31)) reading.ask();
  }
  if (quantity.kind !== 'figure' && quantity.kind !== 'exact') return;

  const whole = wholeIn(quantity) ?? Number.NaN;
  // "I owe you one", "a table for 4", "room 204".
  if (quantity.kind === 'exact' && whole === 1) reading.ask();
  if (amount.intro === 'for' && whole <= FEW && says(reading, 'booked', 'ordered', 'got', 'table', 'reservation'))
    reading.ask();
  const label =
    before?.kind === 'reason' && amount.gap === 'none' && !amount.intro ? reading.tokens[before.last]?.text : undefined;
  if (whole > 0 && NUMBERED.has(label ?? '')) reading.ask();

  if (after?.kind !== 'reason' || after.gap !== 'none' || after.intro) return;
  const words = reading.tokens.slice(after.first, after.last + 1).map(({ text }) => text);
  // "Spent 3 hours cleaning", "the 2023 water bill", "bought 3 pizzas".
  if (isMeasure(words[0] ?? '')) unclear();
  if (amount.describes && whole >= 1900 && whole < 2100) reading.ask();
  if (act?.verb === 'buy' && (whole <= FEW || !act.ofMoney) && whole < 100 && words.some(looksPlural)) reading.ask();
  // "Sent carol 20 photos", "20 canadian", "10 montly".
  if (!words.some(isThing) && (isDirect(clause) || looksPlural(words[0] ?? '')))
    reading.ask(`I am not sure what "${words[0]}" does there.`);
}

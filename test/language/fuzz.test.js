import fc from 'fast-check';
import { expect, it } from 'vitest';
import { questionText } from '../../src/gateway/dialogue/ask.ts';
import { KEYWORDS } from '../../src/language/english/syntax/parser.ts';
import { understand } from '../../src/language/understand.ts';
import { Refusal } from '../../src/ledger/refusal.ts';
import { afterDinner, contextOf, describerOf, explanationOf, outcomeOf } from '../support/language.js';

const context = contextOf(['alice', 'bob', 'carol', 'bill', 'may', 'mary jane']);
const numRuns = 10 * fc.readConfigureGlobal().numRuns;

/** Understands it, and words any question about it. A refusal with a reason is a fine ending; a crash is not. */
function survives(text) {
  const within = [context, afterDinner(context), afterDinner(context, 'amount'), afterDinner(context, 'sharers')][
    text.length % 4
  ];
  const understood = understand(text, within);
  expect(['lines', 'answer', 'unclear']).toContain(understood.kind);
  try {
    for (const choice of understood.choices ?? [])
      expect(questionText(choice, describerOf(context))).not.toMatch(/undefined|NaN|\[object/);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

const PHRASES =
  `bob owes me|I owe|paid|bob paid|lent|got|split|carol|bill|may|mary jane|zed|me|everyone|we|him|you|20|0|1.234|3/4|99999999999999999|$5|€7,50|half|
30%|a beer|3 hours|each|for|for pizza|for bob's|with|to|from|between|except|and|,|.|:|+|-|(|)|"x"|yesterday|feb 30|9999 years ago|every 0 days|every month|
until june|2 shares|the rest|tip|4 ways|back|was|change 4 to|history|balance|trust|add|+14155550134|a@b.co|🍕|constructor|__proto__|
actually|no|not|it was|the dinner|take bob off|same again|other way round|50/50|my share|refund|why|?|great night`.split(
    /\|\n?/,
  );

it('survives any run of characters', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary', maxLength: 60 }), fc.string({ maxLength: 60 })), survives),
    { numRuns },
  );
});

it('survives any run of its own words and phrases', () => {
  const part = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...PHRASES) }, fc.constantFrom(...KEYWORDS));
  fc.assert(
    fc.property(fc.array(part, { maxLength: 9 }), fc.constantFrom(' ', ' ', ' ', '', '\n'), (parts, glue) =>
      survives(parts.join(glue)),
    ),
    { numRuns: 4 * numRuns },
  );
});

it('survives good sentences with phrases put into them', () => {
  const base = fc.constantFrom(
    'bob owes me 20 for pizza',
    'I paid 60 for dinner with bob and carol',
    'paid 20 for tea : me 7 , bob 9',
    'I paid 30 and bob paid 10',
  );
  const insertions = fc.array(fc.tuple(fc.nat(10), fc.constantFrom(...PHRASES)), { maxLength: 3 });
  fc.assert(
    fc.property(base, insertions, (text, all) =>
      survives(all.reduce((words, [at, phrase]) => words.toSpliced(at, 0, phrase), text.split(' ')).join(' ')),
    ),
    { numRuns: 2 * numRuns },
  );
});

it('records nothing unasked with a negation, condition or doubt at any place in a sentence', () => {
  const spoilers = [
    'not',
    'never',
    "didn't",
    'if',
    'unless',
    'maybe',
    'would',
    'might',
    'tomorrow',
    'allegedly',
    'jk',
    '?',
  ];
  for (const sentence of [
    'bob owes me 20 for pizza',
    'I paid 60 for dinner',
    'carol lent me $5 yesterday',
    '$12 lunch',
  ]) {
    const words = sentence.split(' ');
    const spoilt = spoilers.flatMap((spoiler) =>
      [...words.keys(), words.length].map((at) => words.toSpliced(at, 0, spoiler).join(' ')),
    );
    expect(spoilt.filter((text) => !/^(asks|nothing)$/.test(outcomeOf(text, context)))).toEqual([]);
  }
});

it('reads the same whatever the order of its phrases', () => {
  const ordersOf = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item, at) => ordersOf(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
  const texts = ordersOf(['bob paid', '$30', 'for pizza', 'with carol', 'yesterday']).map((order) => order.join(', '));
  // "With carol, bob" may be one list, so those orders alone are asked about.
  const expected = (text) => (text.includes('carol, bob') ? 'asks' : 'bob 15, carol -15, on 2025-06-17');
  expect(texts.filter((text) => outcomeOf(text, context) !== expected(text))).toEqual([]);
});

it('reads a list of 300 names, a reason of 400 words and a message of 50 lines', () => {
  const letters = 'bcdfghjklmnpqrstvwxz';
  const crowd = Array.from({ length: 300 }, (_, index) => `${letters[index % 20]}u${letters[Math.floor(index / 20)]}o`);
  expect(outcomeOf(`${crowd.join(', ')} owe me 2 each`, contextOf(['alice', ...crowd]))).toMatch(/^alice 600, /);
  expect(outcomeOf(`bob owes me 5 for ${'the big red box and '.repeat(80)}tape`)).toBe('alice 5, bob -5');
  expect(outcomeOf(Array(50).fill('paid 6 for dinner with bob and carol').join('\n'))).toBe(
    'alice 200, bob -100, carol -100',
  );
});

it('gives up, and says so, on a text with too many readings', () => {
  expect(explanationOf('bob lent us a hand and £20, '.repeat(70), context)).toMatch(/too many ways/);
});

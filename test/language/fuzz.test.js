import fc from 'fast-check';
import { expect, it } from 'vitest';
import { question } from '../../src/gateway/dialogue/describe-intent.ts';
import { KEYWORDS } from '../../src/language/english/syntax/parser.ts';
import { understand } from '../../src/language/understand.ts';
import { BUILT_IN_CURRENCIES } from '../../src/ledger/currency.ts';
import { Refusal } from '../../src/ledger/refusal.ts';
import { contextOf, outcomeOf } from '../support/language.js';

const context = contextOf(['alice', 'bob', 'carol', 'bill', 'may', 'mary jane']);
const asked = { locale: 'en-US', zone: 'UTC', now: context.now, currency: (code) => BUILT_IN_CURRENCIES.get(code) };
const numRuns = 10 * fc.readConfigureGlobal().numRuns;

/** Understands it, and words any question about it. A refusal with a reason is a fine ending; a crash is not. */
function survives(text) {
  const understood = understand(text, context);
  expect(['lines', 'answer', 'unclear']).toContain(understood.kind);
  try {
    for (const choice of understood.choices ?? [])
      expect(question(choice, asked, context, true)).not.toMatch(/undefined|NaN|\[object/);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

const PHRASES =
  `bob owes me|I owe|paid|bob paid|lent|got|split|carol|bill|may|mary jane|zed|me|everyone|we|him|you|20|0|1.234|3/4|99999999999999999|$5|€7,50|half|
30%|a beer|3 hours|each|for|for pizza|for bob's|with|to|from|between|except|and|,|.|:|+|-|(|)|"x"|yesterday|feb 30|9999 years ago|every 0 days|every month|
until june|2 shares|the rest|tip|4 ways|back|was|change 4 to|history|balance|trust|add|+14155550134|a@b.co|🍕|constructor|__proto__`.split(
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
  fc.assert(
    fc.property(
      fc.shuffledSubarray(['bob paid', '$30', 'for pizza', 'with carol', 'yesterday'], { minLength: 5 }),
      (phrases) => {
        expect(outcomeOf(phrases.join(', '), context)).toMatch(/^(bob 15, carol -15, on 2025-06-17|asks)$/);
      },
    ),
  );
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
  expect(understand('bob lent us a hand and £20, '.repeat(20), context).explanation).toMatch(/too many ways/);
});

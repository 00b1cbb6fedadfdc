// How long a message takes to understand, with no I/O: ordinary ones, and the worst that the limits let through.
import fc from 'fast-check';
import { KEYWORDS } from '../src/language/english/syntax/parser.ts';
import { understand } from '../src/language/understand.ts';
import { TOPICS } from '../src/text/help.ts';
import { contextOf } from '../test/support/language.js';
import { milliseconds, printTable, quantile } from './timing.js';

const letters = 'bcdfghjklmnpqrstvwxz';
const crowd = Array.from({ length: 400 }, (_, index) => `${letters[index % 20]}u${letters[Math.floor(index / 20)]}o`);
const big = contextOf(['alice', 'bob', ...crowd]);
const room = contextOf();
const fill = (start, part, end = '') =>
  start + part.repeat(Math.floor((2000 - start.length - end.length) / part.length)) + end;

const WORST = {
  '320 names who owe': [`${crowd.slice(0, 320).join(', ')} owe me 5 each`, big],
  '320 names who share': [`paid 900 for dinner with ${crowd.slice(0, 320).join(', ')}`, big],
  '140 names with shares': [
    `paid 900 for dinner: ${crowd
      .slice(0, 140)
      .map((name) => `${name} 7`)
      .join(', ')}`,
    big,
  ],
  '320 unknown names': [`${crowd.slice(0, 320).join(', ')} owe me 5`, room],
  '200 unknown names in a group of 400': [`${crowd.slice(0, 200).join('s, ')}s owe me 5`, big],
  'a long reason': [fill('bob owes me 20 for ', 'the big red box of old books and '), room],
  'a long reason of prepositions': [fill('paid 20 for ', 'xa to xb for xc with '), room],
  'a long sum': [fill('bob owes me 1', '+1'), room],
  'numbers and commas': [fill('paid ', '1, '), room],
  'clause after clause': [fill('', 'bob owes me 5 for tea and '), room],
  '50 lines': [Array(50).fill('paid 60 for dinner with bob and carol').join('\n'), room],
  '2,000 emoji': ['🍕'.repeat(2000), room],
};

const time = (text, context) => milliseconds(() => understand(text, context));
const ordinary = Object.values(TOPICS).flatMap(({ examples }) => examples.map(([sentence]) => sentence));
const first = time(ordinary[0], room);
for (let round = 0; round < 30; round++) for (const text of ordinary) time(text, room);
const usual = Array.from({ length: 30 }, () => ordinary.map((text) => time(text, room))).flat();

const word = fc.oneof(
  fc.constantFrom(...KEYWORDS),
  fc.constantFrom('bob', 'carol', 'me', 'and', 'for', ',', '12', '$5', 'pizza', 'zed'),
);
const phrase = fc.constantFrom(
  'bob owes me',
  'paid',
  '20',
  'for pizza',
  'with bob',
  'and',
  'carol 5',
  'yesterday',
  'each',
  'to zed',
  ',',
  'split',
);
const random = [word, phrase]
  .flatMap((part) => fc.sample(fc.array(part, { maxLength: 400, size: 'max' }), { seed: 1, numRuns: 1000 }))
  .map((parts) => parts.join(' ').slice(0, 2000));

const once = random.map((text) => time(text, room));
const slowest = random[once.indexOf(Math.max(...once))];

const row = (name, times, outcome = '') => [name, quantile(times, 0.5), quantile(times, 1), outcome];
printTable(
  ['message', 'median ms', 'worst ms', 'outcome'],
  [
    row('the first of a process', [first]),
    row("help's examples", usual),
    ...Object.entries(WORST).map(([name, [text, context]]) =>
      row(
        name,
        Array.from({ length: 9 }, () => time(text, context)),
        understand(text, context).explanation?.[0].id ?? 'read',
      ),
    ),
    row('2,000 random ones', once),
    row(
      'the slowest of those, timed again',
      Array.from({ length: 9 }, () => time(slowest, room)),
    ),
  ],
);

import { describe, expect, it } from 'vitest';
import { optionText } from '../../src/gateway/dialogue/ask.ts';
import { understand } from '../../src/language/understand.ts';
import { contextOf, describerOf, outcomeOf, rows } from '../support/language.js';

const context = contextOf();
const intentsOf = (text) => understand(text, context).choices.flatMap(({ options }) => options[0].intents);

describe('a comment', () => {
  it.each([
    ...rows(`
      comment 41 that was Tuesday's | that was Tuesday's
      Comment on #41: I paid 20 | I paid 20
      hey, reply to 41 - bob owes me 5? | bob owes me 5?
      re 41: "undo" 🍕 #food | "undo" 🍕 #food
      Re: #41 no | no
      /comment@bot 41 -5,  not 5. | -5,  not 5.
      comment 41 :) | :)
      comment ٤١ 1 | 1
      comment 41⏎bob owes me 5⏎⏎re 2: undo | bob owes me 5⏎⏎re 2: undo`),
    [`comment 41 ${'I paid 20, '.repeat(180)}ok`, `${'I paid 20, '.repeat(180)}ok`],
  ])('is kept as typed in %j', (message, text) =>
    expect(intentsOf(message)).toEqual([{ kind: 'comment', iou: 41, text }]),
  );

  it('follows commands, and ends where another begins', () =>
    expect(intentsOf('hi\nbob owes me 5\ncomment 1 a\nb\ncomment 2 c')).toMatchObject([
      { kind: 'iou' },
      { iou: 1, text: 'a\nb' },
      { iou: 2, text: 'c' },
    ]));
});

describe('a tag in an IOU', () => {
  it.each([
    'bob owes me twenty five euros for lunch last friday',
    'paid 60 for bob and carol',
    "paid 30 for dan's ticket on March 5",
    'I owe dan 800 every 2 weeks until September',
    'paid 40 for lunch: me 10, dan 22',
    'Hi, could you please note that Bob owes me $28 for the birdseed. Thank you',
    'everyone owes me 9',
    'did dan pay me 20?',
  ])('changes nothing anywhere in %j', (text) => {
    const words = text.split(' ');
    const tagged = ['#bob', '#eur', '#may', '#not #trip-2024', '#еда'].flatMap((tag) =>
      [...words.keys(), words.length].map((at) => words.toSpliced(at, 0, tag).join(' ')),
    );
    expect(tagged.filter((each) => outcomeOf(each) !== outcomeOf(text))).toEqual([]);
  });

  it.each(
    rows(`
      #food bob owes me 12 for lunch | lunch #food
      bob owes me #food 12 #Fun for lunch | lunch #food #Fun
      #food: bob owes me 12 | #food
      bob owes me 12 (#food) | #food
      bob owes me 12⏎#食べ物 | #食べ物
      bob owes me 12 for #food truck | #food truck
      #trip bob owes me 12 for #food yesterday | #food #trip
      paid 20 for 2 #tickets | 2 #tickets
      paid 20 for dinner #food at Joe's | dinner #food at Joe's
      bob owes me 5 for "a #b c" #d | a #b c #d
      I owe bob 5 and carol 7 #gas | #gas; #gas
      I owe bob 5 #food and carol 7 #gas | #food; #gas`),
  )('makes the reason of %j %j', (text, reasons) =>
    expect(intentsOf(text).map(({ reason }) => reason)).toEqual(reasons.split('; ')),
  );

  it('answers no question', () => expect(understand('1 #food', context).kind).toBe('unclear'));
});

it.each(
  rows(`
    comments on 41 page 2 | The comments on #41.
    withdraw my comment on 41 | Delete your last comment on #41.
    tag 41 as Food, "eating out" and may | Tag #41 #food #eating-out #may.
    tag it #eur | Tag the last one #eur.
    remove #food from 41 | Untag #41 #food.
    spending | Spending by tag from Jun 1.
    spending on may | Spending by tag from May 1.
    what did we spend on food last month? | Spending on #food from May 1.
    spending by tag in 2024 | Spending by tag from Jan 1, 2024.
    search for pizza page 2 | Search for "pizza".
    find bob owes me $20 | Search for "bob owes me $20".
    propose a new couch for 400, thanks | Propose "a new couch" at a price of $400.00.
    I propose that we buy a rug for €1.200,50 #home | Propose "we buy a rug #home" at a price of €1,200.50.
    propose a keg for 3 beers | Propose "a keg" at a price of 3 beers.
    propose a lamp $2026 | Propose "a lamp" at a price of $2,026.00.
    propose pizza for 4 people | Propose "pizza for 4 people" with no price.
    propose a trip for 2026 | Propose "a trip for 2026" with no price.
    propose a table for two | Propose "a table for two" with no price.
    propose dinner at 7 | Propose "dinner at 7" with no price.
    rate 7 -1 | Rate #7: approval -1.
    rate #7 interest 4 | Rate #7: interest 4.
    rate 7 approval 2, interest 4 | Rate #7: approval 2, interest 4.
    rate 7 none | Take back your rating of #7.
    interest rate with bob | Interest with bob.
    proposals by controversy | The open proposals, by controversy.
    withdraw 7 | Close #7.`),
)('reads %j as: %s', (text, reading) => {
  const [{ options, doubt }] = understand(text, context).choices;
  expect([doubt, ...options.map((option) => `${optionText(option, describerOf(context))}.`)]).toEqual([
    undefined,
    reading,
  ]);
});

it.each(
  rows(`
    search fee $20 | alice 15, bob -5, carol -5, dan -5
    comment cards $12 | alice 9, bob -3, carol -3, dan -3
    tag 12, bob paid | alice -3, bob 9, carol -3, dan -3
    rate 12 paid by bob | alice -3, bob 9, carol -3, dan -3
    proposal dinner $12 | alice 9, bob -3, carol -3, dan -3
    bob owes me 5 for dog tag | alice 5, bob -5
    comment: bob owes me 20 | asks
    re 41 I paid | asks
    propose a couch for 400⏎$40 delivery | asks
    search pizza⏎bob owes me lots | asks`),
)('takes %j as: %s', (text, outcome) => expect(outcomeOf(text)).toBe(outcome));

it.each([
  ['tag owes me 5', 'iou'],
  ['tag 41 food', 'tag'],
  ['help tags', 'help'],
])('with someone called Tag, takes %j as %s', (text, kind) =>
  expect(understand(text, contextOf(['alice', 'tag'])).choices).toMatchObject([{ options: [{ intents: [{ kind }] }] }]),
);

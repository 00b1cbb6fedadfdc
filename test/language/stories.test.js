// Model-written and model-labelled. Alice speaks, in a room with Bob, Carol and Dan, on Wednesday 2025-06-18.
import { describe, expect, it } from 'vitest';
import { understand } from '../../src/language/understand.ts';
import { contextOf, explanationOf, optionsOf, outcomeOf, rows } from '../support/language.js';

const table = (name, text, context) =>
  describe(name, () =>
    it.each(rows(text))('%j gives %s', (message, outcome) => expect(outcomeOf(message, context)).toBe(outcome)),
  );
const lines = (text) => rows(text).map(([message]) => message);

table(
  'debts, loans and payments',
  `
  carol owes me 9 for soup                                | alice 9, carol -9
  iou dan 4                                               | alice -4, dan 4
  dan owes me for the stamps, 6                           | alice 6, dan -6
  I'm owed 14 by carol                                    | alice 14, carol -14
  bob, you owe me 3                                       | alice 3, bob -3
  carol and dan owe me 30                                 | alice 30, carol -15, dan -15
  carol and dan owe me 30 apiece                          | alice 60, carol -30, dan -30
  each of you owes me 2                                   | alice 6, bob -2, carol -2, dan -2
  we each owe dan 5                                       | alice -5, bob -5, carol -5, dan 15
  dan owes each of us 5                                   | alice 5, bob 5, carol 5, dan -15
  everyone but bob owes me 4 each                         | alice 8, carol -4, dan -4
  carol lent dan 70                                       | carol 70, dan -70
  Dan borrowed $65 from Carol for his textbook.           | carol 65, dan -65
  sent 11 to dan                                          | alice 11, dan -11
  dan returned the 35 i lent him                          | alice -35, dan 35
  carol paid back 8                                       | alice -8, carol 8
  got 9 from carol                                        | alice -9, carol 9
  put me down for 11 to dan                               | alice -11, dan 11
  add 15 to what dan owes me                              | alice 15, dan -15
  I owe carol 5 and dan 6                                 | alice -11, carol 5, dan 6
  carol owes me 5, dan 6                                  | alice 11, carol -5, dan -6
  dan owes me 20 plus 10% tip                             | alice 22, dan -22
  12 from 2carol+dan to me                                | alice 12, carol -8, dan -4
  dan covered my $20 ticket                               | alice -20, dan 20
  dan owes me$16 for nachos                               | alice 16, dan -16
  paid 60 for dinner so dan owes me 30                    | alice 30, dan -30
  paid 60 for groceries, bob owes me another 5            | alice 50, bob -20, carol -15, dan -15
  dan owes me 20 💶                                        | alice 20 eur, dan -20 eur
  dan owes me 200 tl for taxi                             | alice 200 try, dan -200 try
  i owe u 16 for the ferry dan                            | alice -16, dan 16
  you owe bob 5, dan                                      | bob 5, dan -5
  zed owes me 5                                           | alice 5, zed -5
  Mary Jane owes me 5                                     | alice 5, mary_jane -5
  I owe +1 415 555 0134 20                                | alice -20, phone:+14155550134 20
  Erin@Example.com owes me 5                              | alice 5, email:erin@example.com -5
  !owe@somebot @carol 5                                   | alice -5, carol 5
  hi⏎dan owes me 1⏎carol owes me 2⏎thanks                 | alice 3, carol -2, dan -1
  `,
);

table(
  'expenses',
  `
  paid 80 for firewood                                    | alice 60, bob -20, carol -20, dan -20
  €8 washing powder                                       | alice 6 eur, bob -2 eur, carol -2 eur, dan -2 eur
  carol bought us pizza, 24                               | alice -6, bob -6, carol 18, dan -6
  paid 30 for gas with dan                                | alice 15, dan -15
  paid 30 for carol and dan's tickets                     | alice 30, carol -15, dan -15
  dan covered my lunch, $12                               | alice -12, dan 12
  dan paid 24 for a cab for him and bob                   | bob -12, dan 12
  split 40 between carol and dan                          | alice 40, carol -20, dan -20
  bob and i split a 26 dollar uber, he paid               | alice -13, bob 13
  paid 90 for wine, leave out carol                       | alice 60, bob -30, dan -30
  paid 90 for wine, dan doesn't drink                     | alice 60, bob -30, carol -30
  bob and carol paid 140 for the table                    | alice -35, bob 35, carol 35, dan -35
  me and dan each paid 60 for the grill                   | alice 30, bob -30, carol -30, dan 30
  the hotel was 100, I paid 60 and dan paid the rest      | alice 35, bob -25, carol -25, dan 15
  paid 40 for lunch: me 10, dan 22                        | alice 27.5, dan -27.5
  paid 50 for lunch, dan 20, the rest is mine             | alice 20, dan -20
  paid 100 for the van, 70% dan 30% me                    | alice 70, dan -70
  paid 500 for the hut, bob 2 shares, carol 1, dan 1, me 1 | alice 400, bob -200, carol -100, dan -100
  paid 50 for tickets, 30 for bob and 20 for carol        | alice 50, bob -30, carol -20
  paid 40 for pizza, 10 each                              | alice 30, bob -10, carol -10, dan -10
  bought 2 tickets at 15 each for bob and dan             | alice 30, bob -15, dan -15
  paid 40 for brunch with dan, tipped 8                   | alice 24, dan -24
  paid 40 including a 5 tip for brunch with dan           | alice 20, dan -20
  I paid 60 for dinner, dan owes me half                  | alice 30, dan -30
  I paid 60 for dinner and bob owes me 5 for coffee       | alice 50, bob -20, carol -15, dan -15
  paid 32 for pizza and 8 for beer                        | alice 30, bob -10, carol -10, dan -10
  Dinner $80⏎bob paid⏎split with me                       | alice -40, bob 40
  `,
);

table(
  'amounts',
  `
  dan owes me a hundred and five                          | alice 105, dan -105
  dan owes me forty-two bucks                             | alice 42, dan -42
  dan owes me a buck fifty                                | alice 1.5, dan -1.5
  dan owes me 3 dollars and 5 cents                       | alice 3.05, dan -3.05
  dan owes me 2.5k                                        | alice 2500, dan -2500
  dan owes me 6k/2k                                       | alice 3, dan -3
  dan owes me (8+4)/3                                     | alice 4, dan -4
  dan owes me 3x4.50                                      | alice 13.5, dan -13.5
  dan owes me a third of 90                               | alice 30, dan -30
  dan owes me 15,38                                       | alice 15.38, dan -15.38
  dan owes me 1 234,56                                    | alice 1234.56, dan -1234.56
  dan owes me CHF 1'234.50                                | alice 1234.5 chf, dan -1234.5 chf
  dan owes me Rs. 1,23,456/-                              | alice 123456 inr, dan -123456 inr
  dan owes me 1.234 yen                                   | alice 1234 jpy, dan -1234 jpy
  dan owes me 12€50                                       | alice 12.5 eur, dan -12.5 eur
  dan owes me 50p                                         | alice 0.5 gbp, dan -0.5 gbp
  dan owes me 20 canadian dollars                         | alice 20 cad, dan -20 cad
  dan owes me ١٢                                          | alice 12, dan -12
  dan owes me two beers                                   | alice 2 beers, dan -2 beers
  dan owes me 12 for 3 beers                              | alice 12, dan -12
  dan owes me 5 yootles                                   | alice 5 ytl, dan -5 ytl
  `,
);

table(
  'dollars in a group that has its own',
  'dan owes me $5 | alice 5 cad, dan -5 cad',
  contextOf(undefined, { currency: 'cad' }),
);
table(
  'dollars in a group that has none',
  'dan owes me $5 | alice 5, dan -5',
  contextOf(undefined, { currency: 'eur' }),
);
table(
  'a locale that decides',
  'dan owes me 1.234 on 3/4 | alice 1234, dan -1234, on 2025-04-03',
  contextOf(undefined, { locale: 'de-DE' }),
);

table(
  'dates and repeats',
  `
  dan owes me 5 from last night                           | alice 5, dan -5, on 2025-06-17
  dan owes me 5 for yesterday's lunch                     | alice 5, dan -5, on 2025-06-17
  two weeks ago dan lent me 5                             | alice -5, dan 5, on 2025-06-04
  dan paid me 5 on friday                                 | alice -5, dan 5, on 2025-06-13
  on the 25th of December dan lent me 5                   | alice -5, dan 5, on 2024-12-25
  5/28 dan lent me 5                                      | alice -5, dan 5, on 2025-05-28
  dan owes me 5 for march rent                            | alice 5, dan -5
  dan owes me 5 for sunday roast                          | alice 5, dan -5
  dan owes me $15/mo for the phone plan                   | alice 15, dan -15, every 1 month
  I pay dan 9 every other friday                          | alice 9, dan -9, on 2025-06-20, every 2 week
  dan owes me 5 monthly on the 1st                        | alice 5, dan -5, on 2025-07-01, every 1 month
  dan owes me 5 a week for 3 weeks                        | alice 5, dan -5, on 2025-06-18, every 1 week, until 2025-07-09
  dan owes me 5 quarterly since january until december    | alice 5, dan -5, on 2025-01-01, every 3 month, until 2025-12-01
  `,
);

table(
  'names that are words, of two words, or in any script',
  `
  bill owes me 20 for the water bill                      | alice 20, bill -20
  I paid Bill 20                                          | alice 20, bill -20
  paid 20 for bill                                        | alice 20, bill -20
  will owes may 5                                         | may 5, will -5
  paid may 20 on may 5                                    | alice 20, may -20, on 2025-05-05
  bill will owe me 20                                     | nothing
  will pay bill 20                                        | nothing
  will owe bill 20                                        | asks
  mary jane owes me 5                                     | alice 5, mary_jane -5
  mary owes me 5                                          | asks
  jane owes me 5                                          | asks
  田中さん owes me 5                                          | asks
  paid 600 rent for May                                   | asks
  will split 60 with bill                                 | asks
  will bill owe me 20                                     | nothing
  paid 5 for mary kate's tea                              | alice 5, mary_kate -5
  JOSÉ owes 田中 5                                        | jose -5, 田中 5
  дима owes me 5                                          | alice 5, дима -5
  `,
  contextOf(['alice', 'bill', 'will', 'may', 'mary jane', 'mary kate', 'jose', '田中', 'дима']),
);

table(
  'newcomers whose names are also currencies',
  `
  bob owes me 12 for lunch                                | alice 12, bob -12
  I owe bob 5                                             | alice -5, bob 5
  ron owes me 12                                          | alice 12, ron -12
  lei owes me 5                                           | alice 5, lei -5
  zed owes me 12 RON                                      | alice 12 ron, zed -12 ron
  zed owes me 12 lei                                      | alice 12 ron, zed -12 ron
  zed owes me 12 bob                                      | asks
  `,
  contextOf(['alice', 'zed']),
);

it.each([
  ['dan owes me 1.234', ['alice 1234, dan -1234', 'alice 1.23, dan -1.23']],
  ['dan owes me twelve fifty', ['alice 12.5, dan -12.5', 'alice 1250, dan -1250']],
  ['dan owes me a tenner', ['alice 10 gbp, dan -10 gbp', 'alice 10, dan -10']],
  ['dan lent me 5 on 3/4', ['alice -5, dan 5, on 2025-03-04', 'alice -5, dan 5, on 2025-04-03']],
  ['dna owes me 5', ['alice 5, dan -5', 'alice 5, dna -5']],
  ['remove 20 from dan', ['']],
  ['dan owes me 20 for lunch, sorry 25 for lunch', ['alice 25, dan -25']],
  ['dan owse me 5', ['alice 5, dan -5']],
  ['everyone owes me 9', ['alice 27, bob -9, carol -9, dan -9', 'alice 9, bob -3, carol -3, dan -3']],
  ['paid 8 for tea with zed', ['alice 6, bob -2, carol -2, dan -2', 'alice 4, zed -4']],
  ['dan owes me 3 coffees', ['alice 3, dan -3', 'alice 3 coffees, dan -3 coffees']],
  ['I lent dan 20 so he owes me 20', ['alice 20, dan -20', 'alice 40, dan -40']],
])('asks about %j', (message, options) => {
  expect(outcomeOf(message)).toBe('asks');
  expect(optionsOf(message).sort()).toEqual(options.sort());
});

it.each(
  lines(`
  did dan pay me 20
  dan owes me 20?
  dan owes me 20, right
  dan never paid me 20
  dan doesn't owe me 20 anymore
  dan owes me 20 if he comes
  once the deposit clears dan owes me 200
  dan owes me 20 for lunch when the deposit clears
  dan owes me 20 in theory
  dan owes me 20 at most
  dan owes me 20 for lunch jk
  dan owes me 20 or 30
  dan owes me 20-30
  dan owes me -20
  dan owes me 0
  dan owes me 1,23,4
  dan owes me 20 on february 30
  dan now owes me 45 in total
  dan owes me 20 for dinner with carol
  dan owes me 20 for lunch minus the beer
  carol says dan owes me 20
  gonna pay dan 20
  pay dan 20
  I almost paid 60 for dinner
  I spent 20 minutes looking for parking
  spent 3 hours cleaning
  bought 3 pizzas
  sent carol 20 messages
  I got 20 for the old couch
  found $20 on the street
  I owe dan one
  someone owes me 20
  he owes me 20
  work owes me 200
  paid 20 for my haircut
  paid 60 for dinner, my treat
  paid 60 for dinner as a gift
  paid 60 for dinner including 20 for wine
  paid 60 for dinner split 3 ways
  paid 30 for dan's birthday cake
  paid 30 for zed's ticket
  paid 100 split 50% me 40% dan
  dinner was 100, I paid 60 and dan paid 30
  tickets are $40 each
  $40 seems steep
  hotel $120 a night
  15 snacks
  meet me at 8
  dan owes me 5, zed 7
  dan owes me 5, carol 7 7
  I paid 30 and bob paid 10 for lunch plus a 5 tip
  bought 3 $15 tickets
  got paid $2000 today
  insurance paid 300 for the window
  paid 100 a night for the hotel
  paid 15 for the bus each way
  dan owes me 20 for lunch, sorry 25 for lunch
  I owe dan 20, sorry other way round
  dan owes me 20 for lunch - settled
  paid dan on 12/15
  I paid rent 12/1
  paid the 2023 water bill
  booked a table for 4
  paid for room 204
  add 2 eggs
  I bought dan's bike for 100
  paid back 20
  dan paid up 20
  dan owes me 20 canadian
  dan owes me 0.01 btc
  dan owes me a couple hundred
  dan owes me 20 for netflix montly
  dan owes me 20 for gas on mondays
  dan owes me 500 for rent next friday
  I owe dan 20 for carol's ticket
  danny owes me 5
  $20 pls
  $5 off at dominos
  $30 tickets available now
  I owe dan 20 in his dreams
  paid 60 for dinner on the company card
  paid 4 a gallon for gas
  paid 15 a ticket
  paid 25 an hour for the cleaner
  dan gave me 2 pounds of flour
  dan paid me 20/50
  I paid dan 12/15
  dan owes me 20 + 2 beers
  I paid for 2
  I bought tickets for 3
  paid 2024 taxes
  dan paid in 2019
  dan owes me 20 mexican
  dan owes me 20 eruo for lunch
  dan owes me 20 for lunch, typo
  dan owes me 20 on payday
  dan owes me 10 for netflix ongoing
  paid 60 for dinner out of the joint account
  paid 60 for erin
  you owe me 5, dan 6
  you owe me 5, dan too
  you owe me 5 and dan
  I paid you 20 for bob's ticket
  dan owes me 5⏎but not the pizza
`),
)('records nothing unasked for %j', (message) => expect(outcomeOf(message)).toMatch(/^(asks|nothing)$/));

it.each([
  ['dan owes me 5 for the Crème Brûlée 🍮', 'Crème Brûlée 🍮'],
  ['hey, dan owes me 5 for milk, eggs and bread, thanks!', 'milk, eggs and bread'],
  ['dan owes me 5 for “2 teas with bob, not 3”', '2 teas with bob, not 3'],
  ['paid 5 for the apartment in Lisbon', 'apartment in Lisbon'],
  ['paid 5 for the house party', 'house party'],
  ['paid 5 for the black friday sale', 'black friday sale'],
  ['dan owes me 5 for picking him up', 'picking him up'],
])('keeps the reason of %j', (message, reason) =>
  expect(understand(message, contextOf()).choices).toMatchObject([
    { doubt: undefined, options: [{ intents: [{ reason }] }] },
  ]),
);

it.each([
  ['dan owes me 5/0', /divides by zero/],
  ['paid 100 split 60% me 60% dan', /add up to 120%/],
  ["dan doesn't owe me 20", /did not happen \("doesn't"\)/],
  ['we should get a couch for 400', /sounds like a plan/],
  ['7 %% dan', /I saw 7 and Dan, but got lost at "% dan"/],
  ['actually 25', /no IOU here for that to change/],
  ['my boss gave carol 100', /don't know who "my boss" is/],
  ['Bob me debe 20 euros', /only English/],
  ['ich habe 20 für Pizza bezahlt', /only English/],
  ['я заплатил 20', /only English/],
  ['show 5\nblorp 7 7 %%', /^About "blorp 7 7 %%":/],
  ['x'.repeat(2001), /over 2000 characters/],
  ['hi\n'.repeat(51), /over 50 lines/],
])('says what is wrong with %j', (message, explanation) => expect(explanationOf(message)).toMatch(explanation));

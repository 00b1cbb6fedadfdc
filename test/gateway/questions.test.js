// Model-written and model-labelled.
import { expect, it } from 'vitest';
import { playScripts } from '../support/scripts.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

playScripts(
  world,
  "the bot's question",
  `
  asks for each missing field in turn (direct)
  I paid for the cinema
  ~ How much
  24.50
  ~ Who shares the $24.50 for cinema?
  me and Priya
  = alice 12.25, priya -12.25

  asks who paid
  we spent 40 on snacks
  ~ Who paid the $40.00 for snacks?
  carol did
  = alice -10, bob -10, carol 30, dan -10

  asks to whom
  I owe 7 for the stamps
  ~ To whom
  dan
  = alice -7, dan 7

  asks which of the group
  paid 30 for bowling, split 3 ways
  ~ Which 3 share
  bob and dan
  = alice 20, bob -10, dan -10

  outlives what moves no money
  16 lunch
  who owes what?
  blorp
  ~ My question is still open
  thanks
  that's right
  = alice 12, bob -4, carol -4, dan -4

  is amended, with or without a yes
  16 lunch
  no, only me and bob
  = alice 8, bob -8
  30 taxi
  yep but dan wasn't in it
  = alice 28, bob -18, carol -10

  takes a large number for the amount
  16 lunch
  20
  = alice 15, bob -5, carol -5, dan -5

  is not doubled by a yes that says it again
  16 lunch
  yes, I paid 16 for lunch
  = alice 12, bob -4, carol -4, dan -4

  gives way to a new IOU, and says so
  16 lunch
  bob owes me 3 for gum
  ~ I had no answer about "16 lunch"
  1
  = alice 3, bob -3

  is dropped by undo, which leaves the last IOU alone
  bob owes me 3
  16 lunch
  undo
  = alice 3, bob -3

  takes several lines together
  bread 4⏎milk 8
  👍
  = alice 9, bob -3, carol -3, dan -3

  learns a nickname from its answer (alice, elizabeth)
  liz owes me 5
  ~ Did you mean Elizabeth?
  yes
  liz owes me 1
  = alice 6, elizabeth -6

  makes a new person of one that is turned down (alice, elizabeth)
  liz owes me 5
  the new one
  = alice 5, liz -5

  is about the currency, where a payment is of a debt in another
  paid 4 for water
  bob: paid €40 for lunch
  carol: paid bob 10
  ~ In which currency?
  1
  = alice -10 eur, alice 3, bob -1, bob 20 eur, carol -1, dan -1, dan -10 eur
  `,
);

playScripts(
  world,
  'the ledger',
  `
  gives the currency that the group has been using, until one is set
  paid €40 for lunch
  ~ I now assume EUR
  bob: paid 12 for the bus
  = alice 27 eur, bob -1 eur, carol -13 eur, dan -13 eur
  alice: currency usd
  paid 4 for water
  ~ $4.00

  gives the amount of a repayment
  paid 100 for dinner
  bob: just sent alice what I owe her
  carol: paid my share
  alice: dan paid me back half
  = alice 12.5, dan -12.5
  he paid the rest
  = even

  gives the share of the IOU that is named
  paid 40 for pizza
  paid 80 for tickets
  bob: paid alice back for the pizza
  = alice 80, bob -20, carol -30, dan -30

  never turns a repayment round
  I owe bob 30
  bob paid me back
  ~ Bob owes Alice nothing (Alice owes Bob $30.00)
  = alice -30, bob 30

  settles nothing in a ring that is even
  I owe bob 10⏎bob owes carol 10⏎carol owes me 10
  settled with bob
  ~ already even
  = even

  settles by the plan once that has been shown, and by the pair before
  bob owes me 10⏎carol owes bob 4
  settle up
  bob: settled with alice
  = alice 4, carol -4

  refuses a confirmed repayment whose debt has changed meanwhile
  bob owes me 10
  bob: I paid alice
  alice: bob paid me 10
  bob: yes
  ~ The balances have changed
  = even

  settles the whole group on a yes
  paid 100 for dinner
  we're all square now
  = alice 75, bob -25, carol -25, dan -25
  yes
  = even

  asks whether a share is being repaid
  paid 100 for dinner
  bob: paid 25 for dinner
  ~ Was that paying Alice back
  yes
  = alice 50, carol -25, dan -25

  has what an earlier line of the message changed (alice)
  add bob and carol. I paid 30 for gas
  = alice 20, bob -10, carol -10

  makes members of the first people to share an expense (alice)
  paid 30 for gas
  bob and carol
  paid 3 for ice
  = alice 22, bob -11, carol -11
  `,
);

it.each([
  ['why do I owe so much?', /#1 Bob owes Alice \$10\.00 for pizza.*\n#2 Bob owes Carol \$20\.00 for wine.*\n#3/],
  ['what was #2 for?', /^#2 Jun 18: Carol paid \$80\.00 for wine/],
  ['has anyone put the wine in', /^#2 /],
  ['did anyone add the hotel?', /^Nothing is recorded for "hotel"/],
  ['how much went on pizza?', /Pizza \$40\.00/],
  ['what have we spent altogether', /Total \$132\.00/],
  ['who has paid what?', /^Carol paid \$80\.00, against a share of \$33\.00/],
  ['who owes the most', /^Bob owes the most: \$33\.00/],
  ['whose turn is it?', /^Bob should pay next/],
  ['anything recurring?', /^#3 Dan paid \$12\.00 for netflix.*next due on Jul 18/],
  ['how much do I owe carol', /^Bob owes Carol \$20\.00\.\n.*netted: Bob pays Carol \$33\.00\.$/],
  ['who do I need to pay?', /^To settle up/],
  ['how do I fix a mistake?', /undo/],
  [
    'balance',
    /^Carol is owed \$47\.00\.\nAlice is owed \$7\.00\.\nDan owes \$21\.00\.\nBob owes \$33\.00\.\nBob's part, with debts netted: Bob pays Carol \$33\.00\./,
  ],
  ['help', /^You can say things like:\n"I paid Alice \$10\.00", once you have\n"balance".*\n"settle up"/],
])('answers %j, and moves nothing', async (question, answer) => {
  await world.join('alice', 'bob', 'carol', 'dan');
  await world.say('alice', 'paid 40 for pizza\ncarol paid 80 for wine\ndan paid 12 for netflix monthly');
  const length = await world.journalLength();
  expect([await world.say('bob', question), await world.journalLength()]).toEqual([
    expect.stringMatching(answer),
    length,
  ]);
});

it('gives a room the short form once it has heard the long one often', async () => {
  await world.join('alice', 'bob', 'carol');
  for (const amount of [1, 2, 3, 4]) await world.say('alice', `paid ${amount} for ice`);
  expect(await world.say('alice', 'paid 5 for ice')).toMatch(/shared by Alice, Bob and Carol.*Say undo/);
  expect(await world.say('alice', 'paid 6 for ice')).toBe(
    '#6 Alice paid $6.00 for ice, shared by all 3 ($2.00 each). In all, Alice is owed $14.00.',
  );
});

// Model-written and model-labelled.
import { playScripts } from '../support/scripts.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

playScripts(
  world,
  'a correction',
  `
  changes only the field that it names, and shows what was before
  paid 120 for the boat with bob and carol
  hang on, it came to 150
  ~ Before: $120.00.
  it was bob who paid
  ~ Before: paid by Alice.
  should be in pounds
  that was on monday
  it was for the ferry, not the boat
  ~ Bob paid £150.00 for ferry on Jun 16, shared by Alice, Bob and Carol
  = alice -50 gbp, bob 100 gbp, carol -50 gbp

  keeps the sharers of the time (alice, bob)
  paid 40 for soap
  carol: join
  alice: make that 50
  = alice 25, bob -25
  carol should be in on that
  = alice 33.33, bob -16.67, carol -16.67

  is undone one step at a time
  paid 100 for fuel
  no wait, 60
  leave carol out
  undo
  = alice 45, bob -15, carol -15, dan -15
  undo
  = alice 75, bob -25, carol -25, dan -25

  steps back by its number, though others have been recorded since
  bob owes me 10
  actually 12
  carol owes me 1
  undo 2
  = alice 11, bob -10, carol -1

  follows an old number to the current version
  bob owes me 10
  change 1 to 11
  change 1 to 12
  ~ #3 replaces #2

  turns a debt round, and puts one person in the place of another
  bob owes me 12 for tea
  sorry, other way round
  = alice -12, bob 12
  I meant dan not bob
  = alice -12, dan 12

  takes the wrong figure from either place
  paid 100 for stamps with bob
  I typed 100 instead of 10
  = alice 5, bob -5
  I said 16 not 10
  = alice 8, bob -8

  takes a ratio for no amount (alice, bob)
  paid 80 for paint
  make it 50/50
  ~ says that already
  make it 75/25
  ~ Who has which share?
  2
  = alice 60, bob -60

  gives one sharer a figure, and the others the rest
  paid 100 for dinner
  actually bob's share was 40
  = alice 80, bob -40, carol -20, dan -20

  adds to the amount and takes from it
  paid 40 for brunch with bob
  add a 10% tip
  take 4 off that
  = alice 20, bob -20

  changes nothing after a remark
  paid 40 for dinner
  dinner was great
  dan is away for 2 weeks
  !~ Change
  = alice 30, bob -10, carol -10, dan -10

  gives someone more shares
  paid 50 for dinner
  bob counts as 2
  yes
  = alice 40, bob -20, carol -10, dan -10

  does not swallow news that opens with an apology
  paid 40 for dinner
  sorry, I paid 8 for stamps too
  oops, bob owes me 1 for gum
  = alice 37, bob -13, carol -12, dan -12

  works on an IOU whose accounts have been merged since
  paid 30 for cake for me, zed and bob
  1
  merge zed into carol
  take carol off the cake
  = alice 15, bob -15
  `,
);

playScripts(
  world,
  'the IOU that is meant',
  `
  is found by its reason, however far back
  paid 40 for firewood
  ${'bob owes me 1⏎'.repeat(20)}
  take dan off the firewood
  = alice 46.67, bob -33.33, carol -13.33

  is asked about when two fit
  paid 40 for the taxi
  paid 20 for the taxi home
  change the taxi to 24
  ~ Which IOU do you mean?
  1
  = alice 48, bob -16, carol -16, dan -16

  is told by the figure that was wrong
  paid 40 for the taxi
  paid 20 for the taxi home
  the taxi was 44 not 40
  = alice 48, bob -16, carol -16, dan -16

  is the one that was just looked at
  paid 40 for wine
  paid 8 for ice
  did I add the wine?
  make it 48
  = alice 42, bob -14, carol -14, dan -14

  is asked about when it is from yesterday
  paid 40 for wine
  + 86400
  actually it was 48
  ~ Is this right?

  is not made up
  paid 40 for wine
  take bob off the museum
  ~ I found no IOU for "museum"

  is the later of two twins
  paid 40 for wine
  bob: alice paid 40 for the wine
  ~ It looks like #1, which Alice recorded
  delete the duplicate
  ~ #2 is deleted

  may be stopped rather than deleted, if it repeats
  paid 12 for netflix monthly
  cancel netflix
  ~ 1. Stop repeating #1

  changes from a date on, if it repeats
  paid 400 for rent monthly
  rent goes up to 800 next month
  + 2700000
  = alice 900, bob -300, carol -300, dan -300
  `,
);

playScripts(
  world,
  "someone else's IOU",
  `
  is changed once its author agrees
  paid 100 for dinner
  bob: it was actually 80
  ~ Alice, say "yes"
  bob: yes
  alice: ok
  = alice 75, bob -25, carol -25, dan -25
  alice: yes
  = alice 60, bob -20, carol -20, dan -20

  loses the share of whoever was not there, and is split again only by its author
  paid 120 for dinner
  dan: I wasn't at the dinner
  = alice 60, bob -30, carol -30
  alice: yes
  = alice 80, bob -40, carol -40
  `,
);

playScripts(
  world,
  'a copy',
  `
  has the people of the last IOU, and is no twin of it
  paid 10 for coffee with bob
  the same again
  !~ looks like
  same as before but 14
  = alice 17, bob -17

  is for someone else
  bob owes me 9 for a ticket
  same for dan
  = alice 18, bob -9, dan -9

  continues an expense, with its payer, sharers and date
  carol paid 60 for lunch yesterday with dan
  plus 8 for the taxi
  ~ for taxi on Jun 17
  = carol 34, dan -34

  continues a draft that is still open
  20 lunch with bob maybe
  never mind
  16 lunch
  and 4 for ice
  yes
  = alice 15, bob -5, carol -5, dan -5
  `,
);

playScripts(
  world,
  'a correction among other talk',
  `
  finds its IOU by the reason
  paid 40 for pizza
  paid 8 for stamps
  wait the pizza was 48 she got extra olives
  ~ Change #1
  yes
  = alice 42, bob -14, carol -14, dan -14

  finds its IOU by the wrong amount
  bob owes me 80 for the carpet
  bob owes me 12 for the key
  The cleaner only charged 65 in the end, not 80.
  yes
  = alice 77, bob -77

  takes the figure that the message concludes with
  paid 212 for costco
  oh wait 20 of the costco was my own shampoo and stuff, so it should be 192
  yes
  = alice 144, bob -48, carol -48, dan -48

  keeps the reason when only the currency is meant
  paid 40 for petrol
  It is pounds dear not dollars
  ~ £40.00 for petrol

  does not take a strange word for a new reason
  12 lunch
  blorp
  ~ My question is still open
  yes but in euros!! everything is in euros
  ~ #1 Alice paid €12.00 for lunch

  offers to make up the difference to a stated balance
  bob owes me 9.80 for boba
  bob only owes me 9 now
  1
  = alice 9, bob -9

  offers to record what is asked after, and is not there
  paid 40 for petrol
  bob: Does it know I gave Alice 6 at the gate?
  ~ That is not recorded yet.
  yes
  = alice 24, bob -4, carol -10, dan -10

  says who let whom off
  bob owes me 5 for tea
  ok im letting bob off the 5
  yes
  ~ Alice let Bob off $5.00
  = even
  `,
);

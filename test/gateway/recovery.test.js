// Model-written and model-labelled.
import { playScripts } from '../support/scripts.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

playScripts(
  world,
  'a message that starts again',
  `
  takes the place of a draft that lacks a field (direct)
  lent emily 600
  I owe emily
  ~ How much
  Emily paid me $50.
  = alice 550, emily -550

  keeps nothing of a draft of another kind
  bob: desk lamp was me, 20
  no, I paid Alice 20
  ~ #1 Bob paid Alice $20.00.

  is offered alone, and with the rest of what was turned down
  taxi was me, 12, and the museum came to 40 I think, on my card
  no, museum 40 split bob 20, carol 10, me 10
  ~ 2. Alice paid $12.00 for taxi
  1
  = alice 30, bob -20, carol -10

  goes to the recorded IOU that it names, and does not confirm the open draft
  paid 600 for buckets
  bobs right buckets were 720
  ~ 1. Change #1 to
  ~ 2. A new one
  change the buckets to 720
  = alice 540, bob -180, carol -180, dan -180

  is used when it makes no sense as an amendment
  got a 40 refund for the diesel
  no lol I PAID 40 for diesel
  yes
  = alice 30, bob -10, carol -10, dan -10

  changes only what it names, though a wider change to that IOU is on offer
  paid 420 for tires
  oh wait I got the figure wrong, bob paid me 436
  change the tires to $436
  = alice 327, bob -109, carol -109, dan -109

  never turns a loan into a payment to someone else
  bob: I owe carol 55 for the rental
  ah right the rental. ok venmoed Alice
  !~ Change
  no!! I paid Alice the 175
  yes
  = alice -175, bob 120, carol 55
  `,
);

playScripts(
  world,
  'an answer',
  `
  keeps one of several IOUs
  taxi was me, 12. also the museum was 40, went on my card
  just the second bit, the taxi is in already
  yh
  = alice 30, bob -10, carol -10, dan -10

  is told that a payment may be the one that its payer recorded
  paid 400 for the hotel
  bob: paid alice 100
  alice: Got Bob's 100, thank you lovely x
  ~ #2 has that payment already

  keeps one of several payments by its amount
  sent Bob 130 on venmo lol, and he can live without the 90 cents
  no just the 130
  yes
  = alice 130, bob -130

  takes every option
  paid 40 for lunch
  carol: paid 80 for dinner
  bob: just sent mine
  both
  yes
  = carol 30, dan -30

  picks the new IOU
  paid 600 for buckets
  bobs right buckets were 720
  No, it is as well as the 600.
  = alice 990, bob -330, carol -330, dan -330

  keeps the line that was agreed to, when a later one is turned down
  taxi was me, 12
  Yes and 35 to Bob
  neither
  = alice 9, bob -3, carol -3, dan -3

  turns a new IOU into a change
  paid 80 for the dentist
  I nearly forgot, I paid the dentist in cash, so 40
  no, not a new one
  ~ Change #1 to
  yes
  = alice 30, bob -10, carol -10, dan -10
  `,
);

playScripts(
  world,
  'a correction',
  `
  is not made by an apology
  paid 45 for internet
  Sorry for my English. Bob and Carol owe me 40 each for the washing machine
  ~ 1. Bob and Carol each owe Alice $40.00 for washing machine

  may stand beside a new expense
  paid 64 for petrol
  snorkel trip 1600 for me and Bob. also the petrol was 80 not 64, I saw the bill
  yes
  = alice 860, bob -820, carol -20, dan -20

  takes a refund off its expense, or deletes one that was refunded in full
  paid 210 for grab rails
  the fitter refunded me $30 on the rails as he only needed 3
  1
  paid 180 for a rug
  rug looked awful, I returned it and got the full refund
  yes
  = alice 135, bob -45, carol -45, dan -45

  reaches each IOU of the last message (direct)
  jack owes me 80 for the dentist and 60 for shoes
  No! Dave owes half of those.
  yes
  = alice 70, dave -70

  asks before an undo that follows someone else's IOU and a complaint
  paid 40 for lunch
  bob: paid 8 for coffee
  alice: um that just added a coffee I never had. undo
  ~ only your own last change
  = alice 28, bob -4, carol -12, dan -12
  `,
);

playScripts(
  world,
  'the ledger',
  `
  takes shares whose arithmetic has brackets within brackets
  Tesco big shop 78.60 but 12 of that was my own stuff (shampoo etc)
  yes
  = alice 49.95, bob -16.65, carol -16.65, dan -16.65

  offers the net as well as the direct debt, once a write has spoilt the plan
  paid 40 for lunch
  carol: paid 8 for coffee
  settle up
  carol: paid 4 for tea
  bob: paid alice back everything
  ~ 1. Bob paid Alice $10.00
  ~ 2. Bob paid Alice $13.00

  nets nobody's debt through the owner of a personal ledger (direct)
  tom owes me 10
  I owe raj 14
  tom owes raj 9
  balance
  ~ Tom owes you $10.00.⏎You owe Raj $14.00.⏎In all, you owe $4.00.⏎Tom owes Raj $9.00.
  who do i need to pay before i go home
  ~ You owe Raj $14.00.
  !~ pays
  `,
);

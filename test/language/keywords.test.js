// Model-written and model-labelled. Alice speaks, in a room with Bob, Carol and Dan, on Wednesday 2025-06-18.
import { describe, expect, it } from 'vitest';
import { understand } from '../../src/language/understand.ts';
import { afterDinner, contextOf, optionsOf, outcomeOf, rows } from '../support/language.js';

const offers = (name, text, context) =>
  describe(name, () =>
    it.each(rows(text))('%j is offered as %s', (message, outcome) =>
      expect([outcomeOf(message, context), optionsOf(message, context)[0]]).toEqual(['asks', outcome]),
    ),
  );

offers(
  'an expense among other talk',
  `
  taxi from the airport was me, 40                                                    | alice 30, bob -10, carol -10, dan -10
  rooftop bar 54 on me, everyone except carol                                         | alice 36, bob -18, dan -18
  wifi 28 comes out my account                                                        | alice 21, bob -7, carol -7, dan -7
  I settled the rest of the bill in the end, 80 including the tip                     | alice 60, bob -20, carol -20, dan -20
  tickets were 78, that was me Bob and Dan, Carol was too hungover                    | alice 52, bob -26, dan -26
  paella was 148, I paid. Dan had the lobster so 46 for him and the rest of us split whats left | alice 114, bob -34, carol -34, dan -46
  tesco 47.50 but 7.50 of that was my own beers so dont split that bit                | alice 30, bob -10, carol -10, dan -10
  The watch was 420, on my card. Bob said he'd cover half of that, and Carol and I do a quarter each | alice 315, bob -210, carol -105
  I did all the groceries: 84.20, 112.60 and 67.20. Those are for the house           | alice 198, bob -66, carol -66, dan -66
  Paid rent to owner 42k. My share 23k since master bedroom, Bob 19k                  | alice 19000, bob -19000
  I paid for Carols scarf in the mill as she had left her purse in the car 35. That is not halves it is all hers | alice 35, carol -35
  the promoter paid the 200 gig fee into my account, thats all of ours so 50 each     | alice -150, bob 50, carol 50, dan 50
  dinner 150, bob counts double since his gf came                                     | alice 120, bob -60, carol -30, dan -30
  `,
);

offers(
  'debts and payments among other talk',
  `
  Dan came round and gave me 100 towards what he owes                                 | alice -100, dan 100
  I had almost forgotten that Carol transferred 500 to me before the trip, as an advance | alice -500, carol 500
  Bob got my latte, 4.75, so take that off what he owes                               | alice -4.75, bob 4.75
  i paid dans bus 2.50 so take that off what i owe him                                | alice 2.5, dan -2.5
  im leaving the microwave, bob and carol are buying it off me for 15 each            | alice 30, bob -15, carol -15
  ok im letting carol off the 3.50                                                    | alice -3.5, carol 3.5
  Bob also owes for the final 12 days at 21 a day                                     | alice 252, bob -252
  They've all sent me a 50 deposit already apart from Dan                             | alice -100, bob 50, carol 50
  carol gave me back 15, still owes 10                                                | alice -15, carol 15
  `,
);

offers(
  'several IOUs',
  `
  grabbed Bob a sandwich 9.50 and a smoothie for Dan, 6 bucks                         | alice 15.5, bob -9.5, dan -6
  Electric was 96, I paid. Also I put Carol's jacket on my card, 75, that one is all hers | alice 147, bob -24, carol -99, dan -24
  woolies shop was 200, that was me. and Dan got the firewood too, 20 bucks           | alice 145, bob -55, carol -55, dan -35
  `,
);

offers(
  'people who are new',
  `
  ok airbnb was 600 i got it, split w me jake tyler and connor                        | alice 450, connor -150, jake -150, tyler -150
  lets sort the money. its me, Tom and Jess. I paid the airbnb, 480                   | alice 320, jess -160, tom -160
  and my buddy Raj covered my lunch it was eighteen dollars so I owe him that         | alice -18, raj 18
  i got zara a boba 4.20 she said shed pay me back                                    | alice 4.2, zara -4.2
  `,
  contextOf(['alice']),
);

const intentsOf = (text, context = afterDinner(contextOf())) =>
  understand(text, context).choices?.flatMap(({ options }) => options[0].intents);

it.each(
  rows(`
  why am I paying the most?? I got the tapas                                          | explain
  how am I 252 down??                                                                 | explain
  I'm confused, is Carol 171 or 140?                                                  | explain
  Could you tell me how Dan's comes to 357? He is bound to ask.                       | explain
  Can we see everything so far? I want to check it's all in there                     | history
  The dinner is quite correct. I would like a list of what we have spent please.      | history
  so did the dinner go in or not                                                      | find
  Got it. So we are even?                                                             | balance
  so whos behind?                                                                     | balance
  so where's everyone at                                                              | balance
  Never mind the list Bob. How much do I owe altogether                               | balance
  Is that everyone paid up then?                                                      | balance
  ok who pays who, lets get this done                                                 | settle
  So how much do I need to ask each of them for?                                      | settle
  You have put that in twice. Please remove number 1.                                 | void
  actually forget the dinner, its her birthday                                        | void
  NOOO undo                                                                           | undo
  btw Sam just moved into the back room! add them for stuff going forward             | add
  oi what about me, i live here too                                                   | join
  I'll bring your 2.20 on Friday Bob. Thanks all, happy holidays!                     | promise
  `),
)('takes %j for %s', (message, kind) => expect(intentsOf(message).map((intent) => intent.kind)).toEqual([kind]));

it.each([
  ['ya', 'yes'],
  ['yesss', 'yes'],
  ['lol fine yes', 'yes'],
  ['haan correct', 'yes'],
  ['yeah close enough', 'yes'],
  ['yes now is ok', 'yes'],
  ['Yes, it is correct. Thank you.', 'yes'],
  ['1 obviously', 1],
  ['The second one. Skye is an island.', 2],
  ['Zepto is not a person yaar. 3', 3],
  ['omg nooo', 'no'],
  ['None of these, I am afraid.', 'no'],
])('takes %j for the answer %j', (message, answer) =>
  expect(understand(message, afterDinner(contextOf(), 'sharers'))).toEqual({ kind: 'answer', answer }),
);

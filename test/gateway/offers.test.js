// Model-written and model-labelled.
import { describe, expect, it } from 'vitest';
import { rows } from '../support/language.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

/** Each row is a speaker and a message, and then what the reply has in it. */
function replies(subject, begin, say, table) {
  describe(subject, () =>
    it.each(rows(table))('%s', async (said, wanted) => {
      await begin();
      const [, speaker = 'alice', text] = /^(?:([a-z]+)> )?(.*)/s.exec(said);
      expect((await say(speaker, text)).replaceAll(', shared by Alice, Bob, Carol and Dan', ' for all')).toContain(
        wanted,
      );
    }),
  );
}

const inRoom = (subject, table) =>
  replies(
    subject,
    async () => {
      await world.join('alice', 'bob', 'carol', 'dan');
      await world.say('alice', 'paid 400 for the hotel');
    },
    (speaker, text) => world.say(speaker, text),
    table,
  );

const inPrivate = (subject, table) =>
  replies(
    subject,
    () => world.dm('alice', 'kevin owes me 50 for tickets\nlisa owes me 25 for a burrito'),
    (speaker, text) => world.dm(speaker, text),
    table,
  );

inRoom(
  'a repayment in other words',
  `
  Bob's $100 arrived in my account this morning, thanks Bob.            | 1. Bob paid Alice $100.00⏎
  Got Carol's 100 in cash at the airport                                | 1. Carol paid Alice $100.00⏎
  got Bob's also, he gave full amount in cash at office                 | 1. Bob paid Alice $100.00⏎
  Bob sent another 20                                                   | 1. Bob paid Alice $20.00⏎
  Bob and Carol both venmoed me in full, Dan gave me a 20               | 1. Bob paid Alice $100.00; Carol paid Alice $100.00; Dan paid Alice $20.00⏎
  bob> I've put $50 through to Alice, the rest will have to wait        | 1. Bob paid Alice $50.00⏎
  bob> just payID'd Alice the 100                                       | 1. Bob paid Alice $100.00⏎
  bob> Gave Alice 29 and Dan 35, cash. Cleaned out.                     | 1. Bob paid Alice $29.00; Bob paid Dan $35.00⏎
  bob> Just done a bank transfer to Alice for mine x                    | 1. Bob paid Alice $100.00⏎
  bob> Carol paid Alice 75 on my behalf                                 | 1. Bob paid Alice $75.00; Bob owes Carol $75.00 for paying Alice⏎
  bob> sorry late, paid Alice my 50                                     | #2 Bob paid Alice $50.00.
  bob> Revoluted you Alice, 60                                          | 1. Bob paid Alice $60.00⏎
  Bob and Carol have both sent theirs, cheers                           | 1. Bob paid Alice $100.00; Carol paid Alice $100.00⏎
  bob> ok done, paid both                                               | 1. Bob paid Alice $100.00⏎
  bob> whatever, it adds up to 64. sent Alice 52 and Dan 12             | 1. Bob paid Alice $52.00; Bob paid Dan $12.00⏎
  bob> gave Alice a hundred cash, she can keep the change               | 1. Bob paid Alice $100.00⏎
  bob> gave Alice 50 cash and sent the other 23.75 on paypal            | 1. Bob paid Alice $50.00; Bob paid Alice $23.75⏎
  bob> Alice I've sent you 30, rest after payday if thats ok            | 1. Bob paid Alice $30.00⏎
  bob> Alice, I've just done the bank transfer for $80.25               | 1. Bob paid Alice $80.25⏎
  Bob has paid everything he owes                                       | Bob paid Alice $100.00
  Please write off the $2.50 Dan owes me                                | 1. Alice let Dan off $2.50⏎
  Dan doesn't owe me the $2 anymore, write it off                       | 1. Alice let Dan off $2.00⏎
  bob> sent my 100 lol                                                  | 1. Bob paid Alice $100.00⏎
  gave Bob a twenty and a 1 dollar coin, so 21                          | 1. Alice paid Bob $21.00⏎
  Carol doesn't need to pay me, we're married                           | 1. Alice let Carol off $100.00⏎
  `,
);

inRoom(
  'an expense with several figures',
  `
  Gas was 90, I paid. Bob was away so put him down for 20 and me and Carol 35 each | shared as Alice $35.00, Bob $20.00 and Carol $35.00⏎
  dinner was $420. I put 260 on my card and Bob did the other 160                  | 1. Alice and Bob paid $420.00 (Alice $260.00 and Bob $160.00) for dinner for all
  poker results: Bob won 55, I won 20, Carol lost 35, Dan lost 40                  | 1. Carol owes Bob $25.67, Carol owes Alice $9.33, Dan owes Bob $29.33
  dinner was 6000 czk, came out as $208 on my monzo. not Dan obvs                  | 1. Alice paid $208.00 for dinner, shared by Alice, Bob and Carol
  I paid for the court on the 3rd, 10th and 17th, $24 each time                    | 1. Alice paid $72.00 for court
  2 pies at half time 4.50 each, mine and bobs. i paid                             | 1. Alice paid $9.00 for pies, shared by Alice and Bob
  Padlock $12. Me again. And Bob gave me $100 cash.                                | 1. Alice paid $12.00 for Padlock for all ($3.00 each); Bob paid Alice $100.00⏎
  I sold the dresser for $200 so I owe Bob $100 of it                              | 1. Alice owes Bob $100.00 for dresser⏎
  Guesthouse was R2 400, on my card                                                | 1. Alice paid ZAR 2,400.00
  Oh the hotel was actually 126, I forgot the tourist tax                          | 1. Change #1 to: Alice paid $126.00
  The 400 was petrol, not "hotel", can you change that                             | 1. Change #1 to: Alice paid $400.00 for petrol
  I've done the pitch hire three times, $40 a go                                   | 1. Alice paid $120.00 for pitch hire
  Florist $600 from me. I also paid 800 toward my dress, don't split that          | 1. Alice paid $600.00 for Florist for all ($150.00 each)⏎
  the hotel refunded $100 because of the noise                                     | 1. Change #1 to: Alice paid $300.00
  Dinner was on my card, $147. $27 of that was the wine and Dan didn't have any    | 1. Alice paid $120.00 for Dinner for all ($30.00 each); Alice paid $27.00 for wine, shared by Alice, Bob and Carol
  bob> wait $60 of that was wine and I didn't drink any                            | Reply with a number
  not equal. Bob and Carol 75 each, me and Dan 125 each                            | 1. Change #1 to: Alice paid $400.00 for hotel, shared as Alice $125.00, Bob $75.00
  Got us all the 3 day metro pass, 15,50 each                                      | paid $62.00
  Bar tab was 96, I got it. Dan just had a $6 mocktail, the rest of us split the rest | Carol $30.00 and Dan $6.00⏎
  I've found my glasses and the receipt says $410                                  | 1. Change #1 to: Alice paid $410.00 for hotel
  Taxi to the hospital was $18 each way, I paid                                    | 1. Alice paid $36.00
  I paid for the meal, $132. $20 of that was wine which only Bob and Dan had       | shared as Alice $28.00, Bob $38.00, Carol $28.00 and Dan $38.00⏎
  i bought tickets for me bob carol and dan, 85 each plus 48 in fees. they all need to pay me back | 1. Alice paid $388.00 for tickets for all
  my uber home for us, 23. and Bob took me out (120) but that one doesn't count    | 1. Alice paid $23.00 for uber home for all ($5.75 each)⏎
  `,
);

inRoom(
  'the people of an expense',
  `
  scooters 500, Carol was hungover                                      | 1. Alice paid $500.00 for scooters, shared by Alice, Bob and Dan
  Magician was $180, paid him cash on the day                           | 1. Alice paid $180.00 for Magician for all
  Wed I paid 31.50 for yong tau foo, Dan on MC so only 3 of us          | 1. Alice paid $31.50 for yong tau foo
  I've paid for dinner, $312, and their train tickets were $126         | Alice paid $126.00 for train tickets for all
  move-out cleaner was 150, paid her today                              | 1. Alice paid $150.00 for move-out cleaner for all
  I had the food, 95 on my card. that's all five of us, Anjali def had queso | Dan and Anjali (new) ($19.00 each)
  carol> Colosseum tix 4 x 18, I booked them                            | 1. Carol paid $72.00 for Colosseum tix for all
  Dan bought the paint this spring, $210, that should count for him     | 1. Dan paid $210.00 for paint
  I drove, petrol was 90, so split between the other three              | 1. Bob, Carol and Dan each owe Alice $30.00
  got it, thanks Carol                                                  | You're welcome.
  octopus direct debit came out, 146                                    | 1. Alice paid $146.00
  Aperitivo 36, mine. Cheers                                            | 1. Alice paid $36.00 for Aperitivo for all
  I left the tip in cash, $50                                           | 1. Alice paid $50.00 for all
  I put 27 of diesel in it before we dropped it back                    | 1. Alice paid $27.00 for diesel
  We had the carvery, $31, and it was Bob's turn to pay                 | 1. Bob paid $31.00
  Actually, don't count the hotel. It was a gift.                       | 1. Delete #1
  Taxi back 24. Carol walked so leave her out                           | shared by Alice, Bob and Dan
  Szechenyi baths 360 for me Bob and Dan, Carol was too hungover        | 1. Alice paid $360.00 for Szechenyi baths, shared by Alice, Bob and Dan
  first round at the Crown on me, 24. lovely pub                        | 1. Alice paid $24.00
  I paid the instructor $175. That is a loan to Dan, all of it.         | 1. Dan owes Alice $175.00
  DAN DOESNT PAY. for anything                                          | 1. Stop Dan sharing expenses
  `,
);

inRoom(
  'a question in other words',
  `
  bob> y am i 100 thats loads                                           | #1 Bob owes Alice $100.00 for hotel
  bob> No! I only owe 100 don't I?                                      | Bob owes Alice $100.00.
  Bob wants to know why his is so high                                  | #1 Bob owes Alice $100.00 for hotel
  Who still hasn't paid me?                                             | Dan owes
  absolutely not Carol lol. bot what does everyone owe me               | Carol owes Alice $100.00.
  so whats the final list now                                           | To settle up:
  my head hurts. checkout is at 11, who pays who?                       | To settle up:
  cheers bot, remind me on the 28th to pay Bob                          | I can only remind others
  what's the damage, all in euros pls                                   | I keep currencies apart
  bob> 100?? how is mine that much                                      | #1 Bob owes Alice $100.00 for hotel
  final numbers please, we're boarding                                  | To settle up:
  page 2                                                                | There are no more IOUs.
  all clear now?                                                        | Alice is owed $300.00.
  `,
);

inPrivate(
  'a personal ledger',
  `
  kevin had another 20 off me for fags                                  | 1. Kevin owes you $20.00 for fags⏎
  The chiropodist came twice, at $38 a visit, and I paid                | Lisa owes you $76.00 for chiropodist⏎
  loo roll $9, for everyone                                             | 1. Kevin and Lisa each owe you $3.00
  ugh kevin just took another 5 for laundry                             | 1. Kevin owes you $5.00 for laundry⏎
  I paid Lisa's phone bill, $28.50, and her boots which were $64.99     | Lisa owes you $64.99 for boots
  Kevin dropped off a check for 20                                      | 1. Kevin paid you $20.00⏎
  KEVIN doesnt owe me anything now                                      | 1. You let Kevin off $50.00⏎
  max owes me 6 for game pass                                           | Max owes you $6.00 for game pass
  ok dad paid 380 to get my car fixed                                   | You owe Dad (new) $380.00
  lol forget the 25 bucks, we're good                                   | 1. Delete #2: Lisa owes you $25.00
  lisa 30 today                                                         | 1. Lisa owes you $30.00⏎2. Lisa paid you $30.00⏎
  what? i subbed lisa 30 today                                          | Lisa owes you $30.00
  kevin paid 10, carry the rest over to next week                       | 1. Kevin paid you $10.00⏎
  took lisas 25 out of her wages                                        | 1. Lisa paid you $25.00⏎
  gave them both 20 each for dinner                                     | 1. You paid Kevin and Lisa $20.00 each
  Please take $10 off of Kevin's balance.                               | 1. You let Kevin off $10.00⏎
  ugh sorry the burrito was Kevin's not Lisa's                          | 1. Change #2 to: Kevin owes you $25.00
  I did the big shop, it was $31.60 but only $14.30 of that was Lisa's  | 1. Lisa owes you $14.30
  I paid the orthodontist $300. Per our agreement Kevin pays 60% of that one. | 1. Kevin owes you $180.00
  `,
);

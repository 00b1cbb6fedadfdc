import { NAMES_AND_WORDS } from './names.ts';
import { wordSet } from './word-set.ts';

// A reason is free text, but never a bin. These lists say what it may hold.

/** Words that could change who owes what, or whether anything is owed. A reason never swallows one. */
export const LOADED = wordSet(`
  owe owes owed owing iou pay pays paid paying repay repays repaid repaying lend lends lent lending loaned borrow borrows
  borrowing give gives gave giving send sends sent sending venmoed zelled reimburse reimbursed refund refunded refunding
  cover covers covering spend spends spending spent spotted fronted cashback rebate winnings received receive settle settled settling forgive
  forgiven forgave waive waived won returned handed transferred wired paypaled cashapped revoluted
  etransferred collected advanced floated sold sell selling charge charged chipped contributed tipped earned saved
  cost costs costing priced quoted quote budget estimate estimated worth

  split splits splitting share shares shared sharing divide divided half halves halfsies quarter third thirds double
  twice triple each apiece per ways evenly equally between among amongst everyone everybody everyone's both others except including includes included overall
  excluding exclude without minus less plus times percent rest remainder people persons ppl guys total only solo alone
  myself himself herself themselves yourself mine yours hers theirs own personal treat treating discount deduct deducted
  subtract

  every recurring repeat repeats repeating until till til starting since yesterday ago tomorrow later soon eventually
  someday upcoming due ongoing payday upon

  no not never nothing nobody none neither nor cannot nope nah cancel cancelled canceled ignore disregard scratch
  forget nevermind nvm undo delete wrong mistake typo oops instead rather already anymore but however though although
  opposite reverse backwards each_way dreams kitty corporate expensed company_card joint_account couple
  mondays tuesdays wednesdays thursdays fridays saturdays sundays
  jk kidding joke joking sike psych hypothetically hypothetical example test testing pretend imagine suppose dreamt

  if once whenever unless whether provided assuming depending otherwise or maybe perhaps probably possibly might could would should
  shall will must may can gonna wanna gotta going plan planning plans want wants need needs hope hoping wish wishes
  let's lets think thinks thought guess believe reckon says said say claims claimed told heard apparently allegedly
  supposedly supposed most least tops roughly approximately approx ish unsure idk iirc sure tbd tbc pending promised remind

  who whom whose what why how where which does do did right anyone anybody someone somebody

  hundred thousand million grand cents cent
`);

/** Words that make a reason a clause: harmless in "for the cab I got him", and suspect almost anywhere else. */
export const CLAUSE_WORDS = wordSet(`
  i me my you your he him his she her they them their it we us is are am was were be been has have had that's it's
  i've i'm we've we're he's she's they're when while because so bought got grabbed booked ordered picked covered borrowed
  took lost
`);

/** Loaded words that are harmless beside the name of a thing: "phone plan", "double bed". */
export const ALSO_NOUNS = wordSet('plan cover charge test cost costs can double triple quarter may');

/** What people say of a price, rather than name a thing by: "$40 seems steep", "$5 off". */
export const REMARKS = wordSet(`
  seems sounds looks feels works left off more extra short over under away gone down up out enough much too very
  good fine great ok okay steep cheap expensive pricey crazy insane wild ridiculous please thanks back actually cheaper available online canadian australian american aussie kiwi fair bad nice poorer richer max
  minimum maximum like found made kept stole saw beat hit get take make keep find win lose save earn limit cap bet reward prize raise bonus profit savings sale deal bargain ripoff here there next last
  before well quick real really still cheapest dearest best worst lowest highest average usual typical normal free
`);

/** Words that add only a tone of voice. They are no part of a reason, unless they stand as a noun would. */
export const FILLERS = wordSet(`
  obviously obvs obv ofc tho basically literally honestly seriously definitely def defo totally anyways btw fyi
  tbh imo ngl righto alright okay ok um uh erm hmm hi hey hiya hello yo oi bruh bro bruv dude mate lads dear darling hun
  babe pal buddy yaar da na ji bhai lah eh ah oh ooh yay sir madam likewise additionally furthermore
`);

/** After these, a thing and its price may be only a remark on the price. */
export const LAUGHTER = wordSet(`
  lol lmao lmfao haha hahaha hehe ugh oof ouch yikes smh wow omg damn sigh ffs wtf jesus jeez geez gosh blimey argh phew
`);

/** What people draw out, as in "yesss". */
export const DRAWN_OUT = wordSet(
  'yes yeah yep yup ya no nope nah hi hey hiya hello ok okay so oh omg lol wait undo please thanks sorry oops ugh',
);

/** What may come before a name: "my son David". */
export const RELATIONS = wordSet(`
  son daughter mum mom mother dad father brother sister wife husband partner girlfriend boyfriend gf bf friend mate
  roommate roomie flatmate housemate lodger tenant neighbour neighbor colleague coworker cousin nephew niece aunt uncle
  grandson granddaughter buddy pal
`);

export const DETERMINERS = wordSet('a an the our some this that these those another all');

export const LINKS = wordSet("and of to from at in on for with by about around as into via + / , - ( ) : 's");

/** Several words that are one thing, though one of them alone would mean something to the grammar. */
export const IDIOMS = wordSet(`
  7_eleven 7_11 five_guys black_friday good_friday cyber_monday taco_tuesday half_and_half half_marathon banana_split
  split_peas pay_per_view all_you_can_eat trader_joe's trader_joes sam's_club ben_and_jerry's valentine's_day
  mother's_day father's_day new_year's new_year's_eve christmas_eve double_room triple_room trash_can garbage_can
  can_opener cover_charge service_charge congestion_charge delivery_charge duvet_cover grand_canyon best_buy dollar_store
  dollar_tree dollar_general pound_shop ride_share bike_share trick_or_treat covid_test dog_treat cat_treat
  motel_6 super_8 forever_21 7-eleven bob_evans christmas_carol each_way company_card joint_account lost_a_bet lost_the_bet going_away going_out total_wine
`);

/** Texters' spellings, and what the grammar knows them as. */
export const SPELLINGS: ReadonlyMap<string, string> = new Map(
  `
  w=with w/=with w/o=without b/w=between btwn=between &=and n=and @=at u=you ya=you ur=your yall=y'all
  im=i'm ive=i've ill=i'll dont=don't doesnt=doesn't didnt=didn't wasnt=wasn't werent=weren't isnt=isn't arent=aren't
  wont=won't cant=can't havent=haven't hasnt=hasn't wouldnt=wouldn't couldnt=couldn't shouldnt=shouldn't aint=ain't
  its=it's whats=what's thats=that's whos=who's hes=he's shes=she's theyre=they're everyones=everyone's
  gived=gave sended=sent buyed=bought spended=spent costed=cost borowed=borrowed shoud=should whens=when's
  wheres=where's hows=how's theres=there's heres=here's youre=you're youve=you've rn=now atm=now thru=through
  thanx=thanks thnx=thanks tks=thanks okey=okay oki=okay abt=about amt=amount shld=should shd=should evry1=everyone
  yh=yeah aswell=too wis=was shouldve=should've lets=let's weve=we've wat=what hw=how mistook=misread ops=oops opps=oops srry=sorry sry=sorry
  pw=weekly pd=paid payed=paid ea=each pp=each yday=yesterday yest=yesterday y'day=yesterday tmrw=tomorrow tmr=tomorrow
  tonite=tonight nite=night 2day=today pls=please plz=please thx=thanks incl=including inc=including
  excl=excluding every1=everyone bc=because cuz=because cos=because b/c=because wk=week wks=weeks mth=month
  mos=months yr=year yrs=years hr=hour hrs=hours mins=minutes i.o.u=iou i.o.u.=iou ×=* ÷=/ –=- —=- →=-> …=. ;=.
  venmo'd=venmoed venmod=venmoed venmo'ed=venmoed zelle'd=zelled paypal'd=paypaled paypalled=paypaled
  monzo'd=monzoed gpay'd=gpayed gpaid=gpayed rs.=rs rp.=rp kr.=kr cashapp'd=cashapped revolut'd=revoluted e-transferred=etransferred e-transfered=etransferred transfered=transferred
  `
    .trim()
    .split(/\s+/)
    .map((entry) => entry.split('=') as [string, string]),
);

const ONES =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen';
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety';

export const NUMBER_WORDS: ReadonlyMap<string, number> = new Map([
  ...ONES.split(' ').map((word, value) => [word, value] as const),
  ...TENS.split(' ').map((word, index) => [word, 20 + 10 * index] as const),
  ['fourty', 40],
]);

const indexed = (names: string): ReadonlyMap<string, number> =>
  new Map(
    names.split(' ').flatMap((spellings, index) => spellings.split('|').map((name) => [name, index + 1] as const)),
  );

export const MONTHS = indexed(
  'january|jan february|feb march|mar april|apr may june|jun july|jul august|aug september|sep|sept october|oct november|nov december|dec',
);

export const WEEKDAYS = indexed(
  'monday|mon tuesday|tue|tues wednesday|wed|weds thursday|thu|thur|thurs friday|fri saturday|sat sunday|sun',
);

/** What a number may count other than money: "spent 20 minutes". */
export const MEASURES = wordSet(`
  second minute min hour day night week month year mile km kilometer kilometre kg kilo lb gram ounce oz liter litre
  gallon pack piece point step calorie degree star o'clock
`);

export const isLoaded = (word: string): boolean => LOADED.has(word) || /(n't|'ll|'d)$/.test(word);

/** Words that no member's name may take over. */
export const isReserved = (word: string): boolean =>
  !NAMES_AND_WORDS.has(word) &&
  (LOADED.has(word) || CLAUSE_WORDS.has(word) || LINKS.has(word) || DETERMINERS.has(word) || NUMBER_WORDS.has(word));

import { wordSet } from './word-set.ts';

/** A clause of these alone is a greeting or an order to the bot. */
export const CHATTER = wordSet(`
  hi hello hey hiya yo there all everyone everybody guys folks team dear good morning afternoon evening bot yootles
  please kindly thanks thank you cheers ta much very so many again in advance regards best kind love x xx xxx
  do add log record note enter put write down track keep save make a an of for this that these it
  the to on our list ledger tab books tracker group expense expenses one more thing things another new quick here is
  are here's have i i've you're just now then also too and ok okay well anyway btw fyi ps lol haha
  hahaha lmao ha hehe um uh oh ah hmm yay woo ugh phew wow before forget catching up late with help let's start started
  first next last finally update following as follows
`);

/** A clause with one of these is a remark on how it was, if nothing else in it matters. */
export const PLEASANTRIES = wordSet(`
  amazing awesome beautiful brilliant delicious excellent fantastic fun gorgeous great incredible lovely nice perfect
  tasty wonderful yummy superb fab cool enjoyed loved blast worth recommend thanks thank cheers appreciate appreciated
  bless happy merry christmas weekend tired exhausted starving
  terrible awful horrible cold raining weather useful handy helpful easy clever apologies bother bothering late trouble
  hello hi hey dear regards love sincerely good brill ace legend star
`);

/** Words that say nothing of money by themselves, but may say that it was a gift, or was not paid, or who was there. */
export const MAY_CHANGE_WHO_PAYS = wordSet(`
  me my us him her his them their he she they house free gift present comped declined bounced failed refused returned
  back voucher coupon work company boss office sick away out absent left missed skipped came joined friend friends wife
  husband guest guests kids tip tax extra more another off deposit week month year next last dream
`);

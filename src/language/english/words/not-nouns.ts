import { wordSet } from './word-set.ts';

/** Everyday words that are no part of the name of a purchase. They cut a reason short where the grammar cannot. */
export const NOT_NOUNS = wordSet(`
  add adding added ask asking being bring bringing brought buy buying call came come comes coming checked checking chuck
  count divide does doing done drove eat ate eating enter fill find finish forgot forgotten get gets getting go goes gone
  hang having hold holding keep keeping knock know knew leave leaving let letting live lives log look looking love
  making mean means meant mention move moving note play put puts putting ran read realise realize record remember see seen
  set sort sorting start stay stick taken takes taking tell thank track try use using wait went write written
  drinking living working driving

  again ago ahead almost along already also always anyway apart around away awhile before behind besides either else
  even ever far first forward hence here however just last late later meanwhile much near next now often once out over past
  quite since still such than then there therefore these through throughout thus today together tonight too towards
  toward under upfront whereas whilst within yet during against across behalf altogether afterwards plus etc

  able afraid bad big_deal correct different equal exact extra few final full further glad good happy honest hungover
  little many more other quick ready same second several silly sorry stupid sure tiny total true whole wrong fourth fifth

  account accounts addition advance amount balance bank bit bits bot cash change damage day days debt end entry evening
  expense expenses fact figure figures group idea item items list lot lots matter moment money month months morning
  afternoon name night nights number one ones part payment price problem question rush side something anything everything
  stuff thing things time times transfer turn way week weeks weekend worries year years amex visa debit credit card receipt tip
  venmo zelle paypal revolut monzo upi gpay phonepe paytm payid paynow cashapp e-transfer etransfer yootles x xx xxx s ka
`);

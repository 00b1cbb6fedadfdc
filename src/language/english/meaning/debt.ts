import { FORGIVEN } from '../../../text/ious.ts';
import { combine, worth } from '../../arithmetic.ts';
import { atMostOne, unclear } from '../../branch.ts';
import type { Patch } from '../../draft/patch.ts';
import { includes, peopleOf, type Stake } from '../../people.ts';
import type { Act, People } from '../syntax/tree.ts';
import { type Clause, goesBack, isSharing } from './clauses.ts';
import { arithmeticOf, type Stated, sumOf } from './money.ts';
import { isGroup, type NamePlace } from './people.ts';
import { unknownSubject } from './purchase.ts';
import { says } from './reading.ts';
import type { Purpose } from './reasons.ts';
import { commonFields, purposeIn, type StoryState } from './story-state.ts';

/** The expense that a debt comes out of: the "I paid 60 for dinner" before "bob owes me half". */
export interface Background {
  readonly payers?: readonly Stake[];
  readonly total?: Stated;
}

interface Sides {
  readonly debtors: People | undefined;
  readonly creditors: People | undefined;
}

const SPEAKER: People = [{ kind: 'speaker' }];

/** Whoever is handed money owes it, or is owed that much less. */
function sidesOf(clause: Clause): Sides {
  const { act } = clause;
  const [to, from, by] = [clause.party('to'), clause.party('from'), clause.party('by')];
  const one = (...options: (People | undefined)[]): People | undefined =>
    atMostOne(options.filter((people) => people !== undefined));
  const none = (...options: (People | undefined)[]): void => void (one(...options) && unclear());
  switch (act?.verb) {
    case undefined:
      none(by);
      return { debtors: from, creditors: to };
    case 'owe':
      none(from, by);
      return {
        debtors: act.subject ?? SPEAKER,
        creditors: one(act.object, to) ?? (act.bySpeaker ? SPEAKER : undefined),
      };
    case 'forgive':
      none(to, from, by);
      return { debtors: act.subject ?? SPEAKER, creditors: act.object };
    case 'beOwed':
      none(to, act.object);
      return { debtors: one(from, by), creditors: act.subject ?? SPEAKER };
    case 'borrow':
    case 'receive':
    case 'get':
    case 'buy':
      none(to, act.object);
      return { debtors: act.subject ?? SPEAKER, creditors: one(from, by) };
    default:
      none(from, by);
      return {
        debtors: one(act?.object, to) ?? (act?.subject && goesBack(act, clause.phrases) ? SPEAKER : undefined),
        creditors: act?.subject ?? SPEAKER,
      };
  }
}

export const isPayment = ({ verb }: Act): boolean => ['pay', 'give', 'receive', 'get', 'forgive'].includes(verb);

/** Reads a debt, a loan or a payment between named people, or the manual's "20 from alice to bob". */
export function debtPatch(story: StoryState, clause: Clause, background: Background = {}): Patch {
  const { reading, phrases } = story;
  const { act, amount } = clause;
  if (clause.phrases.some(isSharing) || clause.has('income') || (clause.minorAct('cost') && !act)) unclear();
  if (clause.has('debtRecalled') && !(act && isPayment(act))) unclear();
  const subject = unknownSubject(phrases, clause);
  if (subject) unclear('unclear.unknownSubject', { words: reading.typed(subject.at, subject.last) });
  const sides = partiesOf(story, clause, background);
  const purpose = purposeIn(story, clause, false);
  if (amount?.intro === 'at' && !amount.each) unclear();
  const followsReason = amount && clause.phrases[clause.phrases.indexOf(amount) - 1]?.kind === 'reason';
  if (amount?.money.kind === 'counted' && !amount.money.noun.unit && followsReason) unclear();
  if (act?.verb === 'get' && purpose.text !== '' && amount?.intro === 'for') reading.ask();
  // It may have been paid for there and then.
  if (act?.verb === 'buy') reading.ask();
  if (act?.verb === 'forgive') reading.ask();

  const outsider = clause
    .all('reason')
    .flatMap(({ owners }) => owners ?? [])
    .find(
      (owner) =>
        owner.kind === 'member' && !includes(peopleOf(sides.payers, sides.sharers), story.resolver.one([owner])),
    );
  if (outsider?.kind === 'member') reading.ask('doubt.strayWord', { word: outsider.name });
  checkItIsNews(story, clause, purpose, background);

  const kind = act && isPayment(act) ? 'payment' : 'debt';
  const isOwed =
    kind === 'payment' && !background.total && amount?.money.kind !== 'sum' && amount?.money.kind !== 'counted';
  // "I gave bob a hug" and "got a text from carol" call for no "How much?".
  if (
    !amount &&
    (!act || (clause.all('reason').some(({ intro, isShare }) => !intro && !isShare) && act.verb !== 'owe'))
  )
    unclear();
  const stated = isOwed || !amount ? undefined : amountOf(story, clause, purpose, sides, background.total);
  const common = commonFields(story, clause, purpose, stated?.currency);
  return {
    ...common,
    ...sides,
    kind,
    amount: stated?.amount,
    coined: stated?.coined,
    owed: isOwed ? owedIn(story, clause) : undefined,
    recalled:
      (act?.verb === 'owe' && says(reading, 'still', 'reminder', 'remember', 'forget', 'now', 'only')) || undefined,
    ...(act?.verb === 'forgive' && { reason: [common.reason, FORGIVEN].join(' ').trim() }),
  };
}

/** Returns how much of the debt a payment with no figure was, or undefined if its words do not say. */
function owedIn({ reading }: StoryState, clause: Clause): Patch['owed'] {
  const money = clause.amount?.money;
  if (money?.kind === 'part') return { fraction: arithmeticOf(reading, money.fraction) };
  if (money?.kind === 'share' || clause.all('reason').some(({ isShare }) => isShare)) return 'share';
  const isWhole =
    money || clause.has('inFull') || clause.act?.verb === 'forgive' || goesBack(clause.act as Act, clause.phrases);
  return isWhole ? { fraction: '1' } : undefined;
}

function amountOf(story: StoryState, clause: Clause, purpose: Purpose, sides: Parties, total?: Stated): Stated {
  const { reading } = story;
  const { act, amount } = clause as Clause & { amount: object };
  const stated: Stated =
    amount.money.kind === 'part' && total
      ? { ...total, amount: combine(total.amount, '*', arithmeticOf(reading, amount.money.fraction)) }
      : sumOf(reading, amount.money, total?.currency);
  const sizes = [sides.sharers?.length ?? 1, sides.payers?.length ?? 1];
  const crowd = Math.max(...sizes);
  const saysEach =
    Object.values(sidesOf(clause))
      .flat()
      .some((person) => person?.each) ||
    act?.each ||
    amount.each ||
    clause.has('each');
  if (saysEach && (Math.min(...sizes) > 1 || (crowd === 1 && !purpose.count))) reading.ask();
  const apiece = saysEach || (crowd > 1 && !amount.inAll && meansEach(story, clause, stated, crowd, total));
  const times = apiece ? String(crowd > 1 ? crowd : (purpose.count ?? 1)) : '1';
  return { ...stated, currency: stated.currency ?? total?.currency, amount: combine(stated.amount, '*', times) };
}

/** Asks about what may be a gift, a due date or a statement of the balance, rather than a new debt. */
function checkItIsNews({ reading }: StoryState, clause: Clause, purpose: Purpose, { total }: Background): void {
  const { act } = clause;
  if (
    act?.verb === 'give' &&
    !act.back &&
    purpose.isOccasion &&
    says(reading, 'gave') &&
    clause.all('reason').some(({ owners }) => owners)
  )
    reading.ask();
  if (act?.verb !== 'owe' || purpose.text !== '' || total) return;
  const alone = (act.subject?.length ?? 1) === 1 && !act.subject?.some(isGroup);
  if (says(reading, 'now', 'only') || (alone && says(reading, 'total', 'altogether')))
    reading.ask('doubt.mayBeBalance');
  if (
    clause.all('date').some(({ day, at }) => day.kind === 'weekday' && !day.side && reading.tokens[at]?.text !== 'from')
  )
    reading.ask();
}

/** "Bob and carol owe me 20" is 20 in all, but "everyone owes me 20" and "both owe me 20" may not be. */
function meansEach(
  { reading }: StoryState,
  clause: Clause,
  stated: Stated,
  crowd: number,
  total: Stated | undefined,
): boolean {
  if (
    total &&
    worth(stated.amount)
      .mul(crowd + 1)
      .equals(worth(total.amount))
  )
    return true;
  const { debtors = [], creditors = [] } = sidesOf(clause);
  const spread = says(reading, 'both', 'all');
  return (total !== undefined || spread || [...debtors, ...creditors].some(isGroup)) && reading.either();
}

type Parties = Pick<Patch, 'payers' | 'sharers'>;

/** A side that the clause leaves out, or gives only as an unexplained pronoun, is missing from the draft. */
function partiesOf({ reading, resolver }: StoryState, clause: Clause, { payers }: Background): Parties {
  const { act } = clause;
  let { debtors, creditors } = sidesOf(clause);
  // "20 to bob" is a debt to him, or a payment.
  if ((!act && !(debtors && creditors)) || act?.eitherWay) {
    reading.ask();
    [debtors, creditors] = reading.either()
      ? [debtors ?? SPEAKER, creditors ?? SPEAKER]
      : [creditors ?? SPEAKER, debtors ?? SPEAKER];
  }
  if (!creditors && !payers && act?.verb === 'owe' && !debtors?.some(({ kind }) => kind === 'speaker')) {
    reading.ask();
    creditors = SPEAKER;
  }
  const place: NamePlace =
    act?.verb === 'buy'
      ? 'thing'
      : act?.verb === 'pay' || act?.verb === 'get' || (clause.party('to') && act?.verb === 'give')
        ? 'personOrThing'
        : 'person';
  const named = (people: People | undefined): readonly Stake[] | undefined =>
    !people || people.some(isGroup) || resolver.isUnknown(people)
      ? undefined
      : resolver.stakes(people, people === act?.subject ? 'person' : place);
  const group = (people: People | undefined, others: readonly Stake[] | undefined): readonly Stake[] | undefined => {
    const beside = peopleOf(others);
    const stakes = people?.some(isGroup) ? resolver.stakes(people, place, beside) : [];
    const rest = stakes.filter(({ who }) => !includes(beside, who));
    return rest.length > 0 ? rest : undefined;
  };
  const [fromNamed, toNamed] = [named(debtors), creditors ? named(creditors) : payers];
  const from = fromNamed ?? group(debtors, toNamed);
  const to = toNamed ?? group(creditors, from);
  if ((debtors?.[0]?.kind === 'we' && from?.length === 1) || (!from && !to)) unclear();
  if (act && peopleOf(from).some((each) => includes(peopleOf(to), each))) unclear();
  return { sharers: from, payers: to };
}

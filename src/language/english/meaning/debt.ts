import type { IouIntent, Someone, Stake } from '../../intent.ts';
import type { Act, People } from '../syntax/tree.ts';
import { type Clause, goesBack, isSharing } from './clauses.ts';
import { combine, type Stated, sumOf, worth } from './money.ts';
import { type Footing, includes, isGroup } from './people.ts';
import { atMostOne, says, unclear } from './reading.ts';
import type { Purpose } from './reasons.ts';
import { finish, purposeIn, type StoryState, withExtras } from './story-state.ts';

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
    case 'beOwed':
      none(to, act.object);
      return { debtors: one(from, by), creditors: act.subject ?? SPEAKER };
    case 'borrow':
    case 'receive':
    case 'get':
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

export const isPayment = ({ verb }: Act): boolean => ['pay', 'give', 'receive', 'get'].includes(verb);

/** A debt, a loan or a payment between named people, or the manual's "20 from alice to bob". */
export function debtIn(story: StoryState, clause: Clause, background: Background = {}): IouIntent {
  const { reading } = story;
  const { act, amount } = clause;
  if (clause.phrases.some(isSharing) || clause.minorAct('cost')) unclear();
  if (clause.has('debtRecalled') && !(act && isPayment(act))) unclear();
  const { debtors, creditors } = partiesOf(story, clause, background);
  const purpose = purposeIn(story, clause, false);
  if (!amount) return unclear('How much? Say it like "bob owes me 12 for lunch".');
  if (amount.intro === 'at' && !amount.each) unclear();
  if (
    amount.money.kind === 'counted' &&
    !amount.money.noun.unit &&
    clause.phrases[clause.phrases.indexOf(amount) - 1]?.kind === 'reason'
  )
    unclear();
  if (act?.verb === 'get' && purpose.text !== '' && amount.intro === 'for') reading.ask();

  const parties = [...debtors, ...creditors].map(({ who }) => who);
  const outsider = clause
    .all('reason')
    .flatMap(({ owners }) => owners ?? [])
    .find((owner) => owner.kind === 'member' && !includes(parties, story.resolver.one([owner])));
  if (outsider?.kind === 'member') reading.ask(`I am not sure what "${outsider.name}" does there.`);
  checkItIsNews(story, clause, purpose, background);

  const { total } = background;
  const stated: Stated =
    amount.money.kind === 'part' && total
      ? {
          ...total,
          amount: combine(total.amount, '*', sumOf(reading, { kind: 'sum', quantity: amount.money.fraction }).amount),
        }
      : sumOf(reading, amount.money, total?.currency);
  const crowd = Math.max(debtors.length, creditors.length);
  const saysEach =
    Object.values(sidesOf(clause))
      .flat()
      .some((person) => person?.each) ||
    act?.each ||
    amount.each ||
    clause.has('each');
  if (saysEach && Math.min(debtors.length, creditors.length) > 1) reading.ask();
  if (saysEach && crowd === 1 && !purpose.count) reading.ask();
  const apiece = saysEach || (crowd > 1 && !amount.inAll && meansEach(story, clause, stated, crowd, total));
  const times = apiece ? String(crowd > 1 ? crowd : (purpose.count ?? 1)) : '1';

  return finish(story, clause, purpose, {
    ...withExtras(story, clause, {
      ...stated,
      currency: stated.currency ?? total?.currency,
      amount: combine(stated.amount, '*', times),
    }),
    debtors,
    creditors,
    recalled: act?.verb === 'owe' && says(reading, 'still', 'reminder', 'remember', 'forget', 'now') ? true : undefined,
    payment: act && isPayment(act) ? true : undefined,
  });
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
    reading.ask('That may be the balance, and not a new IOU.');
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

function partiesOf(
  { reading, resolver }: StoryState,
  clause: Clause,
  { payers }: Background,
): Record<keyof Sides, Stake[]> {
  const { act } = clause;
  let { debtors, creditors } = sidesOf(clause);
  if (!act && !(debtors && creditors)) {
    // "20 to bob" is a debt to him, or a payment.
    reading.ask();
    [debtors, creditors] = reading.either()
      ? [debtors ?? SPEAKER, creditors ?? SPEAKER]
      : [creditors ?? SPEAKER, debtors ?? SPEAKER];
  }
  const footing: Footing =
    act?.verb === 'pay' || act?.verb === 'get' || (clause.party('to') && act?.verb === 'give')
      ? 'personOrThing'
      : 'person';
  if (!debtors) return unclear('Who is on the other side of that? Say it like "I paid bob 12" or "bob owes me 12".');
  if (!creditors && !payers) {
    if (act?.verb !== 'owe' || debtors.some(({ kind }) => kind === 'speaker'))
      unclear('To whom is it owed? Say it like "I owe bob 12".');
    reading.ask();
  }
  const named = (people: People): Stake[] =>
    people.some(isGroup) ? [] : resolver.stakes(people, people === act?.subject ? 'person' : footing);
  const who = (stakes: readonly Stake[]): Someone[] => stakes.map((stake) => stake.who);
  const [fromNamed, toNamed] = [named(debtors), creditors ? named(creditors) : [...(payers ?? named(SPEAKER))]];
  const group = (people: People, others: readonly Stake[]): Stake[] =>
    resolver.stakes(people, footing, who(others)).filter((stake) => !includes(who(others), stake.who));
  const from = fromNamed.length > 0 ? fromNamed : group(debtors, toNamed);
  const to = toNamed.length > 0 ? toNamed : group(creditors ?? [], from);
  if (debtors[0]?.kind === 'we' && from.length === 1) unclear();
  if (from.length === 0 || to.length === 0)
    unclear('Nobody else is in the group yet. Others can say "join", or you can "add bob".');
  if (act && who(from).some((each) => includes(who(to), each))) unclear();
  return { debtors: from, creditors: to };
}

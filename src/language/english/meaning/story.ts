import type { IouIntent } from '../../intent.ts';
import type { Act, People, Phrase, Placed, Story } from '../syntax/tree.ts';
import { wordSet } from '../words/word-set.ts';
import { Clause, clausesOf, isDirect, isSharing } from './clauses.ts';
import { debtIn } from './debt.ts';
import { completeClauses } from './ellipsis.ts';
import { expenseIn, payersOf } from './expense.ts';
import { arithmeticOf, combine, commonCurrency, type Stated, sumOf, total, worth } from './money.ts';
import { includes, PeopleResolver, same } from './people.ts';
import { type Reading, says, unclear } from './reading.ts';
import { purposeIn, type StoryState, withExtras } from './story-state.ts';

const SECOND_THOUGHTS = wordSet('sorry soz oops whoops actually');

export function peopleIn(phrase: Phrase): People {
  if (phrase.kind === 'act') return [...(phrase.subject ?? []), ...(phrase.object ?? [])];
  if (phrase.kind === 'reason' || phrase.kind === 'amount') return phrase.owners ?? [];
  return phrase.kind === 'party' || phrase.kind === 'portion' ? phrase.people : [];
}

/** The IOUs that a story tells of. */
export function iousIn(reading: Reading, tree: Story): IouIntent[] {
  const { phrases } = tree;
  const asks = tree.asks || phrases.some(({ gap }) => gap === 'query');
  if (asks && !phrases.some(({ kind }) => kind === 'request')) unclear();
  if (!phrases.some(({ kind }) => kind === 'amount' || kind === 'portion' || kind === 'act')) unclear();
  const mentioned = phrases.flatMap(peopleIn);
  const addressed = addressedIn(reading, phrases);
  if (addressed && !mentioned.some((person) => person.kind === 'pronoun' && person.word === 'you')) unclear();

  const story: StoryState = {
    reading,
    resolver: new PeopleResolver(reading, mentioned, addressed),
    phrases,
    purposes: new Map(),
  };
  const clauses = mergeSetting(story, clausesOf(reading, phrases));
  const [first, second] = clauses as [Clause, Clause?];
  if (!second) return [iouIn(story, first)];
  if (reading.tokens.slice(first.amount?.at ?? second.phrases[0]?.at).some(({ text }) => SECOND_THOUGHTS.has(text)))
    unclear('That seems to correct itself. Say it once more, as it should be.');
  const ious =
    restatement(story, clauses) ??
    debtsOutOfExpense(story, clauses) ??
    severalPayers(story, clauses) ??
    itemised(story, clauses);
  return ious ?? separately(story, clauses);
}

/** The Dan of "dan, you owe me 5" and of "you owe me 5, dan". */
function addressedIn(reading: Reading, phrases: readonly Placed[]): People | undefined {
  const said = phrases.filter(({ kind }) => kind !== 'filler');
  const [party, ...more] = said.filter((phrase) => phrase.kind === 'party' && phrase.role === 'addressed');
  const closes = party === said.at(-1) && !says(reading, 'too', 'also', 'well');
  if (more.length > 0 || (party && party !== said[0] && !closes)) unclear();
  return party && peopleIn(party);
}

const iouIn = (story: StoryState, clause: Clause): IouIntent =>
  isDirect(clause) ? debtIn(story, clause) : expenseIn(story, clause);

const isPaying = (clause: Clause): boolean => clause.act !== undefined && !isDirect(clause);
/** "Bob also owes me 5" and "bob owes me 5 from Friday" are not about what went before. */
const isAnotherMatter = ({ reading }: StoryState, clause: Clause): boolean =>
  clause.has('date') || says(reading, 'also', 'another', 'too');
const details = (clause: Clause): Placed[] =>
  clause.phrases.filter((phrase) => phrase !== clause.act && phrase !== clause.amount);

/** "Bought groceries and paid 40" is one expense, told with two verbs. */
function mergeSetting(story: StoryState, clauses: readonly Clause[]): readonly Clause[] {
  const [first, second, ...rest] = clauses;
  if (!first || !second || rest.length > 0 || !isPaying(first) || !isPaying(second) || (first.amount && second.amount))
    return clauses;
  const [setting, main] = first.amount ? [second, first] : [first, second];
  const [earlier, later] = [payersOf(story, first), second.act?.subject && payersOf(story, second)];
  if (
    later &&
    (later.length !== earlier.length || !later.every(({ who }, index) => who.account === earlier[index]?.who.account))
  )
    unclear();
  const act: Placed<Act> = {
    ...(main.act as Placed<Act>),
    subject: first.act?.subject,
    object: main.act?.object ?? setting.act?.object,
  };
  return [main.less((phrase) => phrase === main.act).plus([act, ...details(setting)])];
}

/** "Paid 40 for pizza, 10 each". */
function restatement(story: StoryState, [first, second, ...rest]: readonly Clause[]): IouIntent[] | undefined {
  if (!first || !second?.amount?.each || second.act || second.has('reason') || rest.length > 0 || isDirect(first))
    return undefined;
  return [expenseIn(story, first.plus(details(second)), undefined, second.amount)];
}

/** "I paid 60 for dinner, bob owes me half": the expense only sets the scene, and the debts are what is recorded. */
function debtsOutOfExpense(story: StoryState, clauses: readonly Clause[]): IouIntent[] | undefined {
  const { reading } = story;
  const owes = (clause: Clause): boolean => clause.act?.verb === 'owe' || clause.act?.verb === 'beOwed';
  const hasPart = clauses.some(({ amount }) => amount?.money.kind === 'part');
  const isScene = (clause: Clause, index: number): boolean =>
    !isDirect(clause) &&
    clause.phrases[0]?.kind !== 'portion' &&
    (isPaying(clause) || index === 0 || hasPart || clause.minorAct('cost') !== undefined);
  const context = clauses.find(isScene);
  const told = clauses.filter((clause) => clause !== context);
  if (!context || !told[0] || !owes(told[0]) || told.some((clause) => clause.act && !owes(clause))) return undefined;
  if (context.act?.verb === 'give' || !(context.amount || context.has('reason') || context.act?.subject)) unclear();
  if (
    context === clauses[0] &&
    isPaying(context) &&
    context.amount &&
    told.some((clause) => isAnotherMatter(story, clause))
  )
    return undefined;
  if (context.amount && context.has('reason') && told.every((clause) => clause.has('reason'))) {
    // Each has a reason of its own: "and bob owes me 5 for coffee" is another matter, "bob owes me 20 for his steak" may not be.
    const apart =
      told[0].phrases[0]?.gap !== 'pause' && !told.some((clause) => clause.all('reason').some(({ owners }) => owners));
    if (isPaying(context) && (apart || reading.either())) return undefined;
    reading.ask();
  }

  const payers = isPaying(context) ? payersOf(story, context) : undefined;
  const whole = context.amount && withExtras(story, context, sumOf(reading, context.amount.money));
  const debts = completeClauses(story, told).map((clause) => {
    const shared = context
      .all('reason', 'date', 'repeat', 'start', 'end', 'duration')
      .filter(({ kind }) => !clause.has(kind));
    return debtIn(story, clause.plus(shared), { payers, total: context.amount?.each ? undefined : whole });
  });
  purposeIn(story, context, false);
  const paying = payers?.map(({ who }) => who);
  if (paying && !debts.every(({ creditors }) => creditors.every(({ who }) => includes(paying, who)))) {
    return context.amount ? undefined : unclear();
  }
  if (whole && !context.amount?.each && worth(total(debts.map(({ amount }) => amount))).gt(worth(whole.amount)))
    reading.ask();
  const company = context.all('party').flatMap(({ people }) => story.resolver.all(people, 'personOrThing'));
  const owing = [...debts.flatMap(({ debtors, creditors }) => [...debtors, ...creditors]).map(({ who }) => who)];
  if (context.has('portion') || company.some((who) => !includes(owing, who))) reading.ask();
  return debts;
}

/** "I paid 30 and bob paid 10 for dinner", with or without the total. */
function severalPayers(story: StoryState, clauses: readonly Clause[]): IouIntent[] | undefined {
  const { reading } = story;
  const paying = clauses.filter(isPaying);
  const [bill, ...others] = clauses.filter((clause) => !isPaying(clause));
  const billFirst = !bill || bill === clauses[0] || bill.minorAct('cost') !== undefined;
  const once = (test: (phrase: Placed) => boolean): boolean =>
    clauses.filter(({ phrases }) => phrases.some(test)).length < 2;
  const oneMatter = once(({ kind }) => kind === 'reason') && once(isSharing) && once(({ kind }) => kind === 'date');
  if (others.length > 0 || !billFirst || (bill && isDirect(bill)) || !oneMatter || paying.length < (bill ? 1 : 2))
    return undefined;

  const whole = bill?.amount && sumOf(reading, bill.amount.money);
  const payers = paying.map((clause) => payersOf(story, clause));
  const everyone = payers.flat().map(({ who }) => who);
  if (everyone.some((who, index) => everyone.findIndex((other) => same(who, other)) < index)) return undefined;
  const sums = paying.map(({ act, amount }, index): Stated | undefined => {
    if (!amount) return unclear();
    if (amount.money.kind === 'rest') return undefined;
    const sum =
      amount.money.kind === 'part' && whole
        ? { amount: combine(whole.amount, '*', arithmeticOf(reading, amount.money.fraction)) }
        : sumOf(reading, amount.money, whole?.currency);
    return act?.each || amount.each ? { ...sum, amount: combine(sum.amount, '*', String(payers[index]?.length)) } : sum;
  });
  const known = sums.filter((sum) => sum !== undefined);
  const paid = total(known.map(({ amount }) => amount));
  const left = whole && combine(whole.amount, '-', paid);
  if (sums.length - known.length > (left ? 1 : 0)) unclear();
  if (left && known.length === sums.length && !worth(left).equals(0))
    unclear('What was paid does not add up to that total.');

  const stakes = payers.flatMap((group, index) =>
    group.map(({ who }) => ({
      who,
      weight: combine(sums[index]?.amount ?? (left as string), '/', String(group.length)).replace(/\/1$/, ''),
    })),
  );
  const sum = {
    amount: whole?.amount ?? paid,
    currency: commonCurrency(reading, [...known, ...(whole ? [whole] : [])]),
  };
  const matter = new Clause(clauses.flatMap(details));
  // There is no telling who paid the tip.
  if (matter.has('extra')) reading.ask();
  if (paying.some(({ act }) => act?.object || act?.habit)) unclear();
  return [expenseIn(story, matter, { payers: stakes, sum })];
}

/** "Paid 50 for tickets, 30 for bob and 20 for carol". */
function itemised(story: StoryState, [first, ...rest]: readonly Clause[]): IouIntent[] | undefined {
  const isItem = (clause: Clause): boolean =>
    !clause.act && clause.parties('for').length === 1 && clause.phrases.length === 2;
  if (!first || isDirect(first) || first.parties('for').length > 0 || !rest.every(isItem)) return undefined;
  const portions = rest.map(({ amount, phrases }): Placed => {
    const { people } = phrases.find((phrase) => phrase.kind === 'party') as Placed & { people: People };
    return amount
      ? { kind: 'portion', people, size: amount.money, each: amount.each, gap: amount.gap, at: amount.at }
      : unclear();
  });
  return [expenseIn(story, first.plus(portions))];
}

function separately(story: StoryState, told: readonly Clause[]): IouIntent[] {
  const { reading } = story;
  const clauses = completeClauses(story, told);
  const ious = clauses.map((clause) => iouIn(story, clause));
  // "I lent bob 20, so he owes me 20" and "he paid 20 and still owes 10" each tell of one IOU, and then of a balance.
  const parties = ious.map(({ debtors, creditors }) => [...debtors, ...creditors].map(({ who }) => who));
  for (const [index, debt] of clauses.entries()) {
    if (debt.act?.verb !== 'owe') continue;
    const isPlain = !debt.has('reason') && !isAnotherMatter(story, debt);
    const follows = isPlain && reading.tokens[(debt.phrases[0]?.at ?? 0) - 1]?.text === 'so';
    const isRestated = (clause: Clause, other: number): boolean =>
      clause.act !== undefined &&
      clause.act.verb !== 'owe' &&
      (isDirect(clause) || isPlain) &&
      (parties[index] ?? []).every((who) => includes(parties[other] ?? [], who));
    if ((follows || clauses.slice(0, index).some(isRestated)) && reading.either())
      return ious.filter((_, other) => other !== index);
  }
  return ious;
}

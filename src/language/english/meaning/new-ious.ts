import { combine, total, worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import { toIou, withExtras } from '../../draft/iou.ts';
import type { Patch } from '../../draft/patch.ts';
import type { DraftIntent, IouIntent } from '../../intent.ts';
import { includes, peopleOf, same } from '../../people.ts';
import type { Act, Amount, People, Placed } from '../syntax/tree.ts';
import { Clause, clausesOf, isDirect, isSharing } from './clauses.ts';
import { debtPatch } from './debt.ts';
import { completeClauses } from './ellipsis.ts';
import { expensePatch, payersOf } from './expense.ts';
import { incomePatch } from './income.ts';
import { arithmeticOf, commonCurrency, type Stated, sumOf } from './money.ts';
import { says } from './reading.ts';
import { extrasIn, newIou, purposeIn, type StoryState } from './story-state.ts';

type NewIou = IouIntent | DraftIntent;

/** Returns the IOUs of a story that stands by itself. Several clauses may make one IOU, or one each. */
export function newIousIn(story: StoryState): NewIou[] {
  const income = incomePatch(story);
  if (income) return [newIou(story, income)];
  const clauses = mergeSetting(story, clausesOf(story.reading, story.phrases));
  const [first, second] = clauses as [Clause, Clause?];
  if (!second) return [newIou(story, clausePatch(story, first))];
  const ious = restatement(story, clauses) ?? debtsOutOfExpense(story, clauses);
  if (ious) return ious;
  const patch = withTotal(story, clauses) ?? severalPayers(story, clauses) ?? itemised(story, clauses);
  return patch ? [newIou(story, patch)] : separately(story, clauses);
}

/** Reads one clause. With no total in sight, "bob paid the rest" is of what he owes. */
export function clausePatch(story: StoryState, clause: Clause): Patch {
  const isOfDebt = clause.act?.verb === 'pay' && ['rest', 'part'].includes(clause.amount?.money.kind ?? '');
  const isPaidUp = clause.act?.verb === 'pay' && !clause.amount && clause.has('inFull');
  return isDirect(clause) || isOfDebt || isPaidUp ? debtPatch(story, clause) : expensePatch(story, clause);
}

const whole = (intent: NewIou): IouIntent => (intent.kind === 'iou' ? intent : unclear());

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
  // In "put in 48 for wood, carol paid", the first verb is an order to the bot.
  const isOrder = !first.act?.subject && (first.act?.ofMoney || story.phrases.some(({ kind }) => kind === 'request'));
  if (
    later &&
    !isOrder &&
    (later.length !== earlier.length || !later.every(({ who }, index) => who.account === earlier[index]?.who.account))
  )
    unclear();
  const act: Placed<Act> = {
    ...(main.act as Placed<Act>),
    subject: isOrder ? second.act?.subject : first.act?.subject,
    object: main.act?.object ?? setting.act?.object,
  };
  return [main.less((phrase) => phrase === main.act).plus([act, ...details(setting)])];
}

/** "Paid 40 for pizza, 10 each". */
function restatement(story: StoryState, [first, second, ...rest]: readonly Clause[]): NewIou[] | undefined {
  if (!first || !second?.amount?.each || second.act || second.has('reason') || rest.length > 0 || isDirect(first))
    return undefined;
  const iou = newIou(story, expensePatch(story, first.plus(details(second))));
  if (iou.kind !== 'iou') return [iou];
  const each = worth(sumOf(story.reading, second.amount.money, iou.currency).amount);
  return worth(iou.amount).div(iou.debtors.length).sub(each).abs().lt(0.01) ? [iou] : unclear('unclear.eachAndTotal');
}

/** "I paid 60 for dinner, bob owes me half": the expense only sets the scene, and the debts are what is recorded. */
function debtsOutOfExpense(story: StoryState, clauses: readonly Clause[]): IouIntent[] | undefined {
  const { reading } = story;
  const owes = (clause: Clause): boolean => clause.act?.verb === 'owe' || clause.act?.verb === 'beOwed';
  const hasPart = clauses.some(({ amount }) => amount?.money.kind === 'part');
  const isExpense = (clause: Clause, index: number): boolean =>
    !isDirect(clause) &&
    clause.phrases[0]?.kind !== 'portion' &&
    (isPaying(clause) || index === 0 || hasPart || clause.minorAct('cost') !== undefined);
  const expense = clauses.find(isExpense);
  const told = clauses.filter((clause) => clause !== expense);
  if (!expense || !told[0] || !owes(told[0]) || told.some((clause) => clause.act && !owes(clause))) return undefined;
  if (expense.act?.verb === 'give' || !(expense.amount || expense.has('reason') || expense.act?.subject)) unclear();
  if (
    expense === clauses[0] &&
    isPaying(expense) &&
    expense.amount &&
    told.some((clause) => isAnotherMatter(story, clause))
  )
    return undefined;
  if (expense.amount && expense.has('reason') && told.every((clause) => clause.has('reason'))) {
    // Each has a reason of its own: "and bob owes me 5 for coffee" is another matter, "bob owes me 20 for his steak" may not be.
    const apart =
      told[0].phrases[0]?.gap !== 'pause' && !told.some((clause) => clause.all('reason').some(({ owners }) => owners));
    if (isPaying(expense) && (apart || reading.either())) return undefined;
    reading.ask();
  }

  const payers = isPaying(expense) ? payersOf(story, expense) : undefined;
  const stated = expense.amount && sumOf(reading, expense.amount.money);
  const bill = stated && { ...stated, amount: withExtras(stated.amount, extrasIn(story, expense, stated.currency)) };
  const debts = completeClauses(story, told).map((clause) => {
    const shared = expense
      .all('reason', 'date', 'repeat', 'start', 'end', 'duration')
      .filter(({ kind }) => !clause.has(kind));
    const background = { payers, total: expense.amount?.each ? undefined : bill };
    return whole(newIou(story, debtPatch(story, clause.plus(shared), background)));
  });
  purposeIn(story, expense, false);
  const paying = payers?.map(({ who }) => who);
  if (paying && !debts.every(({ creditors }) => creditors.every(({ who }) => includes(paying, who)))) {
    return expense.amount ? undefined : unclear();
  }
  if (bill && !expense.amount?.each && worth(total(debts.map(({ amount }) => amount))).gt(worth(bill.amount)))
    reading.ask();
  const company = expense.all('party').flatMap(({ people }) => story.resolver.all(people, 'personOrThing'));
  const owing = [...debts.flatMap(({ debtors, creditors }) => [...debtors, ...creditors]).map(({ who }) => who)];
  if (expense.has('portion') || company.some((who) => !includes(owing, who))) reading.ask();
  return debts;
}

/** "Milk $3, eggs $4, total $7" is one expense. The items are checked against the total, and become its reason. */
function withTotal(story: StoryState, clauses: readonly Clause[]): Patch | undefined {
  const { reading } = story;
  const isTotal = (clause: Clause): boolean =>
    clause.amount?.inAll === true ||
    clause
      .all('act')
      .some(({ at }) => reading.tokens.slice(at, clause.amount?.at).some(({ text }) => text === 'total'));
  const [sum, ...others] = clauses.filter(isTotal);
  const items = clauses.filter((clause) => clause !== sum);
  const isItem = (item: Clause): boolean => !isDirect(item) && item.has('reason') && item.amount?.money.kind === 'sum';
  if (!sum?.amount || others.length > 0 || !items.every(isItem) || clauses.filter(({ act }) => act).length > 1)
    return undefined;
  const prices = items.map((item) => {
    const { amount, currency } = sumOf(reading, (item.amount as Placed<Amount>).money);
    return { currency, amount: withExtras(amount, extrasIn(story, item, currency)) };
  });
  const stated = sumOf(reading, sum.amount.money);
  const addsUp = worth(total(prices.map(({ amount }) => amount))).equals(worth(stated.amount));
  reading.ask(addsUp ? 'doubt.items' : 'doubt.itemsAndTotal');
  reading.cost += addsUp ? 0 : 1;
  const matter = new Clause(clauses.flatMap(({ phrases }) => phrases)).less(({ kind }) =>
    ['amount', 'reason', 'extra'].includes(kind),
  );
  const outlay = { payers: payersOf(story, matter), sum: { ...stated, currency: commonCurrency([...prices, stated]) } };
  const labels = [sum, ...items].map((clause) => purposeIn(story, clause, true).text).filter(Boolean);
  return { ...expensePatch(story, matter, outlay), reason: labels.join(', ') };
}

/** "I paid 30 and bob paid 10 for dinner", with or without the total. */
export function severalPayers(story: StoryState, clauses: readonly Clause[]): Patch | undefined {
  const { reading } = story;
  const paying = clauses.filter(isPaying);
  const [bill, ...others] = clauses.filter((clause) => !isPaying(clause));
  const billFirst = !bill || bill === clauses[0] || bill.minorAct('cost') !== undefined;
  const once = (test: (phrase: Placed) => boolean): boolean =>
    clauses.filter(({ phrases }) => phrases.some(test)).length < 2;
  const oneMatter = once(({ kind }) => kind === 'reason') && once(isSharing) && once(({ kind }) => kind === 'date');
  if (others.length > 0 || !billFirst || (bill && isDirect(bill)) || !oneMatter || paying.length < (bill ? 1 : 2))
    return undefined;

  const stated = bill?.amount && sumOf(reading, bill.amount.money);
  const payers = paying.map((clause) => payersOf(story, clause));
  const everyone = payers.flat().map(({ who }) => who);
  if (everyone.some((who, index) => everyone.findIndex((other) => same(who, other)) < index)) return undefined;
  const sums = paying.map(({ act, amount }, index): Stated | undefined => {
    if (!amount) return unclear();
    if (amount.money.kind === 'rest') return undefined;
    const sum =
      amount.money.kind === 'part' && stated
        ? { amount: combine(stated.amount, '*', arithmeticOf(reading, amount.money.fraction)) }
        : sumOf(reading, amount.money, stated?.currency);
    return act?.each || amount.each ? { ...sum, amount: combine(sum.amount, '*', String(payers[index]?.length)) } : sum;
  });
  const known = sums.filter((sum) => sum !== undefined);
  const paid = total(known.map(({ amount }) => amount));
  const left = stated && combine(stated.amount, '-', paid);
  if (sums.length - known.length > (left ? 1 : 0)) unclear();
  if (left && known.length === sums.length && !worth(left).equals(0)) unclear('unclear.paidAndTotal');

  const stakes = payers.flatMap((group, index) =>
    group.map(({ who }) => ({
      who,
      weight: combine(sums[index]?.amount ?? (left as string), '/', String(group.length)),
    })),
  );
  const sum = {
    amount: stated?.amount ?? paid,
    currency: commonCurrency([...known, ...(stated ? [stated] : [])]),
  };
  const matter = new Clause(clauses.flatMap(details));
  // There is no telling who paid the tip.
  if (matter.has('extra')) reading.ask();
  if (paying.some(({ act }) => act?.object || act?.habit)) unclear();
  return expensePatch(story, matter, { payers: stakes, sum });
}

/** "Paid 50 for tickets, 30 for bob and 20 for carol". */
function itemised(story: StoryState, [first, ...rest]: readonly Clause[]): Patch | undefined {
  const isItem = (clause: Clause): boolean =>
    !clause.act && clause.parties('for').length === 1 && clause.phrases.length === 2;
  if (!first || isDirect(first) || first.parties('for').length > 0 || !rest.every(isItem)) return undefined;
  const portions = rest.map(({ amount, phrases }): Placed => {
    const { people } = phrases.find((phrase) => phrase.kind === 'party') as Placed & { people: People };
    return amount
      ? { kind: 'portion', people, size: amount.money, each: amount.each, gap: amount.gap, at: amount.at }
      : unclear();
  });
  return expensePatch(story, first.plus(portions));
}

/** In "paid 100 for tickets, carol paid me back", she paid her share of them. Any other clause needs its own amount. */
function withShareOf({ reading }: StoryState, previous: NewIou | undefined, intent: NewIou): NewIou {
  if (intent.kind === 'iou' || intent.draft.amount !== undefined) return intent;
  const { payers = [], sharers, owed } = intent.draft;
  if (!owed || previous?.kind !== 'iou' || payers.length !== 1) return owed ? intent : unclear();
  const stake = previous.debtors.find(({ who }) => includes(peopleOf(payers), who));
  if (!stake) return intent;
  const share = worth(stake.weight).div(worth(total(previous.debtors.map(({ weight }) => weight))));
  const amount = combine(previous.amount, '*', share.mul(owed === 'share' ? 1 : worth(owed.fraction)).toFraction());
  return toIou(
    { ...intent.draft, amount, currency: previous.currency, sharers: sharers ?? previous.creditors },
    reading,
  );
}

function separately(story: StoryState, told: readonly Clause[]): NewIou[] {
  const { reading } = story;
  const clauses = completeClauses(story, told);
  const ious: NewIou[] = [];
  for (const clause of clauses) ious.push(withShareOf(story, ious.at(-1), newIou(story, clausePatch(story, clause))));
  // "I lent bob 20, so he owes me 20" and "he paid 20 and still owes 10" each tell of one IOU, and then of a balance.
  const parties = ious.map((iou) => (iou.kind === 'iou' ? peopleOf(iou.debtors, iou.creditors) : []));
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

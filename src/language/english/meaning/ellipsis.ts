import { unclear } from '../../branch.ts';
import type { Act, Amount, People, Placed, Portion } from '../syntax/tree.ts';
import { isThing } from '../words/things.ts';
import { wordSet } from '../words/word-set.ts';
import { type Clause, isDirect, isSharing } from './clauses.ts';
import type { Reading } from './reading.ts';
import type { StoryState } from './story-state.ts';

const PARTS_OF_A_BILL = wordSet('tax tip vat service fee fees delivery shipping subtotal table room rate deposit bill');

/** Gives each of a story's clauses the words that it leaves to be understood from the others. */
export function completeClauses(story: StoryState, told: readonly Clause[]): Clause[] {
  const clauses: Clause[] = [];
  for (const clause of told) {
    const previous = clauses.at(-1);
    clauses.push(previous ? withVerb(story, clause, previous) : clause);
  }
  const isTiming = ({ kind }: Placed): boolean => ['date', 'repeat', 'start', 'end', 'duration'].includes(kind);
  const reasoned = spread(story, clauses, ({ kind }) => kind === 'reason', 'always');
  return withCurrency(
    story,
    spread(story, spread(story, reasoned, isTiming, 'if set apart'), isSharing, 'if set apart'),
  );
}

const isSpeaker = (people: People | undefined): boolean =>
  people === undefined || people.every(({ kind }) => kind === 'speaker');

/** "…and 10 for beer", "…and carol 7", "…and paid 10 for beer". */
function withVerb({ reading }: StoryState, clause: Clause, previous: Clause): Clause {
  const { act } = previous;
  if (clause.act) {
    const continues = !clause.act.subject && !isSpeaker(act?.subject) && reading.either();
    return continues
      ? clause.less((phrase) => phrase === clause.act).plus([{ ...clause.act, subject: act?.subject }])
      : clause;
  }
  const [first] = clause.phrases;
  const again = (changes: Partial<Act>): Placed[] =>
    act && first ? [{ ...act, ...changes, at: first.at - 0.5, gap: first.gap }] : [];
  const parties = previous.all('party').filter(({ role }) => ['to', 'from', 'by'].includes(role));
  if (first?.kind === 'portion') {
    const { people, size, each } = first as Placed<Portion>;
    if (size.kind === 'weight' || !act || clause.amount) return unclear();
    // "Bob owes me 5, shampoo 7" is no debt of Shampoo's.
    if (people.some(({ kind }) => kind === 'stranger')) reading.ask();
    const amount: Placed<Amount> = { kind: 'amount', money: size, each, gap: 'none', at: first.at };
    const rest = clause.less((phrase) => phrase === first);
    const other = act.object ?? parties[0]?.people;
    const takesSubject = isSpeaker(other) || (!isSpeaker(act.subject) && reading.either());
    if (takesSubject) return rest.plus([...again({ subject: people, each: false }), ...parties, amount]);
    return rest.plus([
      ...again({ object: act.object && people }),
      ...parties.map((party) => ({ ...party, people })),
      amount,
    ]);
  }

  const namesOther = isDirect(clause);
  const [own, before] = [clause.all('reason')[0], previous.all('reason')[0]];
  const counted = [clause, previous].some(({ amount }) => amount?.money.kind === 'counted');
  const forSomeone = clause.parties('for').length > 0 && previous.parties('for').length > 0;
  // A second amount that says nothing of its own is more likely a slip, a range or a correction.
  const parallel = own && before && (own.intro === undefined) === (before.intro === undefined);
  if (!parallel && !namesOther && !forSomeone && !counted) unclear();
  if (
    counted &&
    (before || !isDirect(previous) || !(clause.amount?.money.kind !== 'counted' || clause.amount.money.noun.unit))
  ) {
    reading.cost += 1;
    reading.ask();
  }
  if (clause.minorAct('cost') && act) unclear();
  if (parallel && !namesOther && !forSomeone && !counted && !isSecondExpense(reading, clause, previous))
    reading.ask('doubt.secondNumber');
  return clause.plus(namesOther ? again({ object: undefined }) : [...again({}), ...parties]);
}

/** "…and 10 for beer" is plainly an expense of its own. "(10 for beer)" and ", tax 5" may be part of the first. */
function isSecondExpense({ tokens }: Reading, clause: Clause, previous: Clause): boolean {
  const [reason] = clause.all('reason');
  const words = tokens.slice(reason?.first, (reason?.last ?? 0) + 1).map(({ text }) => text);
  const opening = clause.phrases[0] as Placed;
  if (tokens[opening.at - 1]?.text === '(' || words.some((word) => PARTS_OF_A_BILL.has(word))) return false;
  return words.some(isThing) || (opening.gap === 'and' && reason?.intro !== undefined && previous.act !== undefined);
}

/** Lets a detail that only one clause has apply to all, where it comes first or last. Between, it may or may not. */
function spread(
  { reading }: StoryState,
  clauses: readonly Clause[],
  isDetail: (phrase: Placed) => boolean,
  when: 'always' | 'if set apart',
): Clause[] {
  const [holder, ...more] = clauses.filter(({ phrases }) => phrases.some(isDetail));
  const takers = clauses.filter((clause) => clause !== holder && holder && isDirect(clause) === isDirect(holder));
  if (!holder || more.length > 0 || takers.length === 0) return [...clauses];
  const details = holder.phrases.filter(isDetail);
  const { at, gap } = details[0] as Placed;
  const leads = holder === clauses[0] && at < (holder.act?.at ?? 0);
  const trails = holder === clauses.at(-1) && gap !== 'none' && at > (holder.amount?.at ?? 0);
  const opensItsOwn = holder !== clauses[0] && at < (holder.act?.at ?? 0);
  const applies =
    when === 'always'
      ? takers.every(({ act }) => act?.verb === holder.act?.verb)
      : leads || trails || (!opensItsOwn && reading.either());
  return clauses.map((clause) => (applies && takers.includes(clause) ? clause.plus(details) : clause));
}

/** "Bob owes me 5 euros and carol 7" is in euros throughout, though two full sentences need not be. */
function withCurrency({ reading }: StoryState, clauses: readonly Clause[]): Clause[] {
  const priced = clauses.map(({ amount }) =>
    amount?.money.kind === 'sum' && amount.money.quantity.kind === 'priced'
      ? amount.money.quantity.currency
      : undefined,
  );
  const currency = priced.find((token) => token !== undefined);
  const bare = (amount: Placed<Amount> | undefined): boolean =>
    amount?.money.kind === 'sum' && amount.money.quantity.kind === 'figure';
  if (!currency || !clauses.some(({ amount }) => bare(amount)) || !reading.either()) return [...clauses];
  return clauses.map((clause) => {
    const { amount } = clause;
    if (amount?.money.kind !== 'sum' || !bare(amount)) return clause;
    const quantity = { kind: 'priced', quantity: amount.money.quantity, currency } as const;
    return clause.less((phrase) => phrase === amount).plus([{ ...amount, money: { kind: 'sum', quantity } }]);
  });
}

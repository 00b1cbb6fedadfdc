import { atMostOne, unclear } from '../../branch.ts';
import type { Patch } from '../../draft/patch.ts';
import { peopleOf } from '../../people.ts';
import { wordSet } from '../words/word-set.ts';
import { Clause, goesBack } from './clauses.ts';
import { sumOf } from './money.ts';
import { isGroup } from './people.ts';
import { unknownSubject } from './purchase.ts';
import { says } from './reading.ts';
import { sharingFields } from './sharers.ts';
import { commonFields, purposeIn, type StoryState } from './story-state.ts';

const KINDS_OF_INCOME = wordSet('cashback rebate winnings');

/**
 * Reads money that came in from outside the group, such as a refund, or returns undefined if the story is not of that.
 * Whoever holds it owes the others their shares. It is always asked about, since it may have been theirs alone.
 */
export function incomePatch(story: StoryState): Patch | undefined {
  const { reading, resolver, phrases } = story;
  const clause = new Clause(phrases);
  const { act, amount } = clause;
  const isReceived = act?.verb === 'get' || act?.verb === 'receive';
  const isReturned = act && goesBack(act, phrases) && (isReceived || unknownSubject(phrases, clause) !== undefined);
  if (!(clause.has('income') || isReturned) || clause.party('from') || amount?.money.kind !== 'sum') return undefined;
  if (clause.all('amount').length > 1 || clause.all('act').length > 1 + Number(!!clause.minorAct('split'))) unclear();
  if (act && !isReceived && (act.subject || !isReturned)) return undefined;

  const named = [isReceived ? act.subject : act?.object, ...clause.parties('to')];
  const holder = atMostOne(named.filter((people) => people !== undefined && !people.some(isGroup)));
  const payers = resolver.stakes(holder ?? [{ kind: 'speaker' }]);
  const stated = sumOf(reading, amount.money);
  reading.ask('doubt.moneyIn');
  const purpose = purposeIn(story, clause, true);
  const rest = clause.less((phrase) => phrase === act);
  return {
    ...commonFields(story, rest, purpose, stated.currency),
    ...sharingFields(story, rest, peopleOf(payers), purpose, stated.currency),
    kind: 'income',
    payers,
    amount: stated.amount,
    reason:
      `${purpose.text} ${reading.tokens.find(({ text }) => KINDS_OF_INCOME.has(text))?.text ?? (says(reading, 'won') ? 'winnings' : 'refund')}`.trim(),
  };
}

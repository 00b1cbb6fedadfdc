import { describer } from '../../src/gateway/dialogue/describe-intent.ts';
import { NO_CONVERSATION } from '../../src/language/context.ts';
import { newDraft } from '../../src/language/draft/draft.ts';
import { isOpen } from '../../src/language/intent-traits.ts';
import { sharersIn } from '../../src/language/people.ts';
import { understand } from '../../src/language/understand.ts';
import { toAmount, toDecimal, UNIT } from '../../src/ledger/amount.ts';
import { evaluate } from '../../src/ledger/arithmetic.ts';
import { netsOf } from '../../src/ledger/debts.ts';
import { atomize, toShares } from '../../src/ledger/shares.ts';
import { render } from '../../src/text/message.ts';

const BEERS = { code: 'beers', name: 'beers', description: '', digits: 2, creator: 1 };

/** A room in which the first name speaks, on Wednesday 2025-06-18. */
export function contextOf(names = ['alice', 'bob', 'carol', 'dan'], { currency = 'usd', ...more } = {}) {
  const members = names.map((name) => ({
    account: `flat:${name.replace(' ', '_')}`,
    label: name,
    names: [...new Set([name, name.split(' ')[0]])],
    sharing: true,
  }));
  const group = { name: 'flat', personal: false, currency, zone: 'UTC', members, speaker: members[0] };
  return {
    groups: [group],
    chosen: true,
    currencies: [BEERS],
    conversation: NO_CONVERSATION,
    now: Date.parse('2025-06-18T12:00:00Z') / 1000,
    ...more,
  };
}

/** The same room, just after its first name paid 100 for dinner. With `missing`, the bot is asking for that field of another. */
export function afterDinner(context, missing) {
  const [group] = context.groups;
  const sharers = sharersIn(group);
  const latest = {
    number: 1,
    group: group.name,
    words: ['dinner'],
    amount: 100n * UNIT,
    currency: 'usd',
    payers: [sharers[0]],
    sharers,
    recordedAt: context.now,
  };
  const question = missing && {
    missing,
    draft: { ...newDraft(group), amount: '20', reason: 'taxi', [missing]: undefined },
  };
  return { ...context, conversation: { recent: [latest], latest, spokenOf: [], question } };
}

function effectOf(ious) {
  const names = [];
  const idOf = ({ account }) => (names.includes(account) ? names.indexOf(account) : names.push(account) - 1);
  const sharesOf = (stakes) =>
    toShares(stakes.map(({ who, weight }) => ({ account: idOf(who), weight: evaluate(weight) })));
  const debts = ious.flatMap(({ amount, currency, debtors, creditors }) =>
    atomize(toAmount(evaluate(amount)), sharesOf(debtors), sharesOf(creditors)).map((atom) => ({ ...atom, currency })),
  );
  const nets = netsOf(debts).map(
    ({ account, amount, currency }) =>
      `${names[account].replace('flat:', '')} ${toDecimal(amount, 2)}${currency === 'usd' ? '' : ` ${currency}`}`,
  );
  const details = ious.flatMap(({ when, every, until }) => [
    when && `on ${when}`,
    every && `every ${every.count} ${every.unit}`,
    until && `until ${until}`,
  ]);
  return [...nets.sort(), ...new Set(details.filter(Boolean))].join(', ');
}

/** What a message would do: "alice 12, bob -12", or "asks", or "nothing". */
export function outcomeOf(text, context = contextOf()) {
  const understood = understand(text, context);
  if (understood.kind !== 'lines') return 'nothing';
  if (understood.choices.some(isOpen)) return 'asks';
  const ious = understood.choices.flatMap(({ options }) => options[0].intents).filter(({ kind }) => kind === 'iou');
  return ious.length === 0 ? 'nothing' : effectOf(ious);
}

/** Words intents as a question would, in a direct message. */
export const describerOf = (context = contextOf()) =>
  describer({ base: { locale: 'en-US', zone: 'UTC', now: context.now }, parseContext: context, recorded: new Map() });

export const explanationOf = (text, context = contextOf()) =>
  understand(text, context).explanation?.map(render).join(' ');

export const optionsOf = (text, context = contextOf()) =>
  understand(text, context).choices[0].options.map(({ intents }) =>
    effectOf(intents.filter(({ kind }) => kind === 'iou')),
  );

/** Rows written as "message | outcome". */
export const rows = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.split(' | ').map((cell) => cell.trim().replaceAll('⏎', '\n')));

import { understand } from '../../src/language/understand.ts';
import { toAmount, toDecimal } from '../../src/ledger/amount.ts';
import { evaluate } from '../../src/ledger/arithmetic.ts';
import { netsOf } from '../../src/ledger/debts.ts';
import { atomize, toShares } from '../../src/ledger/shares.ts';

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
    now: Date.parse('2025-06-18T12:00:00Z') / 1000,
    ...more,
  };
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
  if (understood.choices.some(({ options, doubt }) => options.length > 1 || doubt !== undefined)) return 'asks';
  const ious = understood.choices.flatMap(({ options }) => options[0].intents).filter(({ kind }) => kind === 'iou');
  return ious.length === 0 ? 'nothing' : effectOf(ious);
}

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

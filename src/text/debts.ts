import { abs, compare } from '../ledger/amount.ts';
import { type Debt, type Net, netsOf } from '../ledger/debts.ts';
import type { AccountId } from '../ledger/shares.ts';
import { capitalised, money, nameOf, type Reader } from './format.ts';
import { listOf, t } from './message.ts';

const MAX_CLAUSES = 8;
const MAX_NAMES = 8;
const MAX_BALANCE_LINES = 40;

export function groupBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => string,
): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const [index, item] of items.entries()) {
    const key = keyOf(item, index);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function names(reader: Reader, accounts: readonly AccountId[]): string {
  const sorted = accounts.toSorted((a, b) => Number(reader.isReader(b)) - Number(reader.isReader(a)));
  const named = sorted.map((account) => nameOf(reader, account));
  return listOf(
    named.length > MAX_NAMES ? [...named.slice(0, MAX_NAMES - 1), `${named.length - MAX_NAMES + 1} others`] : named,
  );
}

/** "Bob and Carol each owe you $20.00". As a payment: "you paid Bob $20.00". */
export function whoOwesWhom(reader: Reader, debts: readonly Debt[], asPayment = false): string {
  const clauses = groupBy(debts, ({ to, currency, amount }) => `${to} ${currency} ${amount}`).map((alike) => {
    const [{ from, to, amount, currency }] = alike;
    const debtors = names(
      reader,
      alike.map((debt) => debt.from),
    );
    const sum = money(reader, amount, currency);
    if (asPayment) return `${nameOf(reader, to)} paid ${debtors} ${sum}${alike.length > 1 ? ' each' : ''}`;
    const verb = alike.length > 1 ? 'each owe' : reader.isReader(from) ? 'owe' : 'owes';
    return `${debtors} ${verb} ${nameOf(reader, to)} ${sum}`;
  });
  const shown =
    clauses.length > MAX_CLAUSES
      ? [...clauses.slice(0, MAX_CLAUSES - 1), `${clauses.length - MAX_CLAUSES + 1} more`]
      : clauses;
  return shown.length === 2 && shown.some((clause) => clause.includes(' and ')) ? shown.join(', and ') : listOf(shown);
}

/** "In all, Bob owes you $30.00." */
export function balanceSummary(reader: Reader, debts: readonly Debt[], parties: readonly AccountId[]): string {
  if (parties.length < 2) return '';
  return `In all, ${debts.length > 0 ? whoOwesWhom(reader, debts) : `${names(reader, parties)} are even`}.`;
}

/** A line for each debt, the reader's own first. */
export function balanceLines(reader: Reader, debts: readonly Debt[]): string[] {
  const rank = ({ from, to }: Debt): number => (reader.isReader(to) ? 0 : reader.isReader(from) ? 1 : 2);
  const lines = debts
    .toSorted((a, b) => rank(a) - rank(b))
    .map((debt) => `${capitalised(whoOwesWhom(reader, [debt]))}.`);
  if (lines.length <= MAX_BALANCE_LINES) return lines;
  return [...lines.slice(0, MAX_BALANCE_LINES), t('balance.more', { count: lines.length - MAX_BALANCE_LINES })];
}

/** "Bob pays Alice $20.00." */
export const paymentLine = (reader: Reader, { from, to, amount, currency }: Debt): string =>
  capitalised(
    t('settle.payment', {
      payer: nameOf(reader, from),
      isYou: reader.isReader(from),
      payee: nameOf(reader, to),
      sum: money(reader, amount, currency),
    }),
  );

/** "Alice is owed $45.00 and owes €3.00". */
function standing(reader: Reader, account: AccountId, nets: readonly Net[]): string {
  const sums = (sign: bigint): string[] | undefined => {
    const signed = nets.filter((net) => net.account === account && sign * net.amount > 0n);
    return signed.length > 0 ? signed.map(({ amount, currency }) => money(reader, abs(amount), currency)) : undefined;
  };
  return t('balance.net', {
    name: nameOf(reader, account),
    isYou: reader.isReader(account),
    owed: sums(1n),
    owing: sums(-1n),
  });
}

/** "In all, Alice is owed $45.00." */
export const netSummary = (reader: Reader, account: AccountId, debts: readonly Debt[]): string =>
  t('balance.inAll', { standing: standing(reader, account, netsOf(debts)) });

/** Returns a line for each person's net, from who is owed most to who owes most, and one for those who are even. */
export function netLines(reader: Reader, nets: readonly Net[], everyone: readonly AccountId[]): string[] {
  const order = nets.toSorted((a, b) => a.currency.localeCompare(b.currency) || compare(b.amount, a.amount));
  const accounts = [...new Set(order.map(({ account }) => account))];
  const even = everyone.filter((account) => !accounts.includes(account));
  const lines = accounts
    .slice(0, MAX_BALANCE_LINES)
    .map((account) => `${capitalised(standing(reader, account, nets))}.`);
  if (accounts.length > MAX_BALANCE_LINES)
    lines.push(t('balance.more', { count: accounts.length - MAX_BALANCE_LINES }));
  const isPlural = even.length > 1 || even.some((account) => reader.isReader(account));
  return even.length > 0
    ? [...lines, t('balance.someEven', { names: capitalised(names(reader, even)), isPlural })]
    : lines;
}

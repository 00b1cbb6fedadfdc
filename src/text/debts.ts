import type { Debt } from '../ledger/debts.ts';
import type { AccountId } from '../ledger/shares.ts';
import { capitalised, listOf, money, nameOf, type Reader } from './format.ts';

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

function names(reader: Reader, accounts: readonly AccountId[]): string {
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
  return [
    ...lines.slice(0, MAX_BALANCE_LINES),
    `And ${lines.length - MAX_BALANCE_LINES} more. Say "balance with" and a name.`,
  ];
}

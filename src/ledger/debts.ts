import { type Amount, abs, compare, min } from './amount.ts';
import { add, type Balances, type Pair, pairOf, signed } from './pair.ts';
import type { AccountId, Atom } from './shares.ts';

/** `from` owes `to` a positive amount. */
export interface Debt extends Atom {
  readonly currency: string;
}

/** An account's balance: positive when it is owed. */
export interface Net {
  readonly account: AccountId;
  readonly currency: string;
  readonly amount: Amount;
}

export function debtsOf([first, second]: Pair, balances: Balances): Debt[] {
  return [...balances]
    .filter(([, amount]) => amount !== 0n)
    .map(([currency, amount]) => ({
      from: amount > 0n ? first : second,
      to: amount > 0n ? second : first,
      currency,
      amount: abs(amount),
    }));
}

/** Leaves one debt at most for each pair and currency: opposite debts cancel, and nobody owes themselves. */
export function offset(debts: readonly Debt[]): Debt[] {
  const pairs = new Map<string, { pair: Pair; balances: Balances }>();
  for (const debt of debts.filter(({ from, to }) => from !== to)) {
    const pair = pairOf(debt.from, debt.to);
    const held = pairs.get(String(pair)) ?? { pair, balances: new Map() };
    add(held.balances, debt.currency, signed(debt, debt.amount));
    pairs.set(String(pair), held);
  }
  return [...pairs.values()].flatMap(({ pair, balances }) => debtsOf(pair, balances));
}

export const reversed = (debt: Debt): Debt => ({ ...debt, from: debt.to, to: debt.from });

/** Each account's balance in each currency, without the zeros. */
export function netsOf(debts: readonly Debt[]): Net[] {
  const accounts = new Map<AccountId, Balances>();
  function move(account: AccountId, currency: string, amount: Amount): void {
    const balances: Balances = accounts.get(account) ?? new Map();
    add(balances, currency, amount);
    accounts.set(account, balances);
  }
  for (const { from, to, currency, amount } of debts) {
    move(from, currency, -amount);
    move(to, currency, amount);
  }
  return [...accounts]
    .flatMap(([account, balances]) => [...balances].map(([currency, amount]) => ({ account, currency, amount })))
    .filter(({ amount }) => amount !== 0n);
}

/** Payments that clear these balances, largest first. They are few, though not always the fewest. */
export function paymentsFor(nets: readonly Net[]): Debt[] {
  const byLargest = (a: Net, b: Net): number => compare(abs(b.amount), abs(a.amount)) || a.account - b.account;
  const owed = nets
    .filter(({ amount }) => amount > 0n)
    .sort(byLargest)
    .map((net) => ({ ...net }));
  const payments: Debt[] = [];
  for (const debtor of nets.filter(({ amount }) => amount < 0n).sort(byLargest)) {
    let left = -debtor.amount;
    for (const creditor of owed) {
      const amount = min(left, creditor.amount);
      if (amount === 0n || creditor.currency !== debtor.currency) continue;
      payments.push({ from: debtor.account, to: creditor.account, currency: debtor.currency, amount });
      creditor.amount -= amount;
      left -= amount;
    }
  }
  return payments;
}

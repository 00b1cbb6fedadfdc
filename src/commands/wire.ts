import { LosslessNumber, stringify } from 'lossless-json';
import * as z from 'zod';
import { type Amount, toDecimal } from '../ledger/amount.ts';
import { type Debt, netsOf } from '../ledger/debts.ts';
import type { RefusalKind } from '../ledger/refusal.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Directory } from '../store/directory.ts';

/** A number that keeps its digits, where a float could not. */
export type WireNumber = number | LosslessNumber;

export interface Result {
  readonly status: number;
  readonly message: string;
  readonly [field: string]: unknown;
}

export const STATUS: Record<RefusalKind, number> = {
  malformed: 400,
  unauthenticated: 401,
  impossible: 402,
  forbidden: 403,
  missing: 404,
  tooLarge: 413,
  tooFast: 429,
};

const AMOUNT_PLACES = 6;

export const wireNumber = (decimal: string): WireNumber =>
  String(Number(decimal)) === decimal ? Number(decimal) : new LosslessNumber(decimal);

/** With each number's own digits. Few results have any that a float cannot hold, and the native way is far quicker. */
export function toJson(value: unknown): string {
  const plain = JSON.stringify(value);
  return plain.includes('"isLosslessNumber":true') ? (stringify(value) as string) : plain;
}

export const wireAmount = (amount: Amount): WireNumber => wireNumber(toDecimal(amount, AMOUNT_PLACES));

export const decimal = z.custom<WireNumber>().meta({ type: 'number' });
export const netRows = z.array(z.object({ acct: z.string(), cur: z.string(), amt: decimal }));
export const debtRow = z.object({ from: z.string(), to: z.string(), cur: z.string(), amt: decimal });

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Looks accounts up together, and gives a function that writes each as `group:name`. */
export async function accountNames(
  directory: Directory,
  ids: readonly AccountId[],
): Promise<(account: AccountId) => string> {
  const accounts = await directory.accounts([...new Set(ids)]);
  const groups = await Promise.all([...new Set(accounts.map(({ group }) => group))].map(directory.group));
  const groupNames = new Map(groups.map(({ id, name }) => [id, name]));
  const names = new Map(accounts.map(({ id, group, name }) => [id, `${groupNames.get(group)}:${name}`]));
  return (account) => names.get(account) as string;
}

export const endsOf = (debts: readonly Pick<Debt, 'from' | 'to'>[]): AccountId[] =>
  debts.flatMap(({ from, to }) => [from, to]);

export async function debtRows(directory: Directory, debts: readonly Debt[]): Promise<z.output<typeof debtRow>[]> {
  const nameOf = await accountNames(directory, endsOf(debts));
  return debts
    .map(({ from, to, currency, amount }) => ({
      from: nameOf(from),
      to: nameOf(to),
      cur: currency,
      amt: wireAmount(amount),
    }))
    .filter(({ amt }) => amt !== 0);
}

export async function balanceRows(directory: Directory, debts: readonly Debt[]): Promise<z.output<typeof netRows>> {
  const nameOf = await accountNames(directory, endsOf(debts));
  return netsOf(debts)
    .map(({ account, currency, amount }) => ({ acct: nameOf(account), cur: currency, amt: wireAmount(amount) }))
    .filter(({ amt }) => amt !== 0);
}

import type { Context } from '../commands/context.ts';
import { type Debt, offset } from '../ledger/debts.ts';
import type { Stretch } from '../ledger/falling-due.ts';
import { dueBetween } from '../ledger/flow.ts';

/** Returns what has fallen due over these stretches, between the accounts that stand for theirs today. */
export async function debtsOver({ directory }: Context, stretches: readonly Stretch[]): Promise<Debt[]> {
  const heirOf = async (id: number): Promise<number> => (await directory.heirOf(await directory.account(id))).id;
  const debts = stretches.map(async ({ flow, from, through }) => ({
    from: await heirOf(flow.from),
    to: await heirOf(flow.to),
    currency: flow.currency,
    amount: dueBetween(flow, from, through),
  }));
  return offset(await Promise.all(debts));
}

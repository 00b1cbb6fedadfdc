import * as z from 'zod';
import { fromDecimal, toAmount, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import type { Currency } from '../ledger/currency.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Account, Credit } from '../store/records.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { arithmetic, word } from './params.ts';
import { pinCurrency } from './provisioning.ts';
import { decimal, wireAmount } from './wire.ts';

interface Named {
  readonly from: string;
  readonly to: string;
  readonly cur?: string;
  readonly grp?: string;
}

/** Two different accounts as they stand after any merges, and a currency that defaults to the first one's. */
export async function endsAndCurrency(
  { find, directory }: Context,
  named: Named,
): Promise<[Account, Account, Currency]> {
  const found = await find.accounts([named.from, named.to], named.grp);
  const [from, to] = (await Promise.all(found.map((account) => directory.heirOf(account)))) as [Account, Account];
  if (from.id === to.id) throw new Refusal('malformed', 'from and to must be different accounts.');
  return [from, to, await find.currency(named.cur ?? (await directory.group(from.group)).currency)];
}

export const cred = defineCommand({
  name: 'cred',
  summary: 'Shows or sets how much `from` lets `to` owe it through routed IOUs.',
  writes: true,
  params: z.object({
    from: word('the account that gives credit'),
    to: word('the account that is trusted'),
    amt: arithmetic('the new limit').optional(),
    cur: word("its currency (that of `from`'s group)").optional(),
    grp: word('the group of accounts with no prefix').optional(),
  }),
  returns: z.object({ amt: decimal, cur: z.string() }),

  async run(context, { amt, ...named }): Promise<Credit> {
    const amount = amt === undefined ? undefined : toAmount(evaluate(amt));
    if (amount !== undefined && amount < 0n) throw new Refusal('malformed', 'A credit limit cannot be negative.');
    const [creditor, debtor, currency] = await endsAndCurrency(context, named);
    const line = { creditor: creditor.id, debtor: debtor.id, currency: currency.code };
    if (amount === undefined) return { ...line, limit: await context.transaction.credit.limit(line) };
    await context.access.requireAuthority(creditor);
    const credit: Credit = { ...line, limit: toDecimal(amount) };
    await pinCurrency(context, currency);
    await context.transaction.record({ credit });
    return credit;
  },

  present: async ({ limit, currency }) => ({
    message: `The limit is ${limit} ${currency}.`,
    amt: wireAmount(fromDecimal(limit)),
    cur: currency,
  }),
});

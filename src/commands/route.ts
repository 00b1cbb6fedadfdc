import * as z from 'zod';
import { type Amount, fromDecimal, toAmount, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import type { Debt } from '../ledger/debts.ts';
import type { GroupId } from '../ledger/entry.ts';
import { add, pairOf, rateAt } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { route as findRoute, type Link } from '../ledger/route.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Account } from '../store/records.ts';
import { addToBatch, newBatch } from './batch.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { endsAndCurrency } from './cred.ts';
import { arithmetic, flag, reason, word } from './params.ts';
import { debtRow, debtRows, decimal, endsOf, plural, wireAmount } from './wire.ts';

/** The search covers so many accounts, the nearest first. */
const MAX_ACCOUNTS = 500;

export const route = defineCommand({
  name: 'route',
  summary:
    'Finds how `from` can come to owe, and `to` to be owed, along credit limits. With `apply`, records every hop at once.',
  writes: true,
  params: z.object({
    from: word('the account that comes to owe'),
    to: word('the account that comes to be owed'),
    amt: arithmetic('the amount'),
    cur: word("its currency (that of `from`'s group)").optional(),
    apply: flag('record it').optional(),
    why: reason('the reason').optional(),
    grp: word('the group of accounts with no prefix').optional(),
  }),
  returns: z.object({
    max: decimal,
    hops: z.array(debtRow).describe('those that the invoker may view; none if `amt` is over `max`'),
    ious: z.array(z.int()),
  }),

  async run(context, { amt, apply, why = '', ...named }) {
    const { access, transaction, directory } = context;
    const amount = toAmount(evaluate(amt));
    if (amount <= 0n) throw new Refusal('malformed', 'The amount to route must be more than zero.');
    const [from, to, { code }] = await endsAndCurrency(context, named);
    await access.requireAuthority(from);
    const { max, hops } = findRoute(await linksFrom(context, from, to.id, code), from.id, to.id, amount, code);
    if (apply && hops.length === 0)
      throw new Refusal('impossible', `Credit limits allow at most ${toDecimal(max, 6)} ${code} on that route.`);

    for (const hop of apply ? hops : []) {
      transaction.relyOn((await directory.account(hop.from)).group, pairOf(hop.from, hop.to), code);
      await requireUnchanged(context, hop);
    }
    const entries = apply ? await addToBatch(context, await newBatch(context, 'route'), hops, why) : [];
    const viewable = await access.viewable(endsOf(hops));
    const isVisible = (_: unknown, index: number): boolean =>
      endsOf(hops.slice(index, index + 1)).some((id) => viewable.has(id));
    return { max, currency: code, hops: hops.filter(isVisible), entries: entries.filter(isVisible) };
  },

  async present({ max, currency, hops, entries }, { directory }) {
    const found =
      hops.length > 0
        ? `${entries.length > 0 ? 'Routed' : 'It can be routed'}: ${plural(hops.length, 'hop')} in view.`
        : 'That is too much.';
    return {
      message: `${found} Credit limits allowed up to ${toDecimal(max, 6)} ${currency}.`,
      max: wireAmount(max),
      hops: await debtRows(directory, hops),
      ious: entries.map(({ number }) => number),
    };
  },
});

/** Guards the commit against the limit's being lowered meanwhile. */
async function requireUnchanged({ transaction }: Context, { from, to, currency }: Debt): Promise<void> {
  const isLine = (line: { creditor: AccountId; debtor: AccountId; currency: string }): boolean =>
    line.creditor === to && line.debtor === from && line.currency === currency;
  const planned = (await transaction.credit.of(from)).find(isLine)?.limit ?? '0';
  if ((await transaction.credit.limit({ creditor: to, debtor: from, currency })) !== planned) {
    throw new Refusal('impossible', 'A credit limit on that route has just changed. Try again.');
  }
}

/** Spreads out from an account, to each that trusts it or owes it. */
async function linksFrom(
  { transaction, directory, now }: Context,
  start: Account,
  goal: AccountId,
  currency: string,
): Promise<Link[]> {
  const debtsByGroup = new Map<GroupId, Promise<Debt[]>>();
  async function linksOf({ id, group }: Account): Promise<Link[]> {
    if (!debtsByGroup.has(group)) debtsByGroup.set(group, transaction.debts({ group, asOf: now }));
    const [debts = [], sheet, lines] = await Promise.all([
      debtsByGroup.get(group),
      transaction.sheet(group),
      transaction.credit.of(id),
    ]);
    const room = new Map<AccountId, Amount>();
    for (const line of lines)
      if (line.debtor === id && line.currency === currency) add(room, line.creditor, fromDecimal(line.limit));
    for (const { from, to, amount } of debts.filter((debt) => debt.currency === currency)) {
      if (from === id || to === id) add(room, from === id ? to : from, from === id ? -amount : amount);
    }
    const rates = new Map(
      sheet
        .filter(({ pair }) => pair.includes(id))
        .map(({ pair, rates }) => [pair[0] === id ? pair[1] : pair[0], rateAt(rates, now)]),
    );
    return [...room]
      .filter(([, capacity]) => capacity > 0n)
      .map(([to, capacity]) => ({ from: id, to, capacity, rate: rates.get(to) ?? 0n }));
  }

  const seen = new Set([start.id, goal]);
  const links: Link[] = [];
  for (let frontier = [start]; frontier.length > 0; ) {
    const found = (await Promise.all(frontier.map(linksOf))).flat();
    const fresh = [...new Set(found.map(({ to }) => to))]
      .filter((id) => !seen.has(id))
      .slice(0, Math.max(0, MAX_ACCOUNTS - seen.size));
    for (const id of fresh) seen.add(id);
    links.push(...found);
    frontier = await directory.accounts(fresh);
  }
  return links;
}

import * as z from 'zod';
import type { Debt } from '../ledger/debts.ts';
import { Refusal } from '../ledger/refusal.ts';
import { roundDebts } from '../ledger/rounding.ts';
import type { Group } from '../store/records.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { currenciesIn, outstanding } from './outstanding.ts';
import { flag, word } from './params.ts';
import { applyPlans, bearingIn, planFor, settleable } from './plan.ts';
import { debtRow, debtRows, plural } from './wire.ts';

export const settle = defineCommand({
  name: 'settle',
  summary: 'Gives the fewest payments that clear a group, leaving out pairs that bear interest.',
  writes: true,
  params: z.object({
    grp: word('the group'),
    cur: word('only this currency').optional(),
    apply: flag('record IOUs that turn the pairwise debts into the plan, and change no balance').optional(),
  }),
  returns: z.object({ payments: z.array(debtRow), ious: z.array(z.int()) }),

  async run(context, { grp, cur, apply }) {
    const group = await context.find.group(grp);
    if (!(await context.access.viewIn(group)).whole)
      throw new Refusal('forbidden', `Settling needs a view of all of ${group.name}.`);
    const only = cur === undefined ? undefined : (await context.find.currency(cur)).code;
    const { within, outside } = await settleable(context, group.id);
    const codes = [...new Set(within.map(({ currency }) => currency))].filter((code) => code === (only ?? code)).sort();
    const plans = await Promise.all(codes.map((code) => planFor(context, group.id, code, within)));
    // People outside the group have not agreed to pay anyone but those whom they owe.
    const currency = await currenciesIn(context, outside);
    const direct = roundDebts(
      outside.filter((debt) => debt.currency === (only ?? debt.currency)),
      (code) => currency(code).digits,
    );
    return {
      payments: [...plans.flatMap(({ payments }) => payments), ...direct],
      entries: apply ? await applyPlans(context, plans) : [],
    };
  },

  async present({ payments, entries }, { directory }) {
    return {
      message: payments.length === 0 ? 'Everyone is settled.' : `${plural(payments.length, 'payment')} will settle it.`,
      payments: await debtRows(directory, payments),
      ious: entries.map(({ number }) => number),
    };
  },
});

/** What would clear a group: its plan, and any debt left out of that. Without a view of it all, the debts that are seen. */
export async function paymentsIn(context: Context, group: Group): Promise<Debt[]> {
  const { accounts, whole } = await context.access.viewIn(group);
  const { shown } = await outstanding(context, [group.id]);
  if (!whole) return shown.filter(({ from, to }) => accounts.has(from) || accounts.has(to));
  const { payments } = await settle.run(context, { grp: group.name });
  return [...payments, ...shown.filter(await bearingIn(context, group.id))];
}

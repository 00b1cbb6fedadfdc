import { abs, minorUnit, toDecimal } from '../../ledger/amount.ts';
import type { Debt } from '../../ledger/debts.ts';
import type { Iou } from '../../ledger/entry.ts';
import { pairOf } from '../../ledger/pair.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { Group } from '../../store/records.ts';
import { t } from '../../text/message.ts';
import type { Args } from '../command.ts';
import type { Context } from '../context.ts';
import { execute } from '../execute.ts';
import { outstanding } from '../outstanding.ts';
import { owe } from '../owe.ts';
import { paymentsIn } from '../settle.ts';
import { accountNames } from '../wire.ts';

const debtKey = ({ from, to, currency }: Debt): string => `${from} ${to} ${currency}`;

/** Returns the debts between pairs that the invoker is shown in a group, each at its exact amount. */
export async function loadShownDebts(context: Context, group: Group): Promise<Debt[]> {
  const [{ debts, shown }, { accounts }] = await Promise.all([
    outstanding(context, [group.id]),
    context.access.viewIn(group),
  ]);
  const visible = new Set(shown.filter(({ from, to }) => accounts.has(from) || accounts.has(to)).map(debtKey));
  return debts.filter((debt) => visible.has(debtKey(debt)));
}

/**
 * Records the payment of a debt that people are shown: one between a pair, or one of the plan to settle up. Both of
 * them may say so at once, so it must still stand.
 */
export async function recordSettlement(
  context: Context,
  group: Group,
  wanted: Debt,
  details: { readonly why?: string; readonly when?: string } = {},
): Promise<{ iou: Iou; args: Args }> {
  const { transaction, directory, find } = context;
  const step = minorUnit((await find.currency(wanted.currency)).digits);
  const isIt = (debt: Debt): boolean => debtKey(debt) === debtKey(wanted) && abs(debt.amount - wanted.amount) < step;
  const direct = (await loadShownDebts(context, group)).find(isIt);
  // The plan's own figure carries the plan on, where the pair's exact one would spoil it.
  const planned = direct?.amount === wanted.amount ? undefined : (await paymentsIn(context, group)).find(isIt);
  const debt = planned?.amount === wanted.amount ? planned : (direct ?? planned);
  if (!debt) throw new Refusal('impossible', t('settle.changed'));
  const { from, to, amount, currency } = debt;
  transaction.relyOn(group.id, pairOf(from, to), currency);
  const nameOf = await accountNames(directory, [from, to]);
  const args = {
    grp: group.name,
    amt: toDecimal(amount),
    cur: currency,
    from: nameOf(to),
    to: nameOf(from),
    why: details.why ?? '',
    ...(details.when !== undefined && { when: details.when }),
    payment: '1',
  };
  return { iou: (await execute(context, owe, args)).iou, args };
}

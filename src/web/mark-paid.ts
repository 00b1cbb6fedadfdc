import type { Context } from '../commands/context.ts';
import { execute } from '../commands/execute.ts';
import { owe } from '../commands/owe.ts';
import { paymentsIn } from '../commands/settle.ts';
import { accountNames } from '../commands/wire.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { toDecimal } from '../ledger/amount.ts';
import type { Debt } from '../ledger/debts.ts';
import { pairOf } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { capitalised } from '../text/format.ts';

/** How a form names one of a plan's payments. */
export const keyOf = ({ from, to, currency, amount }: Debt): string => `${from} ${to} ${currency} ${amount}`;

/** Both of them may press the button, so the payment must still be one of the plan's. */
export async function markPaid(context: Context, groupName: string, key: string): Promise<string> {
  const { transaction, directory, find, invoker, caller } = context;
  transaction.author = { by: invoker, conversation: caller.type };
  const group = await find.group(groupName);
  const debt = (await paymentsIn(context, group)).find((each) => keyOf(each) === key);
  if (!debt)
    throw new Refusal('impossible', 'The balances have changed since, so nothing was recorded. This is the plan now.');
  const { from, to, amount, currency } = debt;
  transaction.relyOn(group.id, pairOf(from, to), currency);
  const nameOf = await accountNames(directory, [from, to]);
  const args = {
    grp: group.name,
    amt: toDecimal(amount),
    cur: currency,
    from: nameOf(to),
    to: nameOf(from),
    why: '',
    payment: '1',
  };
  const { iou } = await execute(context, owe, args);
  return `#${iou.number} ${capitalised(await new LedgerFormatter(context).describe(iou))}. Wrong? Say undo.`;
}

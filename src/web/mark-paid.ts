import type { Context } from '../commands/context.ts';
import { recordSettlement } from '../commands/services/settlement.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import type { Debt } from '../ledger/debts.ts';
import { Refusal } from '../ledger/refusal.ts';
import { capitalised, paragraph } from '../text/format.ts';
import { t } from '../text/message.ts';

/** How a form names one of a plan's payments. */
export const keyOf = ({ from, to, currency, amount }: Debt): string => `${from} ${to} ${currency} ${amount}`;

function debtIn(key: string): Debt {
  const [, from, to, currency, amount] = /^(\d{1,15}) (\d{1,15}) (\S+) (\d{1,30})$/.exec(key) ?? [];
  if (!currency || !amount) throw new Refusal('impossible', t('settle.changed'));
  return { from: Number(from), to: Number(to), currency, amount: BigInt(amount) };
}

/** Records one of the payments that the page shows, just as "settled with" does. */
export async function markPaid(context: Context, groupName: string, key: string): Promise<string> {
  const { transaction, find, invoker, caller } = context;
  transaction.author = { by: invoker, conversation: caller.type };
  const { iou } = await recordSettlement(context, await find.group(groupName), debtIn(key));
  const told = capitalised(await new LedgerFormatter(context).describe(iou));
  return paragraph(
    t('iou.recorded', { number: iou.number, replaces: undefined, iou: told, group: undefined }),
    t('reply.sayUndo'),
  );
}

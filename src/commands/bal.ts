import { z } from 'zod';
import { parseTime } from '../ledger/time.ts';
import { defineCommand } from './command.ts';
import { time, word } from './params.ts';
import { select, selectionParams } from './selection.ts';
import { balanceRows, debtRow, debtRows, netRows, plural } from './wire.ts';

export const bal = defineCommand({
  name: 'bal',
  summary: 'Gives balances, now or at any other time: by account in `bal`, and who owes whom in `pairs`.',
  writes: false,
  params: z.object({
    ...selectionParams,
    cur: word('only this currency').optional(),
    asof: time('the moment asked about (now)').optional(),
  }),
  returns: z.object({ bal: netRows, pairs: z.array(debtRow) }),

  async run(context, { cur, asof, ...named }) {
    const { groups, covers, zone } = await select(context, named);
    const only = cur === undefined ? undefined : (await context.find.currency(cur)).code;
    const asOf = asof === undefined ? context.now : parseTime(asof, zone);
    const debts = await context.transaction.debts({ groups, wanted: (pair) => covers(...pair), asOf });
    return debts.filter(({ currency }) => currency === (only ?? currency));
  },

  async present(debts, { directory }) {
    const pairs = await debtRows(directory, debts);
    const message = pairs.length === 0 ? 'Nobody owes anything.' : `${plural(pairs.length, 'debt')} outstanding.`;
    return { message, bal: await balanceRows(directory, debts), pairs };
  },
});

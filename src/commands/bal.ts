import * as z from 'zod';
import type { Debt } from '../ledger/debts.ts';
import { parseTime } from '../ledger/time.ts';
import { defineCommand } from './command.ts';
import { type Outstanding, outstanding } from './outstanding.ts';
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

  async run(context, { cur, asof, ...named }): Promise<Outstanding> {
    const { groups, covers, zone } = await select(context, named);
    const only = cur === undefined ? undefined : (await context.find.currency(cur)).code;
    const { debts, shown, dust } = await outstanding(
      context,
      groups,
      asof === undefined ? undefined : parseTime(asof, zone),
    );
    const wanted = ({ from, to, currency }: Debt): boolean => covers(from, to) && currency === (only ?? currency);
    return { debts: debts.filter(wanted), shown: shown.filter(wanted), dust: dust.filter(wanted) };
  },

  async present({ debts, dust }, { directory }) {
    const pairs = await debtRows(directory, debts);
    const message = pairs.length === 0 ? 'Nobody owes anything.' : `${plural(pairs.length, 'debt')} outstanding.`;
    return { message, bal: await balanceRows(directory, [...debts, ...dust]), pairs };
  },
});

import * as z from 'zod';
import { toAmount, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import type { RateChange } from '../ledger/entry.ts';
import { checkRate } from '../ledger/interest.ts';
import { pairOf, rateAt, samePair } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { parseTime } from '../ledger/time.ts';
import type { Account } from '../store/records.ts';
import { defineCommand } from './command.ts';
import { arithmetic, time, word } from './params.ts';
import { decimal, wireNumber } from './wire.ts';

export const intr = defineCommand({
  name: 'intr',
  summary: "Shows a pair's interest rates, or sets one. A change is numbered, and can be repudiated like an IOU.",
  writes: true,
  params: z.object({
    acct1: word('one account'),
    acct2: word('the other'),
    rate: arithmetic('the yearly rate, compounded continuously; 0.05 is 5%').optional(),
    when: time('when the rate begins (now)').optional(),
    grp: word('the group of accounts with no prefix').optional(),
  }),
  returns: z.object({
    iou: z.int().optional(),
    rates: z.array(z.object({ when: z.int(), rate: decimal, iou: z.int() })),
  }),

  async run(context, { acct1, acct2, rate: typedRate, when, grp }) {
    const { transaction, directory, invoker, now } = context;
    if (typedRate === undefined && when !== undefined) throw new Refusal('malformed', 'when goes with rate.');
    const rate = typedRate === undefined ? undefined : checkRate(toAmount(evaluate(typedRate)));
    const named = await context.find.accounts([acct1, acct2], grp);
    const [first, second] = (await Promise.all(named.map((account) => directory.heirOf(account)))) as [
      Account,
      Account,
    ];
    if (first.id === second.id) throw new Refusal('malformed', 'Interest is between two different accounts.');

    let change: RateChange | undefined;
    if (rate !== undefined) {
      await context.access.requireRate(first, second);
      const from = when === undefined ? now : parseTime(when, (await directory.group(first.group)).zone);
      const number = await transaction.next('entry');
      change = { kind: 'rate', number, by: invoker, at: now, accounts: [first.id, second.id], rate, when: from };
      await transaction.recordEntry(change);
    }
    const sheet = (await transaction.sheet(first.group)).find(({ pair }) =>
      samePair(pair, pairOf(first.id, second.id)),
    );
    return { change, rates: sheet?.rates ?? [] };
  },

  async present({ change, rates }, { now }) {
    const rate = change?.rate ?? rateAt(rates, now);
    return {
      message: `${change ? `#${change.number}: the` : 'The'} rate is ${toDecimal(rate * 100n)}% a year.`,
      iou: change?.number,
      rates: rates.map(({ when, rate, entry }) => ({ when, rate: wireNumber(toDecimal(rate)), iou: entry })),
    };
  },
});

import { cred } from '../../commands/cred.ts';
import { intr } from '../../commands/intr.ts';
import { route } from '../../commands/route.ts';
import { settle } from '../../commands/settle.ts';
import { endsOf } from '../../commands/wire.ts';
import { fromDecimal, toAmount } from '../../ledger/amount.ts';
import { evaluate } from '../../ledger/arithmetic.ts';
import { rateAt } from '../../ledger/pair.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { paymentLine, whoOwesWhom } from '../../text/debts.ts';
import { capitalised, money } from '../../text/format.ts';
import { percentage } from '../../text/ious.ts';
import { savePlanShown } from '../dialogue/owed.ts';
import type { Actions } from '../turn.ts';
import { ensureCurrency } from './ious.ts';

const groupOf = (account: string): string => account.split(':')[0] as string;

export const settlingActions: Actions<'settle' | 'interest' | 'trust' | 'route'> = {
  async settle(turn, { group, apply }) {
    const { payments, entries } = await turn.call(settle, { grp: group, apply: apply ? 1 : undefined });
    const home = await turn.context.find.group(group);
    await savePlanShown(turn, home, payments.length > 0);
    const sheet = await turn.context.transaction.sheet(home.id);
    const leftOut = sheet.some(({ rates }) => rateAt(rates, turn.context.now) !== 0n)
      ? ['Debts that bear interest are left out.']
      : [];
    if (payments.length === 0) return ['There is nothing to settle.', ...leftOut].join(' ');
    const reader = await turn.formatter.reader(endsOf(payments), payments);
    const lines = payments.map((payment) => paymentLine(reader, payment));
    const closing = entries[0]
      ? `#${entries[0].number} The debts now match this plan. Wrong? Say undo.`
      : 'Tell me of each one when it is paid.';
    return ['To settle up:', ...lines, ...leftOut, closing].join('\n');
  },

  async interest(turn, { me, other, rate, when }) {
    const { change, rates } = await turn.call(intr, {
      acct1: me.account,
      acct2: await turn.reference(other, groupOf(me.account)),
      rate,
      when,
    });
    if (!change)
      return `Interest between you and ${other.label} is ${percentage(rateAt(rates, turn.context.now))} a year.`;
    turn.written.push(change);
    return `#${change.number} ${capitalised(await turn.formatter.describe(change))}.`;
  },

  async trust(turn, intent) {
    const { me, other, amount, currency } = intent;
    await ensureCurrency(turn, intent);
    const { limit } = await turn.call(cred, {
      from: me.account,
      to: await turn.reference(other, groupOf(me.account)),
      amt: amount,
      cur: currency,
    });
    return `${other.label} may now owe you up to ${money(await turn.formatter.reader([], [intent]), fromDecimal(limit), currency)} through routed payments.`;
  },

  async route(turn, intent) {
    const { me, other, amount, currency } = intent;
    const args = { from: me.account, to: await turn.reference(other, groupOf(me.account)), amt: amount, cur: currency };
    const { max, hops: found } = await turn.call(route, args);
    const plain = await turn.formatter.reader([], [intent]);
    if (found.length === 0) {
      throw new Refusal(
        'impossible',
        `You can route ${money(plain, max, currency)} at most to ${other.label}. People give credit like "trust bob up to 100".`,
      );
    }
    const { hops, entries } = await turn.call(route, { ...args, apply: 1 });
    const here = await Promise.all(hops.map((hop) => turn.context.directory.accounts(endsOf([hop]))));
    const isHeard = (_: unknown, index: number): boolean =>
      !turn.room || (here[index] ?? []).some(({ group }) => group === turn.room?.id);
    turn.written.push(...entries.filter(isHeard));
    const told = whoOwesWhom(await turn.formatter.reader(endsOf(hops), hops), hops.filter(isHeard));
    return `#${entries.find(isHeard)?.number} Routed ${money(plain, toAmount(evaluate(amount)), currency)} to ${other.label}: ${told}.`;
  },
};

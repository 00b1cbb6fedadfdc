import * as z from 'zod';
import type { Debt } from '../ledger/debts.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { AccountId } from '../ledger/shares.ts';
import { DAY } from '../ledger/time.ts';
import type { Account, User } from '../store/records.ts';
import { ownersOf } from './access.ts';
import { addressesOf } from './addresses.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { outstanding } from './outstanding.ts';
import { word } from './params.ts';
import { debtRow, debtRows, plural } from './wire.ts';

/** What one account owes another today, as people are shown it. */
export async function owing(context: Context, from: AccountId, to: AccountId): Promise<Debt[]> {
  const { shown } = await outstanding(context, [(await context.directory.account(from)).group]);
  return shown.filter((debt) => debt.from === from && debt.to === to);
}

/** Those of an account's owners whom an alert would reach. */
async function listeners({ transaction, directory, policy, invoker }: Context, account: Account): Promise<User[]> {
  const ids = ownersOf(account).filter((id) => id !== invoker && account.grants[id]?.notify);
  const users = await Promise.all(ids.map(directory.user));
  const addresses = await Promise.all(users.map((user) => addressesOf(transaction, policy, user)));
  return users.filter(({ preferences }, index) => !preferences.muted && addresses[index]?.length);
}

export const remind = defineCommand({
  name: 'remind',
  summary: "Tells an account's owners what it owes the invoker. One person may remind another once in 24 hours.",
  writes: true,
  params: z.object({
    from: word('the account that owes'),
    to: word("the invoker's account that is owed"),
    grp: word('the group of accounts with no prefix').optional(),
  }),
  returns: z.object({ pairs: z.array(debtRow) }),

  async run(context, { from: debtor, to: creditor, grp }) {
    const { find, access, transaction, invoker, now } = context;
    const [from, to] = (await find.accounts([debtor, creditor], grp)) as [Account, Account];
    if (!access.owns(to)) throw new Refusal('forbidden', 'You can remind people only of what they owe you.');
    const debts = await owing(context, from.id, to.id);
    if (debts.length === 0) throw new Refusal('impossible', 'Nothing is owed to you there, so no reminder was sent.');
    // Someone who has blocked the invoker is not to be nagged, and the invoker need not learn which it is.
    const users = access.isBlockedFrom(from) ? [] : await listeners(context, from);
    if (users.length === 0)
      throw new Refusal('impossible', 'They get no alerts from me, so no reminder was sent. Ask them yourself.');
    for (const { id: user } of users) {
      const pair = `${invoker}:${user}`;
      const hoursLeft = Math.ceil((Number((await transaction.note('reminded', pair)) ?? -Infinity) + DAY - now) / 3600);
      if (hoursLeft > 0)
        throw new Refusal(
          'tooFast',
          `You have reminded them within a day. You can again in ${plural(hoursLeft, 'hour')}.`,
        );
      transaction.setNote('reminded', pair, { value: String(now), seconds: DAY });
      transaction.post({ reminder: { by: invoker, user, from: from.id, to: to.id } });
    }
    return debts;
  },

  present: async (debts, { directory }) => ({
    message: 'The reminder is on its way.',
    pairs: await debtRows(directory, debts),
  }),
});

import { fromDecimal, toDecimal } from '../ledger/amount.ts';
import type { Account, User } from '../store/records.ts';
import { inChunks } from '../store/staging.ts';
import { combineGrants } from './account-merge.ts';
import { sameAlias } from './aliases.ts';
import type { Context } from './context.ts';
import { mergeAccounts } from './merge.ts';

/** Makes one user of two who have proved to be one person. The older stays, and becomes the invoker. */
export async function mergeUsers(context: Context, a: User, b: User): Promise<User> {
  const { transaction, directory } = context;
  const [older, younger] = a.id < b.id ? [a, b] : [b, a];
  for (const account of await directory.accountsHeldBy(younger.id)) {
    const { [younger.id]: theirs, [older.id]: ours, ...others } = account.grants;
    const mine = toDecimal(fromDecimal(ours?.mine ?? '0') + fromDecimal(theirs?.mine ?? '0'));
    await transaction.record({
      account: { ...account, grants: { ...others, [older.id]: { ...combineGrants(ours, theirs), mine } } },
    });
  }
  for (const group of await directory.groupsManagedBy(younger.id)) {
    await transaction.record({
      group: { ...group, managers: [...new Set(group.managers.map((id) => (id === younger.id ? older.id : id)))] },
    });
  }

  const proved = [...older.aliases, ...younger.aliases].sort(
    (x, y) => Number(x.status === 'unverified') - Number(y.status === 'unverified'),
  );
  const united: User = {
    ...older,
    aliases: proved.filter((alias, index) => proved.findIndex((each) => sameAlias(each, alias)) === index),
    main: older.main ?? younger.main,
    using: older.using ?? younger.using,
    claimedEmail: older.claimedEmail ?? younger.claimedEmail,
    listLength: older.listLength ?? younger.listLength,
    preferences: { ...younger.preferences, ...older.preferences },
    formerIds: [...(older.formerIds ?? []), younger.id, ...(younger.formerIds ?? [])],
  };
  await transaction.record({
    user: { ...younger, aliases: [], main: undefined, claimedEmail: undefined, mergedInto: older.id },
  });
  await transaction.record({ user: united });
  await transaction.agenda.expectDigest(united);
  context.actAs(united);
  await dropSecondVotes(context);

  // Two accounts in one room would share each expense twice, and an account that is no longer main takes no IOUs.
  const own = (await context.access.ownAccounts()).filter(
    ({ grants, successor }) => !successor && grants[older.id]?.mine === '1',
  );
  for (const account of own) {
    const inRoom = (await directory.group(account.group)).room !== undefined;
    const heir =
      account.id === younger.main
        ? own.find(({ id }) => id === united.main)
        : own.find(({ group }) => inRoom && group === account.group);
    if (heir && heir !== account)
      await mergeAccounts(context, ...((await directory.accounts([account.id, heir.id])) as [Account, Account]));
  }
  return directory.user(older.id);
}

/** On proposals and notes, the older user's rating stands. Nothing lists the IOUs that someone has rated. */
async function dropSecondVotes({ transaction, directory, invoker, ids, now: at }: Context): Promise<void> {
  const { board } = transaction;
  const [held, managed] = await Promise.all([directory.accountsHeldBy(invoker), directory.groupsManagedBy(invoker)]);
  for (const group of new Set([...held.map(({ group }) => group), ...managed.map(({ id }) => id)])) {
    for (const chunk of inChunks(await board.postedIn(group))) {
      for (const item of await board.marked(chunk)) {
        const { ratings } = await board.marks(item);
        for (const by of ids.filter((id) => ratings?.thing?.[id]).slice(1))
          await transaction.record({ mark: { kind: 'rate', item, by, at, aspect: 'thing', rating: {} } });
      }
    }
  }
}

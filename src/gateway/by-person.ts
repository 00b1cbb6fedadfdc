import { ownersOf } from '../commands/access.ts';
import type { Context } from '../commands/context.ts';
import { endsOf } from '../commands/wire.ts';
import { scale } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { type Debt, offset } from '../ledger/debts.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Account } from '../store/records.ts';

/** The invoker's debts, with one person's accounts in several groups as one, and their own by the part that is theirs. */
export async function byPerson(
  context: Context,
  debts: readonly Debt[],
  wanted: readonly Account[] = [],
): Promise<Debt[]> {
  const { directory, access } = context;
  const accounts = await directory.accounts([...new Set(endsOf(debts))]);
  const personOf = (account: Account): string => {
    const [owner, ...more] = ownersOf(account);
    return access.owns(account)
      ? 'me'
      : owner !== undefined && more.length === 0
        ? `user ${owner}`
        : `account ${account.id}`;
  };
  const find = (id: AccountId): Account => accounts.find((account) => account.id === id) as Account;
  const wholly = (account: Account): number => Number(access.grantOn(account).mine === '1');
  const standIns = accounts.toSorted((a, b) => wholly(b) - wholly(a));
  const standIn = (account: Account): AccountId =>
    (standIns.find((each) => personOf(each) === personOf(account)) as Account).id;
  const people = new Set(wanted.map(personOf));
  return offset(
    debts.flatMap((debt) => {
      const [from, to] = [find(debt.from), find(debt.to)];
      const mine = [from, to].find((account) => access.owns(account));
      if (!mine || (people.size > 0 && !people.has(personOf(mine === from ? to : from)))) return [];
      return [
        {
          ...debt,
          from: standIn(from),
          to: standIn(to),
          amount: scale(debt.amount, evaluate(access.grantOn(mine).mine ?? '0')),
        },
      ];
    }),
  );
}

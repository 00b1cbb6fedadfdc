import type { UserId } from '../ledger/entry.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Directory } from '../store/directory.ts';
import type { Alias, User } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Policy } from './context.ts';

/** An alert can wait in the terminal for weeks, so that is the last resort. */
const rank = ({ type }: Alias, chosen: string | undefined): number =>
  type === chosen ? 0 : type === 'terminal' ? 2 : 1;

/** Where a user can be written to unasked, in the order to be tried. */
export async function addressesOf(
  transaction: Transaction,
  { reachable, vault }: Policy,
  { aliases, preferences: { channel } }: User,
): Promise<Alias[]> {
  const candidates = aliases.filter(({ type, status }) => status !== 'unverified' && reachable.includes(type));
  const closed = await Promise.all(
    candidates.map(
      async ({ type, value, status }) =>
        (await transaction.directory.hindrance(type, value)) ??
        (status === 'invited' && (await transaction.note('invited', vault.sign(value)))),
    ),
  );
  return candidates.filter((_, index) => !closed[index]).sort((a, b) => rank(a, channel) - rank(b, channel));
}

/** Everyone with `ntfy` on these accounts, or on those that they were merged into. */
export async function watchersOf(directory: Directory, ids: readonly AccountId[]): Promise<Set<UserId>> {
  const accounts = await directory.accounts([...new Set(ids)]);
  const heirs = await Promise.all(accounts.map((account) => directory.heirOf(account)));
  return new Set(
    [...accounts, ...heirs].flatMap(({ grants }) =>
      Object.entries(grants).flatMap(([user, { notify }]) => (notify ? [Number(user)] : [])),
    ),
  );
}

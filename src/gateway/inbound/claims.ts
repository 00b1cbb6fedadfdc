import { ownersOf } from '../../commands/access.ts';
import type { Context } from '../../commands/context.ts';
import { outstanding } from '../../commands/outstanding.ts';
import { OWNER } from '../../commands/provisioning.ts';
import { formsOf } from '../../language/english/words/nicknames.ts';
import { fold } from '../../language/english/words/word-set.ts';
import { labelFrom } from '../../ledger/names.ts';
import type { Account, Group } from '../../store/records.ts';
import { netSummary } from '../../text/debts.ts';
import { paragraph, titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { LedgerFormatter } from '../ledger-formatter.ts';

// People are usually added to a room's group by name before they speak. When they do, that account becomes theirs.

/** Who a provider says that someone is. */
export interface Identity {
  readonly name?: string;
  readonly handle?: string;
}

const wordsOf = (name: string): string[] => fold(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** Returns the room's unowned accounts that may be a newcomer's. `isCertain` says that one has their handle or name. */
export async function findClaimable(
  { directory }: Context,
  room: Group,
  { name = '', handle }: Identity,
): Promise<{ accounts: Account[]; isCertain: boolean }> {
  const unowned = (await directory.accountsIn(room.id)).filter(
    (account) => !account.successor && ownersOf(account).length === 0,
  );
  const [whole, [first = '']] = [wordsOf(name).join(' '), wordsOf(name)];
  const labelOf = ({ label }: Account): string[] => wordsOf(label);
  const named = unowned.filter((account) => {
    const words = labelOf(account);
    // "Carol" fits "Carol Smith", either way round. "Carol Jones" does not.
    return (
      account.name === handle?.toLowerCase() ||
      (whole !== '' && (words.join(' ') === whole || words.join(' ') === first || words[0] === whole))
    );
  });
  if (named.length > 0) return { accounts: named, isCertain: named.length === 1 };
  const isForm = (other = ''): boolean =>
    formsOf(first).includes(other) ||
    (Math.min(first.length, other.length) > 2 &&
      first !== other &&
      (first.startsWith(other) || other.startsWith(first)));
  return { accounts: unowned.filter((account) => isForm(labelOf(account)[0])), isCertain: false };
}

/** Makes an unowned account the invoker's, and returns what the room is to be told of that. */
export async function claimAccount(
  context: Context,
  account: Account,
  { name = '', handle }: Identity,
): Promise<{ account: Account; notice: string }> {
  const { transaction, directory, invoker, now } = context;
  const others = await directory.accountsIn(account.group);
  // An account that was added by handle has had no name until now.
  const isFree = !others.some(({ label }) => fold(label) === fold(labelFrom(name)));
  const label =
    account.name === handle?.toLowerCase() && labelFrom(name) !== '' && isFree ? labelFrom(name) : account.label;
  const claimed: Account = {
    ...account,
    label,
    sharing: true,
    grants: { ...account.grants, [invoker]: OWNER },
    claim: { by: invoker, at: now, label: account.label, sharing: account.sharing },
  };
  await transaction.record({ account: claimed });

  const formatter = new LedgerFormatter(context, { isRoom: true });
  const debts = (await outstanding(context, [account.group])).shown.filter(
    ({ from, to }) => from === account.id || to === account.id,
  );
  const adder = await formatter.nameOfUser(account.creator, [account.id]);
  return {
    account: claimed,
    notice: paragraph(
      t('claim.taken', { name: titled(labelFrom(name) || label), label: titled(account.label), adder }),
      debts.length > 0 && netSummary(await formatter.reader([account.id], debts), account.id, debts),
      t('claim.takeBack', { adder }),
    ),
  };
}

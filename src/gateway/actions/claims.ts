import { ownersOf } from '../../commands/access.ts';
import { offeredAccounts } from '../../commands/membership.ts';
import type { Choice } from '../../language/intent.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { DAY } from '../../ledger/time.ts';
import type { Account, Group } from '../../store/records.ts';
import { titled } from '../../text/format.ts';
import { message, t } from '../../text/message.ts';
import { claimAccount, type Identity } from '../inbound/claims.ts';
import { openAccount } from '../inbound/ensure-member.ts';
import type { Actions } from '../turn.ts';

const TAKE_BACK_SECONDS = 30 * DAY;
const MAX_CANDIDATES = 5;

/** Returns the question for a newcomer who may be one of several accounts. Their message waits for the answer. */
export function whichAccount(line: string, candidates: readonly Account[], identity: Identity): Choice {
  const accounts = [...candidates.slice(0, MAX_CANDIDATES), undefined];
  return {
    line,
    options: accounts.map((account) => ({
      intents: [
        { kind: 'claim', account: account?.id, label: account && titled(account.label), ...identity, waiting: line },
      ],
    })),
    doubt: message('ask.whoAreYou', { name: identity.name && titled(identity.name) }),
  };
}

export const claimActions: Actions<'claim' | 'unclaim'> = {
  async claim(turn, { account: id, name, handle, waiting }) {
    const { context } = turn;
    const account = id === undefined ? undefined : await context.directory.account(id);
    if (account && (account.successor || ownersOf(account).length > 0))
      throw new Refusal('impossible', t('claim.gone'));
    const { notice } = await (account
      ? claimAccount(context, account, { name, handle })
      : openAccount(context, turn.room as Group, name));
    turn.waiting = waiting;
    return notice ?? '';
  },

  async unclaim({ context, room }, { who }) {
    const { directory, transaction, now } = context;
    const offered = who ? undefined : (await offeredAccounts(context, room)).at(-1);
    if (offered) {
      const { [context.invoker]: _, ...grants } = offered.grants;
      await transaction.record({ account: { ...offered, grants } });
      return t('claim.refused', { label: titled(offered.label), group: (await directory.group(offered.group)).name });
    }
    const accounts = room ? await directory.accountsIn(room.id) : await directory.accountsHeldBy(context.invoker);
    const [account] = accounts
      .filter(
        ({ claim, creator, name }) =>
          claim &&
          now - claim.at < TAKE_BACK_SECONDS &&
          [claim.by, creator].some((id) => context.isInvoker(id)) &&
          (who?.account.endsWith(`:${name}`) ?? true),
      )
      .sort((a, b) => (b.claim?.at ?? 0) - (a.claim?.at ?? 0) || b.id - a.id);
    if (!account?.claim) throw new Refusal('impossible', t('claim.none'));
    const { claim, handle, ...rest } = account;
    const claimer = await directory.currentUser(claim.by);
    const { [claimer.id]: _, ...grants } = account.grants;
    await transaction.record({ account: { ...rest, grants, label: claim.label, sharing: claim.sharing } });
    const { account: own } = await openAccount(
      context.as(claimer),
      await directory.group(account.group),
      account.label,
    );
    if (handle !== undefined) await transaction.record({ account: { ...own, handle } });
    return t('claim.takenBack', { label: titled(claim.label), own: titled(own.label) });
  },
};

import type { Context } from '../../commands/context.ts';
import { findInvitedGroup } from '../../commands/invite.ts';
import {
  createAccount,
  createGroup,
  createMainAccount,
  createUser,
  freeName,
  OWNER,
  requireOpenSignup,
} from '../../commands/provisioning.ts';
import { isReserved } from '../../language/english/words/vocabulary.ts';
import { appearanceOf, labelFrom, nameFrom } from '../../ledger/names.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { Account, Group, User } from '../../store/records.ts';
import { titled } from '../../text/format.ts';
import { claimAccount, findClaimable, type Identity } from './claims.ts';

export interface Introduction extends Identity {
  readonly room?: string;
  readonly title?: string;
  readonly text?: string;
}

export interface Membership {
  readonly room?: Group;
  /** The speaker was not in the room's group until this message. */
  readonly isNewHere: boolean;
  readonly notice?: string;
  /** The speaker has no account yet, since they may be any of these. */
  readonly undecided?: { readonly candidates: readonly Account[]; readonly identity: Identity };
}

/** Makes whatever a first message needs: the user, the room's group, and the speaker's account in it. */
export async function ensureMember(
  context: Context,
  { name, handle, room: roomId, title, text }: Introduction,
): Promise<Membership> {
  const { directory, caller, transaction } = context;
  // Someone who calls with no app cannot speak into an app's rooms, or into anyone else's.
  const key =
    roomId === undefined ? undefined : `${caller.app ?? `user ${context.isStranger || context.invoker}`}:${roomId}`;
  const known = key === undefined ? undefined : await directory.groupByRoom(key);
  if (context.isStranger) {
    // Being let into a group's chat is an invitation, and so is a group's code.
    const [, code] = /^\s*join (\w+)\W*$/i.exec(text ?? '') ?? [];
    if (!known && !(code && (await findInvitedGroup(context, code)))) requireOpenSignup(context);
    if (caller.app === undefined)
      throw new Refusal('unauthenticated', `There is no user ${caller.value}. Call reg first.`);
    context.actAs(await register(context, caller.value, name));
  }
  transaction.author = { by: context.invoker, conversation: key ?? caller.type };
  if (key === undefined) return { isNewHere: false };

  const room =
    known ??
    (await createGroup(context, {
      name: await freeName(context, nameFrom(title ?? roomId ?? '', 'room'), directory.groupByName),
      access: 'members',
      room: key,
    }));
  if ((await context.access.ownAccounts(room.id)).length > 0 || context.access.isRemovedFrom(room))
    return { room, isNewHere: false };
  const identity = { name: name ?? (await mainLabel(context)), handle };
  const { accounts, isCertain } = await findClaimable(context, room, identity);
  if (accounts.length > 0 && !isCertain)
    return { room, isNewHere: true, undecided: { candidates: accounts, identity } };
  return { room, isNewHere: true, notice: (await enterRoom(context, room, identity)).notice };
}

/** Gives someone who is in a room an account there: the unowned one that is plainly theirs, or else a new one. */
export async function enterRoom(
  context: Context,
  room: Group,
  identity: Identity,
): Promise<{ account: Account; notice?: string }> {
  const {
    accounts: [account],
    isCertain,
  } = await findClaimable(context, room, identity);
  return account && isCertain ? claimAccount(context, account, identity) : openAccount(context, room, identity.name);
}

async function mainLabel({ find, directory }: Context): Promise<string> {
  const user = await find.invoker();
  return user.main === undefined ? user.name : (await directory.account(user.main)).label;
}

/** A user for one of the caller's kind of alias, which the app or channel vouches for. */
export async function register(context: Context, alias: string, name: string | undefined): Promise<User> {
  const { directory, caller } = context;
  const label = labelFrom(name || alias.replace(/@.*/, ''));
  const wanted = nameFrom(label, 'user');
  const username = await freeName(context, wanted, (each) => directory.userByAlias('username', each));
  const user = await createUser(context, username, [{ type: caller.type, value: alias, status: 'verified' }]);
  await createMainAccount(context, user, wanted, label || username);
  return directory.user(user.id);
}

/** Gives the speaker a new account, under a name that no other has. */
export async function openAccount(
  context: Context,
  group: Group,
  name?: string,
): Promise<{ account: Account; notice?: string }> {
  const { directory, find, invoker } = context;
  const user = await find.invoker();
  const wanted = labelFrom(name ?? '') || (await mainLabel(context));
  const others = await directory.accountsIn(group.id);
  const base = nameFrom(wanted, user.name);
  const namesake = others.find((other) => other.name === base || appearanceOf(other.label) === appearanceOf(wanted));
  const free = await freeName(
    context,
    base,
    async (each) => (each === base && (namesake || isReserved(base))) || others.some((other) => other.name === each),
  );
  const label = wanted + free.slice(base.length);
  const account = await createAccount(context, group, { name: free, label, grants: { [invoker]: OWNER } });
  if (!namesake) return { account };
  const mend =
    Object.keys(namesake.grants).length === 0 &&
    ` If that is you, whoever added them can say "merge ${namesake.name} into ${free}".`;
  return {
    account,
    notice: `There is already a ${titled(namesake.label)} here, so you are ${titled(label)}.${mend || ''}`,
  };
}

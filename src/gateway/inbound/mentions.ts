import type { Context } from '../../commands/context.ts';
import type { Group } from '../../store/records.ts';
import type { Incoming, Mention } from '../channel.ts';
import { enterRoom, register } from './ensure-member.ts';

const MAX_MENTIONS = 50;

/** The text, with each mention replaced by the name of that person's account in the room. */
export async function withMentionsNamed(
  context: Context,
  room: Group | undefined,
  { text, mentions = [] }: Incoming,
): Promise<string> {
  let named = text;
  for (const mention of mentions.slice(0, MAX_MENTIONS).toSorted((a, b) => b.start - a.start)) {
    const name = room && (await accountNameOf(context, room, mention));
    if (name) named = named.slice(0, mention.start) + name + named.slice(mention.end);
  }
  return named;
}

async function accountNameOf(
  context: Context,
  room: Group,
  { sender, handle, name }: Mention,
): Promise<string | undefined> {
  const { directory, caller } = context;
  if (sender === undefined) {
    const account = (await directory.accountsIn(room.id)).find((each) => each.handle === handle?.toLowerCase());
    return account && (await directory.heirOf(account)).name;
  }
  // The provider says who this is, so the account can be theirs before they have spoken.
  const user = (await directory.userByAlias(caller.type, sender)) ?? (await register(context, sender, name));
  const theirs = context.as(user);
  const [account] = await theirs.access.ownAccounts(room.id);
  return (account ? await directory.heirOf(account) : (await enterRoom(theirs, room, { name })).account).name;
}

/** Keeps the speaker's handle on their account alone. People change theirs, and others then take the old one. */
export async function noteHandle(
  { directory, access, transaction }: Context,
  room: Group,
  given: string | undefined,
): Promise<void> {
  const handle = given?.toLowerCase();
  const [own] = await access.ownAccounts(room.id);
  if (!own || own.handle === handle) return;
  for (const account of await directory.accountsIn(room.id)) {
    if (handle !== undefined && account.handle === handle)
      await transaction.record({ account: { ...account, handle: undefined } });
  }
  await transaction.record({ account: { ...own, handle } });
}

import type { Context } from '../../commands/context.ts';
import type { Group } from '../../store/records.ts';
import type { Incoming } from '../channel.ts';

// A provider says when someone enters or leaves a chat. That is handled as though they had said "join" or "leave".

/** Returns what a coming or going is taken to say, or undefined if it changes nothing. */
export async function presenceText(context: Context, { presence, room }: Incoming): Promise<string | undefined> {
  const { directory, access, caller } = context;
  // The first to speak makes a chat's group and manages it, so merely entering must not.
  const group = room && (await directory.groupByRoom(`${caller.app}:${room.id}`));
  if (!group) return undefined;
  const own = context.isStranger ? [] : await access.ownAccounts(group.id);
  const isSharing = own.some(({ sharing, successor }) => sharing && !successor);
  if (own.length > 0) await noteInChat(context, group, presence === 'entered');
  if (presence === 'left') return isSharing ? 'leave' : undefined;
  return isSharing || (!context.isStranger && access.isRemovedFrom(group)) ? undefined : 'join';
}

/** Notes whether the invoker is in a group's chat, and so sees the bot's replies there. */
export async function noteInChat({ access, transaction }: Context, group: Group, isIn: boolean): Promise<void> {
  for (const account of await access.ownAccounts(group.id))
    if ((account.isOutOfChat ?? false) === isIn)
      await transaction.record({ account: { ...account, isOutOfChat: isIn ? undefined : true } });
}

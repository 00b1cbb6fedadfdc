import { watchersOf } from '../commands/addresses.ts';
import type { Context } from '../commands/context.ts';
import { accountsOf, type UserId } from '../ledger/entry.ts';
import type { Directory } from '../store/directory.ts';
import type { Audience, Item } from './item.ts';
import { groupsIn } from './visibility.ts';

/** Those who are alerted to an IOU, or to anything in the groups. */
export async function watchersAmong(directory: Directory, audience: Audience): Promise<UserId[]> {
  const accounts =
    'entry' in audience
      ? accountsOf(audience.entry)
      : (await Promise.all(audience.groups.map((group) => directory.accountIdsIn(group)))).flat();
  return [...(await watchersOf(directory, accounts))];
}

/** Alerts them, unless they wrote it or have muted every group of theirs that it is in. */
export async function tell(
  { transaction, directory, invoker }: Context,
  item: Item,
  users: readonly UserId[],
): Promise<void> {
  const groups = await groupsIn(directory, item.current.audience);
  const to: UserId[] = [];
  for (const { id } of await Promise.all([...new Set(users)].map(directory.currentUser))) {
    const held = (await directory.accountsHeldBy(id)).filter(({ group }) => groups.includes(group));
    const wishes = held.map(({ grants }) => grants[id]?.notify);
    const hasMuted = wishes.includes(false) && !wishes.includes(true);
    if (id !== invoker && !hasMuted && !to.includes(id)) to.push(id);
  }
  if (to.length > 0)
    transaction.post({ talk: { item: item.id, by: invoker, conversation: transaction.author.conversation, to } });
}

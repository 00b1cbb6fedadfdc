import type { Context } from '../commands/context.ts';
import { accountsOf, type GroupId } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { ItemId } from '../store/board/records.ts';
import type { Directory } from '../store/directory.ts';
import { type Audience, type Item, loadItem, loadItems, reasonsIn, type Version } from './item.ts';

/** An item cut down to what the invoker may see of it, and the version that was asked for. */
export interface VisibleItem extends Item {
  readonly shown: Version;
  /** The invoker sees only versions that have been replaced, and so none of its marks. */
  readonly isOutdated: boolean;
}

export async function groupsIn(directory: Directory, audience: Audience): Promise<readonly GroupId[]> {
  if ('groups' in audience) return audience.groups;
  return [...new Set((await directory.accounts(accountsOf(audience.entry))).map(({ group }) => group))];
}

export async function isAmong({ access, directory }: Context, audience: Audience): Promise<boolean> {
  if ('entry' in audience) return access.sees(audience.entry);
  for (const group of audience.groups) if (await access.mayOverhear(await directory.group(group))) return true;
  return false;
}

/** Nothing, if the invoker may not see that version. A void IOU and a closed proposal can still be looked up. */
export async function asSeen(
  context: Context,
  item: Item | undefined,
  wanted?: ItemId,
): Promise<VisibleItem | undefined> {
  if (!item || (item.isWithdrawn && item.kind !== 'iou' && item.kind !== 'proposal')) return undefined;
  const allowed = await Promise.all(item.versions.map(({ audience }) => isAmong(context, audience)));
  return filterVersions(item, allowed, wanted ?? item.current.id);
}

/** To the versions that are allowed. Nothing, if the wanted one is not among them. */
export function filterVersions(item: Item, allowed: readonly boolean[], wanted: ItemId): VisibleItem | undefined {
  const versions = item.versions.filter((_, index) => allowed[index]) as [Version, ...Version[]];
  const shown = versions.find(({ id }) => id === wanted);
  if (!shown) return undefined;
  if (versions.includes(item.current)) return { ...item, versions, shown, isOutdated: false };
  const [current, marks] = [versions.at(-1) as Version, { replies: item.marks.replies }];
  return { ...item, versions, current, marks, shown, isOutdated: true };
}

export const seeItem = async (context: Context, id: ItemId): Promise<VisibleItem | undefined> =>
  asSeen(context, await loadItem(context.transaction, id), id);

/** The same words whether or not it exists, so that they give nothing away. */
export async function findItem(context: Context, id: ItemId): Promise<VisibleItem> {
  const seen = await seeItem(context, id);
  if (!seen) throw new Refusal('missing', `There is no #${id}, or none that you may see.`);
  return seen;
}

/** The comments that the invoker may see in the thread that an item begins, oldest first. */
export async function threadOf(context: Context, { marks, lineage }: Item): Promise<VisibleItem[]> {
  const ids = [...(lineage ? reasonsIn(lineage) : []), ...(marks.replies ?? [])];
  const seen = await Promise.all((await loadItems(context.transaction, ids)).map((item) => asSeen(context, item)));
  return seen.filter((each) => each !== undefined).sort((a, b) => a.versions[0].at - b.versions[0].at);
}

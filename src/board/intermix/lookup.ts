import type { Context } from '../../commands/context.ts';
import { quote } from '../../ledger/refusal.ts';
import type { ItemId } from '../../store/board/records.ts';
import { type Category, categoryWithId, findCategory, NoSuchCategory } from '../categories.ts';
import { isItemId, parseItemId } from '../ids.ts';
import { loadItem } from '../item.ts';
import { asSeen, seeItem, type VisibleItem } from '../visibility.ts';
import { fault, refusedAs } from './messages.ts';
import { isUuid, itemIdIn } from './mix-id.ts';

// From what a request names to what the invoker may see.

export interface ItemName {
  readonly MixID?: string;
  readonly ItemID?: string;
}

export const ITEM_CASES = ['invalid MixID or ItemID', 'item not found'] as const;

export async function itemNamed(context: Context, { MixID = '', ItemID = '' }: ItemName): Promise<VisibleItem> {
  const [uuid, typed] = [MixID.trim(), ItemID.trim()];
  if ((uuid === '') === (typed === '')) throw fault('invalid MixID or ItemID', 'Give one of MixID and ItemID.');
  if (uuid && !isUuid(uuid)) throw fault('invalid MixID or ItemID', `${quote(uuid)} is not a UUID.`);
  const id = uuid
    ? itemIdIn(context.policy.vault, uuid)
    : await refusedAs('invalid MixID or ItemID', () => parseItemId(typed));
  const item = id === undefined ? undefined : await seeItem(context, id);
  if (!item) throw fault('item not found', `There is no item ${uuid || id}, or none that you may see.`);
  return item;
}

/** That version if the invoker may see it, or else the current one. */
export async function itemReferredTo(context: Context, id: ItemId): Promise<VisibleItem | undefined> {
  const item = await loadItem(context.transaction, id);
  return (await asSeen(context, item, id)) ?? asSeen(context, item);
}

/** By its name, or else by either of its ids. */
export async function categoryNamed(context: Context, name: string): Promise<Category | undefined> {
  try {
    return await findCategory(context, name);
  } catch (error) {
    if (!(error instanceof NoSuchCategory)) throw error;
  }
  const id = isUuid(name) ? itemIdIn(context.policy.vault, name) : name.toLowerCase();
  const item = id !== undefined && isItemId(id) ? await loadItem(context.transaction, id) : undefined;
  return item?.kind === 'category' ? categoryWithId(context, item.id) : undefined;
}

export async function categoriesNamed(context: Context, names: readonly string[]): Promise<Category[]> {
  const found = await Promise.all(names.map((name) => categoryNamed(context, name)));
  const missing = names.filter((_, index) => !found[index]).map(quote);
  if (missing.length > 0)
    throw fault('category(s) not found', `There is no category ${missing.join(' or ')}, or none that you may see.`);
  return found as Category[];
}

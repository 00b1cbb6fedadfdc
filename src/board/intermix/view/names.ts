import type { Context } from '../../../commands/context.ts';
import type { Authored } from '../../../ledger/entry.ts';
import { inZone } from '../../../ledger/time.ts';
import type { ItemId } from '../../../store/board/records.ts';
import type { Category } from '../../categories.ts';
import type { VisibleItem } from '../../visibility.ts';
import { itemReferredTo } from '../lookup.ts';
import { mixIdOf } from '../mix-id.ts';

// How a reply refers to items, categories and people.

const NAME_LENGTH = 60;

export type Ids = { readonly ItemID: ItemId; readonly MixID: string };
export type Byline = { readonly author: string; readonly date: string };

export const idsOf = ({ policy }: Context, id: ItemId): Ids => ({ ItemID: id, MixID: mixIdOf(policy.vault, id) });

export const categoryFields = (context: Context, { id, name }: Category): Ids & { name: string } => ({
  name,
  ...idsOf(context, id),
});

/** Most comments have no title, and go by how they begin. */
export function nameOf({ shown: { title, text } }: VisibleItem): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return title || characters.slice(0, NAME_LENGTH).join('') + (characters.length > NAME_LENGTH ? '...' : '');
}

/** What it answers, then what began its thread, as far as the invoker may see them. */
export async function parentsOf(context: Context, { parent, thread }: VisibleItem): Promise<Ids[]> {
  const ids = [...new Set([parent, thread?.id])].filter((id) => id !== undefined);
  const parents = await Promise.all(ids.map((id) => itemReferredTo(context, id)));
  return parents.flatMap((each) => (each ? idsOf(context, each.shown.id) : []));
}

/** The date is the reader's. */
export async function bylineOf({ directory, find }: Context, { by, signed, at }: Authored): Promise<Byline> {
  const { zone } = (await find.invoker()).preferences;
  return { author: signed ?? (await directory.currentUser(by)).name, date: inZone(at, zone).toPlainDate().toString() };
}

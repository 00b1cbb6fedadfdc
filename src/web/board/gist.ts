import { loadItems, reasonsIn, tagsOf } from '../../board/item.ts';
import { threadOf, type VisibleItem } from '../../board/visibility.ts';
import type { Context } from '../../commands/context.ts';

/** What a list says of the talk about an item. */
export interface Gist {
  readonly tags: readonly string[];
  /** Those that the reader may see. */
  readonly comments: number;
}

export const tagsOn = (item: VisibleItem): string[] => tagsOf(item).map(([tag]) => tag);

export async function gistsOf(context: Context, items: readonly (VisibleItem | undefined)[]): Promise<Gist[]> {
  // All of their comments are read at once, and each thread then finds its own at hand.
  await loadItems(
    context.transaction,
    items.flatMap((item) => [...(item?.lineage ? reasonsIn(item.lineage) : []), ...(item?.marks.replies ?? [])]),
  );
  return Promise.all(
    items.map(async (item) => ({
      tags: item ? tagsOn(item) : [],
      comments: item ? (await threadOf(context, item)).length : 0,
    })),
  );
}

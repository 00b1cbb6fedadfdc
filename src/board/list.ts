import type { Context } from '../commands/context.ts';
import { groupsOf } from '../commands/grp.ts';
import type { Direction, PostingList } from '../store/board/posting-list.ts';
import type { Group } from '../store/records.ts';
import { cataloguer, headings, headingsOf } from './cards.ts';
import { Lists, type Seek } from './cursors.ts';
import { groupItemId } from './ids.ts';
import { type Item, KINDS, loadItems } from './item.ts';
import { commonPrefix, idAt, placeOf, type Sort } from './order.ts';
import type { Query } from './query.ts';
import { asSeen, groupsIn, threadOf, type VisibleItem } from './visibility.ts';

export interface Listing {
  readonly query: Query;
  /** Only these groups' own items. Otherwise, those of all the invoker's groups and of any that the query names. */
  readonly groups?: readonly Group[];
  readonly sort: Sort;
  readonly limit: number;
  /** The place of an item on another page: this page comes just after it, or just before it. */
  readonly from?: string;
  readonly direction?: Direction;
}

export interface Page {
  /** In the order of the sort, whichever way it was paged. */
  readonly items: readonly VisibleItem[];
  /** The places of its first and last items. */
  readonly first?: string;
  readonly last?: string;
  /** Whether there are more, the way that it was paged. */
  readonly hasMore: boolean;
}

/** With a view of more accounts than this, though not of the whole group, the items to pass over are the fewer. */
const MAX_DOORS = 20;
const MAX_BATCH = 1000;

/** The shelf of one group, and the sets of headings that an item must be under one of each of. */
interface Source {
  readonly shelf: PostingList;
  readonly conditions: readonly (readonly string[])[];
}

/** One page of the items that match and that the invoker may see. It gives no total, which would take reading them all. */
export async function listItems(context: Context, listing: Listing): Promise<Page> {
  const { query, sort, limit, direction = 'forward' } = listing;
  await context.transaction.catalogue.requireCurrent(cataloguer);
  const lists = new Lists(direction);
  const sources = await sourcesFor(context, listing);
  const candidates = lists.inAny(sources.map((source) => candidatesIn(lists, source, sort)));

  // The catalogue only proposes. Whether an item matches, belongs there and may be seen is settled by the item itself.
  const found: { place: string; item: VisibleItem }[] = [];
  let [after, batch] = [listing.from ?? lists.start, limit + 1];
  while (found.length <= limit) {
    const places = await lists.take(candidates, after, batch);
    for (const [index, item] of (await loadItems(context.transaction, places.map(idAt))).entries()) {
      const place = places[index] as string;
      const fits = item && placeOf(item, sort) === place && (await matches(context, item, query));
      const seen = fits && (await asSeen(context, item));
      if (seen && found.push({ place, item: seen }) > limit) break;
    }
    if (places.length < batch) break;
    [after, batch] = [places.at(-1) as string, Math.min(MAX_BATCH, 2 * batch)];
  }
  const page = direction === 'forward' ? found.slice(0, limit) : found.slice(0, limit).reverse();
  const items = page.map(({ item }) => item);
  return { items, first: page[0]?.place, last: page.at(-1)?.place, hasMore: found.length > limit };
}

async function matches(context: Context, item: Item, query: Query): Promise<boolean> {
  if (query.headings.length + query.categories.length === 0) return true;
  // Listing it alone would tell that it has comments which the invoker may not see.
  if (query.headings.includes(headings.thread(item.id)) && (await threadOf(context, item)).length === 0) return false;
  const own = (await groupsIn(context.directory, item.current.audience)).map(groupItemId).map(headings.category);
  const under = new Set([...headingsOf(item), ...own]);
  return [...query.headings, ...query.categories.map(({ id }) => headings.category(id))].every((each) =>
    under.has(each),
  );
}

async function sourcesFor(context: Context, { query, groups: only }: Listing): Promise<Source[]> {
  const { access, transaction } = context;
  const groups = only ?? [...query.categories.map(({ group }) => group), ...(await groupsOf(context))];
  const sources = [...new Map(groups.map((group) => [group.id, group])).values()].map(async (group) => {
    const { accounts, whole } = await access.viewIn(group);
    const doors = [
      ...[...accounts].map(headings.account),
      ...((await access.mayOverhear(group)) ? [headings.inside] : []),
    ];
    const categories = query.categories.filter(({ id }) => id !== groupItemId(group.id));
    const required = [...query.headings, ...categories.map(({ id }) => headings.category(id))];
    const conditions = [...required.map((each) => [each]), ...(whole || doors.length > MAX_DOORS ? [] : [doors])];
    return { shelf: transaction.catalogue.shelf(group.id), conditions };
  });
  return Promise.all(sources);
}

function candidatesIn(lists: Lists, { shelf, conditions }: Source, sort: Sort): Seek {
  const matching = (order: Sort): Seek =>
    lists.inAll(
      (conditions.length > 0 ? conditions : [KINDS.map(headings.kind)]).map((either) =>
        lists.inAny(either.map((heading) => lists.under(shelf, `${heading} ${order}`))),
      ),
    );
  const prefix = commonPrefix(sort);
  if (sort === 'date' || prefix === undefined) return matching(sort);
  return lists.inAny([matching(sort), lists.prefixed(matching('date'), prefix)]);
}

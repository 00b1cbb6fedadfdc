import { ownersOf } from '../commands/access.ts';
import type { Context } from '../commands/context.ts';
import { groupsOf } from '../commands/grp.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { parseTag } from '../ledger/tags.ts';
import { authorOf, type ItemId } from '../store/board/records.ts';
import type { Group } from '../store/records.ts';
import { cataloguer, filingsOf, totalName } from './cards.ts';
import { groupItemId, partsOf } from './ids.ts';
import type { Item } from './item.ts';
import { type Statistics, SUMS, type Sums, statisticsOf, sumsOf } from './ratings.ts';
import { groupsIn } from './visibility.ts';

/** A group, such as `flat`, or a category that was made within one, such as `flat/kitchen`. */
export interface Category {
  readonly id: ItemId;
  readonly name: string;
  readonly group: Group;
}

export class NoSuchCategory extends Refusal {
  constructor(name: string) {
    super('missing', `There is no category ${quote(name)}, or none that you may see.`);
  }
}

const categoryOf = (group: Group): Category => ({ id: groupItemId(group.id), name: group.name, group });

export async function findCategory(context: Context, name: string): Promise<Category> {
  const { find, access, transaction } = context;
  const [groupName = '', within, ...deeper] = name.split('/');
  try {
    const group = await find.group(groupName);
    if (within === undefined) return categoryOf(group);
    const id = await transaction.board.categoryNamed(group.id, parseTag(within));
    if (id !== undefined && deeper.length === 0 && (await access.mayOverhear(group)))
      return { id, name: `${group.name}/${parseTag(within)}`, group };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  throw new NoSuchCategory(name);
}

/** Nothing, if the invoker may not know of it. */
export async function categoryWithId(
  { transaction, directory, access }: Context,
  id: ItemId,
): Promise<Category | undefined> {
  const made = await transaction.board.writing(id);
  const group = await directory.group(made?.groups?.[0] ?? partsOf(id).number);
  if (!made) return (await access.knowsOf(group)) ? categoryOf(group) : undefined;
  return (await access.mayOverhear(group)) ? { id, name: `${group.name}/${made.title}`, group } : undefined;
}

/** The invoker's groups, each followed by the categories within it. */
export async function categoriesOf(context: Context): Promise<Category[]> {
  const lists = (await groupsOf(context)).map(async (group) => {
    const isInside = await context.access.mayOverhear(group);
    const within = isInside ? [...(await context.transaction.board.categoriesIn(group.id))].sort() : [];
    return [categoryOf(group), ...within.map(([name, id]) => ({ id, name: `${group.name}/${name}`, group }))];
  });
  return (await Promise.all(lists)).flat();
}

/** An item's categories that the invoker knows of, with how many filed it there. It is always in its own groups. */
export async function categoriesWith(context: Context, item: Item): Promise<(Category & { count: number })[]> {
  const own = (await groupsIn(context.directory, item.current.audience)).map(groupItemId);
  const counts = new Map([...own.map((id) => [id, 1] as const), ...filingsOf(item)]);
  counts.delete(item.id);
  const known = [...counts].map(async ([id, count]) => {
    const category = await categoryWithId(context, id);
    return category ? [{ ...category, count }] : [];
  });
  return (await Promise.all(known)).flat().sort((a, b) => b.count - a.count);
}

/** Over the rated items in a category, from the groups of which the invoker sees everything. */
export async function ratingsIn(context: Context, category: Category): Promise<Statistics & { items: number }> {
  const { catalogue } = context.transaction;
  await catalogue.requireCurrent(cataloguer);
  const whole = new Set<number>();
  for (const group of [category.group, ...(await groupsOf(context))])
    if ((await context.access.viewIn(group)).whole) whole.add(group.id);
  const sums = [...SUMS, 'items'].map(async (sum) => {
    const parts = await catalogue.totals([...whole].map((group) => totalName(category.id, group, sum)));
    return [sum, parts.reduce((a, b) => a + b, 0)];
  });
  const totals: Sums & { items: number } = Object.fromEntries(await Promise.all(sums));
  return { ...statisticsOf(totals), items: totals.items };
}

/** How the members of a group have rated an item. */
export async function ratingsAmong({ directory }: Context, group: Group, { marks }: Item): Promise<Statistics> {
  const members = new Set([...group.managers, ...(await directory.accountsIn(group.id)).flatMap(ownersOf)]);
  const ratings = Object.entries(marks.ratings?.thing ?? {}).map(async ([marker, rating]) =>
    members.has((await directory.currentUser(authorOf(marker).by)).id) ? [rating] : [],
  );
  return statisticsOf(sumsOf((await Promise.all(ratings)).flat()));
}

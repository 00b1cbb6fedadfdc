import { accountsOf, type GroupId } from '../ledger/entry.ts';
import type { AccountId } from '../ledger/shares.ts';
import { wordsIn } from '../ledger/words.ts';
import type { ItemId } from '../store/board/records.ts';
import type { Cataloguer, Filing, IndexDocument, Sources } from '../store/board/search-index.ts';
import type { Fact } from '../store/records.ts';
import { groupItemId } from './ids.ts';
import { type Item, type Kind, loadItems, reasonsIn, tagsOf } from './item.ts';
import { commonPrefix, placeOf, SORTS, shelvable, stampOf } from './order.ts';
import { ratingsOf, SUMS } from './ratings.ts';
import { groupsIn } from './visibility.ts';

// Each line on a group's shelf is a heading, a sort, and an item's place in that sort. If this changes, so must the
// names of the catalogue's keys, so that it is built afresh.

export const headings = {
  kind: (kind: Kind): string => `k:${kind}`,
  word: (word: string): string => `w:${shelvable(word)}`,
  tag: (tag: string): string => `t:${shelvable(tag)}`,
  category: (id: ItemId): string => `c:${id}`,
  thread: (id: ItemId): string => `r:${id}`,
  openProposal: 'open',
  /** For those who see only part of a group: what they see by one account, and what they see by being inside it. */
  account: (id: AccountId): string => `a:${id}`,
  inside: 'inside',
} as const;

export const totalName = (category: ItemId, group: GroupId, sum: string): string => `${category} ${group} ${sum}`;

/** Where users have filed it, with how many did. */
export function filingsOf({ marks }: Item): Map<ItemId, number> {
  const counts = new Map<ItemId, number>();
  for (const id of Object.values(marks.filings ?? {}).flat()) counts.set(id, (counts.get(id) ?? 0) + 1);
  return counts;
}

/** All that a search can find it by. */
export function headingsOf(item: Item): string[] {
  const { id, kind, current, thread, isWithdrawn, marks, lineage } = item;
  const tags = tagsOf(item).map(([tag]) => tag);
  const hasThread = marks.replies !== undefined || (lineage !== undefined && reasonsIn(lineage).length > 0);
  return [
    headings.kind(kind),
    ...wordsIn([current.title, current.text, ...tags].join(' ')).map(headings.word),
    ...tags.map(headings.tag),
    ...[...filingsOf(item).keys()].map(headings.category),
    ...(thread || hasThread ? [headings.thread(thread?.id ?? id)] : []),
    ...(kind === 'proposal' && !isWithdrawn ? [headings.openProposal] : []),
  ];
}

async function cardOf(sources: Sources, item: Item): Promise<IndexDocument> {
  const isListed = !(item.isWithdrawn && item.kind !== 'proposal') && !item.id.startsWith('g');
  if (!isListed) return { headings: [], places: [], totals: [] };
  const { directory } = sources;
  const [{ audience }, stamp] = [item.current, stampOf(item)];
  const groups = await groupsIn(directory, audience);
  const places = SORTS.flatMap((sort) => {
    const place = placeOf(item, sort);
    return sort !== 'date' && place === `${commonPrefix(sort)}${stamp}` ? [] : `${sort} ${place}`;
  });
  const everywhere = headingsOf(item);
  const doors: [GroupId, string][] =
    'entry' in audience
      ? (await directory.accounts(accountsOf(audience.entry))).map(({ id, group }) => [group, headings.account(id)])
      : groups.map((group) => [group, headings.inside]);
  return {
    headings: [...groups.flatMap((group) => everywhere.map((heading) => [group, heading] as const)), ...doors],
    places,
    totals: await totalsOf(sources, item, groups),
  };
}

/** A category's totals are kept apart for each group whose items are in it, so that a reader adds only those they see. */
async function totalsOf({ board }: Sources, item: Item, groups: readonly GroupId[]): Promise<IndexDocument['totals']> {
  const sums = ratingsOf(item.marks);
  if (sums.raters === 0) return [];
  const totals: [string, number][] = [];
  for (const category of new Set([...groups.map(groupItemId), ...filingsOf(item).keys()])) {
    const homes = (await board.writing(category))?.groups?.map(groupItemId) ?? [category];
    const group = groups.find((each) => homes.includes(groupItemId(each))) ?? (groups[0] as GroupId);
    totals.push([totalName(category, group, 'items'), 1]);
    for (const sum of SUMS) totals.push([totalName(category, group, sum), sums[sum]]);
  }
  return totals;
}

async function filingOf(sources: Sources, item: Item): Promise<Filing> {
  const { id, versions, marks, isWithdrawn, lineage } = item;
  const firstCard = await cardOf(sources, {
    ...item,
    current: versions[0],
    marks: {},
    isWithdrawn: false,
    lineage: undefined,
  });
  const isUntouched = Object.keys(marks).length === 0 && !isWithdrawn && !lineage?.amendments.length;
  return { id, firstCard, card: isUntouched ? firstCard : await cardOf(sources, item) };
}

function subjectsOf(fact: Fact): ItemId[] {
  if ('entry' in fact) return [String(fact.entry)];
  if ('amendment' in fact) return [String(fact.origin)];
  if ('mark' in fact) return fact.mark.kind === 'highlight' ? [] : [fact.mark.item];
  if (!('writing' in fact)) return [];
  const { id, origin = id, thread } = fact.writing;
  return thread === undefined ? [origin] : [origin, thread];
}

export const cataloguer: Cataloguer = async (sources, facts) => {
  const load = async (ids: readonly ItemId[]): Promise<Item[]> =>
    (await loadItems(sources, ids)).filter((item) => item !== undefined);
  const subjects = new Set(facts.flatMap(subjectsOf));
  const items = await load([...subjects]);
  const dependents = items.flatMap(({ kind, lineage, isWithdrawn, marks: { replies = [] } }) => {
    if (lineage) return reasonsIn(lineage);
    return kind === 'note' && isWithdrawn ? replies : [];
  });
  const all = [...items, ...(await load(dependents.filter((id) => !subjects.has(id))))];
  return Promise.all(all.map((item) => filingOf(sources, item)));
};

import type { Time } from '../ledger/time.ts';
import { folded } from '../ledger/words.ts';
import type { ItemId } from '../store/board/records.ts';
import { type IdParts, idOf, partsOf } from './ids.ts';
import { bodyOf, type Item } from './item.ts';
import { ratingsOf, type Statistics } from './ratings.ts';

// An item's place in a list is a text that sorts as the list does. Its last word is the item's stamp: when it was
// added, and its id, written so that the newest sorts first.

export const RANKINGS = ['approval', 'interest', 'controversy', 'value'] as const;
export const SORTS = ['date', 'name', 'thread', ...RANKINGS] as const;
export type Ranking = (typeof RANKINGS)[number];
export type Sort = (typeof SORTS)[number];

const RADIX = 36;
const WIDTH = 7;
const HIGHEST = RADIX ** WIDTH - 1;
/** Times before 1970 are negative, and so are some ratings. */
const ZERO = 2 ** 32;
const SORTED_LENGTH = 24;

const upward = (number: number): string => number.toString(RADIX).padStart(WIDTH, '0');
const downward = (number: number): string => upward(HIGHEST - number);

/** What a shelf cannot sort is spelt out. */
export const shelvable = (text: string): string =>
  text
    .replace(/[\p{Cc}\s]/gu, '!')
    .replace(/[\ud800-\uffff]/g, (unit) => `\ud7ff${unit.charCodeAt(0).toString(RADIX)}`);

function stamp(id: ItemId, at: Time): string {
  const { series, number, step } = partsOf(id);
  return `${downward(ZERO + Math.floor(at))}${downward(number)}${series}${step ?? ''}`;
}

export const stampOf = ({ id, versions }: Item): string => stamp(id, versions[0].at);

export function idAt(place: string): ItemId {
  const written = place.slice(place.lastIndexOf(' ') + 1 + WIDTH);
  const [number, rest] = [HIGHEST - Number.parseInt(written.slice(0, WIDTH), RADIX), written.slice(WIDTH)];
  return idOf(
    /^\d/.test(rest) ? { series: '', number, step: Number(rest) } : { series: rest as IdParts['series'], number },
  );
}

/** Of two with the same figure, the one that more have rated is first. One that has no figure counts as 0. */
function rank(statistics: Statistics, ranking: Ranking): string {
  const figure = statistics[ranking];
  const raters = figure === undefined ? 0 : statistics.raters;
  return `${downward(ZERO + Math.round(1e6 * (figure ?? 0)))}${downward(raters)} `;
}

/**
 * What comes before the stamp for the items that a sort has no list of, since the list by date has them in order.
 * By name, there are none.
 */
export function commonPrefix(sort: Sort): string | undefined {
  if (sort === 'name') return undefined;
  return sort === 'date' || sort === 'thread' ? '' : rank(ratingsOf({}), sort);
}

export function placeOf(item: Item, sort: Sort): string {
  const { current, thread, versions, marks, id } = item;
  if (sort === 'date' || (sort === 'thread' && !thread)) return stampOf(item);
  if (sort === 'name')
    return `${shelvable(
      folded(current.title || bodyOf(current))
        .trim()
        .slice(0, SORTED_LENGTH),
    )} ${stampOf(item)}`;
  if (sort !== 'thread') return rank(ratingsOf(marks), sort) + stampOf(item);
  const { series, number, step = 0 } = partsOf(id);
  const oldestFirst = upward(ZERO + Math.floor(versions[0].at)) + upward(series === '' ? 0 : number) + upward(step);
  return `${thread && stamp(thread.id, thread.at)} ${oldestFirst} ${stampOf(item)}`;
}

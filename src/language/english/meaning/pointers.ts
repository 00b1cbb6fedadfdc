import { unclear } from '../../branch.ts';
import type { Pointer } from '../../intent.ts';
import { keywordsIn } from '../../pointer.ts';
import { has } from '../syntax/tokens.ts';
import type { Reference } from '../syntax/tree.ts';
import { arithmeticOf } from './money.ts';
import { PeopleResolver } from './people.ts';
import type { Reading } from './reading.ts';

/** Returns what the words say of the IOU that they point at. */
export function pointerOf(reading: Reading, { iou, first, last, price, owner, which, isPayment }: Reference): Pointer {
  const tokens = first === undefined ? [] : reading.tokens.slice(first, (last ?? first) + 1);
  const words = first === undefined ? '' : reading.typed(first, last);
  // "The taxi, I added it twice" is a pointer and a remark.
  if (tokens.some((token) => has(token, 'clause') || token.text === ',')) unclear();
  reading.cost += tokens.filter((token) => has(token, 'content')).length;
  return {
    number: iou,
    words: keywordsIn(words).length > 0 ? words : undefined,
    amount: price && arithmeticOf(reading, price),
    person: owner && new PeopleResolver(reading).known([owner]),
    which,
    isPayment,
  };
}

import { type Amount, fromDecimal, toDecimal } from '../ledger/amount.ts';
import type { EntryNumber } from '../ledger/entry.ts';
import type { Posting } from '../ledger/pair.ts';

// A timeline is a sorted set of IOUs, scored by date. On a pair's timeline, each member also carries its posting.

const LETTER_BEFORE_A = 96;

/** Redis breaks ties by text, so a leading letter for the count of digits keeps `a9` before `b10`. */
export const entryMember = (number: EntryNumber): string =>
  String.fromCharCode(LETTER_BEFORE_A + String(number).length) + number;

export const postingMember = (number: EntryNumber, currency: string, amount: Amount): string =>
  `${entryMember(number)} ${currency} ${toDecimal(amount)}`;

export const numberIn = (member: string): EntryNumber => Number.parseInt(member.slice(1), 10);

export function postingIn([member, score]: readonly [string, string | number]): Posting {
  const [, currency = '', amount = ''] = member.split(' ');
  return { when: Number(score), currency, amount: fromDecimal(amount) };
}

import { type Amount, toDecimal } from '../ledger/amount.ts';
import type { Iou } from '../ledger/entry.ts';
import { HASHTAG } from '../ledger/tags.ts';
import { excerpt } from './format.ts';

interface UsualPrice {
  readonly amount: number;
  readonly byTheHead: number;
}

/** A point in the wrong place, or a 0 too many or too few. */
const SHIFTS = [-3, -2, -1, 1, 2, 3];
const NEAR = 1.6;

/** With no sign for thousands or for the currency. */
const plain = (amount: number, digits: number): string => String(Number(amount.toFixed(digits)));

/** It means the same in every locale. In some, 1.255 is over a thousand. */
const sayable = (figure: string): string => (/^[1-9]\d{0,2}\.\d{3}$/.test(figure) ? `${figure}0` : figure);

/** `digits` are the currency's. */
export function slipWarning({ number, terms, typed }: Iou, usual: UsualPrice, digits: number): string {
  const figure = (amount: Amount): string => toDecimal(amount, digits);
  const rounded = Number(usual.amount.toPrecision(2));
  const shifted = SHIFTS.map((places) => Number(figure(terms.amount)) * 10 ** places);
  const near = (price: number) => shifted.find((amount) => amount < NEAR * price && price < NEAR * amount);
  const meant = near(usual.amount) ?? near(usual.byTheHead) ?? rounded;
  const asked = `${figure(terms.amount)} for ${excerpt(typed.reason.replace(HASHTAG, ''))}?`;
  return `${asked} Usually about ${plain(rounded, digits)}. Say "change ${number} to ${sayable(plain(meant, digits))}" if it was a slip.`;
}

/** Without its #, a tag such as "eur" or "thanks" is taken for the word. */
export const tagSuggestion = ({ number }: Iou, tag: string): string => `Is it #${tag}? Say "tag ${number} #${tag}".`;

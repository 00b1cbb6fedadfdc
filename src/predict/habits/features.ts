import { hash } from 'node:crypto';
import { toDecimal } from '../../ledger/amount.ts';
import type { GroupId, Iou } from '../../ledger/entry.ts';
import { HASHTAG } from '../../ledger/tags.ts';
import { wordsIn } from '../../ledger/words.ts';
import type { Cell, Label } from '../block.ts';
import type { Value } from '../value.ts';

/** What a group's studies know of an IOU. Nothing in it says who. */
export interface Expense {
  readonly words: readonly string[];
  readonly currency: string;
  readonly amount: number;
  readonly people: number;
}

export const [CURRENCY, PEOPLE]: [Label, Label] = ['1', '2'];

const MAX_WORDS = 8;
const FILLERS = new Set(wordsIn('a an and at by for from in my of on our some the to with'));
const PRESENT: Value = { type: 'natural', value: 1n };

/** No identifier that the protocol gives out has a hyphen, so these are out of its reach. */
export const studiesOf = (group: GroupId) => ({ tag: `tag-${group}`, cost: `cost-${group}` });

/** The same for every group and every run, and clear of the few small names above. */
export const codeOf = (text: string): bigint => BigInt(`0x1${hash('sha256', text).slice(0, 15)}`);

/** Nothing, if it only moves money that was spent before. */
export function expenseIn({ typed, terms, batch }: Iou): Expense | undefined {
  if (typed.payment || batch !== undefined || terms.amount === 0n) return undefined;
  // A tag among the words would give the answer away.
  const words = wordsIn(typed.reason.replace(HASHTAG, ' ')).filter((word) => !FILLERS.has(word) && !/^\d+$/.test(word));
  if (words.length === 0) return undefined;
  const { currency, amount, debtors } = terms;
  return { words: words.slice(0, MAX_WORDS), currency, amount: Number(toDecimal(amount)), people: debtors.length };
}

export const cellsOf = ({ words, currency, people }: Expense): Cell[] => [
  [CURRENCY, { type: 'natural', value: codeOf(currency) }],
  [PEOPLE, { type: 'natural', value: BigInt(people) }],
  ...words.map((word): Cell => [String(codeOf(word)), PRESENT]),
];

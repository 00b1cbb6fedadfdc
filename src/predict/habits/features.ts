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
  /** The words that name the thing itself: "late taxi" in "a late taxi to the airport". */
  readonly subject: readonly string[];
  readonly currency: string;
  readonly amount: number;
  readonly people: number;
}

export const [CURRENCY, PEOPLE]: [Label, Label] = ['1', '2'];

const MAX_WORDS = 8;
const PREPOSITIONS = new Set(wordsIn('at by for from in of on to with'));
const FILLERS = new Set([...PREPOSITIONS, ...wordsIn('a an and my our some the')]);
const PRESENT: Value = { type: 'natural', value: 1n };

/** No identifier that the protocol gives out has a hyphen, so these are out of its reach. */
export const studiesOf = (group: GroupId) => ({ tag: `tag-${group}`, cost: `cost-${group}` });

/** The same for every group and every run, and clear of the few small names above. */
export const codeOf = (text: string): bigint => BigInt(`0x1${hash('sha256', text).slice(0, 15)}`);

const isTelling = (word: string): boolean => !FILLERS.has(word) && !/^\d+$/.test(word);

function subjectOf(said: readonly string[]): string[] {
  const rest = said.slice(said.findIndex(isTelling));
  const end = rest.findIndex((word) => PREPOSITIONS.has(word));
  return (end < 0 ? rest : rest.slice(0, end)).filter(isTelling).slice(0, MAX_WORDS);
}

/** Nothing, if it only moves money that was spent before. */
export function expenseIn({ typed, terms, batch }: Iou): Expense | undefined {
  if (typed.payment || batch !== undefined || terms.amount === 0n) return undefined;
  // A tag among the words would give the answer away.
  const said = wordsIn(typed.reason.replace(HASHTAG, ' '));
  const words = said.filter(isTelling).slice(0, MAX_WORDS);
  if (words.length === 0) return undefined;
  const { currency, amount, debtors } = terms;
  return { words, subject: subjectOf(said), currency, amount: Number(toDecimal(amount)), people: debtors.length };
}

export const cellsOf = ({ words, currency, people }: Expense): Cell[] => [
  [CURRENCY, { type: 'natural', value: codeOf(currency) }],
  [PEOPLE, { type: 'natural', value: BigInt(people) }],
  ...words.map((word): Cell => [String(codeOf(word)), PRESENT]),
];

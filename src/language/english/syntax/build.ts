import type { Operator } from '../../arithmetic.ts';
import { MONTHS, NUMBER_WORDS, WEEKDAYS } from '../words/vocabulary.ts';
import { has, type Token } from './tokens.ts';
import type { Cue, Day, FollowUp, People, Person, Phrase, Quantity, Reason, Reference, Story } from './tree.ts';

// Small makers of tree nodes, for the rules in `grammars/`.

/** nearley's marker for a rule that turns its match down. */
export type Rejection = unknown;

/** The tokens arrive ready made, so nearley needs only to be told that `%role` names a kind of token. */
export const lexer = {
  has: (_role: string): boolean => true,
  reset: (): void => {},
  next: (): undefined => undefined,
  save: (): undefined => undefined,
  formatError: (): string => '',
};

export const always =
  <Value>(value: Value): (() => Value) =>
  () =>
    value;

export const nth =
  (index: number) =>
  <Part>(parts: Part[]): Part | undefined =>
    parts[index];

export const exact = (arithmetic: string | number): Quantity => ({ kind: 'exact', arithmetic: String(arithmetic) });
export const figure = (token: Token): Quantity => ({ kind: 'figure', digits: token.text });
export const unsure = (...readings: Quantity[]): Quantity => ({ kind: 'unsure', readings });
export const priced = (quantity: Quantity, currency: Token): Quantity => ({ kind: 'priced', quantity, currency });
export const operation = (left: Quantity, operator: Operator, right: Quantity): Quantity => ({
  kind: 'operation',
  operator,
  left,
  right,
});
export const percent = (quantity: Quantity): Quantity => operation(quantity, '/', exact(100));

export const withCents = (units: Quantity, cents: number, currency: Token): Quantity =>
  priced({ kind: 'bracket', inner: operation(units, '+', exact(cents / 100)) }, currency);

export const spelt = ({ text }: Token): number => NUMBER_WORDS.get(text) as number;
export const month = ({ text }: Token): number => MONTHS.get(text) as number;
export const weekday = ({ text }: Token): number => WEEKDAYS.get(text) as number;

export const integer = ([token]: Token[], _: unknown, reject: Rejection): number | Rejection =>
  /^\d{1,15}$/.test(token?.text ?? '') ? Number(token?.text) : reject;

/** "1 234,56" is one number, and so are "10 000" and "€1 234". A bare "5 100" may be two. */
export function spaced(groups: readonly Token[], reject: Rejection): Quantity | Rejection {
  const digits = groups.map(({ text }) => text).join(' ');
  if (!/^[1-9]\d{0,2}( \d{3})+([.,]\d\d?)?$/.test(digits)) return reject;
  const quantity: Quantity = { kind: 'figure', digits };
  return /[.,]|00$/.test(digits) ? quantity : unsure(quantity);
}

export function numericDate({ text }: Token): Day {
  const [first = 0, second = 0, third = 0] = text.split(/\D/).map(Number);
  if (first > 31) return { kind: 'calendar', year: first, month: second, day: third };
  return { kind: 'numeric', first, second, year: third < 100 ? 2000 + third : third, dotted: text.includes('.') };
}

export const member = (name: string): Person => ({ kind: 'member', name });

export function named(token: Token): Person {
  if (has(token, 'member')) return member(token.text);
  return has(token, 'stranger') ? { kind: 'stranger', words: [token] } : { kind: 'speaker' };
}

export const isKnown = ({ kind, weight }: Person): boolean => (kind === 'member' || kind === 'speaker') && !weight;

export const isName = ({ kind, weight }: Person): boolean => kind !== 'pronoun' && !weight;

export const weighted = (weight: Token, name: Token): Person => ({ ...named(name), weight: figure(weight) });

const MAX_NEW_NAMES = 8;

export function extendList(list: People, more: People, reject: Rejection): People | Rejection {
  const longer = [...list, ...more];
  return longer.filter(({ kind }) => kind === 'stranger').length > MAX_NEW_NAMES ? reject : longer;
}

/** With no comma or "and" between them, "bob will" and "big bob" are not two people. */
export function runOn(list: People, token: Token, reject: Rejection): People | Rejection {
  const followsName = ['member', 'speaker', 'pronoun'].includes(list.at(-1)?.kind ?? '');
  const last = list.at(-1);
  const isModal = [token.text, last?.kind === 'member' && last.name].some((name) => name === 'will' || name === 'may');
  if (!followsName || isModal) return reject;
  return [...list, token.text === 'him' || token.text === 'her' ? { kind: 'pronoun', word: 'he' } : named(token)];
}

/** Two words make one new name only if both have capitals. */
export const fullName = (words: Token[], _: unknown, reject: Rejection): Person | Rejection =>
  words.every(({ typed }) => /^\p{Lu}\p{Ll}/u.test(typed)) ? { kind: 'stranger', words } : reject;

export interface Words {
  readonly first: number;
  readonly last: Token;
  readonly hasContent: boolean;
  readonly opensClause: boolean;
}

export const firstWord = (token: Token): Words => ({
  first: token.index,
  last: token,
  hasContent: has(token, 'content'),
  opensClause: has(token, 'clause'),
});

export const nextWord = (words: Words, token: Token): Words => ({
  ...words,
  last: token,
  hasContent: words.hasContent || has(token, 'content'),
});

export function reason(
  { first, last, hasContent, opensClause }: Words,
  fields: Partial<Reason>,
  reject: Rejection,
): Reason | Rejection {
  const dangles =
    (has(last, 'link') && last.text !== ')') ||
    has(last, 'count') ||
    ['a', 'an', 'the', 'next', 'coming'].includes(last.text);
  return dangles || !hasContent || (opensClause && fields.intro === undefined)
    ? reject
    : { kind: 'reason', first, last: last.index, ...fields };
}

/** "#4" and "entry 4" are IOUs, but "iou 4" and "expense 4" may give an amount. */
export function markedIou(mark: Token, number: Token, reject: Rejection): Reference | Rejection {
  const isMarked = !['iou', 'expense'].includes(mark.text) || number.index > mark.index + 1;
  return isMarked && /^\d{1,15}$/.test(number.text) ? { iou: Number(number.text) } : reject;
}

export function describedIou(
  words: Words,
  head: Reference | null,
  price: Quantity | null,
  reject: Rejection,
): Reference | Rejection {
  // With no "the" before it, a number is the IOU's own.
  if (reason(words, {}, reject) === reject || (price && !head && price.kind !== 'priced')) return reject;
  return { ...head, price: price ?? undefined, first: words.first, last: words.last.index };
}

/** Names alone, as in the answer to "Who paid?". */
export const bareNames = (people: People, cue?: Cue): Story => ({
  kind: 'story',
  phrases: [
    ...(cue ? [{ ...cue, gap: 'none', at: 0 } as const] : []),
    { kind: 'party', role: 'meant', people, gap: 'none', at: 0 },
  ],
  asks: false,
});

export const deniedReason = (words: Words, reject: Rejection): FollowUp | Rejection =>
  reason(words, {}, reject) === reject ? reject : { kind: 'denial', first: words.first, last: words.last.index };

export function peopleIn(phrase: Phrase): People {
  if (phrase.kind === 'act') return [...(phrase.subject ?? []), ...(phrase.object ?? [])];
  if (phrase.kind === 'reason' || phrase.kind === 'amount') return phrase.owners ?? [];
  return phrase.kind === 'party' || phrase.kind === 'portion' ? phrase.people : [];
}

import { quote, Refusal } from '../../../ledger/refusal.ts';
import { type DocumentType, type Field, type Filled, fieldOf, type Shape, type Tree } from './shape.ts';

const FLAGS = new Map<unknown, boolean | undefined>([
  [true, true],
  ['true', true],
  [false, false],
  ['false', false],
  ['null', undefined],
]);
const MAX_QUOTED_LENGTH = 200;

/** A place reads like `block/specimen[2]/key`, and counts from 1. */
export const invalid = (place: string, complaint: string): Refusal =>
  new Refusal('malformed', `${place} ${complaint}.`);

export const nth = (list: string, index: number): string => `${list}[${index + 1}]`;

/** It may be megabytes long. */
export const quoteStart = (text: string): string => quote(text.slice(0, MAX_QUOTED_LENGTH));

export const unknownField = (shape: Shape, name: string): string =>
  `has no ${quoteStart(name)}. It may have ${Object.keys(shape).join(', ')}`;

export const isRecord = (given: unknown): given is Record<string, unknown> =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

/** Checks what any format has read against the document's description. Nulls are left out. */
export const conform = <Of extends Shape>({ name, shape }: DocumentType<Of>, given: unknown): Filled<Of> =>
  treeOf(shape, given, name) as Filled<Of>;

function treeOf(shape: Shape, given: unknown, place: string): Tree {
  if (!isRecord(given)) throw invalid(place, 'must be an object');
  const tree: Record<string, Tree[string]> = {};
  for (const name in given) {
    const field = fieldOf(shape, name);
    if (!field) throw invalid(place, unknownField(shape, name));
    if (given[name] !== null) tree[name] = contentOf(field, given[name], `${place}/${name}`);
  }
  return tree;
}

function contentOf(field: Field, given: unknown, place: string): Tree[string] {
  if (field.kind === 'one') return treeOf(field.shape, given, place);
  if (field.kind === 'many') {
    if (!Array.isArray(given)) throw invalid(place, 'must be a list');
    return given.map((part, index) => treeOf(field.shape, part, nth(place, index)));
  }
  // XML writes a null so. An element with no text is an empty text.
  if (given === '' && !field.isElement) return undefined;
  // No value is refused: one that is no number is empty.
  if (field.kind === 'quantity') return typeof given === 'string' ? given : 'NaN';
  if (field.kind === 'flag') {
    if (!FLAGS.has(given)) throw invalid(place, 'must be true, false or null');
    return FLAGS.get(given);
  }
  if (typeof given !== 'string') throw invalid(place, `must be ${field.kind === 'count' ? 'a number' : 'text'}`);
  if (!('words' in field)) return given;
  if (field.words.includes(given.trim())) return given.trim();
  throw invalid(place, `must be one of ${field.words.join(', ')}; it was ${quoteStart(given)}`);
}

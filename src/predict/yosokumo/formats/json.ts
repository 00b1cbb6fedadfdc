import { parse } from 'lossless-json';
import { Refusal } from '../../../ledger/refusal.ts';
import { isRecord } from '../documents/conform.ts';
import { type Field, fieldsIn, partsOf, type Shape, type Tree } from '../documents/shape.ts';
import { type Format, MAX_DEPTH, MAX_FIELDS, textIn, tooManyFields } from './format.ts';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');
const MAX_COMPLAINT_LENGTH = 100;

/** The parser has no limits of its own, and recurses. */
function requireBounded(bytes: Buffer): void {
  let [depth, fields, isInString] = [0, 0, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isInString = !isInString;
    else if (isInString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++fields > MAX_FIELDS) throw tooManyFields();
      if (byte !== COMMA && ++depth > MAX_DEPTH)
        throw new Refusal('tooLarge', `The JSON may be nested ${MAX_DEPTH} deep at most.`);
    }
  }
}

/** A number is left as its digits, so it reads the same with quotes or without. */
function parsed(text: string): unknown {
  try {
    return parse(text, null, (digits) => digits);
  } catch (error) {
    const complaint = (error as Error).message.slice(0, MAX_COMPLAINT_LENGTH);
    throw new Refusal('malformed', `The body is not valid JSON: ${complaint}.`);
  }
}

const objectOf = (shape: Shape, tree: Tree): string =>
  `{${fieldsIn(shape, tree).map(([name, field, content]) => `"${name}":${contentOf(field, content)}`)}}`;

function contentOf(field: Field, content: Tree[string]): string {
  const parts = partsOf(field, content)?.map((part) => objectOf(...part));
  if (parts) return field.kind === 'one' ? parts.join() : `[${parts.join()}]`;
  return field.kind === 'count' || field.kind === 'quantity' ? String(content) : JSON.stringify(content);
}

export const JSON_FORMAT: Format = {
  mediaTypes: ['application/yosokumo+json', 'application/json', 'text/json'],
  mark: /\bjson\b/,

  read(bytes, { name }) {
    requireBounded(bytes);
    const wrapper = parsed(textIn(bytes));
    if (isRecord(wrapper) && Object.keys(wrapper).join() === name) return wrapper[name];
    throw new Refusal('malformed', `The JSON must be an object whose one key is "${name}".`);
  },

  write: ({ type: { name, shape }, tree }) => `{"${name}":${objectOf(shape, tree)}}\n`,
};

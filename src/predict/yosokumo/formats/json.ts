import { Refusal } from '../../../ledger/refusal.ts';
import { isRecord } from '../documents/conform.ts';
import { type Field, fieldsIn, partsOf, type Shape, type Tree } from '../documents/shape.ts';
import type { Format } from './format.ts';
import { readJson } from './json-reader.ts';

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

  async read(bytes, { name }) {
    const wrapper = await readJson(bytes);
    if (isRecord(wrapper) && Object.keys(wrapper).join() === name) return wrapper[name];
    throw new Refusal('malformed', `The JSON must be an object whose one key is "${name}".`);
  },

  write: ({ type: { name, shape }, tree }) => `{"${name}":${objectOf(shape, tree)}}\n`,
};

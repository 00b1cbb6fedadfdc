import { documentOf, element, type Markup } from '../../xml/write.ts';
import { MESSAGES, type Message } from './messages.ts';

type Value = string | number | boolean | undefined | Fields | readonly Value[];

/** Each becomes an element of its name. A list repeats its element, and what is undefined is left out. */
export type Fields = { readonly [name: string]: Value };

const isList = (value: Value): value is readonly Value[] => Array.isArray(value);

function elementsFor(name: string, value: Value): Markup[] {
  if (value === undefined) return [];
  if (isList(value)) return value.flatMap((each) => elementsFor(name, each));
  return [element(name, {}, typeof value === 'object' ? childrenOf(value) : String(value))];
}

const childrenOf = (fields: Fields): Markup[] => Object.entries(fields).flatMap((field) => elementsFor(...field));

export interface Reply {
  readonly isOk: boolean;
  readonly messages: readonly Message[];
  readonly stateID: string;
  readonly fields: Fields;
}

export function writeReply({ isOk, messages, stateID, fields }: Reply): string {
  const message = messages.map(({ text, detail }) => ({ number: MESSAGES[text], text, detail }));
  return documentOf(element('intermix', {}, childrenOf({ return_value: { ok: isOk, message }, stateID, ...fields })));
}

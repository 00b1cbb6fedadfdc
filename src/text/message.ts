import { IntlMessageFormat } from 'intl-messageformat';
import { ENGLISH } from './en/index.ts';

export type MessageId = keyof typeof ENGLISH;

/** A list is written "a, b and c", and one under `anyOf` "a, b or c". */
type Value = string | number | boolean | undefined | readonly string[] | { readonly anyOf: readonly string[] };
type Values = Readonly<Record<string, Value>>;

/** A sentence of the catalogue that has not been put into words yet. It is plain JSON, so it can wait in Redis. */
export interface Message {
  readonly id: MessageId;
  readonly values?: Values;
}

export const message = (id: MessageId, values?: Values): Message => ({ id, values });

const formats = new Map<MessageId, IntlMessageFormat>();
// British English puts no comma before the last item.
const ALL_OF = new Intl.ListFormat('en-GB');
const ANY_OF = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export const listOf = (items: readonly string[]): string => ALL_OF.format(items);

/** An entry tests for an absent value with `{name, select, false {…} other {…}}`. */
function toArgument(value: Value): string | number {
  if (value === undefined || value === '' || typeof value === 'boolean') return String(Boolean(value));
  if (typeof value !== 'object') return value;
  return 'anyOf' in value ? ANY_OF.format(value.anyOf) : listOf(value);
}

/** Returns an entry of the catalogue with its values filled in. */
export function t(id: MessageId, values: Values = {}): string {
  const format = formats.get(id) ?? new IntlMessageFormat(ENGLISH[id], 'en', undefined, { ignoreTag: true });
  formats.set(id, format);
  return format.format(
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toArgument(value)])),
  ) as string;
}

export const render = ({ id, values }: Message): string => t(id, values);

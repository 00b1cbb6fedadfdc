import { isLosslessNumber } from 'lossless-json';
import { stringify as toYaml } from 'yaml';
import { type Result, toJson } from '../commands/wire.ts';
import { documentOf, escapeText, Markup } from '../xml/write.ts';

export interface Format {
  readonly contentType: string;
  write(result: Result): string;
}

/** How a language writes data. Clients evaluate these, so `text` must leave nothing in a string that could run. */
interface Syntax {
  text(value: string): string;
  list(items: string[]): string;
  record(fields: [name: string, value: string][]): string;
}

const fieldsOf = (record: object): [string, unknown][] =>
  Object.entries(record).filter(([, value]) => value !== undefined);
const isNumber = (value: unknown): boolean => typeof value === 'number' || isLosslessNumber(value);
const hex = (character: string, digits = 1): string =>
  (character.codePointAt(0) as number).toString(16).padStart(digits, '0');

function written(value: unknown, syntax: Syntax): string {
  if (typeof value === 'string') return syntax.text(value);
  if (isNumber(value)) return String(value);
  if (Array.isArray(value)) return syntax.list(value.map((item) => written(item, syntax)));
  return syntax.record(fieldsOf(value as object).map(([name, field]) => [syntax.text(name), written(field, syntax)]));
}

const code = (syntax: Syntax): Format => ({
  contentType: 'text/plain; charset=utf-8',
  write: (result) => written(result, syntax),
});
const joined = (fields: [string, string][], arrow: string): string =>
  fields.map((field) => field.join(` ${arrow} `)).join(', ');

const perl = code({
  text: (value) =>
    `"${value.replace(/["\\$@]/g, '\\$&').replace(/[^ -~]/gu, (character) => `\\x{${hex(character)}}`)}"`,
  list: (items) => `[${items.join(', ')}]`,
  record: (fields) => `{${joined(fields, '=>')}}`,
});

const php = code({
  text: (value) => `"${value.replace(/["\\$]/g, '\\$&').replace(/\p{Cc}/gu, (character) => `\\u{${hex(character)}}`)}"`,
  list: (items) => `array(${items.join(', ')})`,
  record: (fields) => `array(${joined(fields, '=>')})`,
});

const lisp = code({
  text: (value) => `"${value.replace(/["\\]/g, '\\$&')}"`,
  list: (items) => `(${items.join(' ')})`,
  record: (fields) => `(${fields.map(([name, value]) => `(${name} . ${value})`).join(' ')})`,
});

const mma = code({
  text: (value) =>
    `"${value.replace(/["\\]/g, '\\$&').replace(/[^ -~]/gu, (character) => (character.length > 1 ? `\\|${hex(character, 6)}` : `\\:${hex(character, 4)}`))}"`,
  list: (items) => `{${items.join(', ')}}`,
  record: (fields) => `{${joined(fields, '->')}}`,
});

/** A list repeats its element, as the manual has it. A name that starts with a digit gets a `_` before it. */
function element(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  const tag = name.replace(/^\d/, '_$&');
  const content =
    typeof value === 'string' || isNumber(value)
      ? escapeText(String(value))
      : fieldsOf(value as object)
          .map((field) => element(...field))
          .join('');
  return `<${tag}>${content}</${tag}>`;
}

const EXACT_NUMBER = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: isLosslessNumber,
  resolve: Number,
  stringify: ({ value }: { value: unknown }): string => String(value),
};

/** Every string is quoted, since YAML 1.1 reads `no` as false, and escaped where 1.1 would see a line break. */
const yaml = (result: Result): string =>
  toYaml(result, {
    customTags: [EXACT_NUMBER],
    defaultStringType: 'QUOTE_DOUBLE',
    defaultKeyType: 'PLAIN',
    doubleQuotedAsJSON: true,
    compat: 'yaml-1.1',
    lineWidth: 0,
    directives: true,
    aliasDuplicateObjects: false,
  }).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, (character) => `\\u${hex(character, 4)}`);

export const XML: Format = {
  contentType: 'application/xml; charset=utf-8',
  write: (result) => documentOf(new Markup(element('ytl', result))),
};

export const FORMATS: ReadonlyMap<string, Format> = new Map(
  Object.entries({
    xml: XML,
    json: {
      contentType: 'application/json; charset=utf-8',
      write: (result: Result): string => toJson(result) as string,
    },
    yaml: { contentType: 'application/yaml; charset=utf-8', write: yaml },
    perl,
    lisp,
    mma,
    php,
  }),
);

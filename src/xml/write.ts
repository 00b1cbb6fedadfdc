const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
/** XML 1.0 has no way at all to write these. */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const escaping =
  (special: RegExp) =>
  (text: string): string =>
    text.replace(special, (character) => ESCAPES[character] as string).replace(NOT_IN_XML, '\ufffd');

export const escapeText = escaping(/[&<>\r]/g);
/** For double quotes. A reader would turn a bare tab or line break into a space. */
const escapeAttribute = escaping(/[&<>"\t\n\r]/g);

/** What is written already. Any plain string is text, so nothing goes unescaped by being forgotten. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

function sourceOf(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Markup) return content.source;
  return typeof content === 'object' ? content.map(sourceOf).join('') : escapeText(String(content));
}

const opening = (name: string, attributes: Attributes): string =>
  `<${name}${Object.entries(attributes)
    .map(([attribute, value]) => (value === undefined ? '' : ` ${attribute}="${escapeAttribute(String(value))}"`))
    .join('')}`;

/** Names, which may have a prefix, are written as they are: they must not come from a user. */
export const element = (name: string, attributes: Attributes, ...content: Content[]): Markup =>
  new Markup(`${opening(name, attributes)}>${sourceOf(content)}</${name}>`);

export const emptyElement = (name: string, attributes: Attributes): Markup =>
  new Markup(`${opening(name, attributes)}/>`);

export const documentOf = (root: Markup): string => `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;

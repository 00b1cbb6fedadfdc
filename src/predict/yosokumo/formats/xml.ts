import { readXml, type XmlElement, type XmlName } from '../../../xml/read.ts';
import { type Content, documentOf, element, emptyElement, type Markup } from '../../../xml/write.ts';
import { invalid, quoteStart } from '../documents/conform.ts';
import { fieldOf, fieldsIn, partsOf, type Shape, type Tree } from '../documents/shape.ts';
import { type Format, MAX_BODY_BYTES, MAX_DEPTH, MAX_PARTS } from './format.ts';

const NAMESPACE = 'http://yosokumo.ws/xml';

const isOurs = ({ uri }: XmlName): boolean => uri === NAMESPACE || uri === '';
const placeOf = ({ line, name }: XmlElement): string => `Line ${line} of the XML: ${quoteStart(name)}`;

function requireOurs(given: XmlElement): void {
  if (!isOurs(given)) throw invalid(placeOf(given), `must be in the namespace ${NAMESPACE}, or in none`);
}

function fieldsOf(given: XmlElement, shape: Shape): Record<string, unknown> {
  if (given.text.trim() !== '') throw invalid(placeOf(given), 'may have no text of its own');
  const fields: Record<string, unknown> = {};
  function put(name: string, content: unknown): void {
    if (!fieldOf(shape, name))
      throw invalid(placeOf(given), `has no ${quoteStart(name)}. It may have ${Object.keys(shape).join(', ')}`);
    if (fields[name] !== undefined) throw invalid(placeOf(given), `has ${name} twice`);
    fields[name] = content;
  }
  // An attribute of another namespace, such as a schema's location, is no part of the document.
  for (const attribute of given.attributes) if (isOurs(attribute)) put(attribute.name, attribute.value);
  for (const child of given.children) {
    requireOurs(child);
    const field = fieldOf(shape, child.name);
    if (field?.kind === 'many') {
      if (!Array.isArray(fields[child.name])) put(child.name, []);
      (fields[child.name] as unknown[]).push(fieldsOf(child, field.shape));
    } else if (field?.kind === 'one') put(child.name, fieldsOf(child, field.shape));
    else if (field && child.children.length > 0) throw invalid(placeOf(child), 'may have only text');
    else put(child.name, child.text);
  }
  return fields;
}

function markupOf(name: string, shape: Shape, tree: Tree, prefix: string, declaration = {}): Markup {
  const attributes: Record<string, string> = { ...declaration };
  const children: Content[] = [];
  for (const [inner, field, content] of fieldsIn(shape, tree)) {
    const parts = partsOf(field, content);
    if (parts) children.push(parts.map((part) => markupOf(inner, ...part, prefix)));
    else if (field.isElement) children.push(element(prefix + inner, {}, String(content ?? '')));
    else attributes[prefix + inner] = String(content ?? '');
  }
  return children.length > 0 ? element(prefix + name, attributes, children) : emptyElement(prefix + name, attributes);
}

export const XML: Format = {
  mediaTypes: ['application/yosokumo+xml', 'application/xml', 'text/xml'],
  mark: /\bxml\b/,

  read(bytes, { name, shape }) {
    const root = readXml(bytes, { bytes: MAX_BODY_BYTES, depth: MAX_DEPTH, elements: MAX_PARTS });
    requireOurs(root);
    if (root.name !== name) throw invalid(placeOf(root), `is not the ${name} that this request takes`);
    return fieldsOf(root, shape);
  },

  write: ({ type: { name, shape }, tree }, prefix) =>
    documentOf(
      markupOf(name, shape, tree, prefix && `${prefix}:`, { [prefix ? `xmlns:${prefix}` : 'xmlns']: NAMESPACE }),
    ),
};

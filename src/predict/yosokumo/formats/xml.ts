import { type Content, documentOf, element, emptyElement, type Markup } from '../../../xml/write.ts';
import { fieldsIn, partsOf, type Shape, type Tree } from '../documents/shape.ts';
import type { Format } from './format.ts';
import { NAMESPACE, XmlReader } from './xml-reader.ts';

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

  read: (bytes, type) => new XmlReader(type).read(bytes),

  write: ({ type: { name, shape }, tree }, prefix) =>
    documentOf(
      markupOf(name, shape, tree, prefix && `${prefix}:`, { [prefix ? `xmlns:${prefix}` : 'xmlns']: NAMESPACE }),
    ),
};

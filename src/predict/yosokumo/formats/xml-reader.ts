import { setImmediate as giveWay } from 'node:timers/promises';
import type { SaxesTagNS } from 'saxes';
import { StrictParser } from '../../../xml/parser.ts';
import { requireWithin } from '../../limits.ts';
import { quoteStart, unknownField } from '../documents/conform.ts';
import { type DocumentType, fieldOf, type Shape } from '../documents/shape.ts';
import { textIn } from './format.ts';

export const NAMESPACE = 'http://yosokumo.ws/xml';

/** One with no shape holds only text. */
interface OpenElement {
  readonly name: string;
  readonly shape: Shape | undefined;
  readonly fields: Record<string, unknown>;
  text: string;
}

const SLICE_LENGTH = 32_768;

const isOurs = ({ uri }: { uri: string }): boolean => uri === NAMESPACE || uri === '';

/**
 * It reads a slice at a time, since `readXml` would keep the ledger waiting for the whole of a large block.
 * It takes only the elements that the document has, which bounds their depth.
 */
export class XmlReader {
  readonly #parser = new StrictParser();
  readonly #open: OpenElement[] = [];
  readonly #root: Record<string, unknown> = {};
  #parts = 0;

  constructor(readonly type: DocumentType) {
    const parser = this.#parser;
    parser.on('opentag', (tag) => this.#enter(tag));
    parser.on('closetag', () => this.#leave());
    parser.on('text', (text) => this.#append(text));
    parser.on('cdata', (text) => this.#append(text));
  }

  async read(bytes: Buffer): Promise<unknown> {
    const text = textIn(bytes);
    for (let start = 0; start < text.length; start += SLICE_LENGTH) {
      if (start > 0) await giveWay();
      this.#parser.write(text.slice(start, start + SLICE_LENGTH));
    }
    this.#parser.close();
    return this.#root;
  }

  #enter(tag: SaxesTagNS): void {
    const { local: name, attributes } = tag;
    if (!isOurs(tag)) this.#refuse(`${quoteStart(name)} must be in the namespace ${NAMESPACE}, or in none`);
    const parent = this.#open.at(-1);
    const element = parent ? this.#childOf(parent, name) : this.#rootNamed(name);
    // An attribute of another namespace, such as a schema's location, is no part of the document.
    for (const attribute of Object.values(attributes))
      if (isOurs(attribute)) this.#put(element, attribute.local, attribute.value);
    this.#open.push(element);
  }

  #rootNamed(name: string): OpenElement {
    if (name !== this.type.name)
      this.#refuse(`${quoteStart(name)} is not the ${this.type.name} that this request takes`);
    return { name, shape: this.type.shape, fields: this.#root, text: '' };
  }

  #childOf(parent: OpenElement, name: string): OpenElement {
    const [field, fields] = [parent.shape && fieldOf(parent.shape, name), {}];
    const siblings = parent.fields[name];
    if (field?.kind === 'many') requireWithin(++this.#parts, 'block');
    if (Array.isArray(siblings)) siblings.push(fields);
    else this.#put(parent, name, field?.kind === 'many' ? [fields] : fields);
    return { name, shape: field && 'shape' in field ? field.shape : undefined, fields, text: '' };
  }

  #leave(): void {
    const { name, shape, text } = this.#open.pop() as OpenElement;
    if (!shape) (this.#open.at(-1) as OpenElement).fields[name] = text;
  }

  #append(text: string): void {
    const element = this.#open.at(-1);
    if (element && !element.shape) element.text += text;
    else if (element && text.trim() !== '') this.#refuse(`${element.name} may have no text of its own`);
  }

  #put({ name: owner, shape, fields }: OpenElement, name: string, content: unknown): void {
    if (!shape) this.#refuse(`${owner} may have only text`);
    if (!fieldOf(shape, name)) this.#refuse(`${owner} ${unknownField(shape, name)}`);
    if (fields[name] !== undefined) this.#refuse(`${owner} has ${name} twice`);
    fields[name] = content;
  }

  #refuse(complaint: string): never {
    return this.#parser.refuse(complaint);
  }
}

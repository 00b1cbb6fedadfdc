import { SaxesParser, type SaxesTagNS } from 'saxes';
import { quote, Refusal } from '../ledger/refusal.ts';

export interface XmlName {
  /** Without its prefix. */
  readonly name: string;
  /** Of its namespace. Empty for none. */
  readonly uri: string;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface XmlElement extends XmlName {
  /** Declarations of namespaces are not among them. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Its own text and CDATA run together, without its children's. */
  readonly text: string;
  readonly line: number;
}

export interface XmlLimits {
  readonly bytes: number;
  /** The root is at depth 1. */
  readonly depth: number;
  readonly elements: number;
}

type OpenElement = Omit<XmlElement, 'children' | 'text'> & { children: XmlElement[]; text: string };

const DECLARATIONS = 'http://www.w3.org/2000/xmlns/';
const MAX_COMPLAINT_LENGTH = 100;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads a document in UTF-8. It takes no DTD, so no entity can be declared, expanded or fetched. */
export function readXml(bytes: Uint8Array, limits: XmlLimits): XmlElement {
  if (bytes.length > limits.bytes) throw new Refusal('tooLarge', `The XML may be ${limits.bytes} bytes at most.`);
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  const open: OpenElement[] = [];
  let root: XmlElement | undefined;
  let count = 0;
  function refuse(kind: 'malformed' | 'tooLarge', complaint: string): never {
    throw new Refusal(kind, `Line ${parser.line} of the XML: ${complaint}`);
  }
  function append(text: string): void {
    const parent = open.at(-1);
    if (parent) parent.text += text;
  }

  parser.on('error', ({ message }) =>
    refuse('malformed', message.replace(/^\d+:\d+: /, '').slice(0, MAX_COMPLAINT_LENGTH)),
  );
  parser.on('doctype', () => refuse('malformed', 'a DOCTYPE is not allowed.'));
  parser.on('xmldecl', ({ encoding = 'UTF-8' }) => {
    if (!/^utf-?8$/i.test(encoding)) refuse('malformed', `the encoding must be UTF-8, not ${quote(encoding)}.`);
  });
  parser.on('opentag', (tag) => {
    if (open.length >= limits.depth) refuse('tooLarge', `elements may be nested ${limits.depth} deep at most.`);
    if (++count > limits.elements) refuse('tooLarge', `there may be ${limits.elements} elements at most.`);
    const element = opened(tag, parser.line);
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', append);
  parser.on('cdata', append);
  parser.write(decoded(bytes)).close();
  return root as XmlElement;
}

function opened({ local, uri, attributes }: SaxesTagNS, line: number): OpenElement {
  const own = Object.values(attributes)
    .filter((attribute) => attribute.uri !== DECLARATIONS)
    .map((attribute) => ({ name: attribute.local, uri: attribute.uri, value: attribute.value }));
  return { name: local, uri, attributes: own, children: [], text: '', line };
}

function decoded(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new Refusal('malformed', 'The XML is not valid UTF-8.');
  }
}

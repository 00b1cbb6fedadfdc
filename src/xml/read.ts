import type { SaxesTagNS } from 'saxes';
import { Refusal } from '../ledger/refusal.ts';
import { StrictParser } from './parser.ts';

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
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads a document in UTF-8. */
export function readXml(bytes: Uint8Array, limits: XmlLimits): XmlElement {
  if (bytes.length > limits.bytes) throw new Refusal('tooLarge', `The XML may be ${limits.bytes} bytes at most.`);
  const parser = new StrictParser();
  const open: OpenElement[] = [];
  let root: XmlElement | undefined;
  let count = 0;
  function append(text: string): void {
    const parent = open.at(-1);
    if (parent) parent.text += text;
  }

  parser.on('opentag', (tag) => {
    if (open.length >= limits.depth) parser.refuse(`elements may be nested ${limits.depth} deep at most`, 'tooLarge');
    if (++count > limits.elements) parser.refuse(`there may be ${limits.elements} elements at most`, 'tooLarge');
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

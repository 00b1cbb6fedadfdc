import type { Args } from '../../commands/command.ts';
import { type Body, parametersOf } from '../../http/request.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { readXml, type XmlElement, type XmlLimits } from '../../xml/read.ts';
import { LIST_INPUTS } from './inputs.ts';

export interface Request {
  /** Of the function. */
  readonly name: string;
  readonly method: string;
  readonly query: string;
  readonly contentType: string;
  readonly body: Body | undefined;
  /** The address that it came from. */
  readonly source: string;
  /** The URL that the functions are under. */
  readonly base: string;
}

/** Deep enough for the root, an input, and the members of a list. */
const BODY_LIMITS: XmlLimits = { bytes: 256 * 1024, depth: 3, elements: 500 };
const FORM = 'application/x-www-form-urlencoded';

const malformed = (message: string): Refusal => new Refusal('malformed', message);

export const inputsInQuery = ({ query }: Request): Args => parametersOf(query, undefined);

export function inputsInBody({ body, contentType }: Request): Args {
  if (!body?.bytes.length) return {};
  if (body.overflowed || body.bytes.length > BODY_LIMITS.bytes)
    throw new Refusal('tooLarge', `A request's body may be ${BODY_LIMITS.bytes} bytes at most.`);
  const type = contentType.split(';')[0]?.trim().toLowerCase();
  if (type === FORM) return parametersOf('', body, FORM);
  if (type !== 'application/xml' && type !== 'text/xml')
    throw malformed(`A body must be application/xml or ${FORM}, not ${quote(contentType)}.`);

  const inputs = new Map<string, string>();
  for (const input of childrenOf(readXml(body.bytes, BODY_LIMITS))) {
    if (inputs.has(input.name)) throw malformed(`The input ${quote(input.name)} is given twice.`);
    inputs.set(input.name, valueIn(input));
  }
  return Object.fromEntries(inputs);
}

/** Text among elements, or an attribute, would be dropped without a word. */
function childrenOf({ name, text, children, line }: XmlElement): readonly XmlElement[] {
  if (text.trim() !== '') throw malformed(`Line ${line} of the XML: ${quote(name)} has text beside its elements.`);
  const adorned = children.find(({ attributes }) => attributes.length > 0);
  if (adorned) throw malformed(`Line ${adorned.line} of the XML: ${quote(adorned.name)} takes no attributes.`);
  return children;
}

function valueIn(input: XmlElement): string {
  const { name, text, children, line } = input;
  if (children.length === 0) return text;
  if (!LIST_INPUTS.includes(name))
    throw malformed(`Line ${line} of the XML: ${quote(name)} holds only text. Write a < in it as &lt;.`);
  return childrenOf(input)
    .map((member) => member.text)
    .join(',');
}

import type { Readable } from 'node:stream';
import { isLosslessNumber, parse as parseJson } from 'lossless-json';
import type { Args } from '../commands/command.ts';
import { quote, Refusal, type RefusalKind } from '../ledger/refusal.ts';

export const MAX_BODY_BYTES = 1024 * 1024;
/** Room for the largest file, in base64 and percent-encoded. */
const MAX_FILE_BODY_BYTES = 72 * MAX_BODY_BYTES;
/** Anyone can send one before saying who they are, so only so many are held at a time. */
const MAX_LARGE_BODIES = 2;
/** A body past the limit is still read this far, so that its sender is listening when the refusal comes. */
const MAX_DRAINED_BYTES = 2 * MAX_FILE_BODY_BYTES;
const MAX_PARAMETERS = 100;

export interface Body {
  readonly bytes: Buffer;
  /** It is past the limit for all but a file. */
  readonly overflowed: boolean;
  /** Why only the start of it was kept. */
  readonly refusal?: Refusal;
}

let largeBodies = 0;

export function readBody(stream: Readable): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  let isAdmitted = false;
  let refusal: Refusal | undefined;
  function refuse(kind: RefusalKind, message: string): void {
    refusal = new Refusal(kind, message);
    chunks.length = 1;
  }
  return new Promise<Body>((resolve, reject) => {
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (!refusal) chunks.push(chunk);
      if (!refusal && !isAdmitted && size > MAX_BODY_BYTES) {
        isAdmitted = largeBodies < MAX_LARGE_BODIES;
        if (isAdmitted) largeBodies++;
        else refuse('tooFast', 'Other large files are arriving. Try again shortly.');
      }
      if (!refusal && size > MAX_FILE_BODY_BYTES)
        refuse('tooLarge', `A request's body may be ${MAX_FILE_BODY_BYTES} bytes at most, even with a file.`);
      if (size > MAX_DRAINED_BYTES) stream.destroy(new Error('The body is far too large'));
    });
    stream
      .on('end', () =>
        resolve({
          bytes: Buffer.concat(chunks),
          overflowed: size > MAX_BODY_BYTES,
          refusal,
        }),
      )
      .on('error', reject)
      .on('close', () => stream.readableEnded || reject(new Error('The body was cut off')));
  }).finally(() => {
    if (isAdmitted) largeBodies--;
  });
}

/** The format wanted, as best it can be told from a request that cannot be read. */
export const guessOutput = (query: string, body: Body | undefined): string | undefined =>
  /(?:^|[&{,])\s*"?output"?\s*[=:]\s*"?(\w+)/.exec(`${query}&${body?.bytes.toString('latin1') ?? ''}`)?.[1];

const malformed = (message: string): Refusal => new Refusal('malformed', message);

const tooLarge = (): Refusal =>
  new Refusal('tooLarge', `A request's body may be ${MAX_BODY_BYTES} bytes at most, besides a file to import.`);

/** The parameters of a call, from its query and its body together. */
export function parametersOf(query: string, body: Body | undefined, contentType = ''): Args {
  if (body?.refusal) throw body.refusal;
  const fields = [...formFields(query), ...(body?.bytes.length ? bodyFields(body.bytes, contentType) : [])];
  if (fields.length > MAX_PARAMETERS)
    throw new Refusal('tooLarge', `A call may have ${MAX_PARAMETERS} parameters at most.`);
  if (body?.overflowed && !fields.some(([name]) => name === 'data')) throw tooLarge();
  const args = Object.fromEntries(fields);
  if (Object.keys(args).length === fields.length) return args;
  const [repeated] = fields.find(([name], index) => fields.findIndex(([other]) => other === name) < index) ?? [''];
  throw malformed(`The parameter ${quote(repeated)} is given twice.`);
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

function bodyFields(bytes: Buffer, contentType: string): [string, string][] {
  const type = contentType.split(';')[0]?.trim().toLowerCase();
  if (type !== 'application/json' && type !== 'application/x-www-form-urlencoded') {
    throw malformed(`A body must be application/json or application/x-www-form-urlencoded, not ${quote(contentType)}.`);
  }
  const text = attempt(() => UTF8.decode(bytes), 'The body is not valid UTF-8.');
  if (type !== 'application/json') return formFields(text);
  return bytes.length > MAX_BODY_BYTES ? jsonFieldsWithFile(text) : jsonFields(text);
}

/** `URLSearchParams` would turn bytes that are not UTF-8 into other text without a word. */
export function formFields(text: string): [string, string][] {
  const decode = (part: string): string =>
    !/[%+]/.test(part)
      ? part
      : attempt(
          () => decodeURIComponent(part.replaceAll('+', ' ')),
          'A parameter is not percent-encoded UTF-8. Write a % itself as %25.',
        );
  return text
    .split(/&+/, MAX_PARAMETERS + 2)
    .filter(Boolean)
    .map((field) => {
      const end = field.includes('=') ? field.indexOf('=') : field.length;
      return [decode(field.slice(0, end)), decode(field.slice(end + 1))];
    });
}

/** The file is cut out first: the parser that keeps numbers exact takes some 30 bytes for each character of a string. */
function jsonFieldsWithFile(text: string): [string, string][] {
  const opening = /"data"\s*:\s*"/.exec(text);
  const start = opening ? opening.index + opening[0].length : 0;
  const end = opening ? text.indexOf('"', start) : 0;
  if (text[end - 1] === '\\') throw malformed("data must be the file's bytes in base64.");
  if (end < 0 || text.length - (end - start) > MAX_BODY_BYTES) throw tooLarge();
  const data = attempt(() => JSON.parse(text.slice(start - 1, end + 1)), 'The body is not valid JSON.');
  const fields = jsonFields(text.slice(0, start) + text.slice(end));
  return fields.map(([name, value]) => [name, name === 'data' ? data : value]);
}

/** Numbers keep the digits that they were sent with. A null is a parameter left out. */
function jsonFields(text: string): [string, string][] {
  const parsed = attempt(() => parseJson(text), 'The body is not valid JSON, or has a name twice.');
  if (typeof parsed !== 'object' || parsed === null || Object.getPrototypeOf(parsed) !== Object.prototype) {
    throw malformed('A JSON body must be an object of parameters.');
  }
  return Object.entries(parsed).flatMap(([name, value]): [string, string][] => {
    if (value === null) return [];
    if (typeof value === 'object' && !isLosslessNumber(value))
      throw malformed(`${quote(name)} must be a string or a number.`);
    return [[name, typeof value === 'boolean' ? String(Number(value)) : String(value)]];
  });
}

function attempt<Value>(read: () => Value, complaint: string): Value {
  try {
    return read();
  } catch {
    throw malformed(complaint);
  }
}

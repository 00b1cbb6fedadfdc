import { Refusal } from '../../../ledger/refusal.ts';
import { giveWay } from '../give-way.ts';
import { MAX_COMPLAINT_LENGTH, MAX_FIELDS, textIn, tooManyFields } from './format.ts';

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}');
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?(?=\s*(?:[,\]}]|$))/iy;
const NUMBER_STARTS = new Set(Buffer.from('-0123456789'));
const MAX_DEPTH = 8;
/** No document has so many, and the parser is slow to learn each new one. */
const MAX_DIFFERENT_NAMES = 64;

/**
 * Every number comes as its digits. They are put in quotes for `JSON.parse`, which would round them,
 * since a parser that keeps them exact would keep the ledger waiting several times as long.
 */
export async function readJson(bytes: Buffer): Promise<unknown> {
  const text = textIn(bytes);
  const { quoted, names } = scanned(text);
  await giveWay(bytes);
  const read = parsed(quoted, text);
  if (namesIn(read) < names) throw new Refusal('malformed', 'An object in the JSON has a name twice.');
  return read;
}

/** It stops early only at what cannot be JSON, which the parser will then refuse. */
function scanned(text: string): { quoted: string; names: number } {
  const [pieces, different] = [[] as string[], new Set<string>()];
  let [copied, depth, fields, names, stringStart, isInString] = [0, 0, 0, 0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isInString) {
      if (code === BACKSLASH) at++;
      else isInString = code !== QUOTE;
    } else if (code === QUOTE) {
      isInString = true;
      stringStart = at;
    } else if (code === COLON) {
      if (++names > fields) break;
      if (different.add(text.slice(stringStart, at).trimEnd()).size > MAX_DIFFERENT_NAMES)
        throw new Refusal('malformed', `The JSON may have ${MAX_DIFFERENT_NAMES} different names at most.`);
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === COMMA || code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++fields > MAX_FIELDS) throw tooManyFields();
      if (code !== COMMA && ++depth > MAX_DEPTH)
        throw new Refusal('tooLarge', `The JSON may be nested ${MAX_DEPTH} deep at most.`);
    } else if (NUMBER_STARTS.has(code)) {
      NUMBER.lastIndex = at;
      if (!NUMBER.test(text) || pieces.length > 2 * fields) break;
      pieces.push(text.slice(copied, at), text.slice(at, NUMBER.lastIndex));
      copied = NUMBER.lastIndex;
      at = copied - 1;
    }
  }
  return { quoted: [...pieces, text.slice(copied)].join('"'), names };
}

function parsed(quoted: string, original: string): unknown {
  try {
    return JSON.parse(quoted);
  } catch (error) {
    // The quotes have moved every position, so the complaint should come from the text as it was sent.
    if (quoted !== original) parsed(original, original);
    const complaint = (error as Error).message.slice(0, MAX_COMPLAINT_LENGTH);
    throw new Refusal('malformed', `The body is not valid JSON: ${complaint}.`);
  }
}

function namesIn(read: unknown): number {
  if (typeof read !== 'object' || read === null) return 0;
  const contents = Object.values(read);
  return contents.reduce((count, inner) => count + namesIn(inner), Array.isArray(read) ? 0 : contents.length);
}

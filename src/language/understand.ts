import { type Message, message } from '../text/message.ts';
import type { ParseContext } from './context.ts';
import { readMessage } from './english/message.ts';
import type { Understanding } from './intent.ts';

export const MAX_CHARACTERS = 2000;
export const MAX_LINES = 50;

const linesOf = (text: string): string[] => text.trim().split(/\r\n|[\n\r\u2028\u2029]/);

/** Returns the refusal for a message that is too long to read, if it is. */
export function overLimit(text: string): Message | undefined {
  // A character is one or two UTF-16 units, so a huge text need not be counted.
  if (text.length > 2 * MAX_CHARACTERS || [...text].length > MAX_CHARACTERS)
    return message('failure.tooLong', { most: String(MAX_CHARACTERS) });
  return linesOf(text).length > MAX_LINES ? message('failure.tooManyLines', { most: MAX_LINES }) : undefined;
}

/** Returns what a message means. It does no I/O, and takes a bounded number of steps. */
export function understand(text: string, context: ParseContext): Understanding {
  const refusal = overLimit(text);
  return refusal ? { kind: 'unclear', explanation: [refusal] } : readMessage(linesOf(text), context);
}

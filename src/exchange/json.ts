import { parse as parseWithPositions } from 'lossless-json';
import * as z from 'zod';
import { quote, Refusal } from '../ledger/refusal.ts';
import { refuse } from './source.ts';
import { lineAt } from './text.ts';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return refuse(`Line ${lineAt(text, faultIn(text))}: The JSON is broken or cut short. Mend it, or export it again.`);
  }
}

/** The built-in parser is the faster, but does not always say where it stopped. */
function faultIn(text: string): number {
  try {
    parseWithPositions(text);
    return 0;
  } catch (error) {
    return Number(/position (\d+)$/.exec(String(error))?.[1] ?? 0);
  }
}

export const fieldOf = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null)?.[key];

/** `Expense 3, "Dinner"`, for a refusal. */
export const placeOf = (noun: string, index: number, title: unknown): string =>
  `${noun} ${index + 1}${typeof title === 'string' ? `, ${quote(title.slice(0, 100))}` : ''}`;

/** The length is checked first, or a huge list would be answered with as many complaints. */
export const listOf = <Item extends z.ZodType>(item: Item, maxLength: number) =>
  z.array(z.unknown()).max(maxLength).pipe(z.array(item));

export function conform<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0] as z.core.$ZodIssue;
  const field = issue.path.length > 0 ? `The field ${issue.path.join('.')}` : 'It';
  const cause = issue.message.replace(/^Invalid \w+: /, '').replace(/^./, (letter) => letter.toLowerCase());
  throw new Refusal(
    issue.code === 'too_big' && ['array', 'string'].includes(issue.origin) ? 'tooLarge' : 'malformed',
    `${field} is wrong (${cause}). Mend it, or export the file again.`,
  );
}

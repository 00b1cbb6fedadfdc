import * as z from 'zod';
import { MAX_EXPRESSION_LENGTH } from '../ledger/arithmetic.ts';
import { MAX_REASON_LENGTH } from '../ledger/entry.ts';
import { nearMisses } from '../ledger/names.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { Args } from './command.ts';

// Every argument arrives as text. These give it a type, a limit and a description.

export const text = (description: string, maxLength = 200) => z.string().max(maxLength).describe(description);

export const word = (description: string) =>
  z.string().trim().min(1, 'must not be empty').max(300).describe(description);

export const reason = (description: string) => text(description, MAX_REASON_LENGTH);

export const arithmetic = (description: string) => text(description, MAX_EXPRESSION_LENGTH);

export const time = (description: string) => word(`${description}, as unixtime or ISO 8601`);

export const count = (description: string) =>
  z
    .string()
    .regex(/^\d{1,15}$/, 'must be a whole number')
    .transform(Number)
    .describe(description);

export const choice = <const Option extends string>(description: string, options: readonly Option[]) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(options, `must be one of ${options.join(', ')}`))
    .describe(`${description}: ${options.map((option) => `\`${option}\``).join(', ')}`);

export const flag = (description: string) =>
  z.stringbool({ truthy: ['1', 'true'], falsy: ['0', 'false'], error: 'must be 0 or 1' }).describe(description);

export function suggestion(wrong: string, known: readonly string[], listed: string): string {
  const [near] = nearMisses(wrong.toLowerCase(), known);
  return near ? `Did you mean ${near}?` : `${listed} ${known.join(', ') || 'none'}.`;
}

export function parseParams<Params extends z.ZodObject>(command: string, params: Params, args: Args): z.output<Params> {
  const known = Object.keys(params.shape);
  const unknown = Object.keys(args).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Refusal(
      'malformed',
      `${command} has no parameter ${quote(unknown)}. ${suggestion(unknown, known, 'It takes')}`,
    );
  }
  const parsed = params.safeParse(args);
  if (parsed.success) return parsed.data;

  const issue = parsed.error.issues[0] as z.core.$ZodIssue;
  const name = String(issue.path[0]);
  const given = args[name];
  if (given === undefined) throw new Refusal('malformed', `${command} needs the parameter ${name}.`);
  if (issue.code === 'too_big')
    throw new Refusal('tooLarge', `${name} may be ${issue.maximum} characters long at most.`);
  throw new Refusal('malformed', `${name} ${issue.message}; it was ${quote(given)}.`);
}

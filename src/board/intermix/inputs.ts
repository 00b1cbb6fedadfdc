import * as z from 'zod';
import type { Args } from '../../commands/command.ts';
import { count, parseParams, text } from '../../commands/params.ts';
import { LIMITS } from '../limits.ts';

// The kinds of input that several functions take.

/** In XML, these may have an element for each member. */
export const LIST_INPUTS = ['keywords', 'categories', 'addressees', 'interests'];
const MAX_LIST_LENGTH = 5000;
const MAX_MEMBERS = 100;

export const list = (description: string) =>
  z
    .string()
    .max(MAX_LIST_LENGTH)
    .transform((given) => [...new Set(given.split(/[,\n]/).map((member) => member.trim()))].filter(Boolean))
    .refine((members) => members.length <= MAX_MEMBERS, `may have ${MAX_MEMBERS} members at most`)
    .describe(`${description}, with commas between them`);

/** A browser sends each line break of a form as two characters. Its length is the engine's to limit. */
export const prose = (description: string) =>
  z
    .string()
    .transform((given) => given.replace(/\r\n/g, '\n'))
    .describe(description);

export const listLength = (description: string) =>
  count(`${description}, from 1 to ${LIMITS.page[0]}`).refine(
    (length) => length >= 1 && length <= LIMITS.page[0],
    `must be from 1 to ${LIMITS.page[0]}`,
  );

export const itemInputs = {
  MixID: text("the item's MixID, unless its ItemID is given", 300).optional(),
  ItemID: text("the item's ItemID, unless its MixID is given", 300).optional(),
};

/** A form sends its empty boxes too. Where empty is no value, it stands for an input that was left out. */
export function parseInputs<Inputs extends z.ZodObject>(name: string, inputs: Inputs, given: Args): z.output<Inputs> {
  const isBlank = ([input, value]: [string, string]): boolean =>
    value === '' && Object.hasOwn(inputs.shape, input) && !inputs.shape[input].safeParse('').success;
  return parseParams(name, inputs, Object.fromEntries(Object.entries(given).filter((entry) => !isBlank(entry))));
}

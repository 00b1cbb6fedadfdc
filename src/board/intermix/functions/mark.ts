import * as z from 'zod';
import { choice } from '../../../commands/params.ts';
import { parseTag } from '../../../ledger/tags.ts';
import { addTags, file, rate } from '../../mark.ts';
import { SCALES } from '../../ratings.ts';
import { declare } from '../declaration.ts';
import { itemInputs, list } from '../inputs.ts';
import { categoriesNamed, ITEM_CASES, itemNamed } from '../lookup.ts';
import { refusedAs } from '../messages.ts';
import { categoryList, keywordList } from '../view/item.ts';
import { ratingsView } from '../view/ratings.ts';

const rating = (scale: keyof typeof SCALES) =>
  z
    .string()
    .trim()
    .regex(/^(?:[-+]?\d{1,3}|no opinion|none)$/i, 'must be a whole number, or "no opinion"')
    .transform((given) => (/\d/.test(given) ? Number(given) : null))
    .describe(`from ${SCALES[scale].least} to ${SCALES[scale].most}, or "no opinion" to take it back`)
    .optional();

export const parseKeywords = (keywords: readonly string[]): Promise<string[]> =>
  refusedAs('invalid keyword', () => keywords.map(parseTag));

export const rateItem = declare({
  name: 'RateItem',
  description: "Rates an item for interest, approval or both, in place of the user's earlier rating.",
  method: 'POST',
  needs: 'login',
  inputs: z.object({
    ...itemInputs,
    interest: rating('interest'),
    approval: rating('approval'),
    logical_type: choice('what it is rated as (thing)', ['thing', 'pointer', 'concept']).optional(),
  }),
  outputs: { ratings: "the item's statistics, overall and in each of its categories" },
  cases: ['thank you', ...ITEM_CASES],

  async run(call, { interest, approval, logical_type: aspect, ...name }) {
    await call.asUser(async (context) => rate(context, await itemNamed(context, name), { interest, approval }, aspect));
    // A category's totals take in only what has been committed.
    return call.asUser(async (context) => ({
      fields: { ratings: await ratingsView(context, await itemNamed(context, name)) },
    }));
  },
});

export const addItemKeywords = declare({
  name: 'AddItemKeywords',
  description: "Adds keywords to an item. They are the ledger's tags.",
  method: 'POST',
  needs: 'login',
  inputs: z.object({ ...itemInputs, keywords: list('the keywords') }),
  outputs: { keyword: "one for each of the item's, with how many gave it" },
  cases: ['thank you', ...ITEM_CASES, 'invalid keyword'],

  run: (call, { keywords, ...name }) =>
    call.asUser(async (context) => {
      const tagged = await addTags(context, await itemNamed(context, name), await parseKeywords(keywords));
      return { fields: { keyword: keywordList(tagged) } };
    }),
});

export const recategorizeItem = declare({
  name: 'RecategorizeItem',
  description: 'Puts an item in categories, in place of those that the user gave it before. Nobody new sees it.',
  method: 'POST',
  needs: 'login',
  inputs: z.object({ ...itemInputs, categories: list('their names or ids') }),
  outputs: { category: "one for each of the item's, with how many put it there" },
  cases: ['thank you', ...ITEM_CASES, 'category(s) not found'],

  run: (call, { categories, ...name }) =>
    call.asUser(async (context) => {
      const filed = await file(context, await itemNamed(context, name), await categoriesNamed(context, categories));
      return { fields: { category: await categoryList(context, filed) } };
    }),
});

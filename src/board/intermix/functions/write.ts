import * as z from 'zod';
import type { Context } from '../../../commands/context.ts';
import { arithmetic, choice, word } from '../../../commands/params.ts';
import { Refusal } from '../../../ledger/refusal.ts';
import type { Content, Price } from '../../../store/board/records.ts';
import type { Group } from '../../../store/records.ts';
import type { Category } from '../../categories.ts';
import { groupItemId } from '../../ids.ts';
import { addTags, file } from '../../mark.ts';
import { groupsIn, type VisibleItem } from '../../visibility.ts';
import { post, priceOf, reply, revise } from '../../write.ts';
import { addresseesNamed } from '../addressees.ts';
import { declare, type Outcome } from '../declaration.ts';
import { unlessDuplicate } from '../duplicates.ts';
import { itemInputs, list, prose } from '../inputs.ts';
import { categoriesNamed, ITEM_CASES, itemNamed } from '../lookup.ts';
import { idsOf } from '../view/names.ts';
import { parseKeywords } from './mark.ts';

const contentInputs = {
  title: prose('its name').optional(),
  text: prose('plain text').optional(),
  url: z.string().trim().describe('the web page that it points to or reviews').optional(),
};
const priceInputs = {
  price: arithmetic('what a proposal would cost').optional(),
  currency: word("of the price (the group's)").optional(),
};
const placingInputs = {
  keywords: list('its first keywords').default([]),
  categories: list('names or ids').default([]),
  addressees: list('users, who are alerted, and groups: name, user:name or group:name').default([]),
};
const NEW_IDS = { MixID: "the new item's", ItemID: "the new item's" };
const ADDING_CASES = ['duplicate item', 'category(s) not found', 'addressee not found', 'invalid keyword'] as const;

async function priceIn(
  context: Context,
  amount = '',
  currency: string | undefined,
  usual: string,
): Promise<Price | undefined> {
  return amount.trim() === '' ? undefined : priceOf(context, amount, currency ?? usual);
}

async function usualGroup({ find, directory, access }: Context): Promise<Group> {
  const { using } = await find.invoker();
  const group = using === undefined ? undefined : await directory.group(using);
  return group && (await access.mayOverhear(group)) ? group : find.home();
}

/** Gives a new item its keywords and categories. It is in its own groups without being put there. */
async function placed(
  context: Context,
  item: VisibleItem,
  keywords: string[],
  categories: Category[],
): Promise<Outcome> {
  const own = (await groupsIn(context.directory, item.current.audience)).map(groupItemId);
  const others = categories.filter(({ id }) => !own.includes(id));
  if (keywords.length > 0) await addTags(context, item, await parseKeywords(keywords));
  if (others.length > 0) await file(context, item, others);
  return { fields: idsOf(context, item.id) };
}

export const addItem = declare({
  name: 'AddItem',
  description: 'Adds a note, a proposal or a category, for the groups of its categories and addressees.',
  method: 'POST',
  needs: 'login',
  inputs: z.object({
    type: choice('what it is (note)', ['note', 'proposal', 'category']).default('note'),
    ...contentInputs,
    title: prose('its name'),
    ...priceInputs,
    ...placingInputs,
  }),
  outputs: NEW_IDS,
  cases: ['thank you', ...ADDING_CASES],

  run: (call, { type: kind, title, text = '', url, price, currency, keywords, ...names }) =>
    call.asUser(async (context) => {
      const categories = await categoriesNamed(context, names.categories);
      const { users, groups: addressed } = await addresseesNamed(context, names.addressees);
      const [first = await usualGroup(context), ...more] = [...categories.map(({ group }) => group), ...addressed];
      const groups = [first, ...more];
      const content: Content = {
        title,
        text,
        url: url || undefined,
        price: await priceIn(context, price, currency, first.currency),
      };
      const place = [...new Set([...groups.map(({ id }) => groupItemId(id)), ...categories.map(({ id }) => id)])];
      const item = await unlessDuplicate(context, [kind, ...place.sort()], content, () =>
        post(context, { kind, content, groups, addressees: users.length > 0 ? users : undefined }),
      );
      return placed(context, item, keywords, categories);
    }),
});

export const replyToItem = declare({
  name: 'ReplyToItem',
  description: "Adds a comment to an item's thread, which it may begin. It is for those who see what it answers.",
  method: 'POST',
  needs: 'login',
  inputs: z.object({ ...itemInputs, ...contentInputs, text: prose('plain text'), ...placingInputs }),
  outputs: NEW_IDS,
  cases: ['thank you', ...ITEM_CASES, ...ADDING_CASES],

  run: (call, { title = '', text, url, keywords, ...names }) =>
    call.asUser(async (context) => {
      const parent = await itemNamed(context, names);
      const categories = await categoriesNamed(context, names.categories);
      const { users, groups } = await addresseesNamed(context, names.addressees);
      const audience = await groupsIn(context.directory, parent.current.audience);
      const outsider = groups.find(({ id }) => !audience.includes(id));
      if (outsider)
        throw new Refusal('forbidden', `A reply stays with what it answers, so it cannot go to ${outsider.name}.`);
      const content: Content = { title, text, url: url || undefined };
      const item = await unlessDuplicate(context, ['comment', parent.id], content, () =>
        reply(context, parent, content, users),
      );
      return placed(context, item, keywords, categories);
    }),
});

export const updateItem = declare({
  name: 'UpdateItem',
  description:
    'Makes a new version of something that the user wrote. What is left out stays; what is empty is removed.',
  method: 'POST',
  needs: 'login',
  inputs: z.object({ ...itemInputs, ...contentInputs, ...priceInputs }),
  outputs: { MixID: "the new version's", ItemID: "the new version's" },
  cases: ['thank you', ...ITEM_CASES],

  run: (call, { MixID, ItemID, ...given }) =>
    call.asUser(async (context) => {
      const item = await itemNamed(context, { MixID, ItemID });
      const { current } = item;
      if (Object.keys(given).length === 0) throw new Refusal('malformed', 'Give something to change, such as text.');
      const { title = current.title, text = current.text, url = current.url, price = current.price?.amount } = given;
      const [group] = await groupsIn(context.directory, current.audience);
      const usual = current.price?.currency ?? (await context.directory.group(group as number)).currency;
      const changes = { title, text, url, price: await priceIn(context, price, given.currency, usual) };
      return { fields: idsOf(context, (await revise(context, item, changes)).shown.id) };
    }),
});

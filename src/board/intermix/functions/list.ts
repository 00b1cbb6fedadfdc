import * as z from 'zod';
import type { Context } from '../../../commands/context.ts';
import { choice, text } from '../../../commands/params.ts';
import { quote } from '../../../ledger/refusal.ts';
import type { Category } from '../../categories.ts';
import { requireWithin } from '../../limits.ts';
import { listItems } from '../../list.ts';
import { SORTS } from '../../order.ts';
import { MAX_QUERY_LENGTH, parseQuery, type Query } from '../../query.ts';
import type { VisibleItem } from '../../visibility.ts';
import { declare } from '../declaration.ts';
import { listLength } from '../inputs.ts';
import { categoryNamed } from '../lookup.ts';
import { fault, refusedAs } from '../messages.ts';
import type { Fields } from '../reply.ts';
import type { ListPosition } from '../state.ts';
import { idsOf, nameOf, parentsOf } from '../view/names.ts';

const HUB_LIST_LENGTH = 50;
const CATEGORY_TERM = /(?<=^|\s)category:(\S*)/gi;

/** Categories are read here, since this protocol can name one by its ids too. */
async function queryIn(context: Context, typed: string): Promise<Query> {
  const categories: Category[] = [];
  for (const [, name = ''] of typed.matchAll(CATEGORY_TERM)) {
    const category = await categoryNamed(context, name);
    if (!category) throw fault('invalid category', `There is no category ${quote(name)}, or none that you may see.`);
    categories.push(category);
  }
  requireWithin(categories.length, 'categories');
  const { headings } = await refusedAs('invalid keyword', () => parseQuery(context, typed.replace(CATEGORY_TERM, '')));
  return { headings, categories };
}

const rowOf = async (context: Context, item: VisibleItem): Promise<Fields> => ({
  ...idsOf(context, item.shown.id),
  name: nameOf(item),
  type: item.kind,
  parent: await parentsOf(context, item),
});

export const requestItemList = declare({
  name: 'RequestItemList',
  description: "Gives a page of items. It goes on with the stateID's list, unless the query or the sort is another.",
  method: 'GET',
  needs: 'login',
  inputs: z.object({
    max_length: listLength(`items to give (the list's, the user's, or ${HUB_LIST_LENGTH})`).optional(),
    page: choice('which page (next)', ['next', 'previous', 'first']).optional(),
    sort: choice("in what order (the list's, or moderator)", ['moderator', ...SORTS]).optional(),
    query: text(
      "words, and any of keyword:tag, category:name, type:kind and thread:ItemID (the list's); empty for every item",
      MAX_QUERY_LENGTH,
    ).optional(),
  }),
  outputs: { item: 'one for each, with its ids, name, type and parents', more: 'whether there are more that way' },
  cases: ['ok', 'invalid keyword', 'invalid category', 'no hits'],

  async run(call, { page = 'next', ...given }) {
    const earlier = call.state.list;
    const query = given.query?.trim() ?? earlier?.query ?? '';
    // No moderator arranges a list here, so their order is the newest first.
    const sort = given.sort === 'moderator' ? 'date' : (given.sort ?? earlier?.sort ?? 'date');
    const same = earlier?.query === query && earlier.sort === sort ? earlier : undefined;
    const continued = page === 'first' ? undefined : same;
    const from = page === 'previous' ? continued?.first : continued?.last;
    const direction = page === 'previous' && from !== undefined ? 'backward' : 'forward';

    const { position, item, more } = await call.asUser(async (context) => {
      const length = given.max_length ?? same?.length ?? (await context.find.invoker()).listLength ?? HUB_LIST_LENGTH;
      const listing = { query: await queryIn(context, query), sort, limit: length, from, direction } as const;
      const { items, hasMore, first = continued?.first, last = continued?.last } = await listItems(context, listing);
      const position: ListPosition = { query, sort, length, first, last };
      return { position, item: await Promise.all(items.map((each) => rowOf(context, each))), more: hasMore };
    });
    call.remember({ list: position });
    if (item.length === 0)
      throw fault('no hits', from === undefined ? 'No item that you may see matches.' : `There is no ${page} page.`);
    return { fields: { item, more } };
  },
});

import * as z from 'zod';
import { defineCommand } from '../commands/command.ts';
import type { Context } from '../commands/context.ts';
import { arithmetic, choice, count, flag, text, time, word } from '../commands/params.ts';
import { select } from '../commands/selection.ts';
import { decimal, plural, wireAmount } from '../commands/wire.ts';
import { Refusal } from '../ledger/refusal.ts';
import { parseTime } from '../ledger/time.ts';
import { parseItemId } from './ids.ts';
import { LIMITS, requireWithin } from './limits.ts';
import { type Listing, listItems, type Page } from './list.ts';
import { addTags, rate, removeTags } from './mark.ts';
import { RANKINGS, SORTS } from './order.ts';
import { MAX_QUERY_LENGTH, OPEN_PROPOSALS, parseQuery } from './query.ts';
import { itemRow, rowOf, rowsOf } from './rows.ts';
import { type Spent, spendingIn } from './spending.ts';
import { findItem, threadOf, type VisibleItem } from './visibility.ts';
import { post, priceOf, reply, withdraw } from './write.ts';

const DEFAULT_PAGE = 50;

const item = word('the number of an IOU or a proposal, or the id of any other item');
const found = (context: Context, id: string): Promise<VisibleItem> => findItem(context, parseItemId(id));

const telling =
  (message: (item: VisibleItem) => string) =>
  async (outcome: VisibleItem, context: Context): Promise<z.output<typeof itemRow> & { message: string }> => ({
    message: message(outcome),
    ...(await rowOf(context, outcome)),
  });

export const comment = defineCommand({
  name: 'comment',
  summary: "Adds to an item's thread, and alerts its parties and those who have joined in.",
  writes: true,
  params: z.object({ item, text: text('what to say', LIMITS.commentLength[0]) }),
  returns: itemRow,
  run: async (context, given) => reply(context, await found(context, given.item), { title: '', text: given.text }),
  present: telling(({ thread }) => `Your comment is in the thread of #${thread?.id}.`),
});

export const thread = defineCommand({
  name: 'thread',
  summary: "Gives an item, and the comments in the thread that it begins, oldest first. A repudiation's reason is one.",
  writes: false,
  params: z.object({ item }),
  returns: itemRow.extend({ comments: z.array(itemRow) }),

  async run(context, given) {
    const root = await found(context, given.item);
    return { root, comments: await threadOf(context, root) };
  },

  present: async ({ root, comments }, context) => ({
    message: `#${root.shown.id} has ${plural(comments.length, 'comment')}.`,
    ...(await rowOf(context, root)),
    comments: await rowsOf(context, comments),
  }),
});

export const tag = defineCommand({
  name: 'tag',
  summary: "Tags an item, or takes tags off it. A `#tag` in an IOU's reason needs no call.",
  writes: true,
  params: z.object({
    item,
    tags: text('with commas or spaces between them', 1000),
    remove: flag('take them off').optional(),
  }),
  returns: itemRow,

  async run(context, given) {
    const tags = given.tags.split(/[\s,]+/).filter(Boolean);
    return (given.remove ? removeTags : addTags)(context, await found(context, given.item), tags);
  },

  present: telling(({ shown }) => `The tags of #${shown.id} are changed.`),
});

export const propose = defineCommand({
  name: 'propose',
  summary: 'Puts a proposal to a group, and alerts its members. It moves no money.',
  writes: true,
  params: z.object({
    grp: word('the group'),
    title: text('what is proposed', LIMITS.titleLength[0]),
    amt: arithmetic('what it would cost').optional(),
    cur: word("in which currency (the group's)").optional(),
    text: text('more about it', LIMITS.textLength[0]).optional(),
  }),
  returns: itemRow,

  async run(context, { grp, title, amt, cur, text = '' }) {
    const group = await context.find.group(grp);
    if (amt === undefined && cur !== undefined) throw new Refusal('malformed', 'cur goes with amt.');
    const price = amt === undefined ? undefined : await priceOf(context, amt, cur ?? group.currency);
    return post(context, { kind: 'proposal', content: { title, text, price }, groups: [group] });
  },

  present: telling(({ id }) => `Proposal #${id} is open.`),
});

const rating = (description: string) =>
  z
    .string()
    .regex(/^(?:[-+]?\d{1,3}|none)$/i, 'must be a whole number, or none')
    .transform((given) => (given.toLowerCase() === 'none' ? null : Number(given)))
    .describe(`${description}, or \`none\` to take it back`)
    .optional();

export const rateItem = defineCommand({
  name: 'rate',
  summary: "Rates an item, in place of the invoker's earlier rating.",
  writes: true,
  params: z.object({ item, approval: rating('from -1 to 3'), interest: rating('from 0 to 4') }),
  returns: itemRow,
  run: async (context, { item: id, ...opinion }) => rate(context, await found(context, id), opinion),
  present: telling(({ shown }) => `You have rated #${shown.id}.`),
});

export const withdrawItem = defineCommand({
  name: 'withdraw',
  summary: 'Closes a proposal, or takes a comment or a note off the board.',
  writes: true,
  params: z.object({ item }),
  returns: z.object({ item: z.string() }),

  async run(context, given) {
    const withdrawn = await found(context, given.item);
    await withdraw(context, withdrawn);
    return withdrawn;
  },

  present: async ({ kind, shown }) => ({
    message: `#${shown.id} is ${kind === 'proposal' ? 'closed' : 'removed'}.`,
    item: shown.id,
  }),
});

const paging = {
  grp: word("only this group's (all the invoker's)").optional(),
  limit: count(`items to give (${DEFAULT_PAGE}, and ${LIMITS.page[0]} at most)`).optional(),
  after: text('the `next` of the page before', 1000).optional(),
};
const pageOfItems = z.object({
  items: z.array(itemRow),
  next: z.string().optional().describe('present if there are more'),
});

async function list(
  context: Context,
  { grp, limit = DEFAULT_PAGE, after }: { grp?: string; limit?: number; after?: string },
  { query, sort }: Pick<Listing, 'query' | 'sort'>,
): Promise<Page & { next?: string }> {
  requireWithin(limit, 'page');
  const groups = grp === undefined ? undefined : [await context.find.group(grp)];
  const from = after === undefined ? after : Buffer.from(after, 'base64url').toString();
  if (from !== undefined && !/^[ -\ud7ff]{14,}$/.test(from))
    throw new Refusal('malformed', 'after must be the next of an earlier page.');
  const page = await listItems(context, { query, groups, sort, limit, from });
  return { ...page, next: page.hasMore && page.last ? Buffer.from(page.last).toString('base64url') : undefined };
}

const presentPage = async ({ items, next }: Page & { next?: string }, context: Context) => ({
  message: `${plural(items.length, 'item')}${next ? ', and there are more' : ''}.`,
  items: await rowsOf(context, items),
  next,
});

export const proposals = defineCommand({
  name: 'proposals',
  summary: 'Ranks the open proposals.',
  writes: false,
  params: z.object({ sort: choice('by what (approval)', RANKINGS).optional(), ...paging }),
  returns: pageOfItems,
  run: (context, { sort = 'approval', ...given }) => list(context, given, { query: OPEN_PROPOSALS, sort }),
  present: presentPage,
});

export const search = defineCommand({
  name: 'search',
  summary: 'Finds the IOUs, comments, proposals and notes that have every word.',
  writes: false,
  params: z.object({
    text: text('words, and any of `#tag`, `category:name`, `type:kind` and `thread:id`', MAX_QUERY_LENGTH),
    sort: choice('by what (date, the newest first)', SORTS).optional(),
    ...paging,
  }),
  returns: pageOfItems,
  run: async (context, { text: words, sort = 'date', ...given }) =>
    list(context, given, { query: await parseQuery(context, words), sort }),
  present: presentPage,
});

const spentRow = z.object({
  cur: z.string(),
  amt: decimal,
  share: decimal.describe("the invoker's part of it"),
  count: z.int(),
});
const spentRowOf = ({ currency, amount, share, ious }: Spent): z.output<typeof spentRow> => ({
  cur: currency,
  amt: wireAmount(amount),
  share: wireAmount(share),
  count: ious,
});

export const spending = defineCommand({
  name: 'spending',
  summary: 'Adds up what was spent under each tag. An IOU counts under each of its tags, and once in `totals`.',
  writes: false,
  params: z.object({
    grp: word("only this group's (all the invoker's)").optional(),
    start: time('the earliest date').optional(),
    end: time('the latest date (now)').optional(),
  }),
  returns: z.object({ tags: z.array(spentRow.extend({ tag: z.string().optional() })), totals: z.array(spentRow) }),

  async run(context, { grp, ...period }) {
    const selection = await select(context, { grp });
    const [start, end] = [period.start, period.end].map((at) =>
      at === undefined ? at : parseTime(at, selection.zone),
    );
    return spendingIn(context, selection, { start, end });
  },

  present: async ({ rows, totals }) => ({
    message: `${plural(
      totals.reduce((count, { ious }) => count + ious, 0),
      'IOU',
    )}.`,
    tags: rows.map((row) => ({ tag: row.tag, ...spentRowOf(row) })),
    totals: totals.map(spentRowOf),
  }),
});

export const boardCommands = [
  comment,
  thread,
  tag,
  spending,
  search,
  propose,
  rateItem,
  proposals,
  withdrawItem,
] as const;

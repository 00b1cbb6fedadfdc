import * as z from 'zod';
import type { Context } from '../commands/context.ts';
import { decimal, wireNumber } from '../commands/wire.ts';
import { tagsOf } from './item.ts';
import { ratingsOf } from './ratings.ts';
import type { VisibleItem } from './visibility.ts';

export const itemRow = z.object({
  item: z.string().describe("its id; an IOU's is its number"),
  type: z.string(),
  title: z.string().describe("an IOU's is its reason"),
  text: z.string(),
  by: z.string(),
  at: z.int(),
  tags: z.array(z.string()),
  amt: decimal.optional().describe("a proposal's price"),
  cur: z.string().optional(),
  parent: z.string().optional(),
  thread: z.string().optional(),
  closed: z.literal(1).optional(),
  raters: z.int(),
  approval: z.number().optional(),
  interest: z.number().optional(),
  controversy: z.number().optional(),
});

export const rounded = (figure: number | undefined): number | undefined =>
  figure === undefined ? figure : Math.round(figure * 1000) / 1000;

/** An item in the API's terms. */
export async function rowOf({ directory }: Context, item: VisibleItem): Promise<z.output<typeof itemRow>> {
  const { id, title, text, by, signed, at, price } = item.shown;
  const { raters, approval, interest, controversy } = ratingsOf(item.marks);
  return {
    item: id,
    type: item.kind,
    title,
    text,
    by: signed ?? (await directory.currentUser(by)).name,
    at,
    tags: tagsOf(item).map(([tag]) => tag),
    amt: price && wireNumber(price.amount),
    cur: price?.currency,
    parent: item.parent,
    thread: item.thread?.id,
    closed: item.isWithdrawn ? 1 : undefined,
    raters,
    approval: rounded(approval),
    interest: rounded(interest),
    controversy: rounded(controversy),
  };
}

export const rowsOf = (context: Context, items: readonly VisibleItem[]): Promise<z.output<typeof itemRow>[]> =>
  Promise.all(items.map((item) => rowOf(context, item)));

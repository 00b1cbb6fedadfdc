import * as z from 'zod';
import { fromDecimal, PLACES } from '../../ledger/amount.ts';
import { MAX_REASON_LENGTH } from '../../ledger/entry.ts';
import { parseInstant } from '../dates.ts';
import { listOf } from '../json.ts';
import { MAX_CURRENCIES, MAX_PEOPLE, MAX_REPUDIATED_ACCOUNTS, MAX_ROWS } from '../limits.ts';

// Every later release must read this. A new key is free, since unknown ones pass; a new meaning takes a new version.

export const FORMAT = 'yootles';
export const VERSION = 1;

const MAX_TYPED_LENGTH = 30_000;
const MAX_CHANGES = 2000;

const text = (maxLength: number) =>
  z
    .string()
    .max(maxLength)
    .overwrite((given) => given.toWellFormed());
const [handle, reason, typedText] = [text(200), text(MAX_REASON_LENGTH), text(MAX_TYPED_LENGTH)];
const number = z.int().positive();

const decimal = (pattern: RegExp, example: string) =>
  z.string(`expected text like "${example}"`).regex(pattern, `expected text like "${example}"`).transform(fromDecimal);
const amount = decimal(/^\d{1,15}(\.\d{1,12})?$/, '12.5');
/** Interest can take a balance far past the largest amount. */
const signedAmount = decimal(/^-?\d{1,2000}(\.\d{1,12})?$/, '-0.05');

const time = z
  .string()
  .transform(parseInstant)
  .pipe(z.number('expected a time from 1900 to 2199, like 2024-03-05T14:00:00Z'));

/** `by` is an index of `authors`. */
const authored = z.object({ by: z.int().nonnegative(), at: time });
const numbered = authored.extend({ number, batch: z.int().optional() });

const iou = numbered.extend({
  kind: z.literal('iou'),
  amount,
  currency: handle,
  from: typedText,
  to: typedText,
  when: time,
  zone: handle,
  every: z.object({ count: z.int(), unit: z.enum(['day', 'month']) }).optional(),
  until: time.optional(),
  window: z.object({ from: time.optional(), before: time.optional() }).optional(),
  typed: z.object({
    amount: typedText,
    from: typedText,
    to: typedText,
    reason,
    repeat: typedText.optional(),
    repeatUnit: typedText.optional(),
    message: typedText.optional(),
    payment: z.boolean().optional(),
  }),
});

const rate = numbered.extend({
  kind: z.literal('rate'),
  accounts: z.tuple([handle, handle]),
  rate: signedAmount,
  when: time,
  carries: number.optional(),
});

const change = z.discriminatedUnion('kind', [
  iou.extend({ kind: z.literal('edit'), replaces: number, effective: time.optional() }),
  authored.extend({ kind: z.literal('void'), entry: number, reason: reason.optional() }),
  authored.extend({
    kind: z.literal('repudiate'),
    entry: number,
    accounts: listOf(handle, MAX_REPUDIATED_ACCOUNTS).refine(({ length }) => length > 0, 'expected an account'),
    reason: reason.optional(),
    effective: time.optional(),
  }),
  authored.extend({ kind: z.literal('accept'), entry: number }),
  authored.extend({ kind: z.literal('undo'), step: z.int().nonnegative() }),
]);
const changes = listOf(change, MAX_CHANGES).optional();

export const lineageSchema = z.discriminatedUnion('kind', [iou.extend({ changes }), rate.extend({ changes })]);
export const limitSchema = z.object({ creditor: handle, debtor: handle, currency: handle, limit: amount });
export const totalSchema = z.object({ account: handle, currency: handle, amount: signedAmount });

export const ITEM_ID = /^(?:[cg][1-9]\d{0,15}|[1-9]\d{0,15}(?:r[1-9]\d{0,3})?)$/;
const itemId = z.string('expected an id like "41" or "c12"').regex(ITEM_ID, 'expected an id like "41" or "c12"');
const index = z.int().nonnegative();
/** The board has limits of its own, which are lower. */
const MAX_MARKS = 50_000;
const some = <Item extends z.ZodType>(item: Item) => listOf(item, MAX_MARKS).default([]);

const marked = z.object({
  id: itemId,
  groups: listOf(handle, MAX_PEOPLE).optional(),
  tags: some(z.object({ tag: handle, by: listOf(index, MAX_MARKS) })),
  ratings: some(
    z.object({
      by: index,
      aspect: z.enum(['thing', 'pointer', 'concept']),
      interest: z.number().optional(),
      approval: z.number().optional(),
    }),
  ),
  filings: some(z.object({ by: index, categories: listOf(itemId, MAX_MARKS) })),
  highlights: some(
    authored.extend({
      version: itemId,
      start: index,
      end: index,
      note: z.object({ text: typedText, position: index }).optional(),
      link: z.union([z.object({ url: typedText }), z.object({ item: itemId })], 'expected a url or an item').optional(),
    }),
  ),
});

const written = marked.extend({
  versions: listOf(
    authored.extend({
      id: itemId,
      title: typedText.default(''),
      text: typedText.default(''),
      price: z.object({ amount, currency: handle }).optional(),
      url: typedText.optional(),
    }),
    MAX_CHANGES,
  ),
});

export const itemSchema = z.discriminatedUnion('kind', [
  marked.extend({ kind: z.literal('iou') }),
  marked.extend({ kind: z.literal('reason') }),
  marked.extend({ kind: z.literal('group') }),
  written.extend({ kind: z.literal('comment'), parent: itemId, iou: number.optional() }),
  written.extend({ kind: z.literal('proposal'), closed: authored.optional() }),
  written.extend({ kind: z.enum(['note', 'category']) }),
]);

/** The long lists are checked an item at a time, so that a refusal can name the item. */
const list = z.array(z.unknown()).max(MAX_ROWS);

export const fileSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  title: text(500).default(''),
  exported: time,
  currencies: listOf(
    z.object({ code: handle, name: text(100), description: text(500), digits: z.int().min(0).max(PLACES) }),
    MAX_CURRENCIES,
  ),
  accounts: listOf(
    z.object({ name: handle, group: handle.optional(), label: handle, sharing: z.boolean() }),
    MAX_PEOPLE,
  ),
  authors: listOf(handle, MAX_ROWS),
  limits: list,
  lineages: list,
  board: list.optional(),
  totals: list.optional(),
});

export type WrittenIou = Omit<z.input<typeof iou>, 'kind'>;
export type WrittenChange = z.input<typeof change>;
export type WrittenLineage = z.input<typeof lineageSchema>;
export type ReadIou = Omit<z.output<typeof iou>, 'kind'>;
export type ReadLineage = z.output<typeof lineageSchema>;

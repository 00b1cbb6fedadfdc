import { setImmediate as breathe } from 'node:timers/promises';
import * as z from 'zod';
import type { Book, Person } from '../exchange/book.ts';
import { EXPORT_FORMATS } from '../exchange/formats.ts';
import type { Authored } from '../ledger/entry.ts';
import { begin, type Lineage } from '../ledger/lineage.ts';
import { remapIds } from '../ledger/remap-ids.ts';
import type { AccountId } from '../ledger/shares.ts';
import { inChunks } from '../store/staging.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { lineagesIn } from './export-lineages.ts';
import { choice, word } from './params.ts';
import { type Selection, select } from './selection.ts';
import { plural } from './wire.ts';

export const exportFile = defineCommand({
  name: 'export',
  summary: 'Writes out all that the invoker may see of a group, or of all their groups.',
  writes: false,
  params: z.object({
    grp: word("the group (all the invoker's)").optional(),
    format: choice('lossless, for a spreadsheet, or for hledger and ledger (json)', EXPORT_FORMATS).optional(),
  }),
  returns: z.object({ data: z.string(), count: z.int() }),

  async run(context, { grp, format = 'json' }) {
    const selection = await select(context, { grp });
    const title = grp === undefined ? (await context.find.invoker()).name : await context.find.groupName(grp);
    const book = await bookOf(context, title, selection, format === 'json');
    const { writeBook } = await import('../exchange/write.ts');
    const data = await writeBook(book, format, { now: context.now, zone: selection.zone, breathe: () => breathe() });
    return { data, count: book.lineages.length };
  },

  present: async ({ data, count }) => ({ message: `${plural(count, 'IOU')} exported.`, data, count }),
});

/** Gives each thing the next place in a list, the first time that it is asked about. */
function roll<Key>(): { placeOf(key: Key): number; keys(): Key[] } {
  const places = new Map<Key, number>();
  return {
    placeOf: (key) => places.get(key) ?? places.set(key, places.size).size - 1,
    keys: () => [...places.keys()],
  };
}

async function bookOf(context: Context, title: string, selection: Selection, withBoard: boolean): Promise<Book> {
  const { directory, access, transaction, find, policy } = context;
  const { groups } = selection;
  const [accounts, authors] = [roll<AccountId>(), roll<number | string>()];
  const placeOf = ({ by, signed }: Pick<Authored, 'by' | 'signed'>): number => authors.placeOf(signed ?? by);
  const { lineages: shown, subjects, blanks } = await lineagesIn(context, selection);
  const board = withBoard ? await policy.board.gather(context, { groups, subjects, placeOf }) : [];
  const listed = new Set(board.map(({ id }) => id));
  const stored = [...shown, ...blanks.filter(({ number }) => listed.has(String(number))).map(begin)].sort(
    (a, b) => a.origin.number - b.origin.number,
  );
  for (const group of groups)
    for (const id of (await access.viewIn(await directory.group(group))).accounts) accounts.placeOf(id);
  const viewable = accounts.keys();
  const lineages: Lineage[] = [];
  for (const chunk of inChunks(stored)) {
    for (const lineage of chunk) {
      const author = (authored: Authored) => ({ by: placeOf(authored), signed: undefined });
      lineages.push(remapIds(lineage, { account: accounts.placeOf, number: (number) => number, author }));
    }
    await breathe();
  }
  const ids = new Set(accounts.keys());
  const lines = (await Promise.all(viewable.map((id) => transaction.credit.of(id)))).flat();
  const limits = [...new Map(lines.map((line) => [JSON.stringify(line), line])).values()]
    .filter(({ creditor, debtor }) => ids.has(creditor) && ids.has(debtor))
    .map((line) => ({ ...line, creditor: accounts.placeOf(line.creditor), debtor: accounts.placeOf(line.debtor) }));
  const ious = stored.flatMap(({ origin, edits }) => [origin, ...edits]).filter((entry) => entry.kind === 'iou');
  const prices = board.flatMap(({ versions }) => versions.flatMap(({ price }) => price ?? []));
  const codes = new Set([...ious.map(({ terms }) => terms), ...limits, ...prices].map(({ currency }) => currency));
  const people = (await directory.accounts([...ids])).map(
    async ({ name, label, group, sharing, successor }): Promise<Person> => ({
      name,
      label,
      group: (await directory.group(group)).name,
      sharing: sharing && !successor,
    }),
  );
  return {
    title,
    people: await Promise.all(people),
    authors: await Promise.all(
      authors.keys().map(async (key) => (typeof key === 'string' ? key : (await directory.currentUser(key)).name)),
    ),
    currencies: await Promise.all([...codes].map((code) => find.currency(code))),
    lineages,
    limits,
    board,
  };
}

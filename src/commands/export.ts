import { setImmediate as breathe } from 'node:timers/promises';
import * as z from 'zod';
import type { Book, Person } from '../exchange/book.ts';
import { EXPORT_FORMATS } from '../exchange/formats.ts';
import { toDecimal } from '../ledger/amount.ts';
import { type Authored, accountsOf, type EntryNumber, type Iou } from '../ledger/entry.ts';
import { liveFlows } from '../ledger/flow.ts';
import { begin, type Lineage, standingOf, versionIn } from '../ledger/lineage.ts';
import { recast } from '../ledger/recast.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { AccountId } from '../ledger/shares.ts';
import { inChunks } from '../store/staging.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { choice, word } from './params.ts';
import { type Selection, select } from './selection.ts';
import { accountNames, endsOf, plural } from './wire.ts';

const MAX_ENTRIES = 200_000;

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
    const book = await bookOf(context, title, selection, await lineagesIn(context, selection));
    const { writeBook } = await import('../exchange/write.ts');
    const data = await writeBook(book, format, { now: context.now, zone: selection.zone, breathe: () => breathe() });
    return { data, count: book.lineages.length };
  },

  present: async ({ data, count }) => ({ message: `${plural(count, 'IOU')} exported.`, data, count }),
});

async function lineagesIn(context: Context, { scopes, groups, covers }: Selection): Promise<Lineage[]> {
  const { transaction } = context;
  const { count, numbers } = await transaction.history({ scopes, withRetired: true, limit: MAX_ENTRIES, offset: 0 });
  if (count > MAX_ENTRIES)
    throw new Refusal(
      'tooLarge',
      `That is over ${MAX_ENTRIES} IOUs. Ask the operator for a backup, or page through tran.`,
    );
  const sheets = (await Promise.all(groups.map((group) => transaction.sheet(group)))).flat();
  const rates = sheets.flatMap(({ pair, rates }) => (covers(...pair) ? rates.map(({ entry }) => entry) : []));
  const lineages = new Map<EntryNumber, Lineage>();
  for (const chunk of inChunks([...numbers, ...rates]))
    for (const lineage of await transaction.entries.lineages(chunk)) lineages.set(lineage.origin.number, lineage);

  const all = [...lineages.values()].sort((a, b) => a.origin.number - b.origin.number);
  const viewable = await context.access.viewable(
    all.flatMap(({ origin, edits }) => [origin, ...edits].flatMap(accountsOf)),
  );
  // The parts of an IOU need numbers of their own, which nothing else in the file has.
  let spare = all.reduce((highest, { origin, edits }) => Math.max(highest, (edits.at(-1) ?? origin).number), 0);
  const shown: Lineage[] = [];
  for (const lineage of all) {
    const ious = [lineage.origin, ...lineage.edits].filter((entry) => entry.kind === 'iou');
    const isOpen = ious.every((iou) => accountsOf(iou).every((id) => viewable.has(id)));
    if (isOpen || (await Promise.all(ious.map((iou) => context.access.seesWhole(iou)))).every(Boolean))
      shown.push(lineage);
    else
      shown.push(
        ...(await visibleParts(context, lineage)).map((part, index) =>
          begin(index > 0 ? { ...part, number: ++spare } : part),
        ),
      );
  }
  return shown.sort((a, b) => a.origin.number - b.origin.number);
}

/** What counts of a lineage today between the accounts that the invoker may see, as an IOU for each two. */
async function visibleParts({ access, directory }: Context, lineage: Lineage): Promise<Iou[]> {
  const standing = standingOf(lineage);
  const parts: Iou[] = [];
  for (const flow of liveFlows(standing)) {
    const iou = versionIn(standing, flow.entry).entry as Iou;
    if ((await access.visibleAtoms(iou, [flow])).length === 0) continue;
    const { from, to, amount, currency, schedule, window } = flow;
    const { number, by, signed, at, group, typed } = iou;
    const nameOf = await accountNames(directory, endsOf([flow]));
    const [debtors, creditors] = [[{ account: from, weight: 1n }], [{ account: to, weight: 1n }]];
    parts.push({
      kind: 'iou',
      ...{ number, by, signed, at, group, window },
      terms: { amount, currency, debtors, creditors, schedule },
      typed: { ...typed, amount: toDecimal(amount), from: nameOf(from), to: nameOf(to), message: undefined },
    });
  }
  return parts;
}

/** Gives each thing the next place in a list, the first time that it is asked about. */
function roll<Key>(): { placeOf(key: Key): number; keys(): Key[] } {
  const places = new Map<Key, number>();
  return {
    placeOf: (key) => places.get(key) ?? places.set(key, places.size).size - 1,
    keys: () => [...places.keys()],
  };
}

async function bookOf(
  context: Context,
  title: string,
  { groups }: Selection,
  stored: readonly Lineage[],
): Promise<Book> {
  const { directory, access, transaction, find } = context;
  const [accounts, authors] = [roll<AccountId>(), roll<number | string>()];
  for (const group of groups)
    for (const id of (await access.viewIn(await directory.group(group))).accounts) accounts.placeOf(id);
  const viewable = accounts.keys();
  const lineages: Lineage[] = [];
  for (const chunk of inChunks(stored)) {
    for (const lineage of chunk) {
      const author = ({ by, signed }: Authored) => ({ by: authors.placeOf(signed ?? by), signed: undefined });
      lineages.push(recast(lineage, { account: accounts.placeOf, number: (number) => number, author }));
    }
    await breathe();
  }
  const ids = new Set(accounts.keys());
  const lines = (await Promise.all(viewable.map((id) => transaction.credit.of(id)))).flat();
  const limits = [...new Map(lines.map((line) => [JSON.stringify(line), line])).values()]
    .filter(({ creditor, debtor }) => ids.has(creditor) && ids.has(debtor))
    .map((line) => ({ ...line, creditor: accounts.placeOf(line.creditor), debtor: accounts.placeOf(line.debtor) }));
  const ious = stored.flatMap(({ origin, edits }) => [origin, ...edits]).filter((entry) => entry.kind === 'iou');
  const codes = new Set([...ious.map(({ terms }) => terms.currency), ...limits.map(({ currency }) => currency)]);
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
  };
}

import * as z from 'zod';
import type { Book } from '../exchange/book.ts';
import { IMPORT_FORMATS } from '../exchange/formats.ts';
import { MAX_FILE_BYTES } from '../exchange/limits.ts';
import { compare } from '../ledger/amount.ts';
import type { Currency } from '../ledger/currency.ts';
import { type Debt, type Net, netsOf } from '../ledger/debts.ts';
import { accountsOf, type Entry } from '../ledger/entry.ts';
import { type Lineage, standingOf } from '../ledger/lineage.ts';
import { nameFrom } from '../ledger/names.ts';
import { add } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Account, Group, Import } from '../store/records.ts';
import { inChunks } from '../store/staging.ts';
import { requireOpen } from './archive.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { type AccountMap, castOf } from './import-accounts.ts';
import { contentsOf, recordImport } from './import-record.ts';
import { outstanding } from './outstanding.ts';
import { choice, flag, word } from './params.ts';
import { createGroup } from './provisioning.ts';
import { accountNames, balanceRows, netRows } from './wire.ts';

const returns = z.object({
  grp: z.string(),
  count: z.int().describe('the rows that it adds'),
  skipped: z.int().describe('those that the group had already'),
  items: z
    .int()
    .describe('the comments, proposals, notes and categories that it adds, and the other items that it marks'),
  format: z.string(),
  bal: netRows.describe("the group's balances with them"),
  people: z.array(z.object({ name: z.string(), acct: z.string(), new: z.int() })),
  notes: z.array(z.string()).describe('what was assumed or left out'),
});

export interface Imported extends z.output<typeof returns> {
  readonly message: string;
  /** Absent from a preview, and where nothing was added. */
  readonly record?: Import;
  /** Each of the group's balances, as people are shown them. */
  readonly standings: readonly Standing[];
  /** With those that a preview has only imagined. */
  readonly currencies: ReadonlyMap<string, Currency>;
}

export const importFile = defineCommand({
  name: 'import',
  summary: "Reads another tool's export, or ours, into a group: all of its new rows, or none.",
  writes: true,
  params: z.object({
    grp: word('the group, which is made if need be').optional(),
    file: word("the file's name, after which the group is named if `grp` is left out").optional(),
    data: z.string().describe(`the file's bytes in base64; the file may be ${MAX_FILE_BYTES / 2 ** 20} MiB at most`),
    format: choice('what wrote it (recognised)', IMPORT_FORMATS).optional(),
    dry: flag('give the result, and record nothing').optional(),
    me: word('the person in the file who is the invoker').optional(),
    cur: word("the currency of rows that name none (the group's)").optional(),
    dates: choice('the order of day and month, where the file leaves it open', ['dmy', 'mdy']).optional(),
    encoding: word('its code page, such as `windows-1251`, if it is not Unicode').optional(),
  }),
  returns,

  async run(context, { grp, file, data, dry, me, cur, ...reading }): Promise<Imported> {
    const { transaction, directory, access, find, invoker, now } = context;
    const name = await (grp === undefined ? groupNamedAfter(context, file) : find.groupName(grp));
    const known = await directory.groupByName(name);
    if (known && !(await access.isInside(known)))
      throw new Refusal('forbidden', `You may not issue IOUs in ${name}. Choose another name for the group.`);
    if (known) requireOpen(known);
    const { zone, currency: groupCurrency } = known ?? (await find.invoker()).preferences;
    const currencies = new Map((await directory.currencies()).map((currency) => [currency.code, currency]));
    const { readBook } = await import('../exchange/read.ts');
    const {
      format,
      book,
      fingerprints,
      notes: assumed,
    } = await readBook(bytesOf(data), {
      ...reading,
      currency: cur === undefined ? cur : (await find.currency(cur)).code,
      groupCurrency,
      zone,
      now,
      currencyOf: (code) => currencies.get(code),
      breathe: (done) => transaction.progress.tell(invoker, { stage: 'reading', done }),
    });

    const rollBack = transaction.savepoint();
    const group =
      known ?? (await createGroup(context, { name, access: 'members', currency: commonest(book) ?? groupCurrency }));
    const had = await transaction.imports.fingerprintsIn(group.id);
    const native = format === 'json' || format === 'csv' ? await alreadyIn(context, group, book.lineages) : new Set();
    const fresh = book.lineages
      .map((lineage, index) => ({ lineage, fingerprint: fingerprints[index] as string }))
      .filter(({ lineage, fingerprint }) => !had.has(fingerprint) && !native.has(lineage));
    const cast = fresh.length > 0 || !known || me !== undefined ? await castOf(context, group, book.people, me) : [];
    const board = await context.policy.board.admit(context, {
      group,
      book,
      fresh: fresh.map(({ lineage }) => lineage),
      ownNames: await ownNames(context, group, cast),
    });
    const [count, skipped, items] = [fresh.length, book.lineages.length - fresh.length, board.count];
    const record =
      count + items > 0 ? await recordImport(context, { group, book, cast, fresh, board, dry }) : undefined;

    const notes = [...assumed, ...board.notes];
    const outcome = {
      message: [
        `${contentsOf({ rows: count, items })} ${dry ? 'would be' : count + items === 1 ? 'was' : 'were'} imported into ${name}.`,
        ...(skipped > 0 ? [`${skipped} ${skipped === 1 ? 'was' : 'were'} there already.`] : []),
        ...(group.access === 'open' ? [`${name} is an open group, which every user of this server can see.`] : []),
        ...notes,
      ].join(' '),
      grp: name,
      count,
      skipped,
      items,
      format,
      notes,
      currencies: new Map((await directory.currencies()).map((currency) => [currency.code, currency])),
      ...(await summaryOf(context, group, cast)),
    };
    if (dry) rollBack();
    return { ...outcome, record: dry ? undefined : record };
  },

  present: async ({ message, grp, count, skipped, items, format, bal, people, notes }) => ({
    message,
    grp,
    count,
    skipped,
    items,
    format,
    bal,
    people,
    notes,
  }),
});

/** Splitwise ends a file's name with the day of the export, which must not make a new group each time. */
async function groupNamedAfter({ directory, access, find }: Context, file: string | undefined): Promise<string> {
  if (file === undefined) throw new Refusal('malformed', 'import needs the parameter grp.');
  const plain = nameFrom(
    file.replace(/\.\w+$/, '').replace(/[ _-]*(\d{4}-\d\d-\d\d|export|\(\d+\))/gi, ''),
    'imported',
  );
  // A name that nobody chose must not lead into a stranger's group.
  for (const name of [plain, `${plain.slice(0, 24)}_${(await find.invoker()).id}`]) {
    const group = await directory.groupByName(name);
    if (!group || access.manages(group) || (await access.ownAccounts(group.id)).length > 0) return name;
  }
  throw new Refusal('impossible', `The name ${plain} is taken. Name another group.`);
}

/** What the file and the group call the invoker's account, and then what the invoker is called. */
async function ownNames({ access, find }: Context, group: Group, cast: AccountMap): Promise<string[]> {
  const people = cast.filter(({ account }) => access.owns(account)).map(({ person }) => person);
  const own = [...people, ...(await access.ownAccounts(group.id))];
  return [...own.flatMap(({ name, label }) => [name, label]), (await find.invoker()).name];
}

function bytesOf(base64: string): Buffer {
  // Node would pass over any other character, such as the space that a form makes of a bare "+".
  if (/[^\w+/=\r\n-]/.test(base64)) throw new Refusal('malformed', "data must be the file's bytes in base64.");
  return Buffer.from(base64, 'base64');
}

function commonest({ lineages }: Book): string | undefined {
  const uses = new Map<string, bigint>();
  for (const { origin } of lineages) if (origin.kind === 'iou') add(uses, origin.terms.currency, 1n);
  return [...uses].sort(([, a], [, b]) => compare(b, a))[0]?.[0];
}

/** Those that were exported from this very group. The parts of an IOU that was seen only in part differ in number. */
async function alreadyIn(context: Context, group: Group, lineages: readonly Lineage[]): Promise<Set<Lineage>> {
  const { transaction, directory } = context;
  const members = new Set(await directory.accountIdsIn(group.id));
  const likeness = (entry: Entry): string =>
    entry.kind === 'iou'
      ? `${entry.at} ${entry.terms.schedule.start} ${entry.typed.reason}`
      : `${entry.at} ${entry.when}`;
  const found = new Set<string>();
  for (const chunk of members.size > 0 ? inChunks(lineages) : []) {
    const stored = await Promise.all(chunk.map(({ origin }) => transaction.entries.find(origin.number)));
    for (const [index, entry] of stored.entries()) {
      const isHere = entry && accountsOf(entry).some((id) => members.has(id));
      const lineage = chunk[index] as Lineage;
      if (!isHere || likeness(entry) !== likeness(lineage.origin)) continue;
      // In a new ledger, an import that has been undone may have been given the file's own numbers.
      const wasUndone = entry.import !== undefined && (await transaction.imports.get(entry.import)).undone;
      if (!wasUndone || standingOf(lineage).versions.every(({ state }) => state !== 'live')) found.add(likeness(entry));
    }
  }
  return new Set(lineages.filter(({ origin }) => found.has(likeness(origin))));
}

interface Standing extends Omit<Net, 'account'> {
  readonly label: string;
}

/** It is taken before a preview is rolled back, while the new accounts are still there. */
async function summaryOf(
  context: Context,
  group: Group,
  cast: AccountMap,
): Promise<Pick<Imported, 'bal' | 'people' | 'standings'>> {
  const { directory, access } = context;
  const { accounts: viewable } = await access.viewIn(group);
  const { debts, dust, shown } = await outstanding(context, [group.id]);
  const isSeen = ({ from, to }: Debt): boolean => viewable.has(from) || viewable.has(to);
  const nameOf = await accountNames(
    directory,
    cast.map(({ account }) => account.id),
  );
  const nets = netsOf(shown.filter(isSeen));
  const accounts = await directory.accounts(nets.map(({ account }) => account));
  return {
    bal: await balanceRows(directory, [...debts, ...dust].filter(isSeen)),
    people: cast.map(({ person, account, isNew }) => ({
      name: person.label,
      acct: nameOf(account.id),
      new: Number(isNew),
    })),
    standings: nets.map(({ currency, amount }, index) => ({
      label: (accounts[index] as Account).label,
      currency,
      amount,
    })),
  };
}

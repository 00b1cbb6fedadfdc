import type * as z from 'zod';
import { abs, minorUnit, toDecimal } from '../../ledger/amount.ts';
import type { Amendment, Entry, EntryNumber, Iou } from '../../ledger/entry.ts';
import type { Lineage } from '../../ledger/lineage.ts';
import { labelFrom, parseName } from '../../ledger/names.ts';
import { add, type Balances } from '../../ledger/pair.ts';
import { quote } from '../../ledger/refusal.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { parseZone } from '../../ledger/time.ts';
import type { Limit, Person } from '../book.ts';
import { CurrencyResolver } from '../currencies.ts';
import { fingerprintOf, idOf } from '../fingerprint.ts';
import { conform, fieldOf, placeOf } from '../json.ts';
import { atomCounter } from '../limits.ts';
import { mapPaced, remembering } from '../pace.ts';
import { fullName, handlesOf, inOneGroup } from '../people.ts';
import { readSide } from '../sides.ts';
import { type Contents, refuse, type Source, within } from '../source.ts';
import { checkRateChange, checkSchedule } from './checks.ts';
import { totalsOf } from './dues.ts';
import { readBoard } from './json-board-in.ts';
import {
  FORMAT,
  fileSchema,
  limitSchema,
  lineageSchema,
  type ReadIou,
  type ReadLineage,
  totalSchema,
  VERSION,
} from './json-schema.ts';
import { normalise } from './normalise.ts';

type File = z.output<typeof fileSchema>;

/** Room for a later release that rounds interest in another way. */
const TOLERANCE = minorUnit(6);

export const isOwnJson = (json: unknown): boolean => fieldOf(json, 'format') === FORMAT;

export async function readOwnJson(json: unknown, source: Source): Promise<Contents> {
  const version = fieldOf(json, 'version');
  if (typeof version === 'number' && version > VERSION) {
    refuse(`The file is in version ${version} of the format, and this Yootles reads ${VERSION}. Upgrade it.`);
  }
  const file = conform(fileSchema, json);
  const reader = new Reader(file, source);
  const normalised = await mapPaced(file.lineages, source.breathe, (item, index) =>
    within(placeOf('Lineage', index, fieldOf(fieldOf(item, 'typed'), 'reason')), () => {
      const written = reader.lineage(conform(lineageSchema, item));
      return { written, kept: normalise(written) };
    }),
  );
  const lineages = normalised.map(({ kept }) => kept).sort((a, b) => a.origin.number - b.origin.number);
  const board = await readBoard(file.board ?? [], normalised, reader, source.breathe);
  const limits = await mapPaced(file.limits, source.breathe, (item, index) =>
    within(`Limit ${index + 1}`, () => reader.limit(conform(limitSchema, item))),
  );
  await checkTotals(file, lineages, reader, source);
  const people = inOneGroup(reader.people);
  return {
    book: {
      title: file.title,
      people,
      authors: file.authors,
      currencies: reader.purse.currencies,
      lineages,
      limits,
      board,
    },
    fingerprints: await mapPaced(lineages, source.breathe, ({ origin }) => fingerprintOf(idOf(origin))),
  };
}

/** Turns a file's items into the ledger's, and sees that whatever they refer to is in the file. */
class Reader {
  readonly people: readonly Person[];
  readonly purse: CurrencyResolver;
  readonly #accounts: Map<string, AccountId>;
  readonly #numbers = new Set<EntryNumber>();
  readonly #countAtoms = atomCounter();
  readonly #zone = remembering(parseZone);
  readonly #side = remembering((text: string) => readSide(text, (handle) => this.account(handle)));

  constructor(
    private readonly file: File,
    source: Source,
  ) {
    this.people = file.accounts.map(({ name, group, label, sharing }, index) =>
      within(`Account ${index + 1}`, () => ({
        name: parseName(name, 'account name'),
        group: group === undefined ? undefined : parseName(group, 'group name'),
        label: labelFrom(label) || labelFrom(name),
        sharing,
      })),
    );
    const handles = handlesOf(this.people);
    const twice = handles.find((handle, index) => handles.indexOf(handle) < index);
    if (twice) refuse(`The account ${twice} is listed twice. Remove one.`);
    this.#accounts = new Map([handles, this.people.map(fullName)].flatMap((all) => all.map((each, id) => [each, id])));
    this.purse = new CurrencyResolver(source);
    for (const currency of file.currencies) this.purse.declare(currency);
  }

  account(handle: string): AccountId {
    const account = this.#accounts.get(handle.toLowerCase().normalize('NFC'));
    return account ?? refuse(`${quote(handle)} is not among the file's accounts. Add it there.`);
  }

  currency(code: string): string {
    return this.purse.codeOf(code);
  }

  limit({ creditor, debtor, currency, limit }: z.output<typeof limitSchema>): Limit {
    const accounts = { creditor: this.account(creditor), debtor: this.account(debtor) };
    if (accounts.creditor === accounts.debtor) refuse('A credit limit is between two different accounts.');
    return { ...accounts, currency: this.purse.codeOf(currency), limit: toDecimal(limit) };
  }

  lineage(read: ReadLineage): Lineage {
    const origin = this.#origin(read);
    const edits: Iou[] = [];
    const amendments = (read.changes ?? []).map((change): Amendment => {
      const by = this.author(change.by);
      if (change.kind === 'repudiate')
        return { ...change, accounts: change.accounts.map((each) => this.account(each)) };
      if (change.kind !== 'edit') return change;
      const { number, at, replaces, effective } = change;
      if (number < (edits.at(-1) ?? origin).number)
        refuse(`The edit #${number} needs a higher number than those before it.`);
      edits.push({ ...this.#iou(change), origin: origin.number, replaces, effective });
      return { kind: 'edit', by, at, entry: number };
    });
    return { origin, edits, amendments };
  }

  #origin(read: ReadLineage): Entry {
    if (read.kind === 'iou') return this.#iou(read);
    const accounts = read.accounts.map((handle) => this.account(handle));
    return { kind: 'rate', ...this.#numbered(read), ...checkRateChange(accounts, read.rate), when: read.when };
  }

  #iou(read: ReadIou): Iou {
    const { amount, currency, from, to, when, zone, every, until, typed, window } = read;
    const terms = {
      amount,
      currency: this.purse.codeOf(currency),
      debtors: this.#side(from),
      creditors: this.#side(to),
      schedule: checkSchedule({ start: when, zone: this.#zone(zone), every, until }),
    };
    this.#countAtoms(terms);
    return { kind: 'iou', ...this.#numbered(read), group: 0, terms, typed, window };
  }

  #numbered({ number, by, at }: Pick<Entry, 'number' | 'by' | 'at'>): Pick<Entry, 'number' | 'by' | 'at'> {
    if (this.#numbers.has(number)) refuse(`Another entry is #${number} too. Give this one a number of its own.`);
    this.#numbers.add(number);
    return { number, by: this.author(by), at };
  }

  author(by: number): number {
    return by < this.file.authors.length ? by : refuse(`The file has no author ${by}. They are counted from 0.`);
  }
}

async function checkTotals(file: File, lineages: readonly Lineage[], reader: Reader, source: Source): Promise<void> {
  const found = file.totals && (await totalsOf(lineages, file.exported, source.breathe));
  if (!file.totals || !found) {
    source.notes.add(
      file.totals ? 'There is too much interest to check the totals.' : 'The file has no totals to check against.',
    );
    return;
  }
  const statedFor = remembering((_account: AccountId): Balances => new Map());
  await mapPaced(file.totals, source.breathe, (item, index) =>
    within(`Total ${index + 1}`, () => {
      const { account, currency, amount } = conform(totalSchema, item);
      add(statedFor(reader.account(account)), reader.purse.codeOf(currency), amount);
    }),
  );
  for (const [account, person] of reader.people.entries()) {
    const [stated, actual] = [statedFor(account), found.get(account) ?? new Map<string, bigint>()];
    for (const currency of new Set([...stated.keys(), ...actual.keys()])) {
      const [expected, amount] = [stated.get(currency) ?? 0n, actual.get(currency) ?? 0n];
      if (abs(expected - amount) < TOLERANCE) continue;
      refuse(
        `The total for ${fullName(person)} is ${toDecimal(expected, 6)} ${currency}, but the entries come to ` +
          `${toDecimal(amount, 6)}. Export the file again, or remove "totals" if you changed it on purpose.`,
      );
    }
  }
}

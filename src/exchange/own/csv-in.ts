import { Fraction } from 'fraction.js';
import { abs, PLACES, toDecimal } from '../../ledger/amount.ts';
import type { Entry, Iou, RateChange } from '../../ledger/entry.ts';
import { MAX_REASON_LENGTH } from '../../ledger/entry.ts';
import { begin } from '../../ledger/lineage.ts';
import { parseName } from '../../ledger/names.ts';
import { quote } from '../../ledger/refusal.ts';
import { type Period, type RepeatUnit, toPeriod } from '../../ledger/schedule.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { parseTime, parseZone, type Time } from '../../ledger/time.ts';
import type { Person } from '../book.ts';
import { CurrencyResolver } from '../currencies.ts';
import { type DayReader, dayReader, midnightsIn, parseInstant } from '../dates.ts';
import { fingerprintOf, rowFingerprinter } from '../fingerprint.ts';
import { unguard } from '../formula.ts';
import { atomCounter, MAX_PEOPLE, requireAtMost } from '../limits.ts';
import { type NumberReader, numberReader } from '../numbers.ts';
import { mapPaced, remembering } from '../pace.ts';
import { inOneGroup } from '../people.ts';
import { readSide } from '../sides.ts';
import { type Contents, refuse, type Source, within } from '../source.ts';
import { byKey, type Heading, type Row, type Table } from '../table.ts';
import { checkRateChange, checkSchedule } from './checks.ts';
import { CSV_COLUMNS, type CsvRow } from './csv-columns.ts';

type Numbered = Pick<Entry, 'number' | 'by' | 'at'>;

const REQUIRED = ['date', 'amount', 'from', 'to', 'reason'];
const PERIOD = /^(\d{1,6})? ?(day|week|month|year)s?$/;

export const isOwnCsv = ({ keys }: Heading): boolean => REQUIRED.every((column) => keys.includes(column));

export async function readOwnCsv(table: Table, source: Source): Promise<Contents> {
  const cellsOf = byKey(table, CSV_COLUMNS);
  const plain = (cell: string): string => unguard(cell).trim();
  const rows = await mapPaced(table.rows, source.breathe, ({ place, cells }) => ({
    ...cellsOf({ place, cells: cells.map(plain) }),
    reason: unguard(cells[table.keys.indexOf('reason')] ?? ''),
  }));
  const dates = rows.flatMap(({ date, until, since, before }) => [date, until, since, before].filter(isBareDate));
  const numbers = rows.map(({ amount, rate }) => amount || rate);
  const reader = new Reader(
    await dayReader(dates, source),
    await numberReader(numbers, table.delimiter, source),
    source,
  );

  // A row that was added by hand has no number, and goes last.
  let highest = rows.reduce((most, { number }) => Math.max(most, Number(number) || 0), 0);
  const read = await mapPaced(rows, source.breathe, (row, index) =>
    within((table.rows[index] as Row).place, () => {
      if (!/^([1-9]\d{0,13})?$/.test(row.number))
        refuse(`${quote(row.number)} is not an IOU's number. Leave it blank.`);
      const entry = reader.entry(row, Number(row.number) || ++highest);
      return { lineage: begin(entry), fingerprint: reader.fingerprint(row, entry) };
    }),
  );
  read.sort((a, b) => a.lineage.origin.number - b.lineage.origin.number);
  const { people, authors, purse } = reader;
  const lineages = read.map(({ lineage }) => lineage);
  return {
    book: { title: '', people: inOneGroup(people), authors, currencies: purse.currencies, lineages, limits: [] },
    fingerprints: read.map(({ fingerprint }) => fingerprint),
  };
}

const isBareDate = (text: string): boolean => !text.includes(':');

function periodOf(text: string): Period {
  const [, count = '1', unit] = PERIOD.exec(text.toLowerCase()) ?? [];
  if (!unit) refuse(`${quote(text)} is not a time between repeats. Write it like 2 weeks.`);
  return toPeriod(new Fraction(count), unit as RepeatUnit);
}

/** Turns rows into entries, and meets their people on the way. */
class Reader {
  readonly people: Person[] = [];
  readonly authors: string[] = [];
  readonly purse: CurrencyResolver;
  readonly #countAtoms = atomCounter();
  readonly #byContent = rowFingerprinter();
  readonly #zone = remembering(parseZone);
  readonly #midnightsIn = remembering(midnightsIn);
  readonly #author = remembering((name: string) => this.authors.push(name) - 1);
  readonly #side = remembering((text: string) =>
    readSide(text, (handle) => this.#account(handle.toLowerCase().normalize('NFC'))),
  );
  readonly #account = remembering((handle: string): AccountId => {
    const colon = handle.indexOf(':');
    const name = parseName(handle.slice(colon + 1), 'account name');
    const group = colon < 0 ? undefined : parseName(handle.slice(0, colon), 'group name');
    requireAtMost(this.people.push({ name, group, label: name, sharing: true }), MAX_PEOPLE, 'people');
    return this.people.length - 1;
  });

  constructor(
    private readonly readDay: DayReader,
    private readonly readNumber: NumberReader,
    private readonly source: Source,
  ) {
    this.purse = new CurrencyResolver(source);
  }

  entry(row: CsvRow, number: number): Entry {
    const zone = this.#zone(row.zone || this.source.zone);
    const at = row.recorded ? this.#time(row.recorded, zone) : this.source.now;
    const numbered = { number, by: this.#author(row.by), at };
    return row.rate ? this.#rateChange(row, numbered, zone) : this.#iou(row, numbered, zone);
  }

  /** Rows of one id are not counted apart, or a ledger that has their IOU whole would take all but one as new. */
  fingerprint({ id, date, from, to, reason, every }: CsvRow, entry: Entry): string {
    if (id) return fingerprintOf(id);
    const figures = entry.kind === 'rate' ? [entry.rate] : [entry.terms.currency, entry.terms.amount];
    const words = [from, to, every].map((text) => text.toLowerCase().replace(/[\s*]/g, ''));
    return this.#byContent([isBareDate(date) ? this.readDay(date) : date, reason, ...figures, ...words]);
  }

  #rateChange(row: CsvRow, numbered: Numbered, zone: string): RateChange {
    if (row.amount) refuse('It has both an amount and a rate. Give the rate a row of its own.');
    const accounts = [row.from, row.to].flatMap(this.#side).map(({ account }) => account);
    const when = this.#time(row.date, zone);
    return { kind: 'rate', ...numbered, ...checkRateChange(accounts, this.readNumber(row.rate)), when };
  }

  #iou(row: CsvRow, numbered: Numbered, zone: string): Iou {
    requireAtMost(row.reason.length, MAX_REASON_LENGTH, 'characters in the reason', 'Shorten it.');
    const amount = this.readNumber(row.amount);
    const [from, to] = [this.#side(row.from), this.#side(row.to)];
    const [until, since, before] = [row.until, row.since, row.before].map((text) =>
      text ? this.#time(text, zone) : undefined,
    );
    const every = row.every ? periodOf(row.every) : undefined;
    const terms = {
      amount: abs(amount),
      currency: this.#currency(row),
      debtors: amount < 0n ? to : from,
      creditors: amount < 0n ? from : to,
      schedule: checkSchedule({ start: this.#time(row.date, zone), zone, every, until }),
    };
    this.#countAtoms(terms);
    const typed = {
      amount: toDecimal(amount),
      from: row.from,
      to: row.to,
      reason: row.reason,
      ...(every && { repeat: String(every.count), repeatUnit: every.unit }),
      ...(/^(yes|true|1)$/i.test(row.payment) && { payment: true }),
    };
    const window = row.since || row.before ? { from: since, before } : undefined;
    return { kind: 'iou', ...numbered, group: 0, terms, typed, window };
  }

  /** Only a currency that comes with its digits is new: any other unknown code is more likely a slip. */
  #currency({ currency: code, digits }: CsvRow): string {
    if (digits) {
      if (!/^\d\d?$/.test(digits) || Number(digits) > PLACES) refuse(`digits must be blank, or from 0 to ${PLACES}.`);
      this.purse.declare({ code, name: code, description: '', digits: Number(digits) });
    }
    return this.purse.codeOf(code);
  }

  #time(text: string, zone: string): Time {
    return isBareDate(text)
      ? this.#midnightsIn(zone)(this.readDay(text))
      : (parseInstant(text) ?? parseTime(text, zone));
  }
}

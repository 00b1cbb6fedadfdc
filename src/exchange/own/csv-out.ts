import { stringify } from 'csv-stringify/sync';
import { type Amount, toDecimal } from '../../ledger/amount.ts';
import { BUILT_IN_CURRENCIES } from '../../ledger/currency.ts';
import type { Entry, Iou, Terms, Window } from '../../ledger/entry.ts';
import { flowsOf, repudiationsOf } from '../../ledger/flow.ts';
import { isIou, type Lineage, type Standing, standingOf, type Version } from '../../ledger/lineage.ts';
import { liveRateChange } from '../../ledger/pair.ts';
import type { Period } from '../../ledger/schedule.ts';
import type { Time } from '../../ledger/time.ts';
import type { Book, WriteOptions } from '../book.ts';
import { isoOf, midnightsIn } from '../dates.ts';
import { idOf } from '../fingerprint.ts';
import { guard } from '../formula.ts';
import { mapPaced, remembering } from '../pace.ts';
import { handlesOf } from '../people.ts';
import { writeSide } from '../sides.ts';
import { CSV_COLUMNS, type CsvRow } from './csv-columns.ts';
import { wallClockIn } from './wall-clock.ts';

type Cells = Partial<CsvRow>;

interface Part extends Pick<Terms, 'amount' | 'debtors' | 'creditors'> {
  readonly window: Window;
}

/** Quoting keeps the spaces at a cell's ends, and holds it together in a spreadsheet that splits at other marks. */
const line = (cells: readonly string[]): string =>
  stringify([cells.map(guard)], { record_delimiter: '\r\n', quoted_match: /^\s|\s$|[;\p{Cc}]/u });

/** Three decimals could be taken for thousands. */
const figure = (amount: Amount): string => toDecimal(amount).replace(/\.\d{3}$/, '$&0');

const inWords = ({ count, unit }: Period): string => `${count} ${unit}${count === 1 ? '' : 's'}`;

/** A bare date for midnight, and otherwise the time on the zone's clocks with their offset. */
function momentWriter(zone: string): (time: Time) => string {
  const [clockAt, midnightOf] = [wallClockIn(zone), midnightsIn(zone)];
  return remembering((time: Time) => {
    const { day, clock, offset } = clockAt(time);
    if (clock === '00:00:00' && midnightOf(day) === time) return day;
    return offset === undefined ? isoOf(time) : `${day}T${clock}${offset}`;
  });
}

/** The whole IOU, or what is left of it once part is repudiated. */
function partsOf(version: Version<Iou>, standing: Standing): Part[] {
  if (repudiationsOf(version, standing).length === 0) return [{ ...version.entry.terms, window: version.window }];
  return flowsOf(version, standing.repudiations).map(({ from, to, amount, window }) => ({
    amount,
    debtors: [{ account: from, weight: 1n }],
    creditors: [{ account: to, weight: 1n }],
    window,
  }));
}

export async function writeCsv(book: Book, options: WriteOptions): Promise<string> {
  const handles = handlesOf(book.people);
  const writerIn = remembering(momentWriter);
  const madeUp = book.currencies.filter(({ code }) => !BUILT_IN_CURRENCIES.has(code));
  const digits = new Map(madeUp.map((currency) => [currency.code, String(currency.digits)]));
  const record = ({ number, by, at }: Entry): Cells => ({
    number: String(number),
    by: book.authors[by],
    recorded: isoOf(at),
  });

  function iouRow(iou: Iou, { amount, debtors, creditors, window }: Part): Cells {
    const { currency, schedule } = iou.terms;
    const moment = (time: Time | undefined): string => (time === undefined ? '' : writerIn(schedule.zone)(time));
    return {
      date: moment(schedule.start),
      amount: figure(amount),
      currency,
      from: writeSide(debtors, handles),
      to: writeSide(creditors, handles),
      reason: iou.typed.reason,
      payment: iou.typed.payment ? 'yes' : '',
      every: schedule.every && inWords(schedule.every),
      until: moment(schedule.until),
      since: moment(window.from),
      before: moment(window.before),
      zone: schedule.zone,
      digits: digits.get(currency),
      ...record(iou),
    };
  }

  function rowsOf(lineage: Lineage): Cells[] {
    const standing = standingOf(lineage);
    const change = liveRateChange(standing);
    if (change) {
      const [from, to] = change.accounts.map((account) => handles[account]);
      const { zone } = options;
      return [{ date: writerIn(zone)(change.when), from, to, rate: figure(change.rate), zone, ...record(change) }];
    }
    return standing.versions
      .filter(isIou)
      .filter(({ state }) => state === 'live')
      .flatMap((version) => partsOf(version, standing).map((part) => iouRow(version.entry, part)));
  }

  const lines = await mapPaced(book.lineages, options.breathe, (lineage) => {
    const id = idOf(lineage.origin);
    return rowsOf(lineage)
      .map((cells) => line(CSV_COLUMNS.map((column) => (column === 'id' ? id : (cells[column] ?? '')))))
      .join('');
  });
  const text = line(CSV_COLUMNS) + lines.join('');
  // Without a byte-order mark, Excel takes UTF-8 for a code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

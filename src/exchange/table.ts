import { pipeline } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { quote } from '../ledger/refusal.ts';
import type { YieldFn } from './book.ts';
import { MAX_CELLS, MAX_ROWS, requireAtMost } from './limits.ts';
import { refuse } from './source.ts';
import { lineAt, lineBreaksIn } from './text.ts';

export interface Row {
  /** `Line 4`, for a refusal. */
  readonly place: string;
  readonly cells: readonly string[];
}

/** A line that may be a table's header, as one delimiter would have it. */
export interface Heading {
  readonly offset: number;
  readonly delimiter: string;
  readonly titles: readonly string[];
  /** The titles without case, spaces or punctuation. */
  readonly keys: readonly string[];
  readonly firstRow: readonly string[];
}

export interface Table extends Heading {
  /** Those that are not blank. */
  readonly rows: readonly Row[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 30;
const LOOKAHEAD = 256 * 1024;
const CHUNK_BYTES = 8 * 1024;
const DIALECT: Options = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, trim: true };

const isFilled = (cell: string): boolean => cell.trim() !== '';

export const keyOf = (title: string): string =>
  title
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const cellOf = ({ cells }: Row, column: number): string => cells[column]?.trim() ?? '';

/** From the top down. Trying every delimiter on every line passes over titles, notes and `sep=` alike. */
export function* possibleHeadings(text: string): Generator<Heading> {
  const lines = [...text.slice(0, LOOKAHEAD).matchAll(/[^\r\n]+/g)].slice(0, MAX_LINES_ABOVE);
  for (const { 0: line, index: offset } of lines) {
    for (const delimiter of DELIMITERS.filter((each) => line.includes(each))) {
      const [titles] = leadingRows(line, delimiter);
      if (!titles) continue;
      // A row of figures is no title, and to look further down would lose it.
      if (/^\d/.test(titles[0] ?? '') && titles.filter(isFilled).length > 4) return;
      const [firstRow = []] = leadingRows(text.slice(offset + line.length, offset + LOOKAHEAD), delimiter);
      yield { offset, delimiter, titles, keys: titles.map(keyOf), firstRow };
    }
  }
}

function leadingRows(text: string, delimiter: string): string[][] {
  try {
    return parseAtOnce(text, {
      ...DIALECT,
      delimiter,
      to: 1,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
  } catch {
    return [];
  }
}

export async function readTable(text: string, heading: Heading, breathe: YieldFn): Promise<Table> {
  const { offset, delimiter, titles } = heading;
  const rows: Row[] = [];
  const headerLine = lineAt(text, offset);
  let [line, blanks] = [headerLine, 0];

  function take(cells: string[]): null {
    const place = `Line ${line}`;
    const stray = cells.find((cell, column) => isFilled(cell) && !isFilled(titles[column] ?? ''));
    if (stray)
      refuse(`${place}: ${quote(stray)} has no column heading. Add one, or quote the text that it is part of.`);
    if (!cells.some(isFilled)) requireAtMost(++blanks, 2 * MAX_ROWS, 'blank rows', 'Delete them.');
    else if (line > headerLine) requireAtMost(rows.push({ place, cells }), MAX_ROWS, 'rows');
    line += 1 + lineBreaksIn(cells.join());
    return null;
  }

  async function* chunks(): AsyncGenerator<Buffer> {
    const bytes = Buffer.from(text.slice(offset));
    const separator = delimiter.charCodeAt(0);
    let cells = 0;
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      if (start > 0) await breathe(rows.length);
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      for (const byte of chunk) if (byte === separator) cells++;
      requireAtMost(cells, MAX_CELLS, 'cells');
      yield chunk;
    }
  }

  try {
    await pipeline(chunks, parse({ ...DIALECT, delimiter, on_record: take }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    refuse(`Line ${line}: A quotation mark is out of place or never closed. Quote the cell, and double any inside it.`);
  }
  return { ...heading, rows };
}

/** Reads a row's cells by the keys of their columns. A column that the table lacks is blank. */
export function byKey<Key extends string>({ keys }: Table, wanted: readonly Key[]): (row: Row) => Record<Key, string> {
  const twice = wanted.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key));
  if (twice) refuse(`The header has two columns named ${twice}. Delete one.`);
  const columns = wanted.map((key) => [key, keys.indexOf(key)] as const);
  return ({ cells }) => {
    const named = {} as Record<Key, string>;
    for (const [key, column] of columns) named[key] = cells[column] ?? '';
    return named;
  };
}

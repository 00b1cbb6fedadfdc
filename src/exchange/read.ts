import { Refusal } from '../ledger/refusal.ts';
import type { ImportFormat } from './formats.ts';
import { parseJson } from './json.ts';
import { MAX_FILE_BYTES } from './limits.ts';
import { isIHateMoneyCsv, isIHateMoneyJson, readIHateMoneyCsv, readIHateMoneyJson } from './others/ihatemoney.ts';
import { isSpliit, isSpliitCsv, readSpliit } from './others/spliit.ts';
import { isSplitwise, readSplitwise } from './others/splitwise.ts';
import { isOwnCsv, readOwnCsv } from './own/csv-in.ts';
import { isOwnJson, readOwnJson } from './own/json-in.ts';
import { type Contents, type ReadOptions, refuse, type Source } from './source.ts';
import { type Heading, possibleHeadings, readTable, type Table } from './table.ts';
import { decode, unfenced } from './text.ts';

export interface Reading extends Contents {
  readonly format: ImportFormat;
  /** What had to be assumed. */
  readonly notes: readonly string[];
}

interface Reader<Sign, Whole> {
  readonly format: ImportFormat;
  recognises(sign: Sign): boolean;
  read(whole: Whole, source: Source): Promise<Contents>;
}

const JSON_READERS: readonly Reader<unknown, unknown>[] = [
  { format: 'json', recognises: isOwnJson, read: readOwnJson },
  { format: 'spliit', recognises: isSpliit, read: readSpliit },
  { format: 'ihatemoney', recognises: isIHateMoneyJson, read: readIHateMoneyJson },
];

const TABLE_READERS: readonly Reader<Heading, Table>[] = [
  { format: 'csv', recognises: isOwnCsv, read: readOwnCsv },
  { format: 'ihatemoney', recognises: isIHateMoneyCsv, read: readIHateMoneyCsv },
  { format: 'splitwise', recognises: isSplitwise, read: readSplitwise },
];

const LOOKS_LIKE_JSON = /^\s*(?:\{|\[\s*[{\]])/;

const allowedBy =
  (source: Source) =>
  ({ format }: { format: ImportFormat }): boolean =>
    format === (source.format ?? format);

/** Reads a whole file or refuses it. */
export async function readBook(bytes: Uint8Array, options: ReadOptions): Promise<Reading> {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new Refusal('tooLarge', `The file is larger than ${MAX_FILE_BYTES / 1024 / 1024} MB. Split it.`);
  }
  const source: Source = { ...options, notes: new Set() };
  const text = unfenced(decode(bytes, source));
  if (!text.trim()) refuse('The file is empty. Export it again.');
  const [format, contents] = await (LOOKS_LIKE_JSON.test(text) ? fromJson : fromTable)(text, source);
  return { format, ...contents, notes: [...source.notes] };
}

async function fromJson(text: string, source: Source): Promise<[ImportFormat, Contents]> {
  const json = parseJson(text.trimEnd());
  const reader = JSON_READERS.filter(allowedBy(source)).find(({ recognises }) => recognises(json));
  if (!reader) refuseUnknown('This JSON is not that of', source);
  return [reader.format, await reader.read(json, source)];
}

async function fromTable(text: string, source: Source): Promise<[ImportFormat, Contents]> {
  const readers = TABLE_READERS.filter(allowedBy(source));
  for (const heading of possibleHeadings(text)) {
    if (isSpliitCsv(heading)) refuse("Spliit's CSV does not say who paid. Export the group as JSON instead.");
    const reader = readers.find(({ recognises }) => recognises(heading));
    if (reader) return [reader.format, await reader.read(await readTable(text, heading, source.breathe), source)];
  }
  return refuseUnknown('No line at the top of the file has the column headings of', source);
}

function refuseUnknown(cause: string, { format }: Source): never {
  return refuse(
    format
      ? `${cause} format=${format}. Leave format out to have it recognised.`
      : `${cause} an export from Splitwise, Spliit, IHateMoney or Yootles. Send the file as it was exported.`,
  );
}

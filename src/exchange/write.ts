import type { Book, WriteOptions } from './book.ts';
import type { ExportFormat } from './formats.ts';
import { writeCsv } from './own/csv-out.ts';
import { writeJournal } from './own/journal.ts';
import { writeJson } from './own/json-out.ts';

const WRITERS = { json: writeJson, csv: writeCsv, journal: writeJournal };

export const writeBook = (book: Book, format: ExportFormat, options: WriteOptions): Promise<string> =>
  WRITERS[format](book, options);

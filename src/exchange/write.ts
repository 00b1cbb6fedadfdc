import type { Book, WriteOptions } from './book.ts';
import { writeCsv } from './own/csv-out.ts';
import { writeJournal } from './own/journal.ts';
import { writeJson } from './own/json-out.ts';

export const EXPORT_FORMATS = ['json', 'csv', 'journal'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const WRITERS = { json: writeJson, csv: writeCsv, journal: writeJournal };

export const writeBook = (book: Book, format: ExportFormat, options: WriteOptions): Promise<string> =>
  WRITERS[format](book, options);

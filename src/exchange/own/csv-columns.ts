export const CSV_COLUMNS = [
  'number',
  'date',
  'amount',
  'currency',
  'from',
  'to',
  'reason',
  'payment',
  'every',
  'until',
  'since',
  'before',
  'rate',
  'zone',
  'digits',
  'by',
  'recorded',
  'id',
] as const;

export type CsvRow = Record<(typeof CSV_COLUMNS)[number], string>;

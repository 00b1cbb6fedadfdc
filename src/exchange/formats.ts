// Apart from the readers and writers, which are loaded only when a file is.

export const IMPORT_FORMATS = ['splitwise', 'spliit', 'ihatemoney', 'json', 'csv'] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export const EXPORT_FORMATS = ['json', 'csv', 'journal'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

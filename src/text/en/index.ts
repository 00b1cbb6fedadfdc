import { DIALOGUE } from './dialogue.ts';
import { LEDGER } from './ledger.ts';
import { READING } from './reading.ts';

/** The English catalogue, in ICU MessageFormat. */
export const ENGLISH = { ...READING, ...DIALOGUE, ...LEDGER } as const;

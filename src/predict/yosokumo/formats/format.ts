import { Refusal } from '../../../ledger/refusal.ts';
import { LIMITS } from '../../limits.ts';
import type { Document, DocumentType } from '../documents/shape.ts';

export interface Format {
  /** The protocol's own is first. */
  readonly mediaTypes: readonly [string, ...string[]];
  /** What marks a Content-Type as this format's, however loosely it is named. */
  readonly mark: RegExp;
  /** Into plain objects, lists and strings, which have yet to be checked. */
  read(bytes: Buffer, type: DocumentType): Promise<unknown>;
  /** Only XML has a use for the prefix. */
  write(document: Document, prefix: string): string | Uint8Array;
}

/** No part of a block has more than six, and nothing is larger than a block. */
export const MAX_FIELDS = 6 * (LIMITS.block[0] + 1);
/** A parser's complaint may repeat much of what it was given. */
export const MAX_COMPLAINT_LENGTH = 100;

export const tooManyFields = (): Refusal =>
  new Refusal('tooLarge', `A document may have ${MAX_FIELDS} fields at most.`);

const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function textIn(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new Refusal('malformed', "The document's text is not valid UTF-8.");
  }
}

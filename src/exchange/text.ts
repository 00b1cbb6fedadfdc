import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quote } from '../ledger/refusal.ts';
import { refuse, type Source } from './source.ts';

const MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', fffe: 'utf-16le', feff: 'utf-16be' };
/** A zip archive, as .xlsx and .ods are, and the older .xls. */
const WORKBOOKS = ['504b0304', 'd0cf11e0'];

const UNREADABLE = /\ufffd/;
/** What other code pages look like when taken for windows-1252: odd signs, and runs of accented letters. */
const NOT_WESTERN = /[^\0-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üÿŒœŠšŽž€£¥‘’“”„–—…«»°ºª¿¡§·´½²µ®©™\xa0]|[À-ÿ]{3}|[^\0-\x7f\xa0]{4}/;
/** And what UTF-8 looks like, in a file that mixes the two. */
const MISREAD_UTF8 = /[ÂÃâ][^\0-\x7fÀ-ÿ]/;

export const lineBreaksIn = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

export const lineAt = (text: string, offset: number): number => lineBreaksIn(text.slice(0, offset)) + 1;

export function decode(bytes: Uint8Array, { encoding, notes }: Source): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const opening = buffer.toString('hex', 0, 4);
  if (WORKBOOKS.includes(opening)) refuse('That is a workbook or an archive. Save the sheet as CSV.');
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    refuse(`${quote(encoding)} is not an encoding. Give one like encoding=windows-1251.`);
  }
  const marked = Object.entries(MARKS).find(([mark]) => opening.startsWith(mark))?.[1];
  const known = marked ?? unmarkedUtf16(buffer) ?? encoding;
  if (isUtf8(buffer) && /^utf-?8$/i.test(known ?? 'utf-8')) return iconv.decode(buffer, 'utf-8');

  const text = iconv.decode(buffer, known ?? 'windows-1252');
  const fault = known ? text.search(UNREADABLE) : Math.max(text.search(NOT_WESTERN), text.search(MISREAD_UTF8));
  if (fault >= 0) {
    refuse(
      `Line ${lineAt(text, fault)}: The text is not in ${known ?? 'UTF-8'}. ` +
        'Save the file as UTF-8, or give its code page, like encoding=windows-1251.',
    );
  }
  if (!known) notes.add('The file is not in UTF-8, so it was read as windows-1252.');
  return text;
}

/** Digits and separators have a zero for one of their two bytes. */
function unmarkedUtf16(buffer: Buffer): string | undefined {
  const sample = buffer.subarray(0, 400);
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 6;
  if (isMostlyZero(0) === isMostlyZero(1)) return undefined;
  return isMostlyZero(1) ? 'utf-16le' : 'utf-16be';
}

/** Text that was copied from a chat may still be in its code fence. Its lines keep their numbers. */
export const unfenced = (text: string): string =>
  text.startsWith('```') ? text.trimEnd().replace(/^```\w*|```$/g, '') : text;

/** The same however it was saved: on one line, with its accents composed. */
export const tidy = (text: string): string =>
  text
    .toWellFormed()
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();

import { isValidPhoneNumber } from 'libphonenumber-js/min';
import moo from 'moo';
import { fold } from '../words/word-set.ts';

export type Shape =
  'word' | 'number' | 'ordinal' | 'date' | 'clock' | 'email' | 'phone' | 'quoted' | 'emoji' | 'sign' | 'mark';

/** A stretch of a line, known by its shape alone. */
export interface Lexeme {
  readonly shape: Shape;
  /** Folded for comparison. `start` and `end` find it as it was typed. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const scanner = moo.compile({
  space: { match: /[\s\p{Cf}\p{Cc}]+/u, lineBreaks: true },
  quoted: /["“”„][^"“”\n]+["“”]|«[^»\n]+»|['‘][\p{L}\p{N}][^'’\n]*['’](?![\p{L}\p{N}])/u,
  email: /[\p{L}\p{N}][\p{L}\p{N}._%+-]{0,63}@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/u,
  phone: /\+\d(?:[ ().-]{0,2}\d){6,20}/u,
  date: /\d{4}[-/]\d\d?[-/]\d\d?(?!\d)|\d\d?\/\d\d?\/(?:\d{4}|\d\d)(?!\d)|\d\d?[.-]\d\d?[.-]\d{4}(?!\d)/u,
  clock: /\d\d?(?::\d\d)? ?[aApP][mM](?!\p{L})|\d\d?:\d\d(?!\d)/u,
  ordinal: /\d\d?(?:st|nd|rd|th|ST|ND|RD|TH)(?!\p{L})/u,
  number:
    /(?<=[R\p{Sc}])\d\d?(?: \d{3})+(?![\d\p{L}])(?:[.,]\d\d)?|\d+(?:[.,'’\u00a0\u202f\u2009]\d+)*(?:[.,/]-(?!\d))?|(?<![\p{L}\p{N}.])\.\d+/u,
  sign: /(?<!\p{L})(?:(?![Mm]e|[Oo]n|[Tt]o|is)[A-Za-z]{1,2}\$|(?:[Rr][sSpP]|[Kk]r)\.(?= ?\d)|R(?=\d\d|\d \d{3})|N(?=\d{3}|\d+[k,]))|[\p{Sc}💶💷💴]/u,
  word: /[wWbB]\/[oOwWcC](?!\p{L})|[wW]\/|[iI]\.[oO]\.[uU]\.?|#\p{L}(?:[\p{L}\p{M}\p{N}_-]*[\p{L}\p{M}\p{N}])?(?:['’]s(?!\p{L}))?|\p{L}[\p{L}\p{M}\p{N}_]*(?:['’‘ʼ`´&.-]\p{L}[\p{L}\p{M}\p{N}_]*)*/u,
  emoji:
    /(?:[\p{Extended_Pictographic}\p{Regional_Indicator}](?:\p{Emoji_Modifier}|\u{fe0f}|\u{200d})*)+|[:;]-?[)D](?![\p{L}\p{N}])|<3(?!\d)/u,
  mark: /->|[^\s]/u,
});

/** Letters that are a currency's sign when a number follows at once: "R1050". */
const LETTER_SIGNS: ReadonlyMap<string, string> = new Map([
  ['R', 'rand'],
  ['N', '₦'],
]);

/** The zero of each script whose digits people type: Arabic, Persian, Devanagari, Bengali, Thai and full-width. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0xff10];

function withPlainDigits(line: string): string {
  return line.replace(/[^\P{Nd}0-9]/gu, (digit) => {
    const zero = ZEROS.find((each) => digit.charCodeAt(0) - each >= 0 && digit.charCodeAt(0) - each <= 9);
    return zero === undefined ? digit : String(digit.charCodeAt(0) - zero);
  });
}

export function scan(line: string, offset = 0): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (const { type, text, offset: at } of [...scanner.reset(withPlainDigits(line))]) {
    const start = offset + at;
    if (type === 'phone') lexemes.push(...phoneIn(text, start));
    else if (type === 'sign' && LETTER_SIGNS.has(text))
      lexemes.push({ shape: type, text: LETTER_SIGNS.get(text) as string, start, end: start + 1 });
    else if (type !== 'space')
      lexemes.push({ shape: type as Shape, text: fold(text), start, end: start + text.length });
  }
  return lexemes;
}

/** An amount may follow a number with only a space between, and "+1000000" may be a sum. */
function phoneIn(text: string, start: number): Lexeme[] {
  for (let end = text.length; end > 0; end = text.lastIndexOf(' ', end - 1)) {
    const number = text.slice(0, end).replace(/[^+\d]/g, '');
    if (isValidPhoneNumber(number)) {
      return [{ shape: 'phone', text: number, start, end: start + end }, ...scan(text.slice(end), start + end)];
    }
  }
  return [{ shape: 'mark', text: '+', start, end: start + 1 }, ...scan(text.slice(1), start + 1)];
}

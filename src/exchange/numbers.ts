import { type Amount, divideRounded, PLACES, UNIT } from '../ledger/amount.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { pacer, remembering } from './pace.ts';
import { refuse, type Source } from './source.ts';

type Mark = '.' | ',';
export type NumberReader = (text: string) => Amount;

const RIVALS = [
  ['.', ','],
  [',', '.'],
] as const;
const MAX_LENGTH = 60;
const LIMIT: Amount = 10n ** 15n * UNIT;

/** Thousands may be set apart by the other mark, a space or an apostrophe, and in India the higher groups are twos. */
const spelling = (mark: Mark, other: Mark): RegExp =>
  new RegExp(
    `^([+-]?)(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}(?:[${other} '’]\\d{2,3})*[${other} '’]\\d{3})` +
      `(?:[${mark}](\\d+))?(?:e([+-]?\\d{1,2}))?$`,
    'i',
  );
const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '.') };

function parse(text: string, mark: Mark): Amount | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const plain = text
    .normalize('NFKC')
    .trim()
    .replace(/[−–]/, '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');
  const [matched, sign, whole = '', fraction = '', exponent = '0'] = SPELLINGS[mark].exec(plain) ?? [];
  if (!matched) return undefined;
  const digits = BigInt(sign + whole.replace(/\D/g, '') + fraction);
  const shift = BigInt(PLACES + Number(exponent) - fraction.length);
  return shift < 0n ? divideRounded(digits, 10n ** -shift) : digits * 10n ** shift;
}

export const isNumber = (text: string): boolean => (parse(text, '.') ?? parse(text, ',')) !== undefined;

export function checkAmount(amount: Amount): Amount {
  if (-LIMIT < amount && amount < LIMIT) return amount;
  throw new Refusal('tooLarge', 'An amount must be under 1,000,000,000,000,000.');
}

function readWith(mark: Mark, text: string): Amount {
  const amount = parse(text, mark);
  if (amount !== undefined) return checkAmount(amount);
  return refuse(
    text.trim() ? `${quote(text)} is not a number. Write it like 1234.50.` : 'A number is missing. Fill it in.',
  );
}

export const readPlainNumber: NumberReader = (text) => readWith('.', text);

/** The decimal marks of those numbers which can be read in only one way. */
async function marksAmong(texts: Iterable<string>, { breathe }: Source): Promise<Mark[]> {
  const pace = pacer(breathe);
  const marks: Mark[] = [];
  for (const text of texts) {
    for (const [mark, other] of RIVALS) {
      if (marks.includes(mark) || !(text.includes(mark) || text.indexOf(other) < text.lastIndexOf(other))) continue;
      if (parse(text, mark) !== undefined && parse(text, other) === undefined) marks.push(mark);
    }
    await pace(0.2);
  }
  return marks;
}

/** A number like `1.250` is read as the rest of the file would have it. */
export async function numberReader(texts: Iterable<string>, delimiter: string, source: Source): Promise<NumberReader> {
  const marks = await marksAmong(texts, source);
  return remembering((text: string) => {
    const [withPoint, withComma] = [parse(text, '.'), parse(text, ',')];
    if (withComma === undefined || withComma === withPoint) return readPlainNumber(text);
    if (withPoint === undefined) return readWith(',', text);
    if (marks.length === 1) return readWith(marks[0] as Mark, text);
    if (marks.length > 1 || delimiter !== ',' || text.includes(',')) {
      refuse(`${quote(text)} could have decimals or thousands. Add a 0 after decimals, or drop a thousands mark.`);
    }
    source.notes.add('The columns are separated by commas, so a point in a number was read as the decimal mark.');
    return readPlainNumber(text);
  });
}

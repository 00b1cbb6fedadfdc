import { type Amount, divideRounded, PLACES, UNIT } from '../ledger/amount.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { pacer } from './pace.ts';
import { refuse, type Source } from './source.ts';

type Mark = '.' | ',';
export type NumberReader = (text: string) => Amount;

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
  if (!text.trim()) refuse('A number is missing. Fill it in.');
  const cause = isNumber(text) ? "does not have the file's decimal mark" : 'is not a number';
  return refuse(`${quote(text)} ${cause}. Write it like 1234${mark}50.`);
}

export const readPlainNumber: NumberReader = (text) => readWith('.', text);

/** The decimal mark is that of the first number which can be read in only one way. */
export async function numberReader(texts: Iterable<string>, delimiter: string, source: Source): Promise<NumberReader> {
  const pace = pacer(source.breathe);
  for (const text of texts) {
    const [mark, rival] = (['.', ','] as const).filter((each) => parse(text, each) !== undefined);
    if (mark && !rival) return (each) => readWith(mark, each);
    await pace();
  }
  return (text) => {
    if (parse(text, '.') === parse(text, ',')) return readPlainNumber(text);
    if (delimiter !== ',' || text.includes(',')) {
      refuse(`${quote(text)} could have decimals or thousands. Add a 0 after decimals, or drop a thousands mark.`);
    }
    source.notes.add('The columns are separated by commas, so a point in a number was read as the decimal mark.');
    return readPlainNumber(text);
  };
}

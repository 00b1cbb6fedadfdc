import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { MAX_FILE_BYTES } from '../../src/exchange/limits.ts';
import { Refusal } from '../../src/ledger/refusal.ts';
import { IHATEMONEY, SPLITWISE, spliit } from './files.js';
import { books, netsOf, read, refusalOf, write } from './support.js';

const semicolons = SPLITWISE.replaceAll(',', ';');
const withDates = (pattern) => SPLITWISE.replace(/(\d{4})-(\d\d)-(\d\d)/g, pattern);
const german = semicolons
  .replace('Date;Description;Category;Cost;Currency', 'Datum;Beschreibung;Kategorie;Kosten;Währung')
  .replace('Total balance', 'Gesamtbilanz')
  .replace('Payment', 'Zahlung')
  .replaceAll('.', ',')
  .replace(/(\d)(\d{3},)/g, '$1.$2')
  .replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3.$2.$1');
const oneRow = (date, cost) =>
  `Date;Description;Category;Cost;Currency;A;B\n${date};Tea;General;${cost};USD;${cost};-${cost}`;

it.each([
  ['a byte-order mark', `\ufeff${SPLITWISE}`],
  ['UTF-16 with a mark', iconv.encode(SPLITWISE, 'utf-16le', { addBOM: true })],
  ['UTF-16 without', iconv.encode(SPLITWISE, 'utf-16le')],
  ['big-endian UTF-16', iconv.encode(SPLITWISE, 'utf-16be')],
  ['windows-1252', iconv.encode(SPLITWISE, 'windows-1252')],
  ['separate accents', SPLITWISE.normalize('NFD')],
  ['Windows line ends', SPLITWISE.replaceAll('\n', '\r\n')],
  ['old Mac line ends', SPLITWISE.replaceAll('\n', '\r')],
  ['tabs', SPLITWISE.replaceAll(',', '\t')],
  ['sep=', `sep=;\n${semicolons}`],
  ['titles', `Trip, March; "all" of it\n\nNote: from the app,,,,,,,\n${SPLITWISE}`],
  ['empty columns and rows', SPLITWISE.replaceAll('\n', ',,\n')],
  ['quotes and spaces', SPLITWISE.replace(/[^,\n]+/g, ' "$&"')],
  ['columns in reverse', SPLITWISE.replace(/^((?:[^,\n]*,){4}[^,\n]*)/gm, (five) => five.split(',').reverse().join())],
  [
    'a column of remarks',
    SPLITWISE.replace('(removed)', '$&,Remarks').replace('-20.00\n', '-20.00,ask Zoë\n,,,,,,,,done\n'),
  ],
  ['thousands commas', semicolons.replace(/(\d)(\d{3}\.)/g, '$1,$2')],
  ['thousands spaces', semicolons.replace(/(\d)(\d{3}\.)/g, '$1\u202f$2').replaceAll('.', ',')],
  ["accountants' minus", SPLITWISE.replace(/,-([\d.]+)/g, ',($1)')],
  ['the day first', withDates('$3/$2/$1')],
  ['the month first', withDates('$2/$3/$1 12:00 AM')],
  ['short years', withDates('$2/$3/24')],
  ['month names', withDates('$3-Mar-$1')],
  ['serial dates', withDates((_, _year, _month, day) => 45_351 + Number(day))],
  ['both decimal marks', semicolons.replace('3000.00', '3000,00')],
  ['a code fence', `\`\`\`csv\n${SPLITWISE}\`\`\`\n`],
  ['German', iconv.encode(german, 'windows-1252')],
])('reads a file with %s as it does a clean one', async (_, file) => {
  const [clean, resaved] = [await read(SPLITWISE), await read(file)];
  expect(resaved.book).toEqual(clean.book);
  expect(resaved.fingerprints).toEqual(clean.fingerprints);
});

describe('what a file leaves open', () => {
  it.each([
    ['windows-1251', 'Чай'],
    ['windows-1250', 'Masło'],
    ['shift_jis', 'お茶'],
    ['gbk', '晚饭'],
    ['gbk', '梁嚼膀'],
  ])('asks for %s, and then reads it', async (encoding, reason) => {
    const file = iconv.encode(SPLITWISE.replaceAll('ë', 'e').replace('Café', reason), encoding);
    expect(await refusalOf(read(file))).toMatch(/Line 3: .*encoding=/);
    expect((await read(file, { encoding })).book.lineages[0].origin.typed.reason).toBe(reason);
  });

  it('asks for the order of a date, and then follows it', async () => {
    const file = oneRow('03/04/2024', '2');
    expect(await refusalOf(read(file))).toMatch(/Line 2: "03\/04\/2024" .* dates=dmy or dates=mdy/);
    expect((await read(file, { dates: 'mdy' })).book).toEqual((await read(oneRow('2024-03-04', '2'))).book);
    expect((await read(file, { dates: 'dmy' })).book).toEqual((await read(oneRow('2024-04-03', '2'))).book);
  });

  it('takes the decimal mark from any other number', async () => {
    const file = oneRow('2024-01-01', '1.250');
    expect(await refusalOf(read(file))).toMatch(/Line 2: "1.250" could have decimals or thousands/);
    expect(netsOf(await read(`${file}\n2024-01-01;Tea;General;0,5;USD;0,5;-0,5`))['a usd']).toBe('1250.5');
    expect(netsOf(await read(`${file}\n2024-01-01;Tea;General;0.5;USD;0.5;-0.5`))['a usd']).toBe('1.75');
  });

  it.each([
    [iconv.encode(SPLITWISE, 'windows-1252'), /windows-1252/],
    [oneRow('03.04.2024', '2'), /day first/],
    [oneRow('2024-01-01', '1.250').replaceAll(';', ','), /decimal mark/],
  ])('notes assumption %#', async (file, note) => {
    expect((await read(file)).notes).toContainEqual(expect.stringMatching(note));
  });
});

describe('bad files', () => {
  it.each([
    ['nothing', ' \n', /empty/],
    ['a workbook', 'PK\x03\x04', /Save the sheet as CSV/],
    ['prose', 'Dear Ann,\nhow are you?', /column headings/],
    ['a header under the rows', `2024-01-01,Tea,General,2,EUR,1,-1,0\n${SPLITWISE}`, /column headings/],
    ['other JSON', '{"a":1}', /This JSON is not/],
    ['broken JSON', '{\n"a": [1,\n]}', /Line 3: The JSON is broken/],
    ['two encodings', Buffer.concat([Buffer.from(SPLITWISE), Buffer.from([0xe9])]), /not in UTF-8/],
    ['an open quote', SPLITWISE.replace('Ferry', '"Ferry'), /Line 4: A quotation mark/],
    [
      'a word, after a cell of two lines',
      SPLITWISE.replace('Café', '"a\r\nb"').replace('3000.00', 'n/a'),
      /Line 5: "n/,
    ],
    ['two decimal marks', semicolons.replace('60.00', '60,00').replace('3000.00', '3.000'), /Line 4: .* or thousands/],
    ['two orders of date', withDates('$3/$2/$1').replace('06/03', '03/16'), /Line 5: .* in the order mdy/],
    ['a short year with hyphens', SPLITWISE.replace('2024-03-05', '24-03-05'), /Line 3: "24-03-05" is not a date/],
    [
      'columns of signs',
      'Date,Description,Category,Cost,Currency,A,B,C\n2024-01-01,Tea,,2,USD,$1,-$1,0',
      /Line 2: "\$1"/,
    ],
    ['February 30', SPLITWISE.replace('03-05', '02-30'), /Line 3: "2024-02-30" is not a date/],
    ['the year 1899', SPLITWISE.replace('2024', '1899'), /Line 3: .* 1900 to 2199/],
    ['too many bytes', Buffer.alloc(MAX_FILE_BYTES + 1), /^tooLarge: .* 48 MB/],
    ['too many people', `Date,Description,Category,Cost,Currency${',Jo'.repeat(2001)}`, /^tooLarge: .* 2,000 people/],
    [
      'too wide an IOU',
      IHATEMONEY.replace('Di', Array.from({ length: 200 }, (_, n) => `P${n}`).join()),
      /^tooLarge: Line 3/,
    ],
  ])('refuses %s', async (_, file, message) => {
    expect(await refusalOf(read(file))).toMatch(message);
  });

  it.each([
    [{ format: 'ihatemoney' }, /format=ihatemoney/],
    [{ encoding: 'morse' }, /"morse" is not an encoding/],
  ])('refuses %j', async (options, message) => {
    expect(await refusalOf(read(SPLITWISE, options))).toMatch(message);
  });

  it('is read or refused, however it is damaged', async () => {
    const [book] = fc.sample(
      books.filter(({ lineages }) => lineages.some(({ edits }) => edits.length > 0)),
      1,
    );
    const files = [SPLITWISE, german, IHATEMONEY, spliit(), await write(book, 'json'), await write(book, 'csv')];
    const scraps = [
      '',
      '0',
      '-1',
      '1e99',
      '99999999999999999999',
      'null',
      '[]',
      '{}',
      '"',
      ',',
      '\n',
      '\0',
      '__proto__',
    ];
    const damage = fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(...scraps), fc.nat(), fc.string({ unit: 'binary' })));
    const property = fc.asyncProperty(
      fc.constantFrom(...files),
      fc.array(damage, { minLength: 1, maxLength: 3 }),
      async (file, damages) => {
        const tokens = file.split(/([",;:\n]+)/);
        for (const [place, scrap] of damages) {
          tokens[place % tokens.length] = typeof scrap === 'number' ? tokens[scrap % tokens.length] : scrap;
        }
        const outcome = await read(tokens.join('')).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Refusal);
        else
          expect(netsOf(await read(await write(outcome.book, outcome.format === 'csv' ? 'csv' : 'json')))).toEqual(
            netsOf(outcome),
          );
      },
    );
    await fc.assert(property, { numRuns: 5 * fc.readConfigureGlobal().numRuns });
  });
});

it('lets the server breathe through a long file', async () => {
  const reports = [];
  const file = `Date,Description,Category,Cost,Currency,A,B\n${'2024-01-01,Tea,General,2,USD,1,-1\n'.repeat(3000)}`;
  const reading = await read(file, { breathe: async (rows) => reports.push(rows) });
  expect(new Set(reading.fingerprints).size).toBe(3000);
  expect(reports).toEqual(expect.arrayContaining([500, 1000, 3000]));
});

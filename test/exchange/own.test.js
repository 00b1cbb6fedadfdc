import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { abs, fromDecimal, UNIT } from '../../src/ledger/amount.ts';
import { amend, begin, standingOf } from '../../src/ledger/lineage.ts';
import {
  balancesAt,
  bookOf,
  books,
  iouOf,
  NOW,
  netsOf,
  rate,
  read,
  reasons,
  refusalOf,
  someRuns,
  times,
  write,
} from './support.js';

const copyOf = async (book, format) => (await read(await write(book, format))).book;
const step = (kind, fields) => ({ kind, by: 1, at: NOW, entry: 1, ...fields });
const edited = (lineage, number, fields) =>
  amend(lineage, step('edit', { entry: number }), { ...iouOf(number, fields), by: 1, at: NOW, origin: 1, replaces: 1 });

function expectClose(actual, expected) {
  for (const key of Object.keys({ ...actual, ...expected })) {
    expect(abs(fromDecimal(actual[key] ?? '0') - fromDecimal(expected[key] ?? '0')), key).toBeLessThan(100n);
  }
}

describe('JSON', () => {
  it('reads back to the same balances at every date, whoever is then the author', () =>
    fc.assert(
      fc.asyncProperty(books, times, async (book, time) => {
        const copy = await copyOf(book, 'json');
        const lineages = copy.lineages.map((lineage) => ({
          ...lineage,
          amendments: lineage.amendments.map((amendment) => ({ ...amendment, by: 0 })),
        }));
        expect(balancesAt({ ...copy, lineages }, time)).toEqual(balancesAt(book, time));
        expect(copy.lineages.map(({ origin }) => origin)).toEqual(book.lineages.map(({ origin }) => origin));
        const kinds = lineages.flatMap(({ amendments }) => amendments.map(({ kind }) => kind));
        expect(kinds.filter((kind) => kind === 'undo' || kind === 'accept')).toEqual([]);
      }),
      someRuns(0.6),
    ));

  it('has a lineage on each line, and this shape for ever', async () => {
    const limits = [{ creditor: 1, debtor: 0, currency: 'usd', limit: '50' }];
    const lineage = amend(edited(begin({ ...iouOf(1), batch: 7 }), 2), { kind: 'undo', by: 1, at: NOW, step: 1 });
    const { people, currencies } = bookOf([]);
    const book = bookOf([lineage], { people: people.slice(0, 2), currencies: currencies.slice(0, 1), limits });
    expect(await write(book, 'json')).toMatchInlineSnapshot(`
      "{
      "format": "yootles",
      "version": 1,
      "title": "Flat",
      "exported": "2025-06-01T12:00:00Z",
      "currencies": [
      {"code":"usd","name":"US Dollar","description":"ISO 4217","digits":2}
      ],
      "accounts": [
      {"name":"ann","group":"flat","label":"ANN","sharing":true},
      {"name":"bob","group":"flat","label":"BOB","sharing":true}
      ],
      "authors": ["ann","bob"],
      "limits": [
      {"creditor":"bob","debtor":"ann","currency":"usd","limit":"50"}
      ],
      "lineages": [
      {"kind":"iou","number":1,"by":0,"at":"2025-01-02T00:00:00Z","batch":7,"amount":"10","currency":"usd","from":"ann","to":"bob","when":"2025-01-01T00:00:00Z","zone":"UTC","typed":{"amount":"5*2","from":"ann","to":"bob","reason":"Tea"},"changes":[{"kind":"edit","replaces":1,"number":2,"by":1,"at":"2025-06-01T12:00:00Z","amount":"10","currency":"usd","from":"ann","to":"bob","when":"2025-01-01T00:00:00Z","zone":"UTC","typed":{"amount":"5*2","from":"ann","to":"bob","reason":"Tea"}},{"kind":"undo","by":1,"at":"2025-06-01T12:00:00Z","step":1}]}
      ],
      "totals": [
      {"account":"ann","currency":"usd","amount":"-10"},
      {"account":"bob","currency":"usd","amount":"10"}
      ]
      }
      "
    `);
    const copy = await copyOf(book, 'json');
    expect(copy).toMatchObject({ title: 'Flat', authors: book.authors, limits });
    expect(copy.lineages).toEqual([begin(iouOf(1))]);
    expect((await read(await write(book, 'json'))).fingerprints).toMatchInlineSnapshot(`
      [
        "BlXa7IOO_N5",
      ]
    `);
  });

  it('makes a void of an undone IOU, and points a repudiation at what is kept', async () => {
    const undo = (number) => ({ kind: 'undo', by: 0, at: NOW, step: number });
    const steps = [step('repudiate', { entry: 2, accounts: [0] }), undo(1), undo(0)];
    const lineage = steps.reduce((each, amendment) => amend(each, amendment), edited(begin(iouOf(1)), 2));
    expect((await copyOf(bookOf([lineage]), 'json')).lineages).toEqual([
      { origin: iouOf(1), edits: [], amendments: [step('void', { by: 0 }), step('repudiate', { accounts: [0] })] },
    ]);
  });

  it('lets unknown keys pass, and notes that totals were removed', async () => {
    const file = JSON.parse(await write(bookOf([begin(iouOf(1))]), 'json'));
    const lineages = [{ ...file.lineages[0], colour: 'red' }];
    const { book, notes } = await read(JSON.stringify({ ...file, lineages, totals: undefined, mood: 1 }));
    expect(book.lineages).toEqual([begin(iouOf(1))]);
    expect(notes).toEqual(['The file has no totals to check against.']);
  });

  it.each([
    ['"amount":"10"', '"amount":"11"', /total for flat:ann is -10 usd, but the entries come to -11/],
    ['"version": 1', '"version": 2', /version 2 .* Upgrade/],
    ['"amount":"10"', '"amount":10', /Lineage 1, "Tea": The field changes.0.amount is wrong .*"12.5"/],
    ['"amount":"10"', '"amount":"-10"', /amount is wrong/],
    ['"from":"ann"', '"from":"eve"', /"eve" is not among/],
    ['"from":"ann"', '"from":"0*ann"', /not a list of accounts/],
    ['"currency":"usd"', '"currency":"zzz"', /"zzz" is not a currency/],
    ['"zone":"UTC"', '"zone":"Mars"', /not a time zone/],
    ['"when":"2025-01-01', '"when":"2025-02-30', /when is wrong/],
    ['"when":"2025', '"when":"2525', /1900 to 2199/],
    ['"zone":"UTC"', '"zone":"UTC","every":{"count":0,"unit":"day"}', /more than zero/],
    ['"zone":"UTC"', '"zone":"UTC","until":"2026-01-01T00:00:00Z"', /does not repeat/],
    ['"replaces":1', '"replaces":5', /Change 1 is about #5/],
    ['"changes":[', '"changes":[{"kind":"void","by":0,"at":"2025-01-01T00:00Z","entry":1},', /no longer counts/],
    ['"changes":[', '"changes":[{"kind":"undo","by":0,"at":"2025-01-01T00:00Z","step":1},', /undoes step 1/],
    ['"by":1', '"by":2', /no author 2/],
    ['"number":9', '"number":2', /Lineage 2: Another entry is #2/],
    ['"rate":"0"', '"rate":"11"', /interest rate must be/],
    ['["ann","bob"],"rate"', '["ann","ann"],"rate"', /two different accounts/],
    ['"name":"bob"', '"name":"ann"', /ann is listed twice/],
    ['"name":"bob"', '"name":"2 b"', /Account 2: .* not a valid account name/],
  ])('refuses %s changed to %s', async (before, after, message) => {
    const file = await write(
      bookOf([edited(begin(iouOf(1, { amount: UNIT })), 2), begin({ ...rate, rate: 0n })]),
      'json',
    );
    expect(await refusalOf(read(file.replace(before, after)))).toMatch(message);
  });

  it('refuses more edits than the ledger takes', async () => {
    let lineage = begin(iouOf(1));
    for (let number = 2; number <= 202; number++) {
      lineage = amend(lineage, step('edit', { entry: number }), { ...iouOf(number), origin: 1, replaces: number - 1 });
    }
    expect(await refusalOf(copyOf(bookOf([lineage]), 'json'))).toMatch(/^tooLarge: .* 200 edits and voids/);
  });
});

describe('CSV', () => {
  it('reads back to the same balances at every date', () =>
    fc.assert(
      fc.asyncProperty(books, times, async (book, time) => {
        const [actual, expected] = [balancesAt(await copyOf(book, 'csv'), time), balancesAt(book, time)];
        // An atom that stands alone is prorated alone, which can round the other way.
        if (book.lineages.some((lineage) => standingOf(lineage).repudiations.length > 0)) expectClose(actual, expected);
        else expect(actual).toEqual(expected);
      }),
      someRuns(0.6),
    ));

  it('has no cell that could be a formula, and keeps every reason', () =>
    fc.assert(
      fc.asyncProperty(reasons, async (reason) => {
        const lineages = [begin(iouOf(1, { reason })), begin({ ...rate, rate: -1n })];
        const file = await write(bookOf(lineages, { authors: [reason] }), 'csv');
        const cells = parse(file, { bom: true }).flat();
        expect(cells.filter((cell) => /^[\t\r]|^\s*[-=+@＝]/.test(cell))).toEqual([]);
        expect((await read(file)).book.lineages[0].origin.typed.reason).toBe(reason);
      }),
    ));

  it("keeps numbers and times, and gives an edited IOU its origin's fingerprint", async () => {
    const before = await read(await write(bookOf([begin(iouOf(1)), begin(rate)]), 'json'));
    const after = await read(await write(bookOf([edited(begin(iouOf(1)), 2, { amount: UNIT }), begin(rate)]), 'csv'));
    expect(after.fingerprints).toEqual(before.fingerprints);
    expect(after.book.lineages.map(({ origin }) => [origin.number, origin.at])).toEqual([
      [2, NOW],
      [9, NOW],
    ]);
  });

  it('gives each remaining part of an IOU the fingerprint of the whole', async () => {
    const debtors = [0, 2, 3].map((account) => ({ account, weight: 1n }));
    const book = bookOf([amend(begin(iouOf(1, { debtors })), step('repudiate', { accounts: [3] }))]);
    const [whole] = (await read(await write(book, 'json'))).fingerprints;
    expect((await read(await write(book, 'csv'))).fingerprints).toEqual([whole, whole]);
  });

  it('reads a sheet made by hand', async () => {
    const sheet =
      'Date;Amount;From;To;Reason;Every\n15.03.2025;1,50;Ann+2 Bob;Cy;Milk;month\n16.03.2025;-1;Ann;Cy;Back;';
    const reading = await read(sheet);
    expect(netsOf(reading)).toEqual({ 'ann usd': '-0.5', 'bob usd': '-3', 'cy usd': '3.5' });
    expect(reading.fingerprints).toEqual((await read(sheet, { now: NOW + 1, zone: 'Asia/Tokyo' })).fingerprints);
  });
});

it.each(['json', 'csv'])('puts the group before a name that two groups have, from %s', async (format) => {
  const people = ['flat:ann', 'ski-trip:ann', 'flat:flat_ann'].map((text) => {
    const [group, name] = text.split(':');
    return { group, name, label: name, sharing: true };
  });
  const creditors = [1, 2].map((account) => ({ account, weight: 1n }));
  const copy = await copyOf(bookOf([begin(iouOf(1, { creditors }))], { people }), format);
  expect(balancesAt(copy, NOW)).toEqual({ 'flat_ann2 usd': '-10', 'ski_trip_ann usd': '5', 'flat_ann usd': '5' });
});

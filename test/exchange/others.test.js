import { describe, expect, it } from 'vitest';
import { IHATEMONEY, SPLITWISE, spliit } from './files.js';
import { at, NOW, netsOf, read, refusalOf } from './support.js';

const originsOf = ({ book }) => book.lineages.map(({ origin }) => origin);
const splitwise = (...rows) => ['Date,Description,Category,Cost,Currency,A,B,C', ...rows].join('\n');

describe('Splitwise', () => {
  it('gives an IOU for each row, with its real cost', async () => {
    const reading = await read(SPLITWISE, { zone: 'Europe/Vienna' });
    expect(reading).toMatchObject({ format: 'splitwise', notes: [] });
    expect(netsOf(reading)).toEqual({ 'ann_lee eur': '-1230.5', 'zoë eur': '1730.5', 'cy eur': '-500' });
    expect(reading.book.people).toEqual([
      { name: 'ann_lee', label: 'Ann Lee', sharing: true },
      { name: 'zoë', label: 'Zoë', sharing: true },
      { name: 'cy', label: 'Cy', sharing: false },
    ]);
    expect(originsOf(reading).map(({ typed }) => typed)).toEqual([
      { amount: '60', from: 'ann_lee+zoë+cy', to: 'ann_lee', reason: 'Café' },
      { amount: '3000', from: '1250.5*ann_lee+1249.5*zoë+500*cy', to: 'zoë', reason: 'Ferry' },
      { amount: '20', from: 'ann_lee', to: 'cy', reason: 'Cy paid Ann', payment: true },
    ]);
    const schedule = { start: at('2024-03-04T23:00Z'), zone: 'Europe/Vienna' };
    expect(originsOf(reading)[0]).toMatchObject({ number: 1, by: 0, at: NOW, terms: { schedule } });
  });

  it.each([
    ['two payers', '30,USD,10,5,-15', '15', { 'a usd': '10', 'b usd': '5', 'c usd': '-15' }],
    ['a refund', '-9,USD,-6,3,3', '-9', { 'a usd': '-6', 'b usd': '3', 'c usd': '3' }],
    ['uneven cents', '1.00,USD,0.67,-0.33,-0.34', '1', { 'a usd': '0.67', 'b usd': '-0.33', 'c usd': '-0.34' }],
    ['a cost below the debt', '5,USD,8,-8,', '8', { 'a usd': '8', 'b usd': '-8' }],
    ['yen with decimals', '1000.00,JPY,500.00,-500.00,0', '1000', { 'a jpy': '500', 'b jpy': '-500' }],
    ['all zeros', '7,USD,0,0,0', '0', {}],
  ])('reads %s', async (_, figures, amount, nets) => {
    const reading = await read(splitwise(`2024-01-01,Thing,General,${figures}`));
    expect(originsOf(reading).map(({ typed }) => typed.amount)).toEqual([amount]);
    expect(netsOf(reading)).toEqual(nets);
    expect(reading.notes).toEqual([expect.stringContaining('no total to check')]);
  });

  it('numbers names that clash, in the order of the file', async () => {
    const { book, notes } = await read('Date,Description,Category,Cost,Currency,Jo,JO!,Jo2,🙂');
    expect(book.people.map(({ name }) => name)).toEqual(['jo', 'jo2', 'jo22', 'person']);
    expect(notes[0]).toBe('"JO!" is the account jo2, since jo is someone else.');
  });

  it.each([
    ['an unbalanced row', ['40.00', '41.00'], /Line 3: .*"Café" add up to 1, not 0/],
    ['a lost row', [/.*Ferry.*\n/, ''], /Line 6: The total for Ann Lee is -1230.5 eur, but the rows come to 20/],
    ['a lost cost', ['60.00', ''], /Line 3: A number is missing/],
    ['an unknown currency', ['EUR', 'BTC'], /Line 3: "btc" is not a currency/],
    ['a huge amount', ['60.00', '1e15'], /^tooLarge: Line 3/],
    ['a long description', ['Café', 'x'.repeat(2001)], /^tooLarge: Line 3: .* 2,000 characters/],
  ])('refuses %s', async (_, change, message) => {
    expect(await refusalOf(read(SPLITWISE.replace(...change)))).toMatch(message);
  });
});

describe('Spliit', () => {
  const owed = (amount, code = 'usd') => ({ [`amy ${code}`]: amount, [`ben ${code}`]: `-${amount}`.replace('--', '') });
  const shares = (...each) => each.map((count, index) => ({ participantId: 'ab'[index], shares: count }));

  it.each([
    ['an even split', {}, {}, owed('45')],
    ['shares', { splitMode: 'BY_SHARES' }, {}, owed('60')],
    ['percentages', { splitMode: 'BY_PERCENTAGE', paidFor: shares(7500, 2500) }, {}, owed('22.5')],
    ['amounts', { splitMode: 'BY_AMOUNT', paidFor: shares(1, 8999) }, {}, owed('89.99')],
    ['a refund by amounts', { splitMode: 'BY_AMOUNT', amount: -300, paidFor: shares(-100, -200) }, {}, owed('-2')],
    ['a refund', { amount: -900 }, {}, owed('-4.5')],
    ['a repeat, once', { recurrenceRule: 'MONTHLY' }, {}, owed('45')],
    ['yen', {}, { currencyCode: 'JPY' }, owed('4500', 'jpy')],
    ['forints, which it counts whole', {}, { currencyCode: 'HUF' }, owed('4500', 'huf')],
    ["the group's symbol", {}, { currencyCode: null }, owed('45')],
    ['a code for a symbol, in hundredths', {}, { currencyCode: null, currency: 'JPY' }, owed('45', 'jpy')],
  ])('reads %s', async (_, expense, group, nets) => {
    expect(netsOf(await read(spliit(expense, group)))).toEqual(nets);
  });

  it('keeps the date, west of Greenwich too', async () => {
    const reading = await read(spliit({ isReimbursement: true }), { zone: 'America/Los_Angeles' });
    const schedule = { start: at('2024-07-01T07:00Z') };
    expect(originsOf(reading)).toMatchObject([{ terms: { schedule }, typed: { payment: true } }]);
  });

  it("asks for the currency when the symbol is not the group's", async () => {
    const file = spliit({}, { currencyCode: undefined, currency: '€' });
    expect(await refusalOf(read(file))).toMatch(/"€".* usd.* cur=/);
    expect(netsOf(await read(file, { currency: 'eur' }))).toEqual(owed('45', 'eur'));
  });

  it.each([
    [spliit({ splitMode: 'BY_AMOUNT' }), /Expense 1, "Tent": Its shares add up to 300, not 9000/],
    [spliit({ paidById: 'z' }), /Expense 1, "Tent": No participant has the id "z"/],
    [spliit({ amount: 1.5 }), /Expense 1, "Tent": The field amount is wrong/],
    [spliit({ paidFor: [] }), /paid for nobody/],
    ['Date,Description,Currency,Cost,Is Reimbursement,Split mode,Amy', /who paid.*JSON/],
  ])('refuses bad file %#', async (file, message) => {
    expect(await refusalOf(read(file))).toMatch(message);
  });
});

describe('IHateMoney', () => {
  const nets = { 'amy usd': '16', 'ben usd': '-6', 'di usd': '-10' };

  it('takes weights from where people paid, and says what it assumed', async () => {
    const reading = await read(IHATEMONEY);
    expect(netsOf(reading)).toEqual(nets);
    expect(originsOf(reading).map(({ typed }) => typed.payment)).toEqual([true, undefined]);
    expect(reading.notes).toEqual([expect.stringContaining('never paid'), expect.stringContaining('read as usd')]);
  });

  it('reads old JSON, which has no bill type or currency, as it does CSV', async () => {
    const bills = [
      { what: 'Settling', amount: 4, date: '2024-05-03', payer_name: 'Ben', payer_weight: 1, owers: ['Amy'] },
      { what: 'Wood', amount: 40, date: '2024-05-01', payer_name: 'Amy', payer_weight: 2, owers: ['Di', 'Ben', 'Amy'] },
    ];
    const reading = await read(JSON.stringify(bills));
    expect(netsOf(reading)).toEqual(nets);
    expect(reading.fingerprints).toEqual((await read(IHATEMONEY)).fingerprints);
  });

  it.each([
    [['Ben,1.0', 'Amy,1.0'], /Line 3: The payer has another weight/],
    [['Ben,1.0', 'Ben,0'], /Line 2: .* more than zero/],
    [['Ben,1.0', '"Ben, Jr",1.0'], /Line 2: The comma .* JSON/],
    [['"Amy, Ben, Di"', 'Amy, Ben, Di'], /Line 3: "Ben" has no column heading/],
    [['"Amy, Ben, Di"', ''], /Line 3: .* no name/],
  ])('refuses %j', async (change, message) => {
    expect(await refusalOf(read(IHATEMONEY.replace(...change)))).toMatch(message);
  });
});

describe('fingerprints', () => {
  const [tea, bus] = ['2024-01-01,Tea,General,4,USD,2,-2,0', '2024-01-02,Bus,General,9,USD,0,0,0'];
  const printsOf = async (file, options) => (await read(file, options)).fingerprints;

  it('tell equal rows apart', async () => {
    const prints = await printsOf(splitwise(tea, tea, bus));
    expect(new Set(prints).size).toBe(3);
    expect(prints.join('')).toMatch(/^[\w-]{33}$/);
  });

  it('outlast another order, another zone, more rows and more people', async () => {
    const later = `Date,Description,Category,Cost,Currency,New,C (removed),B,A
2024-02-01,Jam,General,2,USD,1,-1,0,0
2024-01-02,Bus,General,9,USD,0,0,0,0
2024-01-01,Tea,Groceries,4,USD,0,0,-2,2`;
    const [, ...old] = await printsOf(later, { zone: 'Asia/Tokyo', now: NOW + 1 });
    expect(old).toEqual(await printsOf(splitwise(bus, tea)));
  });

  it('outlast a weight that IHateMoney only shows later', async () => {
    const later = await printsOf(`${IHATEMONEY}Nails,Expense,3.0,XXX,2024-06-01,Di,3.0,Amy`);
    expect(later.slice(0, 2)).toEqual(await printsOf(IHATEMONEY));
  });

  it.each([
    ['01-01', '01-03'],
    ['Tea', 'Ale'],
    ['USD', 'EUR'],
    ['2,-2,0', '2,0,-2'],
    ['2,-2,0', '3,-3,0'],
  ])('change when %s becomes %s', async (...change) => {
    expect(await printsOf(splitwise(tea.replace(...change)))).not.toEqual(await printsOf(splitwise(tea)));
  });

  it('stay what ledgers have stored', async () => {
    expect(await printsOf(splitwise(tea))).toMatchInlineSnapshot(`
      [
        "JvCuHCmQq_H",
      ]
    `);
  });
});

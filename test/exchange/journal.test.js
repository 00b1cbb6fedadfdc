import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, inject, it } from 'vitest';
import { fromDecimal, toDecimal } from '../../src/ledger/amount.ts';
import { begin } from '../../src/ledger/lineage.ts';
import { runProgram } from '../support/programs.js';
import { at, balancesAt, bookOf, books, iouOf, NOW, rate, read, refusalOf, someRuns, write } from './support.js';

const { hledger } = inject('readers');

describe('the journal', () => {
  const report = (journal, ...args) =>
    parse(runProgram(hledger, ['-f-', ...args, '-O', 'csv'], journal), { columns: true });

  it.runIf(hledger)('has the balances that hledger finds in it', () =>
    fc.assert(
      fc.asyncProperty(books, async (book) => {
        const rows = report(await write(book, 'journal'), 'balance', '--layout=bare', '--no-total');
        const nets = rows.map(({ account, commodity, balance }) => [
          `${account.replace('flat:', '')} ${commodity.replaceAll('"', '').toLowerCase()}`,
          toDecimal(fromDecimal(balance)),
        ]);
        expect(Object.fromEntries(nets.filter(([, net]) => net !== '0'))).toEqual(balancesAt(book, NOW));
      }),
      someRuns(0.2),
    ),
  );

  it.runIf(hledger)('keeps a reason to the description, on the date in the zone', async () => {
    const reason = '* (7) a ; date:2001-01-01 | b\n    flat:cy  5 USD';
    const journal = await write(bookOf([begin(iouOf(1, { reason }))]), 'journal', { zone: 'America/New_York' });
    const description = '* (7) a , date:2001-01-01 / b flat:cy 5 USD';
    const posting = { date: '2024-12-31', status: '', code: '1', description, comment: '' };
    expect(report(journal, 'print')).toMatchObject([posting, posting]);
  });

  it('is refused when too long, while JSON goes without its totals', async () => {
    const people = Array.from({ length: 100 }, (_, id) => ({ name: `p${id}`, label: 'P', sharing: true }));
    const shares = people.map((_, account) => ({ account, weight: 1n }));
    const [debtors, creditors] = [shares.slice(0, 50), shares.slice(50)];
    const daily = iouOf(1, { debtors, creditors, start: at('1900-01-01'), every: { count: 1, unit: 'day' } });
    const rates = creditors.map(({ account }) => begin({ ...rate, number: account, accounts: [0, account] }));
    const book = bookOf([begin(daily), ...rates], { people });
    expect(await refusalOf(write(book, 'journal'))).toMatch(/^tooLarge: .* 1,000,000 shares/);
    expect((await read(await write(book, 'json'))).notes).toEqual(['The file has no totals to check against.']);
  });
});

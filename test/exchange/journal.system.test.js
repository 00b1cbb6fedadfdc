import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, inject, it } from 'vitest';
import { fromDecimal, toDecimal } from '../../src/ledger/amount.ts';
import { begin } from '../../src/ledger/lineage.ts';
import { runProgram } from '../support/programs.js';
import { balancesAt, bookOf, books, iouOf, NOW, someRuns, write } from './support.js';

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
});

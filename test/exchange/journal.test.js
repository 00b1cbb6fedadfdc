import { describe, expect, it } from 'vitest';
import { begin } from '../../src/ledger/lineage.ts';
import { at, bookOf, iouOf, rate, read, refusalOf, write } from './support.js';

describe('the journal', () => {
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

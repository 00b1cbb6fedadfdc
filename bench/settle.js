// How long the plan to settle takes, where the search is exhaustive and where it is not.
import fc from 'fast-check';
import { offset } from '../src/ledger/debts.ts';
import { settle } from '../src/ledger/settle.ts';
import { milliseconds, printTable, quantile } from './timing.js';

const CENT = 10n ** 10n;

function row(name, count, amount) {
  const groups = fc.sample(fc.array(amount, { minLength: count - 1, maxLength: count - 1 }), {
    seed: 1,
    numRuns: 30,
    unbiased: true,
  });
  const times = groups.map((amounts) => {
    const debts = offset(amounts.map((each, account) => ({ from: account, to: count, currency: 'usd', amount: each })));
    return milliseconds(() => settle(debts, 2));
  });
  return [name, quantile(times, 0.5), quantile(times, 1)];
}

const cents = (most) => fc.bigInt(-most, most).map((each) => each * CENT);
printTable(
  ['balances', 'median ms', 'worst ms'],
  [
    row('20, not whole cents', 20, fc.bigInt(-50_000n * CENT, 50_000n * CENT)),
    row('20, in whole cents', 20, cents(50_000n)),
    row(
      '20, small, so that many subsets cancel',
      20,
      fc.constantFrom(2n, 4n, 6n, -3n, -5n, -7n).map((each) => each * CENT),
    ),
    row('2,000', 2000, cents(5_000_000n)),
  ],
);

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abs, fromDecimal, toDecimal } from '../../src/ledger/amount.ts';
import { netsOf, offset, reversed } from '../../src/ledger/debts.ts';
import { settle } from '../../src/ledger/settle.ts';

const CENT = fromDecimal('0.01');
const debt = (from, to, amount) => ({ from, to, currency: 'usd', amount });
/** Debts that give account `i` the balance `cents[i]`, and one more account the rest. */
const debtsFor = (cents) => offset(cents.map((amount, account) => debt(cents.length, account, BigInt(amount) * CENT)));
const unsettled = (debts, payments) =>
  netsOf([...debts, ...payments.map(reversed)]).filter(({ amount }) => abs(amount) >= CENT);

/** Passes the first open balance to each other account in turn. */
function bruteForce([first, ...rest]) {
  if (first === undefined) return 0;
  if (first === 0n) return bruteForce(rest);
  return (
    1 +
    Math.min(
      ...rest.map((other, index) => (other * first < 0n ? bruteForce(rest.with(index, other + first)) : Infinity)),
    )
  );
}

it('needs no more payments than brute force finds', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 9, size: 'max' }), (cents) => {
      const debts = debtsFor(cents);
      const payments = settle(debts, 2);
      expect(unsettled(debts, payments)).toEqual([]);
      expect(payments).toHaveLength(bruteForce(netsOf(debts).map(({ amount }) => amount)));
    }),
    { numRuns: 300 },
  );
});

it('finds five sets of four hidden among twenty huge balances', () => {
  const sets = [1n, 2n, 3n, 4n, 5n].flatMap((set) =>
    [1n, 2n, 4n].map((part) =>
      debt(Number(set * 10n + part), Number(set * 10n), (10n ** 16n + part * 8n ** set) * CENT),
    ),
  );
  const payments = settle(sets, 2);
  expect(payments).toHaveLength(15);
  expect(unsettled(sets, payments)).toEqual([]);
});

it('clears any group, of any size, in whole cents', () => {
  const any = fc.tuple(fc.nat(40), fc.nat(40), fc.bigInt(1n, 500n * CENT)).map((parts) => debt(...parts));
  fc.assert(
    fc.property(fc.array(any, { maxLength: 60, size: 'max' }), (all) => {
      const debts = offset(all);
      const payments = settle(debts, 2);
      expect(unsettled(debts, payments)).toEqual([]);
      expect(payments.filter(({ amount }) => amount <= 0n || amount % CENT !== 0n)).toEqual([]);
      expect(payments.length).toBeLessThanOrEqual(Math.max(0, netsOf(debts).length - 1));
    }),
  );
});

it('keeps apart sets that cancel exactly, though they are not whole cents', () => {
  const third = fromDecimal('3.333333333333');
  const debts = [debt(1, 9, third), debt(9, 2, third), debt(3, 9, 2n * third), debt(9, 4, 2n * third)];
  expect(
    settle(debts, 2)
      .map(({ from, to, amount }) => `${from}>${to} ${toDecimal(amount)}`)
      .sort(),
  ).toEqual(['1>2 3.33', '3>4 6.67']);
});

it('suggests nothing for balances under a cent', () => expect(settle([debt(1, 2, CENT - 1n)], 2)).toEqual([]));

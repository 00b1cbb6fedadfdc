import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../src/ledger/amount.ts';
import { netsOf } from '../../src/ledger/debts.ts';
import { route } from '../../src/ledger/route.ts';

const link = (from, to, capacity, rate = 0) => ({ from, to, capacity: BigInt(capacity), rate: BigInt(rate) });
const hopsOf = (links, amount) =>
  route(links, 0, 5, BigInt(amount), 'usd')
    .hops.map(({ from, to, amount }) => `${from}>${to} ${amount}`)
    .sort();

it('fills the shortest path before a longer one', () => {
  const links = [link(0, 1, 9), link(1, 2, 9), link(2, 5, 9), link(0, 3, 4), link(3, 5, 9)];
  expect(hopsOf(links, 4)).toEqual(['0>3 4', '3>5 4']);
  expect(hopsOf(links, 6)).toEqual(['0>1 2', '0>3 4', '1>2 2', '2>5 2', '3>5 4']);
  expect(hopsOf(links, 14)).toEqual([]);
});

it('never makes someone on the way owe at a higher rate than they are owed', () => {
  expect(hopsOf([link(0, 1, 9, 2), link(1, 5, 9, 3)], 1)).toEqual([]);
  expect(hopsOf([link(0, 1, 9, 3), link(1, 5, 9, 2)], 1)).toEqual(['0>1 1', '1>5 1']);
  // Only the 2 that reach account 1 at the high rate may leave it at that rate.
  expect(route([link(0, 1, 9, 0), link(0, 2, 2, 5), link(2, 1, 9, 5), link(1, 5, 9, 5)], 0, 5, 1n, 'usd').max).toBe(2n);
});

it('routes as much as the narrowest cut allows, and changes no net on the way', () => {
  const links = fc.uniqueArray(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(9)), {
    selector: ([from, to]) => `${from} ${to}`,
    minLength: 8,
    maxLength: 25,
  });
  fc.assert(
    fc.property(links, (rows) => {
      const all = rows.filter(([from, to]) => from !== to).map((row) => link(...row));
      const cuts = Array.from({ length: 16 }, (_, set) => (account) => ((2 * set + 1) >> account) & 1);
      const narrowest = Math.min(
        ...cuts.map((inside) =>
          Number(sum(all.filter(({ from, to }) => inside(from) && !inside(to)).map(({ capacity }) => capacity))),
        ),
      );
      const { max, hops } = route(all, 0, 5, BigInt(narrowest), 'usd');
      expect(max).toBe(BigInt(narrowest));
      expect(
        netsOf(hops)
          .map(({ account, amount }) => [account, amount])
          .sort(),
      ).toEqual(
        max === 0n
          ? []
          : [
              [0, -max],
              [5, max],
            ],
      );
      for (const hop of hops)
        expect(hop.amount).toBeLessThanOrEqual(all.find(({ from, to }) => from === hop.from && to === hop.to).capacity);
    }),
  );
});

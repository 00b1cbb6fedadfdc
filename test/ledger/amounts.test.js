import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { abs, fromDecimal, sum, toAmount, toDecimal } from '../../src/ledger/amount.ts';
import { evaluate } from '../../src/ledger/arithmetic.ts';
import { netsOf, offset } from '../../src/ledger/debts.ts';
import { roundDebts } from '../../src/ledger/rounding.ts';
import { atomize, parseWeightedSum } from '../../src/ledger/shares.ts';

const CENT = fromDecimal('0.01');

describe('arithmetic', () => {
  it.each([
    ['20*1.18', '23.6'],
    ['100/3', '33.333333333333'],
    ['200/3', '66.666666666667'],
    ['100/3*3', '100'],
    ['0.1 + 0.2', '0.3'],
    ['-2*3', '-6'],
    ['2*(3+4)-.5', '13.5'],
    ['10-2-3', '5'],
    ['999999999999999.999999999999', '999999999999999.999999999999'],
  ])('%s is %s', (expression, value) => expect(toDecimal(toAmount(evaluate(expression)))).toBe(value));

  it.each([
    ['abc', /"a" is out of place/],
    ['', /ends too soon/],
    ['1/0', /divides by zero/],
    ['1/(2-2)', /divides by zero/],
    ['1,5', /"," is out of place/],
    ['1 000', /"000" is out of place/],
    ['1e3', /"e" is out of place/],
    ['(1+2', /ends too soon/],
    ['1.2.3', /out of place/],
    ['1000000000000000', /must be under/],
    ['1/10000000000000', /too small/],
    ['('.repeat(201), /200 characters/],
  ])('refuses %j', (expression, cause) => expect(() => toAmount(evaluate(expression))).toThrow(cause));

  it('writes decimals that read back exactly', () => {
    fc.assert(
      fc.property(
        fc.bigInt(-(10n ** 27n), 10n ** 27n),
        (amount) => void expect(fromDecimal(toDecimal(amount))).toBe(amount),
      ),
    );
  });
});

describe('weighted sums', () => {
  it.each([
    ['alice+bob+3carol', '1 alice, 1 bob, 3 carol'],
    ['7.5*alice + jets:bob', '15/2 alice, 1 jets:bob'],
    ['(1+2)*a+1/3b', '3 a, 1/3 b'],
    ['2[phone:+14155550134]+[$INVOKER]', '2 [phone:+14155550134], 1 [$INVOKER]'],
    ['2田中', '2 田中'],
  ])('reads %s', (text, terms) => {
    expect(
      parseWeightedSum(text)
        .map(({ name, weight }) => `${weight.toFraction()} ${name}`)
        .join(', '),
    ).toBe(terms);
  });

  it.each([
    ['0a', /more than zero/],
    ['a+-2b', /more than zero/],
    ['a+', /lacks an account/],
    ['a++b', /lacks an account/],
    ['', /lacks an account/],
    [Array(201).fill('a').join('+'), /200 accounts/],
  ])('refuses %j', (text, cause) => expect(() => parseWeightedSum(text)).toThrow(cause));
});

const side = fc.array(fc.record({ account: fc.nat(9), weight: fc.bigInt(1n, 1000n) }), { minLength: 1, maxLength: 7 });

it('splits into atoms that add up exactly, each within 10^-12 of its share', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 10n ** 27n), side, side, (amount, debtors, creditors) => {
      const atoms = atomize(amount, debtors, creditors);
      const weights = debtors.flatMap((debtor) => creditors.map((creditor) => debtor.weight * creditor.weight));
      expect(sum(atoms.map((atom) => atom.amount))).toBe(amount);
      for (const [index, atom] of atoms.entries())
        expect(abs(atom.amount * sum(weights) - amount * weights[index])).toBeLessThanOrEqual(sum(weights));
    }),
  );
});

describe('what people are shown', () => {
  const split = (amount, count, digits) => {
    const debtors = Array.from({ length: count }, (_, account) => ({ account, weight: 1n }));
    const debts = atomize(fromDecimal(amount), debtors, [{ account: 99, weight: 1n }]).map((atom) => ({
      ...atom,
      currency: 'x',
    }));
    return roundDebts(debts, () => digits).map((debt) => toDecimal(debt.amount));
  };

  it.each([
    ['1', 3, 2, ['0.34', '0.33', '0.33']],
    ['1000', 3, 0, ['334', '333', '333']],
    ['1', 3, 3, ['0.334', '0.333', '0.333']],
    ['0.02', 3, 2, []],
  ])('%s among %i, to %i places', (amount, count, digits, shares) =>
    expect(split(amount, count, digits)).toEqual(shares),
  );

  it('keeps every debt and every total within a cent', () => {
    const debt = fc.record({
      from: fc.nat(7),
      to: fc.nat(7),
      currency: fc.constant('usd'),
      amount: fc.integer({ min: 100, max: 9999 }).map((n) => BigInt(n) * (CENT / 100n)),
    });
    fc.assert(
      fc.property(fc.array(debt, { maxLength: 40, size: 'max' }), (all) => {
        const debts = offset(all).filter(({ amount }) => amount >= CENT);
        const shown = roundDebts(debts, () => 2);
        expect(
          shown.filter(({ amount }, index) => amount % CENT !== 0n || abs(amount - debts[index].amount) >= CENT),
        ).toEqual([]);
        const errors = netsOf([...debts, ...shown.map((each) => ({ ...each, amount: -each.amount }))]);
        expect(errors.filter(({ amount }) => abs(amount) >= CENT)).toEqual([]);
      }),
    );
  });
});

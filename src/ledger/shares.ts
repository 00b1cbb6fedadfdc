import { Fraction } from 'fraction.js';
import { type Amount, divideRounded, sum } from './amount.ts';
import { evaluate } from './arithmetic.ts';
import { quote, Refusal } from './refusal.ts';

export type AccountId = number;

/** One account's part of one side of an IOU. Only the ratios between weights matter. */
export interface Share {
  readonly account: AccountId;
  readonly weight: bigint;
}

/** The smallest piece of an IOU: `from` owes `to`. */
export interface Atom {
  readonly from: AccountId;
  readonly to: AccountId;
  readonly amount: Amount;
}

export interface Term {
  readonly name: string;
  readonly weight: Fraction;
}

export const MAX_ACCOUNTS_PER_SIDE = 200;
export const MAX_ATOMS = 2500;
const MAX_WEIGHT = 10n ** 60n;

/** A `+` separates terms unless it is inside `[phone:+1415]` or `(1+2)`. */
const TERM = /(?:\[[^[\]]*\]|\([^()]*\)|[^+])+|(?<=^|\+)(?=\+|$)/g;
const WEIGHT_THEN_NAME = /^([^\p{L}[$]*)(.*)$/su;

/** Reads `alice+2bob+7.5*jets:carol`. */
export function parseWeightedSum(text: string): Term[] {
  const terms = text.match(TERM) ?? [];
  if (terms.length > MAX_ACCOUNTS_PER_SIDE) {
    throw new Refusal('tooLarge', `One side of an IOU may name ${MAX_ACCOUNTS_PER_SIDE} accounts at most.`);
  }
  return terms.map((term) => {
    const [, coefficient = '', name = ''] = WEIGHT_THEN_NAME.exec(term.trim()) ?? [];
    if (!name) throw new Refusal('malformed', `${quote(text)} lacks an account's name. Write it like alice+2bob.`);
    const weight = coefficient ? evaluate(coefficient.trim().replace(/\*$/, '')) : new Fraction(1);
    if (weight.lte(0)) throw new Refusal('malformed', `The weight in ${quote(term)} must be more than zero.`);
    return { name, weight };
  });
}

/** Adds up repeated accounts, and scales the weights to the smallest whole numbers with the same ratios. */
export function toShares(parts: readonly { account: AccountId; weight: Fraction }[]): Share[] {
  const weights = new Map<AccountId, Fraction>();
  for (const { account, weight } of parts) weights.set(account, weight.add(weights.get(account) ?? 0));
  const divisor = [...weights.values()].reduce((common, weight) => common.gcd(weight));
  const shares = [...weights].map(([account, weight]) => ({ account, weight: weight.div(divisor).n }));
  if (shares.some(({ weight }) => weight > MAX_WEIGHT)) {
    throw new Refusal('tooLarge', 'Those weights have too many digits between them. Round them.');
  }
  return shares;
}

/**
 * Splits an amount into an atom for each debtor and creditor.
 * It is the running total that is rounded, so the atoms add up exactly and each is within 10^-12 of its true share.
 */
export function atomize(amount: Amount, debtors: readonly Share[], creditors: readonly Share[]): Atom[] {
  const whole = sum(debtors.map(({ weight }) => weight)) * sum(creditors.map(({ weight }) => weight));
  let weightSoFar = 0n;
  let amountSoFar = 0n;
  return debtors.flatMap((debtor) =>
    creditors.map((creditor) => {
      const before = amountSoFar;
      weightSoFar += debtor.weight * creditor.weight;
      amountSoFar = divideRounded(amount * weightSoFar, whole);
      return { from: debtor.account, to: creditor.account, amount: amountSoFar - before };
    }),
  );
}

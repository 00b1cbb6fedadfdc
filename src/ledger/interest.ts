import { Decimal } from 'decimal.js';
import { type Amount, abs, divideRounded, toDecimal, UNIT } from './amount.ts';
import type { Flow } from './flow.ts';
import { add, type Balances, type Posting, postingsOf, type Rate, rateAt } from './pair.ts';
import { Refusal } from './refusal.ts';
import { DAY, EARLIEST, type Time } from './time.ts';

const YEAR = 365.25 * DAY;
const MAX_RATE: Amount = 10n * UNIT;

/** Growth is carried this much finer than an amount, so that rounding does not compound with it. */
const FINE = 10n ** 12n;
const Precise = Decimal.clone({ precision: 44 });

export function checkRate(rate: Amount): Amount {
  if (abs(rate) <= MAX_RATE) return rate;
  throw new Refusal('malformed', 'An interest rate must be between -1000% and 1000% a year, where 0.05 is 5%.');
}

/** A pair's balances at one moment, interest included, from which the walk through time can go on. */
export interface Accrual {
  readonly at: Time;
  readonly fineBalances: ReadonlyMap<string, bigint>;
}

export const accrualAt = (at: Time, balances: Balances): Accrual => ({
  at,
  fineBalances: new Map([...balances].map(([currency, amount]) => [currency, amount * FINE])),
});

export const NOTHING_ACCRUED: Accrual = accrualAt(EARLIEST - 1, new Map());

export const balancesOf = ({ fineBalances }: Accrual): Balances =>
  new Map([...fineBalances].map(([currency, fine]) => [currency, divideRounded(fine, FINE)]));

export interface PairEvents {
  /** One-off postings that the accrual has not counted yet. None is earlier than the accrual, or later than its goal. */
  readonly postings: readonly Posting[];
  readonly series: readonly Flow[];
  /** Oldest first. */
  readonly rates: readonly Rate[];
}

/** Carries balances forward to `through`, compounding continuously, and reports each stretch's interest if asked. */
export function accrue(
  start: Accrual,
  { postings, series, rates }: PairEvents,
  through: Time,
  onInterest?: (interest: Posting) => void,
): Accrual {
  const fineBalances = new Map(start.fineBalances);
  let at = start.at;

  function growUntil(when: Time): void {
    const rate = rateAt(rates, at);
    if (rate !== 0n && when > at) {
      const [numerator, denominator] = growth(rate, when - at);
      for (const [currency, before] of fineBalances) {
        const after = divideRounded(before * numerator, denominator);
        const amount = divideRounded(after, FINE) - divideRounded(before, FINE);
        fineBalances.set(currency, after);
        if (amount !== 0n) onInterest?.({ when, currency, amount });
      }
    }
    at = when;
  }

  const events: (Posting | Rate)[] = [
    ...postings,
    ...series.flatMap((flow) => postingsOf(flow, start.at + 1, through)),
    ...rates.filter(({ when }) => when > start.at && when < through),
  ];
  for (const event of events.sort((a, b) => a.when - b.when)) {
    growUntil(event.when);
    if ('currency' in event) add(fineBalances, event.currency, event.amount * FINE);
  }
  growUntil(through);
  return { at, fineBalances };
}

type Ratio = readonly [numerator: bigint, denominator: bigint];

/** An exponential costs a hundred times a multiplication, and repeats ask for the same few again and again. */
const recentGrowth = new Map<string, Ratio>();
const MAX_REMEMBERED = 1000;

function growth(rate: Amount, seconds: number): Ratio {
  const key = `${rate} ${seconds}`;
  const known = recentGrowth.get(key);
  if (known) return known;
  const factor = new Precise(toDecimal(rate)).mul(seconds).div(YEAR).exp();
  const [whole = '', fraction = ''] = factor.toFixed().split('.');
  const ratio: Ratio = [BigInt(whole + fraction), 10n ** BigInt(fraction.length)];
  if (recentGrowth.size >= MAX_REMEMBERED) recentGrowth.clear();
  recentGrowth.set(key, ratio);
  return ratio;
}

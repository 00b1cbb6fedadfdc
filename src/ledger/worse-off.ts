import type { Amount } from './amount.ts';
import { type Debt, debtsOf, netsOf, reversed } from './debts.ts';
import { dueBy, type Flow } from './flow.ts';
import { accrue, balancesOf, NOTHING_ACCRUED } from './interest.ts';
import { bearsInterest, type Pair, pairOf, type Rate } from './pair.ts';
import type { AccountId } from './shares.ts';
import { DAY, LATEST, type Time } from './time.ts';

/** Splitting two different amounts can move a share by a few 10^-12 either way. That harms nobody. */
const ROUNDING_DUST: Amount = 1000n;
/** Compounding each repeat is slow, so interest is followed only this far ahead. */
const FORESIGHT: Time = 3650 * DAY;

/** The accounts that would be poorer, today or at some later date, if `after` took the place of `before`. */
export function worseOff(
  before: readonly Flow[],
  after: readonly Flow[],
  ratesOf: (pair: Pair) => readonly Rate[],
  now: Time,
): Set<AccountId> {
  function owedBy(time: Time, flow: Flow): Debt[] {
    const pair = pairOf(flow.from, flow.to);
    const rates = ratesOf(pair);
    if (time > now + FORESIGHT || !bearsInterest(rates, time)) return [{ ...flow, amount: dueBy(flow, time) }];
    return debtsOf(pair, balancesOf(accrue(NOTHING_ACCRUED, { postings: [], series: [flow], rates }, time)));
  }
  const turningPoints = [...before, ...after]
    .flatMap(({ schedule, window }) => [schedule.start, schedule.until, window.from, window.before])
    .filter((time): time is Time => time !== undefined && time > now);
  const losers = [...new Set([now, ...turningPoints, LATEST])].flatMap((time) => {
    const change = [
      ...after.flatMap((flow) => owedBy(time, flow)),
      ...before.flatMap((flow) => owedBy(time, flow)).map(reversed),
    ];
    return netsOf(change).filter(({ amount }) => amount < -ROUNDING_DUST);
  });
  return new Set(losers.map(({ account }) => account));
}

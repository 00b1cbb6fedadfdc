import { Fraction } from 'fraction.js';
import type { Amount } from '../../ledger/amount.ts';
import type { RateChange } from '../../ledger/entry.ts';
import { checkRate } from '../../ledger/interest.ts';
import { type Schedule, toPeriod } from '../../ledger/schedule.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { refuse } from '../source.ts';

// What the commands would have refused, a file that was edited by hand may still hold.

export function checkSchedule({ start, zone, every, until }: Schedule): Schedule {
  if (!every)
    return until === undefined ? { start, zone } : refuse('It has an end, but does not repeat. Remove the end.');
  if (until !== undefined && until < start) refuse('The repeats cannot end before they start.');
  return { start, zone, every: toPeriod(new Fraction(every.count), every.unit), until };
}

export function checkRateChange(accounts: readonly AccountId[], rate: Amount): Pick<RateChange, 'accounts' | 'rate'> {
  const [first, second] = accounts;
  if (first === undefined || second === undefined || first === second || accounts.length > 2) {
    refuse('A rate of interest is between two different accounts.');
  }
  return { accounts: [first, second], rate: checkRate(rate) };
}

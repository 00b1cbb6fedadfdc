import type { Amount } from './amount.ts';
import type { EntryNumber, RateChange } from './entry.ts';
import { dueBetween, type Flow, instalmentsOf, repudiationsOf } from './flow.ts';
import type { Standing } from './lineage.ts';
import type { AccountId, Atom } from './shares.ts';
import type { Time } from './time.ts';

/** Two accounts, the lower id first. A pair's balance is positive when the first owes the second. */
export type Pair = readonly [AccountId, AccountId];

/** An amount by currency. */
export type Balances = Map<string, Amount>;

/** One movement of a pair's balance. */
export interface Posting {
  readonly when: Time;
  readonly currency: string;
  readonly amount: Amount;
}

export interface Rate {
  readonly entry: EntryNumber;
  readonly when: Time;
  readonly rate: Amount;
}

export const pairOf = (a: AccountId, b: AccountId): Pair => (a < b ? [a, b] : [b, a]);

export const samePair = (a: Pair, b: Pair): boolean => a[0] === b[0] && a[1] === b[1];

/** An amount that runs the way the atom does, as it moves the balance of the atom's pair. */
export const signed = ({ from, to }: Pick<Atom, 'from' | 'to'>, amount: Amount): Amount =>
  from < to ? amount : -amount;

export function add<Key>(totals: Map<Key, Amount>, key: Key, amount: Amount): void {
  totals.set(key, (totals.get(key) ?? 0n) + amount);
}

export function addDue(balances: Balances, flows: readonly Flow[], from: Time, through: Time): void {
  for (const flow of flows) add(balances, flow.currency, signed(flow, dueBetween(flow, from, through)));
}

export const postingsOf = (flow: Flow, from: Time, through: Time): Posting[] =>
  instalmentsOf(flow, from, through).map(({ when, amount }) => ({
    when,
    currency: flow.currency,
    amount: signed(flow, amount),
  }));

/** Oldest first. Of two rates set for one moment, the one set later holds. */
export const inForceOrder = (rates: readonly Rate[]): Rate[] =>
  rates.toSorted((a, b) => a.when - b.when || a.entry - b.entry);

export const bearsInterest = (rates: readonly Rate[], time: Time): boolean =>
  rates.some(({ when, rate }) => when < time && rate !== 0n);

/** The lineage's change of rate, unless it has been voided or repudiated. */
export function liveRateChange(standing: Standing): RateChange | undefined {
  const [version] = standing.versions;
  const holds = version?.state === 'live' && repudiationsOf(version, standing).length === 0;
  return holds && version.entry.kind === 'rate' ? version.entry : undefined;
}

export const rateAt = (rates: readonly Rate[], time: Time): Amount =>
  rates.findLast(({ when }) => when <= time)?.rate ?? 0n;

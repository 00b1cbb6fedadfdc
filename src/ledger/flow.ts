import { type Amount, scale } from './amount.ts';
import { accountsOf, type EntryNumber, type Iou, type Repudiation, type Terms, type Window } from './entry.ts';
import { endingBefore, isIou, type Lineage, type Standing, standingOf, type Version } from './lineage.ts';
import { countDue, dueAt, lastFraction, repeats, type Schedule } from './schedule.ts';
import { type Atom, atomize } from './shares.ts';
import type { Time } from './time.ts';

/** An atom over time: what one account comes to owe another through one IOU, with edits and repudiations applied. */
export interface Flow extends Atom {
  readonly entry: EntryNumber;
  readonly currency: string;
  /** The amount of the last repeat, once prorated. */
  readonly lastAmount: Amount;
  readonly schedule: Schedule;
  readonly window: Window;
}

export interface Instalment {
  readonly when: Time;
  readonly amount: Amount;
}

export const atomsOf = (terms: Terms): Atom[] => atomize(terms.amount, terms.debtors, terms.creditors);

export function flowsOf({ entry, window }: Version<Iou>, repudiations: readonly Repudiation[]): Flow[] {
  const { amount, currency, debtors, creditors, schedule } = entry.terms;
  const prorated =
    schedule.until === undefined ? [] : atomize(scale(amount, lastFraction(schedule)), debtors, creditors);
  return atomsOf(entry.terms).flatMap((atom, index) => {
    const cutOffs = repudiations
      .filter(({ accounts }) => accounts.includes(atom.from) || accounts.includes(atom.to))
      .map(({ effective }) => effective ?? -Infinity);
    if (cutOffs.includes(-Infinity)) return [];
    const lastAmount = (prorated[index] ?? atom).amount;
    const narrowed = cutOffs.reduce(endingBefore, window);
    return [
      {
        from: atom.from,
        to: atom.to,
        amount: atom.amount,
        entry: entry.number,
        currency,
        lastAmount,
        schedule,
        window: narrowed,
      },
    ];
  });
}

export const liveFlows = ({ versions, repudiations }: Standing): Flow[] =>
  versions
    .filter(isIou)
    .filter(({ state }) => state === 'live')
    .flatMap((version) => flowsOf(version, repudiations));

export function repudiationsOf({ entry }: Version, { repudiations }: Standing): Repudiation[] {
  const accounts = accountsOf(entry);
  return repudiations.filter((repudiation) => repudiation.accounts.some((account) => accounts.includes(account)));
}

/** The indexes, from `first` and before `end`, of the repeats that count between two times, both included. */
export function dueRange(
  { schedule, window }: Pick<Flow, 'schedule' | 'window'>,
  from: Time,
  through: Time,
): { first: number; end: number } {
  const first = countDue(schedule, Math.max(from, window.from ?? from) - 1);
  const end = countDue(schedule, Math.min(through, (window.before ?? Infinity) - 1));
  return { first, end: Math.max(first, end) };
}

/** What has fallen due between two times, both included, in closed form. */
export function dueBetween(flow: Flow, from: Time, through: Time): Amount {
  const { first, end } = dueRange(flow, from, through);
  if (first === end) return 0n;
  const reachesLast = repeats(flow.schedule) && end === countDue(flow.schedule, Infinity);
  return BigInt(end - first - 1) * flow.amount + (reachesLast ? flow.lastAmount : flow.amount);
}

export const dueBy = (flow: Flow, time: Time): Amount => dueBetween(flow, -Infinity, time);

export function instalmentsOf(flow: Flow, from: Time, through: Time): Instalment[] {
  const { first, end } = dueRange(flow, from, through);
  const last = countDue(flow.schedule, Infinity) - 1;
  return Array.from({ length: end - first }, (_, offset) => ({
    when: dueAt(flow.schedule, first + offset),
    amount: first + offset === last ? flow.lastAmount : flow.amount,
  }));
}

/** Whether some version of it is live, and nobody has repudiated that. */
export function holds(lineage: Lineage): boolean {
  const standing = standingOf(lineage);
  return standing.versions.some(
    (version) => version.state === 'live' && repudiationsOf(version, standing).length === 0,
  );
}

import type { Terms } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import { MAX_ACCOUNTS_PER_SIDE, MAX_ATOMS } from '../ledger/shares.ts';

export const MAX_FILE_BYTES = 48 * 1024 * 1024;
export const MAX_ROWS = 200_000;
export const MAX_CELLS = 10_000_000;
export const MAX_PEOPLE = 2000;
export const MAX_CURRENCIES = 500;
const MAX_FILE_ATOMS = 1_000_000;
export const MAX_CORRECTIONS = 200;
export const MAX_REPUDIATED_ACCOUNTS = 1000;
/** For work that takes each repeat of each atom in turn: a journal, and interest. */
export const MAX_INSTALMENTS = 1_000_000;

export const withCommas = (count: number): string => count.toLocaleString('en-US');

export function requireAtMost(count: number, limit: number, things: string, mend = 'Split the file.'): void {
  if (count > limit) throw new Refusal('tooLarge', `There are more than ${withCommas(limit)} ${things}. ${mend}`);
}

/** Holds each IOU to the ledger's limits, and all of them together to a file's. */
export function atomCounter(): (terms: Terms) => void {
  let atoms = 0;
  return ({ debtors, creditors }) => {
    const widest = Math.max(debtors.length, creditors.length);
    requireAtMost(widest, MAX_ACCOUNTS_PER_SIDE, 'people on one side of an IOU', 'Split it.');
    requireAtMost(debtors.length * creditors.length, MAX_ATOMS, 'debtors times creditors in an IOU', 'Split it.');
    atoms += debtors.length * creditors.length;
    requireAtMost(atoms, MAX_FILE_ATOMS, 'shares in all');
  };
}

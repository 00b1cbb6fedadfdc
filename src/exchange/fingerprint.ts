import { createHash } from 'node:crypto';
import type { Entry } from '../ledger/entry.ts';
import type { Breather } from './book.ts';
import { mapPaced } from './pace.ts';
import { tidy } from './text.ts';

// Ledgers keep fingerprints. A change to what goes into one would make every file that they have read seem new.

const digest = (text: string, encoding: 'hex' | 'base64url'): string =>
  createHash('sha256').update(text).digest(encoding);

/** It begins with a letter, so that a spreadsheet leaves it alone. */
export const identityOf = (facts: readonly (string | number | bigint | undefined)[]): string =>
  `y${digest(facts.map((fact) => tidy(String(fact ?? '').normalize('NFKC'))).join('\n'), 'hex').slice(0, 20)}`;

/** Names are left out, since they depend on which groups were exported together. */
export function identityOfOrigin(origin: Entry): string {
  const { number, at } = origin;
  if (origin.kind === 'rate') return identityOf([number, at, origin.when, origin.rate]);
  const { schedule, currency, amount } = origin.terms;
  return identityOf([number, at, schedule.start, origin.typed.reason, currency, amount]);
}

/** Equal rows are told apart by how many came before. */
export function fingerprintsOf(identities: readonly string[], breathe: Breather): Promise<string[]> {
  const seen = new Map<string, number>();
  return mapPaced(identities, breathe, (identity) => {
    const earlier = seen.get(identity) ?? 0;
    seen.set(identity, earlier + 1);
    return digest(`${identity} ${earlier}`, 'base64url').slice(0, 11);
  });
}

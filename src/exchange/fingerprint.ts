import { createHash } from 'node:crypto';
import type { Entry } from '../ledger/entry.ts';
import { tidy } from './text.ts';

// Ledgers keep fingerprints. A change to what goes into one would make every file that they have read seem new.

type Facts = readonly (string | number | bigint)[];

const textOf = (facts: Facts): string =>
  facts.map((fact) => (typeof fact === 'string' ? tidy(fact.normalize('NFKC')) : fact)).join('\n');

const digest = (text: string, encoding: 'hex' | 'base64url'): string =>
  createHash('sha256').update(text).digest(encoding);

export const fingerprintOf = (text: string): string => digest(text, 'base64url').slice(0, 11);

/** For rows that are known only by what they say. Equal ones are told apart by how many came before. */
export function rowFingerprinter(): (facts: Facts) => string {
  const seen = new Map<string, number>();
  return (facts) => {
    const text = textOf(facts);
    const earlier = seen.get(text) ?? 0;
    seen.set(text, earlier + 1);
    return fingerprintOf(`${text}\n${earlier}`);
  };
}

/**
 * What one of our lineages is known by, whatever becomes of it. Names are left out, since they depend on which groups
 * were exported together, and it begins with a letter, so that a spreadsheet leaves it alone.
 */
export function idOf(origin: Entry): string {
  const facts =
    origin.kind === 'rate'
      ? [origin.when, origin.rate]
      : [origin.terms.schedule.start, origin.typed.reason, origin.terms.currency, origin.terms.amount];
  return `y${digest(textOf([origin.number, origin.at, ...facts]), 'hex').slice(0, 20)}`;
}

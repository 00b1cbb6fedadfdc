import { fromDecimal, toDecimal, UNIT } from '../ledger/amount.ts';
import { add } from '../ledger/pair.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { type AccountId, MAX_ACCOUNTS_PER_SIDE, type Share } from '../ledger/shares.ts';
import { requireAtMost } from './limits.ts';
import { refuse } from './source.ts';

const MAX_WEIGHT = 10n ** 60n;
const TERM = /^(?:(\d{1,61}(?:\.\d{1,12})?) ?\*? ?)?(\p{L}.*)$/u;

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));

/** As the ledger keeps a side: each account once, with the smallest whole weights that have the same ratios. */
export function reduced(parts: readonly Share[]): Share[] {
  const weights = new Map<AccountId, bigint>();
  for (const { account, weight } of parts) add(weights, account, weight);
  const divisor = [...weights.values()].reduce(gcd, 0n);
  return [...weights].map(([account, weight]) => ({ account, weight: weight / divisor }));
}

/** `ann+2*bob`, where `one` is the weight that is written as 1. */
export function writeSide(shares: readonly Share[], names: readonly string[], one = 1n): string {
  const isEven = shares.every(({ weight }) => weight === shares[0]?.weight);
  const factor = (weight: bigint): string => (isEven || weight === one ? '' : `${toDecimal((weight * UNIT) / one)}*`);
  return shares.map(({ account, weight }) => factor(weight) + names[account]).join('+');
}

/** The inverse of `writeSide`. Unlike what people type, it has no arithmetic, so it will always mean the same. */
export function readSide(text: string, accountOf: (handle: string) => AccountId): Share[] {
  const terms = text.split('+', MAX_ACCOUNTS_PER_SIDE + 1);
  requireAtMost(terms.length, MAX_ACCOUNTS_PER_SIDE, 'people on one side of an IOU', 'Split it.');
  const shares = reduced(
    terms.map((term) => {
      const [, factor = '1', handle] = TERM.exec(term.trim()) ?? [];
      const weight = fromDecimal(factor);
      if (!handle || weight === 0n) refuse(`${quote(text)} is not a list of accounts. Write it like ann+2*bob.`);
      return { account: accountOf(handle), weight };
    }),
  );
  if (shares.every(({ weight }) => weight <= MAX_WEIGHT)) return shares;
  throw new Refusal('tooLarge', 'Those weights have too many digits between them. Round them.');
}

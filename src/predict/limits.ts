import { limiter } from '../ledger/limiter.ts';

export const LIMITS = {
  // The published clients cut their data into blocks of this size.
  block: [100_000, 'A block may have % specimens, predictors and cells'],
  table: [500_000, "A study's table may have % specimens, predictors and cells"],
  blocks: [1000, 'A study may have % blocks that are waiting to be analysed'],
  studies: [50, 'A user may own % studies'],
  roles: [100, 'A study may have % roleholders'],
  catalog: [500, 'A user may have a role on % studies'],
} as const;

export const requireWithin = limiter(LIMITS);

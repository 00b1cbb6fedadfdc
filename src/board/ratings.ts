import type { Aspect, Marks, Rating } from '../store/board/records.ts';

export const SCALES = { interest: { least: 0, most: 4 }, approval: { least: -1, most: 3 } } as const;

/** Sums can be added to each other, so a category's are kept as running totals. */
export const SUMS = [
  'raters',
  'interestCount',
  'interestSum',
  'approvalCount',
  'approvalSum',
  'approvalSquares',
] as const;
export type Sums = Readonly<Record<(typeof SUMS)[number], number>>;

export interface Statistics extends Sums {
  /** Means. Each is absent while nobody has given that kind of rating. */
  readonly interest?: number;
  readonly approval?: number;
  /** The standard deviation of approval. */
  readonly controversy?: number;
  /** Mean interest times mean approval. */
  readonly value?: number;
}

const total = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

export function sumsOf(ratings: readonly Rating[]): Sums {
  const interests = ratings.flatMap(({ interest }) => interest ?? []);
  const approvals = ratings.flatMap(({ approval }) => approval ?? []);
  return {
    raters: ratings.length,
    interestCount: interests.length,
    interestSum: total(interests),
    approvalCount: approvals.length,
    approvalSum: total(approvals),
    approvalSquares: total(approvals.map((approval) => approval ** 2)),
  };
}

export function statisticsOf(sums: Sums): Statistics {
  const { interestCount, interestSum, approvalCount: count, approvalSum, approvalSquares } = sums;
  const interest = interestCount > 0 ? interestSum / interestCount : undefined;
  if (count === 0) return { ...sums, interest };
  const approval = approvalSum / count;
  const controversy = Math.sqrt(count * approvalSquares - approvalSum ** 2) / count;
  return { ...sums, interest, approval, controversy, value: interest === undefined ? undefined : interest * approval };
}

export const ratingsOf = ({ ratings }: Marks, aspect: Aspect = 'thing'): Statistics =>
  statisticsOf(sumsOf(Object.values(ratings?.[aspect] ?? {})));

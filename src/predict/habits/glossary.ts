import type { Expense } from './features.ts';

// A model answers whatever it is asked. This says when it has seen enough for its answer to be worth passing on.

export interface Example extends Expense {
  readonly tags: readonly string[];
}

/** How many amounts there were, and what all but the outermost tenths of them lie between. */
type Range = readonly [count: number, low: number, high: number];

/** As it is stored. */
export interface Evidence {
  /** By currency and word, with a space between. */
  readonly ranges: readonly (readonly [string, Range])[];
  /** The tags that each word has had often. */
  readonly tags: readonly (readonly [word: string, tags: readonly string[]])[];
}

export const ENOUGH = { amounts: 5, tags: 3 };
/** An amount is odd once it is this many times past the range of each of its words. */
const BEYOND_RANGE = 3;
const TRIMMED_SHARE = 0.1;

function gathered<Item>(pairs: readonly (readonly [string, Item])[]): [string, Item[]][] {
  const lists = new Map<string, Item[]>();
  for (const [key, item] of pairs) if (!lists.get(key)?.push(item)) lists.set(key, [item]);
  return [...lists];
}

function rangeOf(amounts: readonly number[]): Range {
  const [sorted, trimmed] = [amounts.toSorted((a, b) => a - b), Math.floor(TRIMMED_SHARE * amounts.length)];
  return [amounts.length, sorted[trimmed] as number, sorted.at(-1 - trimmed) as number];
}

export function evidenceIn(examples: readonly Example[]): Evidence {
  const amounts = examples.flatMap(({ words, currency, amount }) =>
    words.map((word) => [`${currency} ${word}`, amount] as const),
  );
  const tags = examples.flatMap(({ words, tags }) => words.flatMap((word) => tags.map((tag) => [word, tag] as const)));
  const often = (given: readonly string[]): string[] =>
    [...new Set(given)].filter((tag) => given.filter((each) => each === tag).length >= ENOUGH.tags);
  return {
    ranges: gathered(amounts).map(([key, all]) => [key, rangeOf(all)]),
    tags: gathered(tags)
      .map(([word, given]) => [word, often(given)] as const)
      .filter(([, usual]) => usual.length > 0),
  };
}

export class Glossary {
  readonly #ranges: ReadonlyMap<string, Range>;
  readonly #tags: ReadonlyMap<string, readonly string[]>;

  constructor({ ranges, tags }: Evidence) {
    this.#ranges = new Map(ranges);
    this.#tags = new Map(tags);
  }

  tagsFor({ subject }: Expense): string[] {
    return subject.flatMap((word) => this.#tags.get(word) ?? []);
  }

  /** Its subject's last word says what it is. A coffee machine is no coffee, but a morning coffee is. */
  knowsPriceOf({ subject, currency }: Expense): boolean {
    const [count = 0] = this.#ranges.get(`${currency} ${subject.at(-1)}`) ?? [];
    return count >= ENOUGH.amounts;
  }

  /** The range of its familiar words, if it has some and its amount is far from what each of them costs. */
  rangeMissedBy(expense: Expense): { low: number; high: number } | undefined {
    const familiar = this.#rangesOf(expense).filter(([count]) => count >= ENOUGH.amounts);
    if (familiar.length === 0 || familiar.some((range) => isNear(expense, range))) return undefined;
    return { low: Math.min(...familiar.map(([, low]) => low)), high: Math.max(...familiar.map(([, , high]) => high)) };
  }

  /** One wedding lunch is enough to explain the next. */
  hasPrecedent(expense: Expense): boolean {
    return this.#rangesOf(expense).some((range) => isNear(expense, range));
  }

  #rangesOf({ words, currency }: Expense): Range[] {
    return words.map((word) => this.#ranges.get(`${currency} ${word}`)).filter((range) => range !== undefined);
  }
}

const isNear = ({ amount }: Expense, [, low, high]: Range): boolean =>
  amount >= low / BEYOND_RANGE && amount <= high * BEYOND_RANGE;

import type { Expense } from './features.ts';

// A model answers whatever it is asked. This says when it has seen enough for its answer to be worth passing on.

export interface Example extends Expense {
  readonly tags: readonly string[];
}

/** How many amounts there were, what all but their outermost tenths lie between, their quartiles, and how many usually shared. */
type Range = readonly [count: number, low: number, high: number, lower: number, upper: number, people: number];

/** What the middle half of the amounts lie between, when so many people share them. */
export interface Usual {
  readonly low: number;
  readonly high: number;
  readonly people: number;
}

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

/** The least and the greatest, once this share is left off each end. */
function trimmed(values: readonly number[], share: number): [low: number, high: number] {
  const [sorted, skipped] = [values.toSorted((a, b) => a - b), Math.floor(share * values.length)];
  return [sorted[skipped] as number, sorted.at(-1 - skipped) as number];
}

function rangeOf(expenses: readonly Expense[]): Range {
  const amounts = expenses.map(({ amount }) => amount);
  const counts = expenses.map(({ people }) => people);
  const [people] = trimmed(counts, 1 / 2);
  return [amounts.length, ...trimmed(amounts, TRIMMED_SHARE), ...trimmed(amounts, 1 / 4), people];
}

export function evidenceIn(examples: readonly Example[]): Evidence {
  const uses = examples.flatMap((example) =>
    example.words.map((word) => [`${example.currency} ${word}`, example] as const),
  );
  const tags = examples.flatMap(({ words, tags }) => words.flatMap((word) => tags.map((tag) => [word, tag] as const)));
  const often = (given: readonly string[]): string[] =>
    [...new Set(given)].filter((tag) => given.filter((each) => each === tag).length >= ENOUGH.tags);
  return {
    ranges: gathered(uses).map(([key, all]) => [key, rangeOf(all)]),
    tags: gathered(tags)
      .map(([word, given]) => [word, often(given)] as const)
      .filter(([, usual]) => usual.length > 0),
  };
}

export class WordStats {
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

  /** What is usual for its familiar words, if it has some and its amount is far from what each of them costs. */
  rangeMissedBy(expense: Expense): Usual | undefined {
    const familiar = this.#rangesOf(expense).filter(([count]) => count >= ENOUGH.amounts);
    if (familiar.length === 0 || familiar.some((range) => isNear(expense, range))) return undefined;
    const usual = familiar.map(([, , , low, high, people]) => ({ low, high, people }));
    return usual.reduce((a, b) => ({
      low: Math.min(a.low, b.low),
      high: Math.max(a.high, b.high),
      people: Math.max(a.people, b.people),
    }));
  }

  /** One wedding lunch is enough to explain the next. */
  hasPrecedent(expense: Expense): boolean {
    return this.#rangesOf(expense).some((range) => isNear(expense, range));
  }

  #rangesOf({ words, currency }: Expense): Range[] {
    return words.map((word) => this.#ranges.get(`${currency} ${word}`)).filter((range) => range !== undefined);
  }
}

/** In all, as for a taxi, or by the head, as for a lunch. */
const isNear = ({ amount, people }: Expense, [, low, high, , , usualPeople]: Range): boolean =>
  [amount, (amount / people) * usualPeople].some((each) => each >= low / BEYOND_RANGE && each <= high * BEYOND_RANGE);

import { Refusal } from '../../../ledger/refusal.ts';
import type { GroupContext, ParseContext } from '../../context.ts';
import type { Token } from '../syntax/tokens.ts';

/** A line that can be read as a request is one, however much free text that leaves. */
export const STORY_HANDICAP = 10_000;

/** Ends a reading that makes no sense. With a message, it is worth story the speaker why. */
export class Unclear {
  constructor(readonly explanation?: string) {}
}

export function unclear(explanation?: string): never {
  throw new Unclear(explanation);
}

export interface Source {
  readonly context: ParseContext;
  readonly group: GroupContext;
  readonly line: string;
  readonly tokens: readonly Token[];
}

/**
 * One attempt to give a sentence a meaning. Where the words leave something open, the code calls `choose` and carries
 * on as if it knew; `everyReading` then runs it again for each of the other answers.
 */
export class Reading implements Source {
  readonly context: ParseContext;
  readonly group: GroupContext;
  readonly line: string;
  readonly tokens: readonly Token[];
  /** Why the speaker must confirm it, if they must. It is empty where there is nothing to explain. */
  doubt: string | undefined;
  /** How much of the sentence it leaves unexplained. A reading gives way to any with less. */
  cost = 0;
  readonly #path: number[];
  readonly #breadths: number[] = [];

  constructor(source: Source, path: readonly number[] = []) {
    ({ context: this.context, group: this.group, line: this.line, tokens: this.tokens } = source);
    this.#path = [...path];
  }

  choose<Answer>(answers: readonly Answer[]): Answer {
    if (answers.length === 0) unclear();
    const depth = this.#breadths.push(answers.length) - 1;
    this.#path[depth] ??= 0;
    return answers[this.#path[depth]] as Answer;
  }

  either(): boolean {
    return this.choose([true, false]);
  }

  ask(doubt = ''): void {
    this.doubt ||= doubt;
  }

  /** The text of some tokens, as it was typed. */
  typed(first: number, last: number = this.tokens.length - 1): string {
    return this.line.slice(this.tokens[first]?.start, this.tokens[last]?.end);
  }

  /** The choices that lead to the next reading, counting up as an odometer does. */
  nextPath(): number[] | undefined {
    const depth = this.#breadths.findLastIndex((breadth, index) => (this.#path[index] as number) + 1 < breadth);
    return depth < 0 ? undefined : [...this.#path.slice(0, depth), (this.#path[depth] as number) + 1];
  }
}

export type Outcome<Meaning> = { readonly reading: Reading } & (
  | { readonly meaning: Meaning }
  | { readonly failure: Unclear }
);

export function* everyReading<Meaning>(
  source: Source,
  interpret: (reading: Reading) => Meaning,
): Generator<Outcome<Meaning>> {
  for (let path: number[] | undefined = []; path; ) {
    const reading: Reading = new Reading(source, path);
    try {
      yield { reading, meaning: interpret(reading) };
    } catch (error) {
      if (!(error instanceof Unclear || error instanceof Refusal)) throw error;
      yield { reading, failure: error instanceof Refusal ? new Unclear(error.message) : error };
    }
    path = reading.nextPath();
  }
}

/** The one item of a list that may have one at most. */
export function atMostOne<Item>(items: readonly Item[], explanation?: string): Item | undefined {
  return items.length > 1 ? unclear(explanation) : items[0];
}

export const says = ({ tokens }: Source, ...words: string[]): boolean =>
  tokens.some(({ text }) => words.includes(text));

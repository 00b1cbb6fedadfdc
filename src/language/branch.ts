import { Refusal } from '../ledger/refusal.ts';
import { type Message, message } from '../text/message.ts';

/** Ends a branch that makes no sense. An explanation is worth telling the speaker. */
export class Unclear {
  constructor(readonly explanation?: Message) {}
}

export function unclear(...explanation: [] | Parameters<typeof message>): never {
  throw new Unclear(explanation.length === 0 ? undefined : message(...explanation));
}

/** The doubt that has nothing to explain. */
export const UNSURE = message('ask.confirm');

/**
 * One attempt to give words a meaning. Where they leave something open, the code calls `choose` and carries on as if
 * it knew. It is then run again for each of the other answers.
 */
export class Branch {
  /** Why the speaker must confirm the result, if they must. */
  doubt: Message | undefined;
  readonly #path: number[];
  readonly #breadths: number[] = [];

  constructor(path: readonly number[] = []) {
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

  /** Marks the result as needing confirmation. The first doubt that explains itself is kept. */
  ask(...doubt: [] | Parameters<typeof message>): void {
    if (this.doubt === undefined || this.doubt === UNSURE) this.doubt = doubt.length === 0 ? UNSURE : message(...doubt);
  }

  /** Returns the choices that lead to the next branch, counting up as an odometer does. */
  nextPath(): number[] | undefined {
    const depth = this.#breadths.findLastIndex((breadth, index) => (this.#path[index] as number) + 1 < breadth);
    return depth < 0 ? undefined : [...this.#path.slice(0, depth), (this.#path[depth] as number) + 1];
  }
}

/** Yields a fresh branch for each combination of choices. Each must be run to its end before the next is taken. */
export function* everyBranch<Each extends Branch>(start: (path: readonly number[]) => Each): Generator<Each> {
  for (let path: number[] | undefined = []; path; ) {
    const branch = start(path);
    yield branch;
    path = branch.nextPath();
  }
}

/** Returns why a branch ended, if it can say. Any other error is a bug, and is thrown on. */
export function explanationOf(error: unknown): Message | undefined {
  if (error instanceof Refusal) return message('unclear.refused', { cause: error.message });
  if (error instanceof Unclear) return error.explanation;
  throw error;
}

/** Returns the one item of a list that may have one at most. */
export const atMostOne = <Item>(items: readonly Item[]): Item | undefined => (items.length > 1 ? unclear() : items[0]);

import { Branch } from '../../branch.ts';
import type { GroupContext, ParseContext } from '../../context.ts';
import type { Token } from '../syntax/tokens.ts';

/** A line that can be read as a request is one, however much free text that leaves. */
export const STORY_HANDICAP = 10_000;

export interface Source {
  readonly context: ParseContext;
  readonly group: GroupContext;
  readonly line: string;
  readonly tokens: readonly Token[];
}

/** One attempt to give an English sentence a meaning, in one group. */
export class Reading extends Branch implements Source {
  readonly context: ParseContext;
  readonly group: GroupContext;
  readonly line: string;
  readonly tokens: readonly Token[];
  /** How much of the sentence it leaves unexplained. A reading gives way to any with less. */
  cost = 0;

  constructor(source: Source, path?: readonly number[]) {
    super(path);
    ({ context: this.context, group: this.group, line: this.line, tokens: this.tokens } = source);
  }

  /** Returns the text of some tokens, as it was typed. */
  typed(first: number, last: number = this.tokens.length - 1): string {
    return this.line.slice(this.tokens[first]?.start, this.tokens[last]?.end);
  }
}

export const says = ({ tokens }: Pick<Source, 'tokens'>, ...words: string[]): boolean =>
  tokens.some(({ text }) => words.includes(text));

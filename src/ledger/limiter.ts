import { Refusal } from './refusal.ts';

/** Each limit, and how to say it, with `%` for its figure. */
type Limits<Name extends string> = Readonly<Record<Name, readonly [most: number, sentence: string]>>;

/** Gives a function that refuses a count that is past one of these. */
export const limiter =
  <Name extends string>(limits: Limits<Name>) =>
  (count: number, limit: Name): void => {
    const [most, sentence] = limits[limit];
    if (count > most) throw new Refusal('tooLarge', `${sentence.replace('%', String(most))} at most.`);
  };

import { type Outline, type Segment, typedOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';

// Tells what has happened from what is planned, denied or only asked.

const CONDITION = pattern(
  "(if|unless|once(?! ;)|it says|you said|jk|kidding|joking|hypothetically|imagine|suppose|pretend|dreamt)(?! (you|that's( all right| fine)? ;|that is|so))",
);
const PLAN = patterns(
  `(will|won't|gonna|going to|about to|might|maybe|probably|perhaps|plan|planning|(?<!for )tomorrow|later|soon|payday|
    next (week|month|time)|(want|wants|wanna|have|has|need|needs|like) to (buy|get|book|order|go|spend)|
    should (get|buy|book|pay|go)|quote|quoted|budget|estimate|nearly paid|almost paid)`,
  `; (send|pay|give|bring|transfer) (…)?<:me>`,
);
/** Patterns see a name in "will" and in "he'll". */
const FUTURE = /['’]ll\b(?! let)|\b(ill|will) (\w+ )?(owe|pay|send|give|get|bring|transfer)\b/i;
const DENIAL = pattern(
  `(never|not|no(?! @)|nobody|none of|\\w+n't) (\\S+ )?(pay|paid|send|sent|owes?(?! <:me> (\\S+ )+(now|any more|anymore))|buy|bought|give|gave|given|lend|lent|get|got|getting|received|spend)`,
);

/** Returns the segments that state a fact. A condition takes its whole sentence with it. */
export function factual(outline: Outline, segments: readonly Segment[]): Segment[] {
  const supposed = new Set(
    segments.filter((each) => new Passage([each]).has(CONDITION)).map(({ sentence }) => sentence),
  );
  return segments.filter(
    (segment) =>
      !supposed.has(segment.sentence) &&
      !new Passage([segment]).has([...PLAN, DENIAL]) &&
      !FUTURE.test(typedOf(outline, [segment])),
  );
}

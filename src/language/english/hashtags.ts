import { HASHTAG, hashtagsIn } from '../../ledger/tags.ts';
import { isEmpty, type Patch } from '../draft/patch.ts';
import type { Intent, IouIntent, Option } from '../intent.ts';
import { optionKey } from '../intent-traits.ts';
import { type Interpretation, interpret, isClear, type ParseEnv } from './interpret.ts';
import { tokenize } from './syntax/tokens.ts';

// A `#tag` may stand anywhere in an IOU, and must change nothing but its reason. So the line is read with spaces in
// place of its tags, which leaves every other word where it was. In "for #food", though, the tag is a word as well.

const RUN = new RegExp(String.raw`${HASHTAG.source}(?:(?:,|\s+and|\s+&)?\s*${HASHTAG.source})*`, 'gu');
const WANTS_NOUN = /(?:^|\s)(?:for(?: \d+)?|on|of|the|some|an?|my|our|his|her|their|\p{L}+['’]s)\s+$/iu;
/** The punctuation that only set a tag apart. */
const LEFT_OVER = /\(\s[\s,]*\)|^\s[\s,:]*(?:-\s)?|[,:-]\s+$/g;

const blank = (text: string): string => ' '.repeat(text.length);
export const isTaggable = ({ intents }: Option): boolean =>
  intents.every(({ kind }) => kind === 'iou' || kind === 'patch');
const agree = (...readings: Interpretation[]): boolean =>
  new Set(readings.flatMap(({ options }) => options.map(optionKey))).size === 1;

function without(line: string, keeps: (before: string) => boolean = () => false): string {
  const blanked = line.replace(RUN, (run, _first, _last, at: number) => (keeps(line.slice(0, at)) ? run : blank(run)));
  return blanked === line ? line : blanked.replace(LEFT_OVER, blank);
}

/** As `interpret`, for a line that may have tags in it. */
export function interpretLine(line: string, { context, lexicon, budget }: ParseEnv): Interpretation {
  const read = (words: string): Interpretation => interpret(line, tokenize(words, lexicon), context, budget);
  const asTyped = read(line);
  if (hashtagsIn(line).length === 0 || !asTyped.options.every(tellsOfIou)) return asTyped;

  const readIous = (words: string): Interpretation => {
    const { options, ...rest } = read(words);
    // "1 #food" answers no question.
    return { ...rest, requests: [], options: options.filter(isTaggable) };
  };
  const [bareLine, nounsLine] = [without(line), without(line, (before) => WANTS_NOUN.test(before))];
  const bare = readIous(bareLine);
  const withNouns = nounsLine === line ? asTyped : nounsLine === bareLine ? bare : readIous(nounsLine);
  const best = bestOf(asTyped, withNouns, bare);
  const isInside = !line.includes(bareLine.trim());
  const chosen = isInside && placesBetter(asTyped, best) ? asTyped : best;
  return { ...chosen, options: chosen.options.map((option) => tagged(option, line)) };
}

/** In "change 4 reason to #food", the tag is all that is said. */
const isRenaming = ({ reason, ...rest }: Patch): boolean => reason !== undefined && isEmpty(rest);

const tellsOfIou = ({ intents }: Option): boolean =>
  intents.every(
    (intent) =>
      intent.kind === 'iou' || intent.kind === 'draft' || (intent.kind === 'patch' && !isRenaming(intent.patch)),
  );

function bestOf(asTyped: Interpretation, withNouns: Interpretation, bare: Interpretation): Interpretation {
  if (isClear(withNouns) && isClear(bare) && !agree(withNouns, bare))
    return { ...bare, options: [...bare.options, ...withNouns.options] };
  // A tag does not turn a question into a statement, or settle which of two things was meant.
  if (bare.tokens.at(-1)?.text === '?') return bare;
  const readings = [withNouns, bare, ...(bare.options.length === 0 || agree(asTyped, bare) ? [asTyped] : [])];
  return readings.find(isClear) ?? readings.find(({ options }) => options.length > 0) ?? withNouns;
}

/** Whether the tags can stay where they were typed: among the words of the reason, or each with its own IOU. */
function placesBetter(asTyped: Interpretation, best: Interpretation): boolean {
  if (!isClear(asTyped) || !isClear(best) || !agree(asTyped, best)) return false;
  const [typed = [], others = []] = [asTyped, best].map(({ options }) => options[0]?.intents.flatMap(iousIn));
  const wordsOf = (iou: IouIntent | undefined): string => (iou?.reason ?? '').replace(HASHTAG, '').replace(/\s/g, '');
  return typed.length > 1 || wordsOf(typed[0]) === wordsOf(others[0]);
}

const iousIn = (intent: Intent): IouIntent[] => (intent.kind === 'iou' ? [intent] : []);

/** The tags that no reason has go at the end of each, unless each IOU was followed by its own. */
export function tagged({ intents }: Option, line: string): Option {
  const placed = new Set(intents.flatMap(iousIn).flatMap(({ reason }) => hashtagsIn(reason)));
  const runs = line.match(RUN) ?? [];
  const isOneEach = runs.length === intents.length && !line.trimStart().startsWith('#');
  function extended(iou: IouIntent, index: number): IouIntent {
    const typed = new Set((isOneEach ? (runs[index] as string) : line).match(HASHTAG));
    const loose = [...typed].filter((tag) => !placed.has(hashtagsIn(tag)[0] ?? ''));
    return { ...iou, reason: [iou.reason, ...loose].join(' ').trim() };
  }
  return {
    intents: intents.flatMap((intent, index): Intent[] => {
      if (intent.kind !== 'patch') return iousIn(intent).map((iou) => extended(iou, index));
      const tags = [...new Set(line.match(HASHTAG))].filter((tag) => !intent.patch.reason?.includes(tag));
      return [{ ...intent, patch: { ...intent.patch, tags } }];
    }),
  };
}

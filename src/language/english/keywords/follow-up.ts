import { combine, worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import { isEmpty, type Patch } from '../../draft/patch.ts';
import type { Intent, PatchIntent, Pointer } from '../../intent.ts';
import { equally } from '../../people.ts';
import { bestMatches, keywordsIn } from '../../pointer.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Told } from './matter-reader.ts';
import type { Matter } from './matters.ts';
import type { Outline } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { costing, numberIn, wordsNaming } from './pointing.ts';
import { type NounPhrase, namedReason } from './reason.ts';

// Decides whether a matter is news, or is aimed at the open draft or at a recorded IOU.

const CORRECTS = patterns(
  `(actually|call it ¤|correction|(right|correct|real) (amount|figure|total)|typo|mistake|wrong|meant|instead|amend|update|edit|rename|misread|transposed|
    (change|fix) (the|it|that|this|<'s>|#|¤)|should( not|n't)? (be|have|say)|make (it|that|the)|only (cost|charged|came))`,
  '(not|instead of) (¤|in \\w+|dollars?|pounds?|euros?|\\$|for)',
);
/** People say these before news too. */
const MAY_CORRECT = patterns('(wait|oops|whoops|in the end|turns out|receipt|checked)', '; (no|nope|nah|sorry)');
const ADDS = pattern(
  `(another|(?<!(was|is) )also(?! …not ¤)|(?<!not )(a|is) (new|different) (one|expense|iou|thing)|as well|on top|one more|
    the (remaining|other|last) ¤|separate|don't change)`,
);
const FORGOT = pattern('forgot (?!the tip|@)[^ ]+');
const AGAIN = pattern(`(this|last) (week|month|time)('s)?|today's|again`);
const JUST_HALF = pattern('(just|only|;) half');
const RECEIPT_SAYS = pattern('(receipt|statement|slip) (says|said|shows) ¤');
const CHANGE = pattern('(change|edit|amend|update) the');
/** "Dan is away" says nothing of the last IOU, where "dan was away" does. */
const OF_NOW = pattern('<> (is|are|am)');
const COPIES = pattern('(same again|same (\\S+ )?as|ditto|the usual)');
const OF_EACH = pattern('((both|all|each) of (<:many>|those|these)|(of|on|for) (those|these|both)|half of each)');
const IN_FULL = pattern('(full refund|refund in full|fully refunded|returned|all the money back|took it back)');

const isAddition = (passage: Passage): boolean => passage.has(ADDS) || (passage.has(FORGOT) && !passage.has(CORRECTS));

/** Returns how surely some words say that they put something right. */
export function cueIn(passage: Passage): 'strong' | 'weak' | undefined {
  if (isAddition(passage)) return undefined;
  return passage.has(CORRECTS) ? 'strong' : passage.has(MAY_CORRECT) ? 'weak' : undefined;
}

/** What in a matter bears on its aim. */
interface Signs extends Matter, Told {
  readonly passage: Passage;
  readonly cue: ReturnType<typeof cueIn>;
  /** The reason that it gives in so many words. */
  readonly named?: NounPhrase;
  /** It could be an IOU by itself. */
  readonly isWhole: boolean;
  readonly number?: number;
  /** Those that name a recorded IOU. */
  readonly words?: string;
  readonly changes: Patch;
}

/** Returns what a matter does to something said before, or undefined if it is news. `isAlone` says that its line has no other. */
export function followUpIn(
  reading: Reading,
  outline: Outline,
  matter: Matter & Told,
  isAlone: boolean,
): Intent | undefined {
  const { question, recent } = reading.context.conversation;
  const { segments, sides, reason, patch } = matter;
  const passage = new Passage(segments);
  if (isAddition(passage) && (patch.amount !== undefined || !question?.draft)) return undefined;
  const named = namedReason(outline, segments);
  const unnamed = segments.filter((each) => each !== named?.segment);
  const signs: Signs = {
    ...matter,
    passage,
    named,
    cue: cueIn(passage),
    isWhole: patch.amount !== undefined && sides.match !== undefined && (sides.payers ?? reason) !== undefined,
    number: numberIn(passage),
    words: wordsNaming(outline, named && unnamed.length > 0 ? unnamed : segments, recent),
    changes: {
      ...patch,
      kind: patch.kind === 'expense' && sides.kind !== 'debt' ? undefined : patch.kind,
      reason: named?.text,
    },
  };
  if (passage.has(COPIES) && recent.length > 0) return aimed(reading, 'copy', { words: signs.words }, signs.changes);
  if (sides.kind === 'income' && signs.words) return refund(reading, signs);
  const fit = isAlone && question?.draft ? fitToDraft(reading, signs) : 'none';
  if (fit === 'news') return undefined;
  return fit === 'none' ? correction(reading, signs, isAlone) : fit;
}

const aimed = (reading: Reading, target: PatchIntent['target'], pointer: Pointer, patch: Patch): PatchIntent =>
  isEmpty(patch) && target !== 'copy'
    ? unclear()
    : { kind: 'patch', target, pointer, patch, group: reading.group.name };

/** Money back on a recorded expense is best taken off it, so that it goes to those who shared that one. */
function refund(reading: Reading, { words, passage, patch: { amount } }: Signs): Intent | undefined {
  if (amount === undefined) return passage.has(IN_FULL) ? { kind: 'void', pointer: { words } } : undefined;
  const { matches } = bestMatches(reading.context.conversation.recent, words ?? '');
  if (costing(matches, amount).length > 0) return reading.either() ? { kind: 'void', pointer: { words } } : undefined;
  const extras = [{ figure: amount, isDeducted: true }];
  return reading.either() ? aimed(reading, 'recorded', { words }, { extras }) : undefined;
}

function fitToDraft(reading: Reading, signs: Signs): PatchIntent | 'news' | 'none' {
  const { draft, drafts = [], missing } = reading.context.conversation.question ?? {};
  const { reason, named, changes, isWhole, words, number, passage, cue } = signs;
  if (!draft) return 'none';
  // Whoever is named is the answer to "Who paid?".
  const [first] = passage.spans;
  if (missing === 'payers' && first?.kind === 'people' && !changes.amount && !changes.payers)
    return aimed(reading, 'open', {}, { payers: equally(new PeopleResolver(reading).all(first.people)) });
  if (changes.owed && missing !== 'amount') return 'news';
  if (draft.kind !== 'expense' && draft.amount && !changes.amount && passage.has(JUST_HALF))
    return aimed(reading, 'open', {}, { amount: combine(draft.amount, '/', '2') });
  // "Only the 45" is of the payment that was offered, whatever thing it names.
  if (draft.kind === 'payment' && !signs.sides.match && changes.amount)
    return aimed(reading, 'open', {}, { amount: changes.amount });
  const isOfDraft =
    !reason ||
    reason.text === named?.text ||
    !reason.isThing ||
    keywordsIn(draft.reason ?? '').length === 0 ||
    drafts.some((each) => bestMatches([{ words: keywordsIn(each.reason ?? '') }], reason.text).matches.length > 0);
  const isSameAmount =
    draft.amount !== undefined && changes.amount !== undefined && worth(draft.amount).equals(worth(changes.amount));
  const isOrdered = words !== undefined && !draft.replaces && passage.has(CHANGE);
  const isNumbered = (number ?? draft.replaces?.number) !== draft.replaces?.number;
  if (isOrdered || isNumbered || !(isOfDraft || isSameAmount || (!isWhole && !words))) return 'none';
  const keepsReason = isOfDraft && Boolean(draft.reason);
  if (isWhole && !isSameAmount && !cue && missing !== 'amount' && !(reason && keepsReason)) return 'news';
  const isRenamed = isWhole && (!keepsReason || reason?.isIntroduced);
  const pointer = { words: isOfDraft ? reason?.text : undefined };
  return aimed(reading, 'open', pointer, {
    ...changes,
    reason: changes.reason ?? (isRenamed ? reason?.text : undefined),
  });
}

/** Whether a matter with an amount changes a recorded IOU. Where it could as well be a new one, it is both. */
function changesAmount(reading: Reading, { passage, cue, words, sides, reason, changes, isWhole }: Signs): boolean {
  const { recent, latest } = reading.context.conversation;
  const hasVerb = sides.match !== undefined && !sides.isPrice;
  if (words !== undefined) {
    if (cue === 'strong' || (cue && !hasVerb)) return true;
    const isSameAmount = costing(bestMatches(recent, words).matches, changes.amount as string).length > 0;
    return (cue !== undefined || !hasVerb || (isSameAmount && changes.portions !== undefined)) && reading.either();
  }
  if (latest && passage.has(RECEIPT_SAYS)) return true;
  if (!cue || !latest || reason?.isThing || (cue === 'weak' && isWhole && reason?.isIntroduced)) return false;
  return !isWhole || !hasVerb || reading.either() === (cue === 'strong');
}

function correction(reading: Reading, signs: Signs, isAlone: boolean): PatchIntent | undefined {
  const { recent, latest } = reading.context.conversation;
  const { figures, sides, reason, named, changes, passage, cue, number, words } = signs;
  const denied = figures.find(({ role }) => role === 'denied')?.stated.amount;
  const wrong = denied !== undefined && costing(recent, denied).length > 0 ? denied : undefined;
  if (number !== undefined) return aimed(reading, 'recorded', { number }, changes);
  if (wrong !== undefined) return aimed(reading, 'recorded', { amount: wrong }, changes);
  // Shares that come to the whole of a recorded IOU divide it anew.
  const areShares = figures.every(({ role }) => role === 'portion') && !sides.match && !reason?.isThing;
  if (areShares && changes.amount !== undefined && costing(recent, changes.amount).length > 0)
    return aimed(reading, 'recorded', { amount: changes.amount }, { ...changes, amount: undefined });
  if (changes.amount !== undefined) {
    if ((!isAlone && !cue) || (!cue && passage.has(AGAIN)) || !changesAmount(reading, signs)) return undefined;
  } else {
    const isEach = passage.has(OF_EACH);
    const isOfLatest = latest !== undefined && (named || (!reason?.isThing && (cue || !passage.has(OF_NOW))));
    const isChange = cue || !sides.match || changes.portions || (words !== undefined && sides.kind !== 'payment');
    // "Why so much? I got the tapas" changes nothing.
    const isIdle =
      !cue && isEmpty({ ...changes, payers: undefined, kind: undefined, when: undefined, owed: undefined });
    if (!isChange || isIdle || (words === undefined && !isOfLatest) || changes.owed) return undefined;
    if (isEach && words === undefined) return aimed(reading, 'recorded', { isEach }, changes);
  }
  return aimed(reading, 'recorded', { words }, { ...changes, when: words ? undefined : changes.when });
}

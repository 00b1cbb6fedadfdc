import { toAmount } from '../../../ledger/amount.ts';
import { parseTime } from '../../../ledger/time.ts';
import { worth } from '../../arithmetic.ts';
import { atMostOne, unclear } from '../../branch.ts';
import type { RecentIou } from '../../context.ts';
import { isEmpty, type Patch } from '../../draft/patch.ts';
import type { Intent, PatchIntent, Pointer } from '../../intent.ts';
import { peopleOf, samePeople, without } from '../../people.ts';
import { bestMatches, keywordsIn } from '../../pointer.ts';
import type { Cue, Phrase, Placed, Reason, Reference } from '../syntax/tree.ts';
import { wordSet } from '../words/word-set.ts';
import { Clause, goesBack, isDirect } from './clauses.ts';
import { dateOf } from './dates.ts';
import { followUpPatch } from './follow-up.ts';
import { arithmeticOf } from './money.ts';
import { pointerOf } from './pointers.ts';
import { says } from './reading.ts';
import { newIou, purposeIn, type StoryState } from './story-state.ts';

// Decides what a story is aimed at: a new draft, the open one, a recorded IOU, or a copy of one.

/** So soon after an IOU, saying it again with "oops" corrects it. */
const JUST_NOW_SECONDS = 900;
/** So soon after one, a few words with no cue may still be about it. */
const LATELY_SECONDS = 3600;
const SEQUEL_OPENERS = wordSet('and plus also then +');
const ADDITIONS = ['now', 'remaining', 'also', 'too', 'another', 'forgot', 'again', 'plus', 'well'];
const STRENGTHS: readonly (Cue['strength'] | undefined)[] = [undefined, 'faint', 'weak', 'strong'];

/** Whether a phrase makes sense only of something said before. */
export const needsTarget = (phrase: Phrase): boolean =>
  ['aim', 'denial', 'copy', 'reverse'].includes(phrase.kind) ||
  (phrase.kind === 'party' && (phrase.role === 'meant' || phrase.role === 'addressed')) ||
  (phrase.kind === 'extra' && phrase.pointer !== undefined);

/** Whether the clause has an amount, and enough besides to be an IOU by itself. */
export const standsAlone = (clause: Clause): boolean =>
  clause.amount
    ? Boolean(clause.act || clause.has('reason', 'income') || clause.minorAct('split')) ||
      clause.parties('from').length > 0
    : clause.all('portion').length > 1 && clause.has('reason') && clause.act !== undefined;

/** What in a story bears on its aim. */
interface Signs {
  readonly story: StoryState;
  readonly clause: Clause;
  readonly cue: Cue['strength'] | undefined;
  /** How it points an IOU out, other than by a reason. */
  readonly reference: Reference | undefined;
  /** It says "it" or "that". */
  readonly saysThat: boolean;
  readonly reason: Placed<Reason> | undefined;
  /** The recent IOUs that the reason names. */
  readonly matches: readonly RecentIou[];
  /** Seconds since the speaker's latest IOU. */
  readonly age: number;
}

function signsIn(story: StoryState): Signs {
  const { reading, phrases } = story;
  const { conversation, now } = reading.context;
  const clause = new Clause(phrases);
  const reasons = clause.all('reason');
  const isFree = (index: number): boolean => !reasons.some(({ first, last }) => index >= first && index <= last);
  const words = reading.tokens.filter(({ index }) => isFree(index)).map(({ text }) => text);
  const strengths = [
    ...clause.all('cue').map(({ strength }) => strength),
    ...(words.includes('actually') ? ['weak' as const] : []),
  ];
  const references = phrases.flatMap((phrase) => ('pointer' in phrase && phrase.pointer) || []);
  const [reason] = reasons;
  const found =
    reason &&
    conversation.recent.length > 0 &&
    bestMatches(conversation.recent, reading.typed(reason.first, reason.last));
  return {
    story,
    clause,
    cue: STRENGTHS[Math.max(0, ...strengths.map((strength) => STRENGTHS.indexOf(strength)))],
    reference:
      atMostOne(references.filter((each) => Object.values(each).some((value) => value !== undefined))) ?? references[0],
    saysThat: words.some((word) => ['it', 'that', "it's", "that's"].includes(word)),
    reason,
    matches: found && !found.isLoose ? found.matches : [],
    age: now - (conversation.latest?.recordedAt ?? -Infinity),
  };
}

/** Returns the patch that a story makes to something said before, or undefined if it is news. */
export function aimOf(story: StoryState): Intent[] | undefined {
  const { question, recent } = story.reading.context.conversation;
  const clause = new Clause(story.phrases);
  // Most messages are whole sentences with nothing in them that looks back.
  const isPlain = clause.act && clause.amount && !clause.has('cue', 'start') && !clause.party('denied');
  const looksBack = story.phrases.some((phrase) => needsTarget(phrase) || ('pointer' in phrase && phrase.pointer?.iou));
  if (isPlain && !looksBack && !question?.draft && !says(story.reading, 'actually', 'was')) return undefined;

  const signs = signsIn(story);
  if (clause.has('copy')) return [patchIntent(signs, 'copy')];
  if (isSequel(signs)) return [sequel(signs)];
  const numbered = numberAsSubject(signs);
  if (numbered) return [numbered];
  if (question?.draft && isForOpenDraft(signs)) return [patchIntent(signs, 'open')];
  if (!(standsAlone(clause) ? restatesAnIou(signs) : addsToAnIou(signs))) return repayment(signs);
  if (recent.length === 0 && signs.reference?.iou === undefined) unclear('unclear.nothingToCorrect');
  return [patchIntent(signs, 'recorded')];
}

/** "And 12 for parking". */
function isSequel({ story: { reading }, clause, cue, age }: Signs): boolean {
  const { latest, question } = reading.context.conversation;
  const first = clause.phrases.find(({ kind }) => kind !== 'filler' && kind !== 'cue');
  const isOpened = reading.tokens.slice(0, first?.at).some(({ text }) => SEQUEL_OPENERS.has(text));
  const follows = question?.draft ? question.draft.kind !== 'payment' : age < LATELY_SECONDS && !latest?.isPayment;
  const isLooking = cue === 'weak' || cue === 'strong' || clause.phrases.some(needsTarget);
  const isItem = clause.all('amount').length === 1 && clause.has('reason') && !clause.has('income');
  return isOpened && follows && isItem && !clause.act && !isDirect(clause) && !isLooking;
}

function sequel(signs: Signs): PatchIntent {
  const { story, clause, reason } = signs;
  if (!purposeIn(story, clause, true).isThing && reason?.intro !== 'for') story.reading.ask();
  return patchIntent(signs, 'sequel');
}

/** In "2 was paid by carol" and "4 should be 45", the first number is likelier an IOU's than an amount. */
function numberAsSubject(signs: Signs): PatchIntent | undefined {
  const { story, clause } = signs;
  const { reading } = story;
  const { amount } = clause;
  const [number, verb] = reading.tokens.slice(amount?.at);
  const opens = clause.phrases.find(({ kind }) => kind !== 'filler' && kind !== 'cue') === amount;
  if (!amount || !opens || !/^\d{1,9}$/.test(number?.text ?? '') || !['was', 'is', 'should'].includes(verb?.text ?? ''))
    return undefined;
  const rest = clause.less((phrase) => phrase === amount);
  if (!rest.amount) reading.ask();
  if (!rest.amount && !reading.either()) return undefined;
  return patchIntent({ ...signs, clause: rest, reference: { iou: Number(number?.text) } }, 'recorded');
}

function isForOpenDraft({ story, clause, cue, reference, reason, matches, saysThat }: Signs): boolean {
  const { reading, resolver } = story;
  const { draft, missing } = reading.context.conversation.question as Required<
    NonNullable<typeof reading.context.conversation.question>
  >;
  const ownWords = { words: keywordsIn(draft.reason ?? '') };
  const fits = ({ first, last }: { first?: number; last?: number }): boolean =>
    first === undefined || bestMatches([ownWords], reading.typed(first, last)).matches.length > 0;
  if (reference?.iou !== undefined ? reference.iou !== draft.replaces?.number : reference && !fits(reference))
    return false;
  const isCorrecting = cue === 'weak' || cue === 'strong' || clause.has('denial', 'aim');
  if (reason && !fits(reason) && ownWords.words.length > 0)
    return (
      (saysThat && (isCorrecting || !standsAlone(clause))) ||
      clause.has('denial') ||
      (!standsAlone(clause) && !clause.act && matches.length === 0)
    );
  if (isCorrecting) return true;
  if (!clause.act)
    return !standsAlone(clause) || (missing !== undefined && (missing === 'amount' || !reason || fits(reason)));
  if (isDirect(clause) !== (draft.kind === 'debt' || draft.kind === 'payment')) return false;
  if (!isDirect(clause))
    return !clause.amount || missing === 'amount' || (missing !== undefined && reason !== undefined);
  const named = [clause.act.subject, clause.act.object].flatMap((people) => (people ? resolver.all(people) : []));
  const isAboutOthers = without(peopleOf(draft.payers, draft.sharers), [...named, resolver.speaker]).length > 0;
  return missing !== undefined && !isAboutOthers && (missing === 'amount' || !clause.amount);
}

/** Whether a story that could be a new IOU is meant to replace one. Where that is open, it is both. */
function restatesAnIou(signs: Signs): boolean {
  const { story, clause, cue, reference, reason, matches, saysThat, age } = signs;
  const { reading } = story;
  const { latest } = reading.context.conversation;
  const isOrdered = clause.has('denial', 'reverse') || clause.all('aim').length > 0 || reference?.iou !== undefined;
  if (isOrdered || cue === 'strong' || (clause.has('start') && !clause.has('repeat'))) return true;
  if (says(reading, ...ADDITIONS) || clause.has('income')) return false;
  const isPrice = !clause.act && clause.minorAct('cost') !== undefined;
  const isLatest = latest !== undefined && age < JUST_NOW_SECONDS && (!reason || matches.includes(latest));
  const isDenying = clause.party('denied') !== undefined && clause.act?.subject !== undefined;
  if (!cue && !isDenying) return isPrice && isLatest && !clause.has('date') && bothWays(signs);
  if (reason ? matches.length === 0 && !(saysThat && isPrice && latest) : age > LATELY_SECONDS) return false;
  const isSure = reason
    ? matches.length > 0 && (isLatest || isPrice)
    : isLatest && (cue !== 'faint' || isDenying) && isSameMatter(signs, latest);
  return isSure || bothWays(signs);
}

function bothWays({ story: { reading } }: Signs): boolean {
  reading.ask();
  return reading.either();
}

/** Whether a sentence with no reason has the people of an IOU, or its amount. */
function isSameMatter({ story, clause }: Signs, iou: RecentIou): boolean {
  const { payers, sharers, amount } = followUpPatch(story, clause);
  if (!isDirect(clause))
    return (
      iou.sharers.length > 1 &&
      (samePeople(peopleOf(payers), iou.payers) || amount === undefined || toAmount(worth(amount)) === iou.amount)
    );
  const isSameKind = iou.isPayment === ['pay', 'give', 'receive', 'get'].includes(clause.act?.verb ?? '');
  return isSameKind && samePeople(peopleOf(payers, sharers), [...iou.payers, ...iou.sharers]);
}

/** Whether a story that could not be an IOU by itself is about a recorded one, rather than the start of a new draft. */
function addsToAnIou(signs: Signs): boolean {
  const { story, clause, cue, reference, reason, matches, saysThat, age } = signs;
  const { reading } = story;
  const { act, amount } = clause;
  const { recent } = reading.context.conversation;
  const isCorrecting =
    cue === 'weak' || cue === 'strong' || clause.has('denial', 'reverse') || clause.party('denied') !== undefined;
  const isAimed = isCorrecting || reference !== undefined;
  if (act && isDirect(clause))
    return isAimed && !goesBack(act, clause.phrases) && (!reason || matches.length > 0 || reference !== undefined);
  if (act) {
    // "Got it" only acknowledges.
    if (act.verb === 'get' && !act.subject && !amount && !reason) unclear();
    if (
      clause.has('inFull') ||
      (reason && matches.length === 0 && !reference && !clause.party('denied')) ||
      recent.length === 0
    )
      return false;
    return isAimed || saysThat || (act.subject !== undefined && bothWays(signs));
  }
  const details = clause.phrases.filter(
    ({ kind }) => !['filler', 'cue', 'request', 'laughter', 'act', 'reason'].includes(kind),
  );
  if (details.length === 0 && !clause.minorAct('split') && !isAimed && !(cue && reason)) {
    // "For dinner" gives the last IOU its reason, where "dinner" begins another.
    const namesIt = reason?.intro === 'for' && age < LATELY_SECONDS;
    if (namesIt && !saysThat && reading.context.conversation.latest?.words.length) reading.ask();
    return namesIt;
  }
  if (isAimed) return true;
  if (reason && matches.length === 0 && details.every(({ kind }) => kind === 'date')) return false;
  if (amount && !cue && !(saysThat && !clause.minorAct('cost')?.unsure)) {
    reading.ask();
    return age < LATELY_SECONDS && !reading.either();
  }
  // "Dan is away" and "bob counts double" may be of every expense from now on.
  const isPresent = says(reading, 'is', 'are', "'s", "doesn't", "don't", "isn't", 'counts', 'always');
  const isVague = details.some(
    (each) =>
      ['date', 'portion', 'repeat'].includes(each.kind) ||
      (each.kind === 'party' &&
        ['listed', 'addressed', 'meant', 'to', 'from'].includes(each.role) &&
        !says(reading, 'just', 'only')),
  );
  if (!cue && !reason && (isPresent || (isVague && !saysThat) || (age > LATELY_SECONDS && age < Infinity)))
    reading.ask();
  return true;
}

/** With nothing else said, "bob paid" may be of what he owes. */
function repayment({ story, clause }: Signs): Intent[] | undefined {
  const { act } = clause;
  const isBare = clause.phrases.every((phrase) => phrase === act || ['filler', 'date', 'cue'].includes(phrase.kind));
  if (
    act?.verb !== 'pay' ||
    !act.subject ||
    isDirect(clause) ||
    !isBare ||
    story.reading.context.conversation.recent.length === 0
  )
    return undefined;
  story.reading.ask();
  return [newIou(story, { kind: 'payment', payers: story.resolver.stakes(act.subject), owed: { fraction: '1' } })];
}

/** Parts what points the IOU out from what is to change in it. */
function patchIntent(signs: Signs, target: PatchIntent['target']): PatchIntent {
  const { story, clause: whole, reference = {} } = signs;
  const { reading } = story;
  const aim = whole.all('aim').find(({ field }) => field);
  const denial = whole.all('denial').find(({ price, first }) => price || first !== undefined);
  const pointing = target === 'recorded' && reasonPoints(signs) ? signs.reason : undefined;
  const start = whole.has('repeat') ? undefined : atMostOne(whole.all('start'));
  const date =
    pointing &&
    whole.phrases.find(
      (phrase, index) => phrase.kind === 'date' && [-1, 1].some((side) => whole.phrases[index + side] === pointing),
    );
  const clause = whole.less((phrase) => phrase === pointing || phrase === start || phrase === date);
  // "Dinner was great" gives no new reason.
  if (pointing && clause.all('reason').some(({ intro }) => intro !== 'for') && !aim) unclear();

  const [wrong, right] =
    denial?.other && reading.either() ? [denial.other, denial.price] : [denial?.price, denial?.other];
  const named = pointing ?? (denial?.first === undefined ? {} : denial);
  const { first = reference.first, last = reference.last } = named as Reference;
  const pointer: Pointer = {
    ...pointerOf(reading, {
      ...reference,
      first,
      last,
      price: wrong ?? reference.price,
      owner: pointing?.owners?.[0] ?? reference.owner,
    }),
    ...(date?.kind === 'date' && { date: String(dateOf(reading, date.day, 'past')) }),
  };
  const fields = followUpPatch({ ...story, phrases: clause.phrases }, clause);
  const patch: Patch = right ? { ...fields, amount: arithmeticOf(reading, right) } : fields;
  if (isEmpty(patch) && target !== 'copy')
    return whole.has('aim', 'denial') || (pointing && signs.cue) ? unclear('unclear.changeToWhat') : unclear();
  const expected =
    aim &&
    { reason: patch.reason, amount: patch.amount, date: patch.when, payer: patch.payers ?? patch.swap }[
      aim.field as string
    ];
  if (aim && aim.field !== 'other' && expected === undefined) unclear();

  const isOnward = start ? start.day.kind === 'now' : whole.all('cue').some(({ onward }) => onward);
  const from =
    start &&
    !isOnward &&
    parseTime(String(dateOf(reading, start.day, start.since ? 'past' : 'nearest')), reading.group.zone);
  return {
    kind: 'patch',
    target,
    pointer,
    patch: aim?.field === 'payer' && patch.swap ? { payers: [{ who: patch.swap.to, weight: '1' }] } : patch,
    group: reading.group.name,
    reach: from || (isOnward ? reading.context.now + 1 : undefined),
  };
}

/** Whether the reason says which IOU is meant, as in "the taxi was 25", rather than what it is to be called. */
function reasonPoints({ story: { reading }, clause, reference, reason, matches, saysThat }: Signs): boolean {
  if (!reason || reference?.first !== undefined || clause.all('denial').some(({ first }) => first !== undefined))
    return false;
  const others = clause.phrases.filter(
    (phrase) => phrase !== reason && !['filler', 'cue', 'request', 'aim'].includes(phrase.kind),
  );
  const isAll = others.every((phrase) => phrase.kind === 'act' && phrase.verb === 'cost');
  if (clause.all('aim').some(({ field }) => field === 'reason') || (isAll && !others.some(({ at }) => at > reason.at)))
    return false;
  if (reference?.iou !== undefined) return reason.intro === undefined && !isAll;
  const leads = reason.intro === undefined && others.every(({ at }) => at > reason.at);
  if (leads || !clause.amount) return true;
  const { latest } = reading.context.conversation;
  // "Actually it was 45 for lunch" renames the latest, unless there is a lunch.
  if (matches.length > 0) return !saysThat || matches.includes(latest as RecentIou) || reading.either();
  if (!saysThat) reading.ask();
  return false;
}

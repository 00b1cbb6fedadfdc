import { worth } from '../../language/arithmetic.ts';
import { type Branch, unclear } from '../../language/branch.ts';
import type { Pointer } from '../../language/intent.ts';
import { bestMatches } from '../../language/pointer.ts';
import { abs, minorUnit, toAmount } from '../../ledger/amount.ts';
import { accountsOf, type Entry, type Iou } from '../../ledger/entry.ts';
import { atomsOf } from '../../ledger/flow.ts';
import { liveInPlaceOf } from '../../ledger/lineage.ts';
import { DAY, inZone } from '../../ledger/time.ts';
import { wordsIn } from '../../ledger/words.ts';
import { excerpt } from '../../text/format.ts';
import type { Turn } from '../turn.ts';
import { RECENT_SECONDS } from './memory.ts';

// Finds the recorded IOU that a message points at.

/** A reason is looked for among this many IOUs, if it is not among the recent ones. */
const SEARCHED_IOUS = 500;
const MAX_CANDIDATES = 5;
const TWIN_SECONDS = 3 * DAY;
/** Once someone else has recorded one, the speaker's own is still "that" for this long. */
const OWN_FIRST_SECONDS = 600;

const isDescribed = ({ words, amount, person, date, isPayment, which }: Pointer): boolean =>
  [words, amount, person, date, isPayment].some((each) => each !== undefined) ||
  (which !== undefined && which !== 'last');

/** Whether two IOUs look like one thing, recorded twice. */
export function areTwins(one: Iou, other: Iou): boolean {
  const [a, b] = [one.terms, other.terms];
  if (a.amount !== b.amount || a.currency !== b.currency || one.number === other.number || one.group !== other.group)
    return false;
  if (abs(BigInt(a.schedule.start - b.schedule.start)) > TWIN_SECONDS || one.typed.payment !== other.typed.payment)
    return false;
  const key = (shares: Iou['terms']['debtors']): string => String(shares.map(({ account }) => account).sort());
  const [words, otherWords] = [wordsIn(one.typed.reason), wordsIn(other.typed.reason)];
  const isSameReason = bestMatches([{ words }], other.typed.reason).matches.length > 0;
  const [isSamePayer, isSameSharers] = [key(a.creditors) === key(b.creditors), key(a.debtors) === key(b.debtors)];
  if (a.debtors.length === 1 && !(isSamePayer && isSameSharers)) return false;
  return isSameReason || (isSamePayer && (words.length === 0 || otherWords.length === 0));
}

/** Returns the live IOUs that fit a description, the last recorded first. `isLoose` says that none fits all of it. */
export async function findDescribed(turn: Turn, pointer: Pointer): Promise<{ ious: Iou[]; isLoose: boolean }> {
  const person = pointer.person && (await turn.account(pointer.person)).id;
  const amount = pointer.amount === undefined ? undefined : toAmount(worth(pointer.amount));
  const isNear = (figure: bigint): boolean => amount !== undefined && abs(figure - amount) < minorUnit(2);
  const details: ((iou: Iou) => boolean)[] = [
    (iou) => amount === undefined || isNear(iou.terms.amount) || atomsOf(iou.terms).some((atom) => isNear(atom.amount)),
    ({ terms: { schedule } }) =>
      !pointer.date || String(inZone(schedule.start, schedule.zone).toPlainDate()) === pointer.date,
    (iou) => person === undefined || accountsOf(iou).includes(person),
  ];
  function search(pool: readonly Iou[]): { ious: Iou[]; isLoose: boolean } {
    // A repeat that was changed from some date on is live in both parts, and people mean the later.
    const replaced = new Set(pool.map(({ replaces }) => replaces));
    const items = pool
      .filter(({ typed, number }) => !replaced.has(number) && (!pointer.isPayment || typed.payment))
      .map((iou) => ({ iou, words: wordsIn(iou.typed.reason) }));
    const { matches, isLoose } = pointer.words ? bestMatches(items, pointer.words) : { matches: items, isLoose: false };
    const named = matches.map(({ iou }) => iou);
    const exact = named.filter((iou) => details.every((fits) => fits(iou)));
    // "Bob's taxi" is the one that he paid for, if there is one.
    const paid = exact.filter(({ terms }) => terms.creditors.some(({ account }) => account === person));
    return exact.length > 0 || !pointer.words
      ? { ious: paid.length > 0 ? paid : exact, isLoose }
      : { ious: named, isLoose: true };
  }
  const near = search(turn.memory.recent);
  if (near.ious.length > 0 && !near.isLoose) return near;
  const far = search(await turn.olderIous(SEARCHED_IOUS));
  // The words may be of a part of the bill that its reason does not name.
  if (far.ious.length + near.ious.length === 0 && pointer.words && pointer.amount)
    return { ...(await findDescribed(turn, { ...pointer, words: undefined })), isLoose: true };
  return far.isLoose && near.ious.length > 0 ? near : far;
}

function ranked(ious: readonly Iou[], which: Pointer['which'], branch: Branch): readonly Iou[] {
  const twins = ious.filter((iou) => ious.some((other) => areTwins(iou, other)));
  const pool = which !== 'last' && twins.length > 0 ? twins : ious;
  if (which === 'last') return pool.slice(0, 1);
  if (which === undefined) return ious;
  if (pool.length === 2) return which === 'first' ? pool.slice(1) : pool.slice(0, 1);
  branch.ask();
  return which === 'first' ? pool.toReversed() : pool;
}

/**
 * Chooses the entry that a pointer means, taking each in turn where there are several. `concernsOthers` says that the
 * speaker is talking of their own part in someone else's IOU.
 */
export async function chooseTarget(
  turn: Turn,
  pointer: Pointer,
  branch: Branch,
  concernsOthers = false,
): Promise<Entry> {
  const candidates = await candidatesFor(turn, pointer, branch, concernsOthers);
  if (candidates.length > 1) branch.ask('ask.whichIou');
  return branch.choose(candidates.slice(0, MAX_CANDIDATES));
}

export async function candidatesFor(
  turn: Turn,
  pointer: Pointer,
  branch: Branch,
  concernsOthers: boolean,
): Promise<readonly Entry[]> {
  if (pointer.number !== undefined) return [await currentVersion(turn, pointer.number)];
  const { words, ...rest } = pointer;
  // The amount of "45, not 54" says which IOU only if the latest is not it.
  const implied =
    words === undefined && !isDescribed({ ...rest, amount: undefined })
      ? await lastSpokenOf(turn, branch, concernsOthers)
      : [];
  if (!isDescribed(pointer)) return implied.length > 0 ? implied : unclear('target.none');

  const { ious, isLoose } = await findDescribed(turn, pointer);
  const both = implied.filter(({ number }) => ious.some((iou) => iou.number === number));
  if (both.length > 0) return both;
  if (isLoose || ious.length === 0) branch.ask();
  if (ious.length > 0) return ranked(ious, pointer.which, branch);
  return implied.length > 0 ? implied : unclear('target.notFound', { words: words && excerpt(words, 40) });
}

/** An edit gives an IOU a new number, and people go on using the old one. */
async function currentVersion(turn: Turn, number: number): Promise<Entry> {
  const entry = await turn.entry(number);
  const lineage = await turn.context.transaction.entries.lineage(number);
  const live = liveInPlaceOf(lineage, number);
  return live.number > entry.number ? turn.entry(live.number) : entry;
}

/** Returns what "that" means: what the message replies to, or was just asked about, or else the speaker's latest. */
async function lastSpokenOf(turn: Turn, branch: Branch, concernsOthers: boolean): Promise<readonly Entry[]> {
  const { context, memory } = turn;
  const named = turn.repliesTo.length > 0 ? turn.repliesTo : memory.topic?.iou === undefined ? [] : [memory.topic.iou];
  if (named.length > 0)
    return Promise.all(named.slice(0, MAX_CANDIDATES).map((number) => currentVersion(turn, number)));

  const mine = await context.access.ownIds();
  const own = await turn.lastEntries();
  const others = memory.recent.filter(
    (iou) => !context.isInvoker(iou.by) && (turn.room || accountsOf(iou).some((id) => mine.has(id))),
  );
  const age = (entry: Entry | undefined): number => context.now - (entry?.at ?? -Infinity);
  const [theirs] = concernsOthers
    ? others.filter(({ terms }) => terms.debtors.some(({ account }) => mine.has(account)))
    : others;
  const isOvertaken = theirs !== undefined && theirs.number > (own.at(-1)?.number ?? 0);
  const isAlone = concernsOthers || age(own[0]) > RECENT_SECONDS;
  const candidates = !isOvertaken ? own : isAlone ? [theirs] : age(own[0]) > OWN_FIRST_SECONDS ? [...own, theirs] : own;
  if (age(candidates[0]) > RECENT_SECONDS) branch.ask();
  return candidates;
}

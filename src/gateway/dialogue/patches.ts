import { worth } from '../../language/arithmetic.ts';
import { type Branch, unclear } from '../../language/branch.ts';
import type { Draft } from '../../language/draft/draft.ts';
import { effectKey, toDraft, toIou } from '../../language/draft/iou.ts';
import { applyPatch, mapPeople, type Patch, peopleIn } from '../../language/draft/patch.ts';
import type { DraftIntent, Intent, IouIntent, PatchIntent } from '../../language/intent.ts';
import {
  includes,
  isSpeaker,
  membersNamed,
  newcomer,
  peopleOf,
  type Someone,
  samePeople,
  toSomeone,
} from '../../language/people.ts';
import { accountsOf, type Entry, type Iou } from '../../ledger/entry.ts';
import { standingOf, versionIn } from '../../ledger/lineage.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { inZone, parseTime } from '../../ledger/time.ts';
import { folded } from '../../ledger/words.ts';
import { capitalised } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';
import { draftIn, openChoiceOf } from './memory.ts';
import { loadAsIntent, loadPeople } from './recorded.ts';
import { candidatesFor, chooseTarget } from './targets.ts';

/** Applies a patch to the draft that it is aimed at, and returns the intents that take its place. */
export async function applyToTarget(turn: Turn, intent: PatchIntent, branch: Branch): Promise<Intent[]> {
  const { question } = turn;
  const open = question && !question.isSuggestion && openChoiceOf(question);
  if (open && isForQuestion(turn, intent)) {
    const { intents } = branch.choose(open.options);
    const base = draftIn(intents, intent.pointer.words) ?? unclear();
    if (intent.target !== 'open') return [...intents, patched(turn, copyOf(toDraft(base), intent), intent, branch)];
    const next = patched(turn, toDraft(base), intent, branch);
    if (intent.mustChange && isSame(next, base)) unclear('reply.whatToChange');
    // A no that changes only the reason may have meant more than was read.
    if (intent.mustChange && next.kind === 'iou' && base.kind === 'iou' && effectKey(next) === effectKey(base))
      branch.ask();
    return intents.map((each) => (each === base ? next : each));
  }
  const isOwnPart = intent.patch.exclude?.every(isSpeaker) === true;
  const entries = intent.pointer.isEach
    ? await candidatesFor(turn, intent.pointer, branch, isOwnPart)
    : [await chooseTarget(turn, intent.pointer, branch, isOwnPart)];
  const intents: Intent[] = [];
  for (const entry of entries) intents.push(await applyToIou(turn, await liveIou(turn, entry), intent, branch));
  return intents;
}

async function applyToIou(turn: Turn, iou: Iou, intent: PatchIntent, branch: Branch): Promise<Intent> {
  const before = await loadAsIntent(turn, iou);
  const patch = await inFormerNames(turn, iou, intent.patch);
  if (intent.target === 'copy' || intent.target === 'sequel') {
    // "Same again" from someone else may mean that they did the same.
    if (!turn.context.isInvoker(iou.by)) branch.ask();
    const copy = patched(
      turn,
      copyOf(toDraft(before), intent, turn.context.now - iou.terms.schedule.start < 600),
      { ...intent, patch },
      branch,
    );
    return copy.kind === 'iou' ? { ...copy, isCopy: true } : copy;
  }
  return correction(turn, iou, before, { ...intent, patch }, branch);
}

/** Whether a patch goes to the draft that the open question is about. */
export const isForQuestion = ({ parseContext }: Turn, { target, pointer }: PatchIntent): boolean =>
  parseContext.conversation.question?.draft !== undefined &&
  (target === 'open' || (target !== 'recorded' && pointer.number === undefined && pointer.words === undefined));

function isSame(one: IouIntent | DraftIntent, other: IouIntent | DraftIntent): boolean {
  const key = (each: IouIntent): string =>
    JSON.stringify([effectKey({ ...each, replaces: undefined }), each.reason, each.payment ?? false]);
  return one.kind === 'iou' && other.kind === 'iou' && key(one) === key(other);
}

/** With other people, another amount and a payment for a debt or the reverse, nothing is left of the IOU to correct. */
const isAnother = (before: IouIntent, after: IouIntent): boolean =>
  Boolean(before.payment) !== Boolean(after.payment) &&
  !worth(before.amount).equals(worth(after.amount)) &&
  !samePeople(peopleOf(before.debtors, before.creditors), peopleOf(after.debtors, after.creditors));

/** A copy is for today and does not repeat. A sequel keeps the date of an IOU that was given one. */
function copyOf(draft: Draft, { target }: PatchIntent, isUndated = false): Draft {
  const when = target === 'sequel' && !draft.every && !isUndated ? draft.when : undefined;
  return { ...draft, when, every: undefined, until: undefined, replaces: undefined };
}

async function liveIou(turn: Turn, entry: Entry): Promise<Iou> {
  const { number } = entry;
  if (entry.kind === 'rate') throw new Refusal('impossible', t('target.isRate', { number }));
  const { state } = versionIn(standingOf(await turn.context.transaction.entries.lineage(number)), number);
  if (state !== 'live') throw new Refusal('impossible', t('target.isVoid', { number }));
  return entry;
}

async function correction(
  turn: Turn,
  iou: Iou,
  before: IouIntent,
  intent: PatchIntent,
  branch: Branch,
): Promise<Intent> {
  const { context, formatter } = turn;
  const { number } = iou;
  const { patch, reach } = intent;
  if (typeof reach === 'number' && !before.every) unclear('target.doesNotRepeat', { number });
  const draft = toDraft({ ...before, replaces: { number, zone: iou.terms.schedule.zone, reach } });
  const lineage = await context.transaction.entries.lineage(number);
  const isOwnPart =
    patch.exclude?.every(isSpeaker) &&
    !context.isInvoker(lineage.origin.by) &&
    includes(peopleOf(before.debtors), patch.exclude[0] as Someone);
  // Only its author can make the others' shares grow, but anyone can refuse their own.
  if (isOwnPart && before.debtors.length === 1) return { kind: 'repudiate', iou: number, reach };
  const isSameDay = patch.when === String(inZone(iou.terms.schedule.start, iou.terms.schedule.zone).toPlainDate());
  const after = patched(turn, draft, { ...intent, patch: isSameDay ? { ...patch, when: undefined } : patch }, branch);
  if (isOwnPart) return { kind: 'repudiate', iou: number, reach, ...(after.kind === 'iou' && { resplit: after }) };
  if (intent.pointer.number === undefined && after.kind === 'iou' && isAnother(before, after)) unclear('target.none');
  if (isSame(after, before)) unclear('target.unchanged', { number, iou: capitalised(await formatter.describe(iou)) });
  // Repeats that end at midnight must start at one too, or the last would come up some hours short.
  if (after.kind === 'iou' && patch.until && !patch.when) {
    const { start, zone } = iou.terms.schedule;
    return {
      ...after,
      until: String(parseTime(patch.until, zone) + start - parseTime(String(inZone(start, zone).toPlainDate()), zone)),
    };
  }
  return after;
}

/** In a direct message, a patch's people may have been looked up in another group than its draft's. */
function patched(
  turn: Turn,
  draft: Draft,
  { patch, group: named }: PatchIntent,
  branch: Branch,
): IouIntent | DraftIntent {
  const apply = (base: Draft, fields: Patch) => toIou(applyPatch(base, fields, branch), branch);
  const [home, other] = [draft.group, named].map((name) =>
    turn.parseContext.groups.find((group) => group.name === name),
  );
  if (!home || !other || home === other) return apply(draft, patch);
  const into =
    (group: typeof home) =>
    (who: Someone): Someone => {
      const [member] = isSpeaker(who) && group.speaker ? [group.speaker] : membersNamed(group, folded(who.label));
      if (!member && who.kind === 'member') branch.ask('doubt.newPerson', { name: who.label });
      return member ? toSomeone(group, member) : who.kind === 'address' ? who : newcomer(group, who.label);
    };
  const isUnplaced = !draft.replaces && peopleIn(draft).every(isSpeaker) && !peopleIn(patch).every(isSpeaker);
  return isUnplaced
    ? apply({ ...mapPeople(draft, into(other)), group: other.name, usualCurrency: other.currency }, patch)
    : apply(draft, mapPeople(patch, into(home)));
}

/** An IOU keeps the accounts that it had, though they have been merged since. A patch knows only those of today. */
async function inFormerNames(turn: Turn, iou: Iou, patch: Patch): Promise<Patch> {
  const { directory } = turn.context;
  const ids = accountsOf(iou);
  const merged = (await directory.accounts(ids)).filter(({ successor }) => successor !== undefined);
  if (merged.length === 0) return patch;
  const pairs = await Promise.all(
    merged.map(async (account) => [(await directory.heirOf(account)).id, account.id] as const),
  );
  const personOf = await loadPeople(turn, pairs.flat());
  const former = new Map(
    pairs.filter(([heir]) => !ids.includes(heir)).map(([heir, old]) => [personOf(heir).account, personOf(old)]),
  );
  return mapPeople(patch, (who) => former.get(who.account) ?? who);
}

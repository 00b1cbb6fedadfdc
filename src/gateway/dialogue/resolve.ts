import { Branch, everyBranch, explanationOf, UNSURE, Unclear } from '../../language/branch.ts';
import { diff, toIou } from '../../language/draft/iou.ts';
import type { Choice, DraftIntent, Intent, Option } from '../../language/intent.ts';
import { intentsIn, meaning, optionKey } from '../../language/intent-traits.ts';
import { distinct, equally, includes, peopleOf, sharersIn, toSomeone, without } from '../../language/people.ts';
import { repeats } from '../../ledger/schedule.ts';
import { message } from '../../text/message.ts';
import type { Turn } from '../turn.ts';
import { fillPayment, paymentsToSettle } from './owed.ts';
import { applyToTarget } from './patches.ts';
import { loadAsIntent } from './recorded.ts';
import { chooseTarget } from './targets.ts';

const MAX_OPTIONS = 6;
/** A personal ledger with more people than this is no one circle. */
const MAX_GUESSED = 5;
const MAX_BRANCHES = 40;

const needsLedger = (intent: Intent): boolean =>
  ['patch', 'draft', 'settled'].includes(intent.kind) ||
  (['void', 'repudiate', 'accept', 'stopRepeating'].includes(intent.kind) &&
    'pointer' in intent &&
    !('iou' in intent)) ||
  (intent.kind === 'undo' && intent.iou !== undefined && !intent.isLast);

/**
 * Turns what a line points at, and leaves to the ledger, into IOUs and their numbers. Where that can be done in several
 * ways they become its options, and where it can be done in none, the first reason why is thrown.
 */
export async function resolveChoice(turn: Turn, choice: Choice): Promise<Choice> {
  if (!intentsIn(choice).some(needsLedger)) return choice;
  const options = new Map<string, Option>();
  const errors: unknown[] = [];
  let { doubt, missing } = choice;
  let branches = 0;
  for (const option of choice.options) {
    const isUnchanged = errors.some((error) => explanationOf(error)?.id === 'reply.whatToChange');
    if (option.isFallback && (options.size > 0 || isUnchanged)) break;
    if (option.isFallback) doubt ??= UNSURE;
    for (const branch of everyBranch((path) => new Branch(path))) {
      if (++branches > MAX_BRANCHES || options.size === MAX_OPTIONS) break;
      try {
        const intents: Intent[] = [];
        for (const intent of option.intents) {
          for (const aimed of await aim(turn, intent, branch)) {
            const filled = aimed.kind === 'draft' ? await fill(turn, aimed, branch) : [aimed];
            if (
              aimed.kind === 'draft' &&
              branch.doubt &&
              choice.options.filter(({ isFallback }) => !isFallback).length === 1
            )
              missing ??= aimed.missing;
            intents.push(...filled);
          }
        }
        options.set(optionKey({ intents }) + intents.map((each) => ('reason' in each ? each.reason : '')).join(), {
          intents,
        });
        if (doubt === undefined || doubt.id === UNSURE.id) doubt = branch.doubt ?? doubt;
      } catch (error) {
        if (explanationOf(error)) errors.push(error);
      }
    }
  }
  // Words that were only guessed to be a correction, and would change nothing, were a remark.
  const isIdle = choice.doubt && errors.every((error) => explanationOf(error)?.id === 'target.unchanged');
  if (options.size === 0 && isIdle && errors.length > 0) return meaning(choice.line, { kind: 'remark' });
  if (options.size === 0) throw errors[0] ?? new Unclear(message('unclear.changeToWhat'));
  const whole = [...options.values()].filter(({ intents }) => intents.every(({ kind }) => kind !== 'draft'));
  const isAmended = intentsIn(choice).some((intent) => intent.kind === 'patch' && intent.target === 'open');
  return {
    ...choice,
    options: isAmended && whole.length > 0 ? whole : [...options.values()],
    doubt: doubt?.id === 'ask.whichIou' && options.size === 1 ? UNSURE : doubt,
    missing,
  };
}

async function aim(turn: Turn, intent: Intent, branch: Branch): Promise<Intent[]> {
  if (!needsLedger(intent)) return [intent];
  switch (intent.kind) {
    case 'patch':
      return applyToTarget(turn, intent, branch);
    case 'settled':
      return paymentsToSettle(turn, intent, branch);
    case 'undo':
      return undoing(turn, intent.iou as number, branch);
    case 'void':
    case 'repudiate':
    case 'accept':
    case 'stopRepeating': {
      const { pointer = {}, ...rest } = intent;
      const entry = await chooseTarget(turn, pointer, branch, intent.kind === 'repudiate');
      if (intent.kind === 'repudiate' && !('pointer' in intent && intent.pointer)) branch.ask();
      // "Cancel netflix" may well leave the past months as they are.
      const mayStop = intent.kind === 'void' && pointer.words && entry.kind === 'iou' && repeats(entry.terms.schedule);
      return [
        mayStop && branch.either() ? { kind: 'stopRepeating', iou: entry.number } : { ...rest, iou: entry.number },
      ];
    }
    default:
      return [intent];
  }
}

/** "Undo 42" steps back from that version of the IOU, though the speaker has recorded others since. */
async function undoing(turn: Turn, number: number, branch: Branch): Promise<Intent[]> {
  if ((await turn.lastEntries()).some((entry) => entry.number === number))
    return [{ kind: 'undo', iou: number, isLast: true }];
  const entry = await turn.entry(number);
  if (entry.kind !== 'iou' || entry.replaces === undefined || entry.effective !== undefined)
    return [{ kind: 'void', iou: number }];
  const previous = await turn.entry(entry.replaces);
  if (previous.kind !== 'iou') return [{ kind: 'void', iou: number }];
  const patch = diff(await loadAsIntent(turn, entry), await loadAsIntent(turn, previous), '');
  return applyToTarget(turn, { kind: 'patch', target: 'recorded', pointer: { number }, patch, reach: 'all' }, branch);
}

/** Fills in what the ledger can, and suggests who may share an expense that names nobody. */
async function fill(turn: Turn, intent: DraftIntent, branch: Branch): Promise<Intent[]> {
  const { draft, missing } = intent;
  if (draft.kind === 'payment' && !draft.replaces) return fillPayment(turn, intent, branch);
  if (missing !== 'sharers' || !['expense', 'income'].includes(draft.kind) || draft.replaces) return [intent];
  const { groups, conversation } = turn.parseContext;
  const group = groups.find(({ name }) => name === draft.group);
  const last = conversation.recent.find((iou) => iou.group === draft.group && !iou.isPayment);
  const added = group?.personal ? sharersIn(group) : [];
  const lately = last ? distinct([...last.payers, ...last.sharers]) : [];
  const everyone = group ? group.members.map((member) => toSomeone(group, member)) : [];
  const count = draft.ways ?? draft.ratio?.length;
  const sharing = group && !group.personal ? sharersIn(group) : [];
  if (sharing.length > 1 && sharing.length === (count ?? sharing.length)) {
    branch.ask();
    return [toIou({ ...draft, sharers: equally(sharing) }, branch)];
  }
  const fitting = [lately, added, everyone.length > MAX_GUESSED ? [] : everyone].filter(
    (usual) =>
      usual.length > 1 &&
      usual.length === (count ?? usual.length) &&
      peopleOf(draft.payers).every((who) => includes(usual, who)),
  );
  if (fitting.length === 0) return [intent];
  branch.ask('ask.usualSharers');
  // With just one other person, it may have been bought for them.
  const pairs =
    count === undefined && (draft.portions ?? []).every(({ size }) => size.kind === 'item')
      ? fitting.filter(({ length }) => length === 2)
      : [];
  const sharers = branch.choose([...fitting, ...pairs.map((pair) => without(pair, peopleOf(draft.payers)))]);
  return [toIou({ ...draft, sharers: equally(sharers) }, branch)];
}

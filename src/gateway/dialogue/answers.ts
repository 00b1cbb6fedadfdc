import { worth } from '../../language/arithmetic.ts';
import { UNSURE } from '../../language/branch.ts';
import type { Answer, Choice, Intent, Option } from '../../language/intent.ts';
import { intentsIn, isOpen, meaning, replacesIou } from '../../language/intent-traits.ts';
import { wordsIn } from '../../ledger/words.ts';
import { message } from '../../text/message.ts';
import { OTHER_NEWS } from '../alerted.ts';
import type { Turn } from '../turn.ts';
import { lackingDraft, optionText, yesPicksFirst } from './ask.ts';
import { describerFor } from './describe-intent.ts';
import { RECENT_SECONDS } from './memory.ts';
import type { Question } from './state.ts';

const SHORTEST_CODE = 100_000;
/** A larger number is no option's, and so is an amount. */
const LARGEST_OPTION = 9;
const MAX_PICKING_WORDS = 4;
const IDLE_WORDS = new Set(wordsIn('yes i meant mean it is was the a an one please thanks of course its that'));

/** Returns the amount that a bare number gives to the open draft, if it is no choice among options. */
export function amountPatch(line: string, answer: Answer, { choices }: Question): Choice | undefined {
  const open = choices.find(isOpen) as Choice;
  const lacking = lackingDraft(open);
  const hasDraft = intentsIn(open).some(({ kind }) => kind === 'iou' || kind === 'draft');
  if (typeof answer !== 'number' || !hasDraft) return undefined;
  const isAmount = lacking
    ? lacking.missing === 'amount'
    : answer > (open.missing === 'amount' ? open.options.length + 1 : LARGEST_OPTION);
  return isAmount
    ? meaning(line, { kind: 'patch', target: 'open', pointer: {}, patch: { amount: String(answer) } })
    : undefined;
}

/** Keeps the options that replace an IOU, or those that do not. With none such, it turns the others into them. */
function retargeted({ line, options }: Choice, replaces: boolean): Choice {
  const fitting = options.filter(({ intents }) => intents.some(replacesIou) === replaces);
  if (fitting.length > 0) return { line, options: fitting, confirmed: fitting.length === 1 };
  function turned(intent: Intent): Intent {
    if (intent.kind !== 'iou') return intent;
    const { amount, creditors: payers, debtors: sharers, reason, group } = intent;
    const pointer = { words: reason || undefined };
    return replaces
      ? { kind: 'patch', target: 'recorded', pointer, patch: { amount, payers, sharers }, group }
      : { ...intent, replaces: undefined, when: undefined };
  }
  return { line, options: options.slice(0, 1).map(({ intents }) => ({ intents: intents.map(turned) })), doubt: UNSURE };
}

/** Returns the lines that the speaker has said yes to, which a no to a later line does not take back. */
export const agreedIn = ({ choices }: Pick<Question, 'choices'>): Choice[] =>
  choices.filter((choice) => choice.confirmed && !isOpen(choice));

/** Returns the lines of a question as an answer leaves them, or undefined if it turns them down. */
export function afterAnswer({ choices }: Question, answer: Answer): readonly Choice[] | undefined {
  const index = choices.findIndex(isOpen);
  const open = choices[index] as Choice;
  const { options, line } = open;
  const isNumbered = !lackingDraft(open);
  if (answer === 'all') return choices.with(index, { line, options: [{ intents: intentsIn(open) }], doubt: UNSURE });
  if (answer === 'new' || answer === 'instead') return choices.with(index, retargeted(open, answer === 'instead'));
  // No to "Did you mean Michael?" leaves the other reading, which was not what was asked.
  if (answer === 'no' && isNumbered && options.length === 2 && yesPicksFirst(open))
    return choices.with(index, { line, options: options.slice(1), doubt: message('ask.confirm') });
  if (answer === 'no' || answer === 'cancel' || (isNumbered && (answer === 0 || answer === options.length + 1)))
    return answer !== 'cancel' && agreedIn({ choices }).length > 0 ? agreedIn({ choices }) : undefined;
  const option = typeof answer === 'number' ? options[answer - 1] : yesPicksFirst(open) && options[0];
  return option && isNumbered ? choices.with(index, { line, options: [option], confirmed: true }) : choices;
}

/** Returns the number of the one option that has all the words of a short answer, such as "michael" or "the new one". */
export async function optionNamed(turn: Turn, text: string, { choices }: Question): Promise<number | undefined> {
  const open = choices.find(isOpen) as Choice;
  const words = wordsIn(text).filter((word) => !IDLE_WORDS.has(word));
  if (open.options.length < 2 || lackingDraft(open) || words.length === 0 || words.length > MAX_PICKING_WORDS)
    return undefined;
  const describer = await describerFor(turn, intentsIn(open));
  const fitting = open.options.filter((option) =>
    words.every((word) => wordsIn(optionText(option, describer)).includes(word)),
  );
  return fitting.length === 1 ? open.options.indexOf(fitting[0] as Option) + 1 : undefined;
}

/** Whether a line only says again what a question was about, so that the one takes the place of the other. */
export function restates(choice: Choice, asked: readonly Choice[]): boolean {
  const summaries = (choices: readonly Choice[]) =>
    intentsIn(...choices).flatMap((intent) =>
      intent.kind === 'iou' ? intent : intent.kind === 'draft' ? intent.draft : [],
    );
  return summaries([choice]).some((one) =>
    summaries(asked).some(
      (other) =>
        (one.amount !== undefined && other.amount !== undefined && worth(one.amount).equals(worth(other.amount))) ||
        wordsIn(one.reason ?? '').some((word) => word.length > 3 && wordsIn(other.reason ?? '').includes(word)),
    ),
  );
}

/** Returns what a bare answer means when no question is open, if anything. */
export function withoutQuestion(
  turn: Turn,
  line: string,
  answer: Answer,
  alerted: readonly number[],
): Choice | undefined {
  if (typeof answer === 'number')
    return answer >= SHORTEST_CODE && !turn.room ? meaning(line, { kind: 'link', code: String(answer) }) : undefined;
  if (answer !== 'no' && answer !== 'cancel') return meaning(line, { kind: 'remark' });
  const { latest } = turn.parseContext.conversation;
  const hasLatest = latest !== undefined && turn.context.now - latest.recordedAt < RECENT_SECONDS;
  if (answer === 'cancel')
    return hasLatest
      ? { ...meaning(line, { kind: 'undo' }), doubt: message('ask.confirm') }
      : meaning(line, { kind: 'remark' });
  const options = alerted
    .filter((iou) => iou !== OTHER_NEWS)
    .map((iou): Option => ({ intents: [{ kind: 'revert', iou, orRepudiate: true }] }));
  if (options.length === 0) return meaning(line, { kind: 'complaint' });
  return { line, options, doubt: options.length < alerted.length ? message('ask.confirm') : undefined };
}

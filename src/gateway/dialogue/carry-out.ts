import type { Choice, Intent, IouIntent } from '../../language/intent.ts';
import { changesNothing, intentsIn, isSmallTalk } from '../../language/intent-traits.ts';
import { isSpeaker } from '../../language/people.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { paragraph } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { perform } from '../actions/index.ts';
import { suggestCorrection } from '../actions/suggestions.ts';
import { saveMessageRecord } from '../inbound/message-edits.ts';
import type { Turn } from '../turn.ts';
import { asCorrections } from './edits.ts';

/** Performs lines that are all settled, and closes the reply with the new balance and the way back. */
export async function carryOut(turn: Turn, choices: readonly Choice[]): Promise<string> {
  const { record, context } = turn;
  const business = choices.filter((choice) => !isSmallTalk(choice));
  const intents = intentsIn(...(business.length > 0 ? business : choices));
  if (
    intents.length > 1 &&
    intents.some(({ kind }) => kind === 'undo') &&
    !intents.every((each) => each.kind === 'undo' || changesNothing(each))
  )
    throw new Refusal('malformed', t('reply.undoAlone'));
  // Whoever may view an IOU reads its message, so it keeps only its own line.
  const lines = business.flatMap(({ line, options }) => intentsIn({ options }).map(() => line));

  const parts: string[] = [];
  const ious: number[] = [];
  const written = turn.written.length;
  for (const [index, step] of (await asCorrections(turn, intents, record?.ious ?? [])).entries()) {
    if (choices.length > 1 || context.message?.includes('\n')) context.message = lines[index]?.toWellFormed() ?? '';
    parts.push(
      typeof step === 'number'
        ? t('reply.unchanged', { numbers: [`#${step}`], count: 1 })
        : await performOrSuggest(turn, step, intents.length),
    );
    if (typeof step === 'number') ious.push(record?.ious[ious.length] as number);
    else if (step.kind === 'iou' && turn.written.length > written) ious.push(turn.written.at(-1)?.number as number);
  }
  if (record) {
    const didMore = record.didMore || intents.some((intent) => !isNewIou(intent) && !changesNothing(intent));
    turn.record = { ...record, ious: didMore ? [] : ious, didMore };
    saveMessageRecord(context, turn.record);
  }
  const closing = turn.written.length > written ? await closingLine(turn, intents) : '';
  const told = parts.length > 1 ? withoutRepeatedLines(parts) : parts;
  return [...told, closing, ...turn.afterword.splice(0)]
    .filter(Boolean)
    .join(parts.length > 1 || parts[0]?.includes('\n') ? '\n' : ' ');
}

/** Two questions may have the same line in their answers, and a debt that is listed twice reads as two. */
const withoutRepeatedLines = (parts: readonly string[]): string[] =>
  parts.map((part, index) => {
    const later = new Set(parts.slice(index + 1).flatMap((each) => each.split('\n')));
    return part
      .split('\n')
      .filter((line) => !later.has(line))
      .join('\n');
  });

const isNewIou = (intent: Intent): intent is IouIntent => intent.kind === 'iou' && !intent.replaces;

/** In a room, a correction that is not the speaker's to make is put to the IOU's author. */
async function performOrSuggest(turn: Turn, intent: Intent, count: number): Promise<string> {
  const number = intent.kind === 'iou' ? intent.replaces?.number : intent.kind === 'void' ? intent.iou : undefined;
  if (number === undefined || !turn.room || count > 1) return perform(turn, intent);
  const rollBack = turn.context.transaction.savepoint();
  try {
    return await perform(turn, intent);
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind !== 'forbidden') throw error;
    rollBack();
    return (await suggestCorrection(turn, number, intent)) ?? Promise.reject(error);
  }
}

async function closingLine(turn: Turn, intents: readonly Intent[]): Promise<string> {
  const { written, formatter } = turn;
  const balance = intents.some((each) => each.kind === 'balance' && !each.with && (!each.of || isSpeaker(each.of)))
    ? ''
    : await formatter.balanceSummary(written, turn.concernsSpeakerAlone);
  if (turn.calls.some(({ cmd }) => cmd === 'undo' || cmd === 'revert')) return balance;
  const [only, ...more] = written;
  const hasButton = turn.hasButtons && only && more.length === 0 && intents.some(({ kind }) => kind === 'iou');
  if (hasButton) turn.buttons.push({ label: t('button.undo'), says: `undo ${only.number}` });
  return paragraph(balance, !hasButton && !turn.isFamiliar && t('reply.sayUndo'));
}

import type { Context } from '../../commands/context.ts';
import { explanationOf } from '../../language/branch.ts';
import type { Choice } from '../../language/intent.ts';
import { intentsIn, isOpen } from '../../language/intent-traits.ts';
import { understand } from '../../language/understand.ts';
import type { GroupId } from '../../ledger/entry.ts';
import { render, t } from '../../text/message.ts';
import { Turn } from '../turn.ts';
import { lackingDraft, optionText, questionText } from './ask.ts';
import { describerFor } from './describe-intent.ts';
import { resolveChoice } from './resolve.ts';

/** Returns how a message that is still being typed would be read. It changes nothing. */
export async function previewMessage(context: Context, text: string, within: GroupId | undefined): Promise<string> {
  const { transaction, invoker, caller } = context;
  const rollBack = transaction.savepoint();
  transaction.author = { by: invoker, conversation: caller.type };
  const turn = await Turn.begin(context, { isNewHere: false }, { within });
  const understood = understand(text.toWellFormed(), turn.parseContext);
  if (understood.kind !== 'lines') return t(understood.kind === 'unclear' ? 'preview.unclear' : 'preview.answer');
  const lines = await Promise.all(understood.choices.map((choice) => previewLine(turn, choice)));
  rollBack();
  return lines.join('\n');
}

async function previewLine(turn: Turn, given: Choice): Promise<string> {
  try {
    const choice = await resolveChoice(turn, given);
    const describer = await describerFor(turn, intentsIn(choice));
    if (lackingDraft(choice)) return t('preview.wouldAsk', { question: questionText(choice, describer) });
    const readings = choice.options.map((option) => optionText(option, describer));
    return t(isOpen(choice) ? 'preview.options' : 'preview.plain', { readings: readings.join(', or ') });
  } catch (error) {
    const explanation = explanationOf(error);
    return explanation ? render(explanation) : t('preview.unclear');
  }
}

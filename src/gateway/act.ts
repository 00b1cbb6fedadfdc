import type { Context } from '../commands/context.ts';
import { explanationOf } from '../language/branch.ts';
import type { Intent } from '../language/intent.ts';
import { intentsIn } from '../language/intent-traits.ts';
import { Refusal } from '../ledger/refusal.ts';
import { paragraph } from '../text/format.ts';
import { render } from '../text/message.ts';
import { perform } from './actions/index.ts';
import { resolveChoice } from './dialogue/resolve.ts';
import { Turn } from './turn.ts';

/** Carries out what a form stands for, as if it had been said, and returns the reply. A form leaves nothing to ask. */
export async function act(context: Context, wanted: Intent): Promise<string> {
  const { transaction, caller, invoker } = context;
  transaction.author = { by: invoker, conversation: caller.type };
  const turn = await Turn.begin(context, { isNewHere: false }, {});
  const choice = await resolveChoice(turn, { line: '', options: [{ intents: [wanted] }] }).catch((error) => {
    const explanation = explanationOf(error);
    throw error instanceof Refusal || !explanation ? error : new Refusal('impossible', render(explanation));
  });
  const parts: string[] = [];
  for (const intent of intentsIn(choice)) parts.push(await perform(turn, intent));
  return paragraph(...parts, await turn.formatter.balanceSummary(turn.written, turn.concernsSpeakerAlone));
}

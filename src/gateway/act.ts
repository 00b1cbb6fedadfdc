import type { Context } from '../commands/context.ts';
import type { Intent } from '../language/intent.ts';
import { paragraph } from '../text/format.ts';
import { perform } from './actions/index.ts';
import { loadParseContext } from './parse-context.ts';
import { Turn } from './turn.ts';

/** Carries out what a button stands for, as if it had been said, and gives the reply. */
export async function act(context: Context, intent: Intent): Promise<string> {
  const { transaction, caller, invoker } = context;
  transaction.author = { by: invoker, conversation: caller.type };
  const turn = new Turn(context, await loadParseContext(context, undefined, {}), { isNewHere: false });
  const reply = await perform(turn, intent);
  return paragraph(reply, await turn.formatter.balanceSummary(turn.written, turn.concernsSpeakerAlone));
}

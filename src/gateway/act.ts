import type { Context } from '../commands/context.ts';
import type { Intent } from '../language/intent.ts';
import { paragraph } from '../language/replies/reader.ts';
import { perform } from './actions/index.ts';
import { sceneFor } from './scenery.ts';
import { Turn } from './turn.ts';

/** Carries out what a button stands for, as if it had been said, and gives the reply. */
export async function act(context: Context, intent: Intent): Promise<string> {
  const { transaction, caller, invoker } = context;
  transaction.author = { by: invoker, conversation: caller.type };
  const turn = new Turn(context, await sceneFor(context, undefined, {}), { isNewHere: false });
  const reply = await perform(turn, intent);
  return paragraph(reply, await turn.narrator.inAll(turn.written, turn.concernsSpeakerAlone));
}

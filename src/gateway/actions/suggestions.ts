import type { Intent } from '../../language/intent.ts';
import { accountsOf } from '../../ledger/entry.ts';
import { t } from '../../text/message.ts';
import { optionText, suggestTo } from '../dialogue/ask.ts';
import { describerFor } from '../dialogue/describe-intent.ts';
import { loadQuestion } from '../dialogue/state.ts';
import type { Turn } from '../turn.ts';

/** Asks an IOU's author, in the room, to agree to a change. Returns undefined if they cannot be asked there. */
export async function suggestCorrection(turn: Turn, number: number, ...intents: Intent[]): Promise<string | undefined> {
  const { context, formatter, room } = turn;
  const { origin } = await context.transaction.entries.lineage(number);
  const author = await context.directory.currentUser(origin.by);
  if (!room || context.isInvoker(author.id) || origin.batch !== undefined) return undefined;
  const [accounts, question] = await Promise.all([
    context.as(author).access.ownAccounts(room.id),
    loadQuestion(context, author.id),
  ]);
  // Their own question is not taken from them.
  if (accounts.length === 0 || (question && !question.isSuggestion)) return undefined;
  suggestTo(turn, author.id, intents);
  return t('reply.suggestion', {
    number,
    author: await formatter.nameOfUser(author.id, accountsOf(origin)),
    change: optionText({ intents }, await describerFor(turn, intents)),
  });
}

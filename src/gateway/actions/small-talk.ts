import { outstanding } from '../../commands/outstanding.ts';
import { excerpt, money } from '../../text/format.ts';
import { topicHelp } from '../../text/help.ts';
import { t } from '../../text/message.ts';
import { RECENT_SECONDS } from '../dialogue/memory.ts';
import type { Actions, Turn } from '../turn.ts';

const STEPS_SHOWN = 3;

/** Returns the ways to put the latest IOU right, or nothing if there has been none lately. */
export async function waysToMend({ parseContext, memory, context }: Turn): Promise<string> {
  const iou =
    memory.recent.find(({ number }) => number === parseContext.conversation.latest?.number) ?? memory.recent[0];
  if (!iou || context.now - iou.at > RECENT_SECONDS) return '';
  const values = { number: iou.number, reason: excerpt(iou.typed.reason, 30) };
  return t(context.isInvoker(iou.by) ? 'help.mendOwn' : 'help.mendTheirs', values);
}

/** Returns the next three things that would be of use to this group as it is now. */
async function nextSteps(turn: Turn): Promise<string> {
  const { context, parseContext, memory, formatter, room } = turn;
  const [here] = parseContext.groups;
  const others = (here?.members ?? []).filter((member) => member !== here?.speaker);
  const name = others[0]?.label ?? t('help.someone');
  const mine = await context.access.ownIds();
  const { shown } = await outstanding(context, [(await turn.group()).id]);
  const debt = shown.find(({ from }) => mine.has(from));
  const reader = await formatter.reader(debt ? [debt.to] : [], debt ? [debt] : []);
  const isShared = !here?.personal && others.some(({ sharing }) => sharing);
  const steps = [
    debt && t('help.repay', { name: reader.labelOf(debt.to), sum: money(reader, debt.amount, debt.currency) }),
    !here?.personal && !isShared && t('help.addPeople', { isRoom: room !== undefined }),
    shown.length > 0 && t('help.balance'),
    shown.length > 2 && t('help.settle'),
    isShared ? t('help.expense') : t('help.expenseWith', { name }),
    memory.recent.some(({ by }) => context.isInvoker(by)) && t('help.correct'),
    t('help.debt', { name }),
    here?.personal && memory.recent.length === 0 && t('help.newGroup'),
    t('help.balance'),
  ].filter((step) => typeof step === 'string');
  return [t('help.heading'), ...[...new Set(steps)].slice(0, STEPS_SHOWN), topicHelp()].join('\n');
}

export const smallTalkActions: Actions<'help' | 'greeting' | 'thanks' | 'remark' | 'promise' | 'complaint'> = {
  help: async (turn, { topic }) => (topic === undefined ? nextSteps(turn) : topicHelp(topic)),
  greeting: async (turn) => `${t('reply.hello')} ${await nextSteps(turn)}`,
  thanks: async () => t('reply.welcome'),
  remark: async ({ question }) => t(question && !question.isSuggestion ? 'reply.stillAsking' : 'reply.remark'),
  promise: async () => t('reply.promise'),
  complaint: async (turn) =>
    turn.question && !turn.question.isSuggestion
      ? t('reply.whatToChange')
      : (await waysToMend(turn)) || t('help.mendAny'),
};

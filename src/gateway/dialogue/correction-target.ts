import { seeItem } from '../../board/visibility.ts';
import type { Choice, Intent } from '../../language/intent.ts';
import { hasEffect } from '../../language/intent-traits.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { message, render } from '../../text/message.ts';
import type { Turn } from '../turn.ts';
import { loadLastBoardAction } from './last-board-action.ts';

// Corrections are for IOUs. These catch one that is aimed at something else.

type Correction = Intent & { readonly kind: (typeof CORRECTIONS)[number] };

const CORRECTIONS = ['undo', 'void', 'patch', 'stopRepeating', 'repudiate', 'accept'] as const;
const isCorrection = (intent: Intent | undefined): intent is Correction =>
  CORRECTIONS.some((kind) => kind === intent?.kind) && (intent?.kind !== 'patch' || intent.target === 'recorded');

const numberIn = (intent: Correction): number | undefined =>
  intent.kind === 'patch' ? intent.pointer.number : intent.iou;

/**
 * Returns the choice as it was, unless its number is a proposal's or a note's, or its "that" may be no IOU. `above` are
 * the earlier lines of its message, which have not been acted on yet.
 */
export async function redirected(turn: Turn, choice: Choice, above: readonly Choice[]): Promise<Choice> {
  const intent = choice.options[0]?.intents[0];
  if (!isCorrection(intent)) return choice;
  const number = numberIn(intent);
  if (number === undefined) {
    if (intent.pointer?.words !== undefined || turn.repliesTo.length > 0) return choice;
    if (above.some((each) => hasEffect(each, 'board')) && intent.kind !== 'undo')
      throw new Refusal('malformed', `There, ${quote(choice.line)} may not mean an IOU. If it does, give its number.`);
    return intent.kind === 'repudiate' ? choice : afterBoardAction(turn, choice, intent);
  }
  const { context } = turn;
  if ((await context.transaction.entries.find(number)) || !(await seeItem(context, String(number)))) return choice;
  const { kind } = await turn.item(number);
  if (intent.kind === 'void' || intent.kind === 'undo')
    return { ...choice, options: [{ intents: [{ kind: 'close', iou: number }] }] };
  throw new Refusal(
    'impossible',
    `#${number} is a ${kind}, not an IOU. ${remedyFor(intent.kind, number, kind === 'proposal')}`,
  );
}

function remedyFor(kind: Correction['kind'], iou: number, isProposal: boolean): string {
  if (!isProposal) return `To answer it, say "comment ${iou}" and your words.`;
  if (kind === 'repudiate') return `If you are against it, say "rate ${iou} -1".`;
  if (kind === 'accept') return `If you are all for it, say "rate ${iou} 3".`;
  return `To change it, say "close ${iou}" and propose it anew.`;
}

async function afterBoardAction(turn: Turn, choice: Choice, intent: Correction): Promise<Choice> {
  const talk = choice.confirmed ? undefined : await loadLastBoardAction(turn.context);
  if (!talk) return choice;
  const iou = await turn.lastNumber();
  const takesBack = intent.kind === 'undo' || intent.kind === 'void';
  const mayReachBack = iou !== undefined || (intent.kind === 'undo' && talk.followsMoney);
  const numbered = choice.options.map(({ intents }) => ({
    intents: intents.map((each) =>
      each.kind === 'patch' ? { ...each, pointer: { number: iou } } : ({ ...each, iou } as Intent),
    ),
  }));
  const options = [
    ...(takesBack && talk.reversal ? [{ intents: [talk.reversal] }] : []),
    ...(mayReachBack ? numbered : []),
  ];
  const doubt = message('doubt.afterBoardAction', { deed: talk.deed });
  if (options.length === 0)
    throw new Refusal(
      'impossible',
      `${render(doubt)} ${takesBack ? 'That cannot be taken back.' : 'To change an IOU, give its number.'}`,
    );
  return { ...choice, options, doubt };
}

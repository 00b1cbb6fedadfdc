import { seeItem } from '../../board/sight.ts';
import type { Choice, Intent } from '../../language/intent.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import type { Turn } from '../turn.ts';
import { loadLastBoardAction } from './last-board-action.ts';

// Corrections are for IOUs. These catch one that is aimed at something else.

type Correction = Intent & { readonly kind: (typeof CORRECTIONS)[number] };

const CORRECTIONS = ['undo', 'void', 'change', 'stopRepeating', 'repudiate', 'accept'] as const;
const isCorrection = (intent: Intent | undefined): intent is Correction =>
  CORRECTIONS.some((kind) => kind === intent?.kind);

const TALK: readonly (Intent['kind'] | undefined)[] = [
  'comment',
  'propose',
  'rate',
  'tag',
  'untag',
  'close',
  'uncomment',
];
const firstIntent = ({ options }: Choice): Intent | undefined => options[0]?.intents[0];
export const isTalk = (choice: Choice): boolean => TALK.includes(firstIntent(choice)?.kind);

/**
 * The choice as it was, unless its number is a proposal's or a note's, or its "that" may be no IOU. `above` are the
 * earlier lines of its message, which have not been acted on yet.
 */
export async function redirected(turn: Turn, choice: Choice, above: readonly Choice[]): Promise<Choice> {
  const intent = firstIntent(choice);
  if (!isCorrection(intent)) return choice;
  if (above.some(isTalk) && intent.iou === undefined && intent.kind !== 'undo')
    throw new Refusal('malformed', `There, ${quote(choice.line)} may not mean an IOU. If it does, give its number.`);
  if (intent.iou === undefined) return intent.kind === 'repudiate' ? choice : afterTalk(turn, choice, intent);
  const { context } = turn;
  if ((await context.transaction.entries.find(intent.iou)) || !(await seeItem(context, String(intent.iou))))
    return choice;
  const { kind } = await turn.item(intent.iou);
  if (intent.kind === 'void') return { ...choice, options: [{ intents: [{ kind: 'close', iou: intent.iou }] }] };
  throw new Refusal('impossible', `#${intent.iou} is a ${kind}, not an IOU. ${remedyFor(intent, kind === 'proposal')}`);
}

function remedyFor({ kind, iou }: Correction, isProposal: boolean): string {
  if (!isProposal) return `To answer it, say "comment ${iou}" and your words.`;
  if (kind === 'repudiate') return `If you are against it, say "rate ${iou} -1".`;
  if (kind === 'accept') return `If you are all for it, say "rate ${iou} 3".`;
  return `To change it, say "close ${iou}" and propose it anew.`;
}

async function afterTalk(turn: Turn, choice: Choice, intent: Correction): Promise<Choice> {
  const talk = choice.confirmed ? undefined : await loadLastBoardAction(turn.context);
  if (!talk) return choice;
  const iou = await turn.lastNumber();
  const takesBack = intent.kind === 'undo' || intent.kind === 'void';
  const mayReachBack = iou !== undefined || (intent.kind === 'undo' && talk.followsMoney);
  const numbered = choice.options.map(({ intents }) => ({
    intents: intents.map((each) => ({ ...each, iou }) as Intent),
  }));
  const options = [
    ...(takesBack && talk.reversal ? [{ intents: [talk.reversal] }] : []),
    ...(mayReachBack ? numbered : []),
  ];
  const doubt = `The last thing you did here was to ${talk.deed}.`;
  if (options.length === 0)
    throw new Refusal(
      'impossible',
      `${doubt} ${takesBack ? 'That cannot be taken back.' : 'To change an IOU, give its number.'}`,
    );
  return { ...choice, options, doubt };
}

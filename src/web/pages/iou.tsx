import type { Result } from '../../commands/wire.ts';
import { act } from '../../gateway/act.ts';
import type { Intent } from '../../language/intent.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { isBoardForm, sendBoardForm } from '../board/forms.ts';
import { iouCard } from '../iou-card.tsx';
import { Notice, statusOf } from '../layout.tsx';
import { Outcome } from '../outcome.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { seePosting } from './item.tsx';

function numberIn(text = ''): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new Refusal('missing', 'There is no such IOU.');
}

/** What the form on an IOU's card asks for. */
export function intentIn({ fields }: PageRequest): { intent: Intent; iou: number } {
  const { do: kind, amount = '', reason, from = 'all' } = fields;
  const [iou, reach] = [numberIn(fields.iou), from === 'all' ? from : numberIn(from)] as const;
  if (kind === 'accept' || kind === 'void' || kind === 'revert') return { iou, intent: { kind, iou } };
  if (kind === 'repudiate') return { iou, intent: { kind, iou, reach, reason: reason?.trim() || undefined } };
  if (kind === 'change')
    return {
      iou,
      intent: { kind: 'patch', target: 'recorded', pointer: { number: iou }, patch: { amount, reason }, reach },
    };
  throw new Refusal('malformed', 'That form asks for nothing that can be done to an IOU.');
}

function show(visit: PageRequest, result?: Result): Promise<Answer> {
  const number = numberIn(visit.fields.number);
  return visit.read(async (context) => {
    if (await seePosting(context, String(number))) return { redirect: `item/${number}` };
    const outcome = new Outcome(visit, result);
    const card = await iouCard(context, number, { action: `iou/${number}`, outcome });
    const body = (
      <div class="narrow">
        <h1 class="unseen">IOU #{number}</h1>
        <Notice result={outcome.unplaced} />
        {card}
      </div>
    );
    return { title: `IOU #${number}`, body, status: statusOf(result) };
  });
}

const send = (visit: PageRequest): Promise<Result> =>
  isBoardForm(visit) ? sendBoardForm(visit) : visit.perform((context) => act(context, intentIn(visit).intent));

export const iouRoutes: Route[] = [
  { method: 'GET', url: '/iou/:number', handle: show },
  {
    method: 'POST',
    url: '/iou/:number',
    handle: async (visit) => show(visit, await send(visit)),
  },
];

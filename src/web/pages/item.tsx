import { isItemId } from '../../board/ids.ts';
import { loadItem } from '../../board/item.ts';
import { asSeen, seeItem, type VisibleItem } from '../../board/visibility.ts';
import type { Context } from '../../commands/context.ts';
import type { Result } from '../../commands/wire.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { sendBoardForm } from '../board/forms.ts';
import { isPosting, postingCard } from '../board/posting.tsx';
import { Notice, statusOf } from '../layout.tsx';
import { Outcome } from '../outcome.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';

/** The proposal or note with that number, as it now stands, if the reader may see it. */
export async function seePosting(context: Context, number: string): Promise<VisibleItem | undefined> {
  const item = isItemId(number) ? await loadItem(context.transaction, number) : undefined;
  return item && isPosting(item) ? asSeen(context, item) : undefined;
}

const removed = (result: Result): Answer => ({
  title: 'Removed',
  body: (
    <div class="card narrow">
      <h1>Removed</h1>
      <Notice result={result} />
      <a href="search?type=note">See the other notes</a>
    </div>
  ),
});

function show(visit: PageRequest, result?: Result): Promise<Answer> {
  const { number = '' } = visit.fields;
  return visit.read(async (context) => {
    const item = await seePosting(context, number);
    if (!item) {
      if (result?.status === 200 && visit.fields.do === 'withdraw') return removed(result);
      if (isItemId(number) && (await seeItem(context, number))?.kind === 'iou') return { redirect: `iou/${number}` };
      throw new Refusal('missing', 'There is no such proposal or note, or none that you may see.');
    }
    const title = `${item.kind === 'proposal' ? 'Proposal' : 'Note'} #${item.current.id}`;
    const outcome = new Outcome(visit, result);
    const card = await postingCard(context, item, { action: `item/${number}`, outcome });
    const body = (
      <div class="narrow">
        <h1 class="unseen">{title}</h1>
        <Notice result={outcome.unplaced} />
        {card}
      </div>
    );
    return { title, body, status: statusOf(result) };
  });
}

export const itemRoutes: Route[] = [
  { method: 'GET', url: '/item/:number', handle: show },
  { method: 'POST', url: '/item/:number', handle: async (visit) => show(visit, await sendBoardForm(visit)) },
];

import { proposals } from '../../board/commands.ts';
import type { Context } from '../../commands/context.ts';
import { execute } from '../../commands/execute.ts';
import { groupsOf } from '../../commands/grp.ts';
import type { Result } from '../../commands/wire.ts';
import type { Group } from '../../store/records.ts';
import { sendBoardForm } from '../board/forms.ts';
import { type Gist, gistsOf } from '../board/gist.ts';
import { briefCard } from '../board/posting.tsx';
import { proposePart, sendProposal } from '../board/propose.tsx';
import { hrefOf } from '../href.ts';
import { Notice, statusOf } from '../layout.tsx';
import { Outcome } from '../outcome.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { GroupPills, Pills } from '../pills.tsx';

const PAGE = 20;
const RANKINGS = [
  ['approval', 'Approval'],
  ['interest', 'Interest'],
  ['controversy', 'Controversy'],
] as const;

/** In a personal group there is nobody to put a proposal to. */
async function groupsToAddress(context: Context): Promise<Group[]> {
  const shared = (await groupsOf(context)).filter(({ access }) => access !== 'personal');
  const isInside = await Promise.all(shared.map((group) => context.access.mayOverhear(group)));
  return shared.filter((_, index) => isInside[index]);
}

function ranking(visit: PageRequest, result?: Result): Promise<Answer> {
  const { group, sort, after } = visit.fields;
  return visit.read(async (context) => {
    const [groups, chosen] = [await groupsToAddress(context), group ? await context.find.group(group) : undefined];
    const args = { limit: String(PAGE), ...(group && { grp: group }), ...(sort && { sort }), ...(after && { after }) };
    const { items, next } = await execute(context, proposals, args);
    const host = { action: hrefOf('proposals', { group, sort, after }), outcome: new Outcome(visit, result) };
    const gists = await gistsOf(context, items);
    const cards = await Promise.all(items.map((item, index) => briefCard(context, item, gists[index] as Gist, host)));
    const form = groups.length > 0 && proposePart(groups, chosen, host);
    const body = (
      <div class="narrow">
        <h1>Proposals</h1>
        <GroupPills
          groups={groups}
          chosen={chosen}
          reader={context.invoker}
          hrefFor={(name) => hrefOf('proposals', { group: name, sort })}
        />
        <Notice result={host.outcome.unplaced} />
        {form}
        {cards.length > 0 ? (
          <>
            <Pills
              label="Ranked by"
              isLabelled
              of={RANKINGS}
              chosen={sort || 'approval'}
              hrefFor={(each) => hrefOf('proposals', { group, sort: each })}
            />
            <ol class="ranking">{cards}</ol>
          </>
        ) : (
          <p class="empty">
            {form ? 'No proposals are open.' : 'A proposal is put to a group, and you are in none yet.'}
          </p>
        )}
        <nav class="pills" aria-label="More">
          {after && <a href={hrefOf('proposals', { group, sort })}>First page</a>}
          {next && <a href={hrefOf('proposals', { group, sort, after: next })}>Next page</a>}
          <a href={hrefOf('search', { type: 'proposal', group })}>Open and closed, by date</a>
        </nav>
      </div>
    );
    return { title: 'Proposals', body, status: statusOf(result) };
  });
}

export const proposalRoutes: Route[] = [
  { method: 'GET', url: '/proposals', handle: ranking },
  {
    method: 'POST',
    url: '/proposals',
    async handle(visit) {
      if (visit.fields.do !== 'propose') return ranking(visit, await sendBoardForm(visit));
      const result = await sendProposal(visit);
      return result.status === 200 ? { redirect: `item/${result.item}` } : ranking(visit, result);
    },
  },
];

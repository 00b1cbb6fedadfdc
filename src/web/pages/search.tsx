import { search } from '../../board/commands.ts';
import { execute } from '../../commands/execute.ts';
import { attempt } from '../attempt.ts';
import { foundRows } from '../board/found.ts';
import { hrefOf } from '../href.ts';
import { Notice, statusOf } from '../layout.tsx';
import { Rows } from '../listing.tsx';
import { groupsInView } from '../overview.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { Pills } from '../pills.tsx';
import { SearchForm } from '../search-form.tsx';

const PAGE = 25;
const KINDS = [
  ['', 'All'],
  ['iou', 'IOUs'],
  ['comment', 'Comments'],
  ['proposal', 'Proposals'],
  ['note', 'Notes'],
] as const;

async function results(visit: PageRequest): Promise<Answer> {
  const { group, type = '', after, until, deleted } = visit.fields;
  const q = visit.fields.q?.trim() ?? '';
  // The index knows neither an IOU's own date nor those that are gone.
  if (until || deleted || !(q || type)) return { redirect: hrefOf('history', { q, group, until, deleted }) };
  if (/^#[1-9]\d{0,9}$/.test(q)) return { redirect: `iou/${q.slice(1)}` };
  return visit.read(async (context) => {
    const { all } = await groupsInView(context, undefined);
    const text = type ? `${q} type:${type}` : q;
    const args = { text, limit: String(PAGE), ...(group && { grp: group }), ...(after && { after }) };
    const { value: page, refusal } = await attempt(() => execute(context, search, args));
    const rows = await foundRows(context, page?.items ?? [], q);
    const body = (
      <>
        <h1>Search</h1>
        <SearchForm action="search" groups={all} query={{ q, group }} />
        <Pills label="Kinds" of={KINDS} chosen={type} hrefFor={(kind) => hrefOf('search', { q, group, type: kind })} />
        <Notice result={refusal} />
        {rows.length > 0 && (
          <div class="card">
            <Rows rows={rows} />
          </div>
        )}
        {page && rows.length === 0 && !page.next && <p class="empty">Nothing found.</p>}
        {(after || page?.next) && (
          <nav class="pills" aria-label="Pages">
            {after && <a href={hrefOf('search', { q, group, type })}>Newest</a>}
            {page?.next && <a href={hrefOf('search', { q, group, type, after: page.next })}>Older</a>}
          </nav>
        )}
        {q && !/#\p{L}|\w:\S/u.test(q) && (
          <p class="empty">
            This finds whole words. <a href={hrefOf('history', { q, group })}>Try names, amounts and parts of words</a>
          </p>
        )}
      </>
    );
    return { title: 'Search', body, status: statusOf(refusal) };
  });
}

export const searchRoutes: Route[] = [{ method: 'GET', url: '/search', handle: results }];

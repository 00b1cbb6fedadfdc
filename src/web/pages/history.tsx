import { MAX_QUERY_LENGTH } from '../../board/query.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { hrefOf, type Query } from '../href.ts';
import { findRows, MAX_SEARCHED, Rows } from '../listing.tsx';
import { groupsInView } from '../overview.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { SearchForm } from '../search-form.tsx';

const PAGE = 25;
const MAX_PAGE = MAX_SEARCHED / PAGE;

function history(visit: PageRequest): Promise<Answer> {
  const { q = '', group = '', until = '', deleted = '' } = visit.fields;
  const page = Math.min(MAX_PAGE, Math.max(1, Number.parseInt(visit.fields.page ?? '', 10) || 1));
  if (q.length > MAX_QUERY_LENGTH)
    throw new Refusal('tooLarge', `A search may be ${MAX_QUERY_LENGTH} characters long at most.`);
  const query = { q, group, until, deleted };
  const hrefWith = (changes: Query): string => hrefOf('history', { ...query, ...changes });
  return visit.read(async (context) => {
    const { all } = await groupsInView(context, undefined);
    const search = {
      group: group || undefined,
      words: q,
      until,
      withDeleted: deleted !== '',
      skip: PAGE * (page - 1),
      take: PAGE,
    };
    const { rows, hasMore, stoppedAt } = await findRows(context, search);
    const body = (
      <>
        <h1>History</h1>
        <SearchForm action={q ? 'history' : 'search'} groups={all} query={query} />
        {rows.length > 0 ? (
          <div class="card">
            <Rows rows={rows} />
          </div>
        ) : (
          <p class="empty">No IOUs found.</p>
        )}
        <nav class="pills" aria-label="Pages">
          {page > 1 && <a href={hrefWith({ page: String(page - 1) })}>Newer</a>}
          {hasMore && page < MAX_PAGE && <a href={hrefWith({ page: String(page + 1) })}>Older</a>}
          {!hasMore && stoppedAt && <a href={hrefWith({ until: stoppedAt })}>Search on, from {stoppedAt} back</a>}
        </nav>
        {hasMore && page === MAX_PAGE && <p class="empty">For older ones, set a date under Filters.</p>}
        {q && (
          <p class="empty">
            <a href={hrefOf('search', { q, group })}>Search tags, comments, proposals and notes too</a>
          </p>
        )}
      </>
    );
    return { title: 'History', body };
  });
}

export const historyRoutes: Route[] = [{ method: 'GET', url: '/history', handle: history }];

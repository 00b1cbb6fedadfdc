import { Refusal } from '../../ledger/refusal.ts';
import { Options } from '../layout.tsx';
import { findRows, MAX_SEARCHED, Rows } from '../listing.tsx';
import { groupsInView } from '../overview.ts';
import type { Answer, Route, Visit } from '../visit.ts';

const PAGE = 25;
const MAX_PAGE = MAX_SEARCHED / PAGE;
const MAX_QUERY = 200;

function history(visit: Visit): Promise<Answer> {
  const { q = '', group = '', until = '', deleted = '' } = visit.fields;
  const page = Math.min(MAX_PAGE, Math.max(1, Number.parseInt(visit.fields.page ?? '', 10) || 1));
  if (q.length > MAX_QUERY) throw new Refusal('tooLarge', `A search may be ${MAX_QUERY} characters long at most.`);
  const hrefWith = (changes: Record<string, string>): string =>
    `history?${new URLSearchParams(Object.entries({ q, group, until, deleted, ...changes }).filter(([, value]) => value))}`;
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
        <search class="card">
          <form action="history">
            <label for="q">Search by reason, name, amount or number</label>
            <div class="inline">
              <input id="q" type="search" name="q" value={q} maxLength={MAX_QUERY} />
              <button type="submit">Search</button>
            </div>
            <details open={Boolean(group || until || deleted)}>
              <summary>Filters</summary>
              <div class="fields">
                <label>
                  Group
                  <select name="group">
                    <Options
                      of={[['', 'All groups'], ...all.map(({ name }) => [name, name] as const)]}
                      chosen={group}
                    />
                  </select>
                </label>
                <label>
                  Up to <input type="date" name="until" value={until} />
                </label>
              </div>
              <label class="check">
                <input type="checkbox" name="deleted" checked={deleted !== ''} /> Include deleted and replaced IOUs
              </label>
            </details>
          </form>
        </search>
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
      </>
    );
    return { title: 'History', body };
  });
}

export const historyRoutes: Route[] = [{ method: 'GET', url: '/history', handle: history }];

import type { JSX } from 'preact';
import { MAX_QUERY_LENGTH } from '../board/query.ts';
import type { Group } from '../store/records.ts';
import type { Query } from './href.ts';
import { Options } from './layout.tsx';

interface SearchFormProps {
  readonly action: 'search' | 'history';
  readonly groups: readonly Group[];
  readonly query: Query;
}

const LABELS = {
  search: 'Search IOUs, comments, proposals and notes',
  history: 'Search IOUs by name, amount or part of a word',
};

export function SearchForm({ action, groups, query }: SearchFormProps): JSX.Element {
  const { q, group, until, deleted } = query;
  return (
    <search class="card">
      <form action={action}>
        <label for="q">{LABELS[action]}</label>
        <div class="inline">
          <input id="q" type="search" name="q" value={q} maxLength={MAX_QUERY_LENGTH} placeholder="pizza or #food" />
          <button type="submit">Search</button>
        </div>
        <details open={Boolean(group || until || deleted)}>
          <summary>Filters</summary>
          <div class="fields">
            <label>
              Group
              <select name="group">
                <Options of={[['', 'All groups'], ...groups.map(({ name }) => [name, name] as const)]} chosen={group} />
              </select>
            </label>
            <label>
              Only IOUs, up to <input type="date" name="until" value={until} />
            </label>
          </div>
          <label class="check">
            <input type="checkbox" name="deleted" checked={Boolean(deleted)} /> Only IOUs, with deleted and replaced
            ones
          </label>
        </details>
      </form>
    </search>
  );
}

import type { JSX } from 'preact';
import type { VisibleItem } from '../../board/visibility.ts';
import { plural } from '../../commands/wire.ts';
import { hrefOf } from '../href.ts';
import { Form, Notice } from '../layout.tsx';
import type { Host } from '../outcome.ts';
import { type Gist, tagsOn } from './gist.ts';

const MAX_TAGS_IN_LIST = 6;

/** For a row of a list, which is a link already. */
export function GistLine({ tags, comments }: Gist): JSX.Element | null {
  if (tags.length + comments === 0) return null;
  return (
    <span class="tags gist">
      {tags.slice(0, MAX_TAGS_IN_LIST).map((tag) => (
        <>
          <bdi class="tag">#{tag}</bdi>{' '}
        </>
      ))}
      {tags.length > MAX_TAGS_IN_LIST && <small>and {tags.length - MAX_TAGS_IN_LIST} more </small>}
      {comments > 0 && <small>{plural(comments, 'comment')}</small>}
    </span>
  );
}

export function tagsPart(item: VisibleItem, { action, outcome, isByLink }: Host): JSX.Element {
  const tags = tagsOn(item);
  if (isByLink || item.isOutdated) return <GistLine tags={tags} comments={0} />;
  const part = `tags-${item.id}`;
  const { result, typed } = outcome.in(part);
  const [target, values] = [`${action}#${part}`, { part, item: item.shown.id }];
  return (
    <div id={part} class="tagging">
      {tags.length > 0 && (
        <Form action={target} values={{ ...values, do: 'untag' }}>
          <ul class="tags" aria-label="Tags">
            {tags.map((tag) => (
              <li class="tag">
                <a href={hrefOf('search', { q: `#${tag}` })}>
                  <bdi>#{tag}</bdi>
                </a>
                <button type="submit" name="tags" value={tag} aria-label={`Remove the tag ${tag}`}>
                  ×
                </button>
              </li>
            ))}
          </ul>
        </Form>
      )}
      <Form class="inline" action={target} values={{ ...values, do: 'tag' }}>
        <input
          name="tags"
          aria-label="Tags to add"
          placeholder="food, trip"
          required
          maxLength={1000}
          autocapitalize="none"
          value={typed.do === 'tag' ? typed.tags : undefined}
        />
        <button type="submit" class="quiet">
          Add tags
        </button>
      </Form>
      <Notice result={result} />
    </div>
  );
}

import type { JSX } from 'preact';
import { partsOf } from '../../board/ids.ts';
import { LIMITS } from '../../board/limits.ts';
import { threadOf, type VisibleItem } from '../../board/visibility.ts';
import { mayWithdraw } from '../../board/write.ts';
import type { Context } from '../../commands/context.ts';
import { plural } from '../../commands/wire.ts';
import { ItemFormatter } from '../../gateway/item-formatter.ts';
import { LedgerFormatter } from '../../gateway/ledger-formatter.ts';
import { capitalised } from '../../text/format.ts';
import { Form, Notice } from '../layout.tsx';
import type { Host } from '../outcome.ts';
import { When, Words } from './writing.tsx';

export const anchorOf = ({ id }: VisibleItem): string => `comment-${id}`;

/** The comments on an item that the reader may see, and a form to add one. */
export async function threadPart(
  context: Context,
  root: VisibleItem,
  { action, outcome, isByLink }: Host,
): Promise<JSX.Element> {
  const [formatter, reader] = [new ItemFormatter(context), await new LedgerFormatter(context).reader()];
  const comments = await threadOf(context, root);
  const authors = new Map(
    await Promise.all(comments.map(async ({ id, versions }) => [id, await formatter.author(versions[0])] as const)),
  );
  const removable = new Set<VisibleItem>();
  for (const comment of comments) {
    if (isByLink ? context.isInvoker(comment.versions[0].by) : await mayWithdraw(context, comment))
      removable.add(comment);
  }
  const part = `thread-${root.id}`;
  const { result, typed } = outcome.in(part);
  const target = `${action}#${part}`;

  function Comment({ comment }: { comment: VisibleItem }): JSX.Element {
    const { id, versions, current, parent = '' } = comment;
    // A repudiation's reason belongs to the ledger, and cannot be removed here.
    const isReason = partsOf(id).step !== undefined;
    return (
      <li id={anchorOf(comment)}>
        <div class="byline">
          <span>
            <strong>
              <bdi>{capitalised(authors.get(id) ?? '')}</bdi>
            </strong>{' '}
            {isReason && <mark>repudiated</mark>}{' '}
            <small>
              {authors.has(parent) && (
                <>
                  to <bdi>{authors.get(parent)}</bdi> ·{' '}
                </>
              )}
              <When reader={reader} at={versions[0].at} />
              {versions.length > 1 && ' · edited'}
            </small>
          </span>
          {!isReason && removable.has(comment) && (
            <Form action={target} values={{ part, item: id, do: 'withdraw' }}>
              <button type="submit" class="plain" aria-describedby={`${anchorOf(comment)}-words`}>
                Remove
              </button>
            </Form>
          )}
        </div>
        <div id={`${anchorOf(comment)}-words`}>
          <Words text={[current.title, current.text].filter(Boolean).join('\n')} url={current.url} />
        </div>
      </li>
    );
  }

  return (
    <div class="thread">
      <h3>{comments.length > 0 ? plural(comments.length, 'comment') : 'No comments yet'}</h3>
      {comments.length > 0 && (
        <ol>
          {comments.map((comment) => (
            <Comment comment={comment} />
          ))}
        </ol>
      )}
      <Form id={part} action={target} values={{ part, item: root.shown.id, do: 'comment' }}>
        <Notice result={result} />
        <label>
          Add a comment
          <textarea name="text" rows={3} required maxLength={LIMITS.commentLength[0]} dir="auto">
            {typed.text}
          </textarea>
        </label>
        <button type="submit">Comment</button>
      </Form>
    </div>
  );
}

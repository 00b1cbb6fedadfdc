import type { JSX } from 'preact';
import type { Item } from '../../board/item.ts';
import { groupsIn, type VisibleItem } from '../../board/visibility.ts';
import { mayWithdraw } from '../../board/write.ts';
import type { Context } from '../../commands/context.ts';
import { ItemFormatter } from '../../gateway/item-formatter.ts';
import { LedgerFormatter } from '../../gateway/ledger-formatter.ts';
import type { Group } from '../../store/records.ts';
import { day, oneLine } from '../../text/format.ts';
import { listOf } from '../../text/message.ts';
import { Form } from '../layout.tsx';
import type { Host } from '../outcome.ts';
import type { Gist } from './gist.ts';
import { ratingPart } from './rating.tsx';
import { GistLine, tagsPart } from './tags.tsx';
import { threadPart } from './thread.tsx';
import { Words } from './writing.tsx';

// A posting is a proposal or a note: something with a number and a thread that is not an IOU.

export const isPosting = ({ kind }: Item): boolean => kind === 'proposal' || kind === 'note';

const groupsOf = async ({ directory }: Context, { current }: VisibleItem): Promise<Group[]> =>
  Promise.all((await groupsIn(directory, current.audience)).map(directory.group));

/** "Proposed by Alice in flat on Jun 18". It may be in other groups too, which the reader is not to know of. */
export async function bylineOf(context: Context, item: VisibleItem): Promise<string> {
  const { kind, versions } = item;
  const names: string[] = [];
  for (const group of await groupsOf(context, item)) if (await context.access.knowsOf(group)) names.push(group.name);
  const author = await new ItemFormatter(context).author(versions[0]);
  const date = day(await new LedgerFormatter(context).reader(), versions[0].at);
  const edited = versions.length > 1 ? ', and edited since' : '';
  return `${kind === 'proposal' ? 'Proposed' : 'Posted'} by ${author} in ${listOf(names)} on ${date}${edited}`;
}

export async function postingCard(context: Context, item: VisibleItem, host: Host): Promise<JSX.Element> {
  const { current, kind, isWithdrawn } = item;
  const price = await new ItemFormatter(context).price(current);
  return (
    <article class="card">
      <h2 class="title">
        <bdi>{oneLine(current.title)}</bdi> <small>#{current.id}</small> {isWithdrawn && <mark>closed</mark>}
      </h2>
      {price && (
        <p class="lead">
          It would cost <b>{price}</b>.
        </p>
      )}
      <p class="muted">{await bylineOf(context, item)}.</p>
      <Words text={current.text} url={current.url} />
      {tagsPart(item, host)}
      {ratingPart(context, item, host)}
      {!host.isByLink && !isWithdrawn && (await mayWithdraw(context, item)) && (
        <details>
          <summary>{kind === 'proposal' ? 'Decided, or dropped?' : 'No longer wanted?'}</summary>
          <Form action={host.action} values={{ item: current.id, do: 'withdraw' }}>
            <p class="muted">
              {kind === 'proposal'
                ? 'It leaves the ranking for good, and can no longer be rated. Its thread stays.'
                : 'It goes for good, with its thread.'}
            </p>
            <button type="submit" class="danger">
              {kind === 'proposal' ? 'Close the proposal' : 'Remove the note'}
            </button>
          </Form>
        </details>
      )}
      {await threadPart(context, item, host)}
    </article>
  );
}

/** For the ranking. */
export async function briefCard(context: Context, item: VisibleItem, gist: Gist, host: Host): Promise<JSX.Element> {
  const { current } = item;
  const price = await new ItemFormatter(context).price(current);
  return (
    <li class="card">
      <div class="byline">
        <h2 class="title">
          <a href={`item/${current.id}`}>
            <bdi>{oneLine(current.title)}</bdi>
          </a>{' '}
          <small>#{current.id}</small>
        </h2>
        {price && <b>{price}</b>}
      </div>
      <small>{await bylineOf(context, item)}</small>
      <GistLine {...gist} />
      {ratingPart(context, item, host, true)}
    </li>
  );
}

import type { Context } from '../../../commands/context.ts';
import type { UserId } from '../../../ledger/entry.ts';
import type { Highlight, Link, Span } from '../../../store/board/records.ts';
import { bodyOf } from '../../item.ts';
import { ratingsOf, type Statistics } from '../../ratings.ts';
import type { VisibleItem } from '../../visibility.ts';
import { itemReferredTo } from '../lookup.ts';
import type { Flags } from './flags.ts';
import { type Byline, bylineOf, type Ids, idsOf, nameOf } from './names.ts';
import { type Figures, figuresOf } from './ratings.ts';

export type Target = Partial<Ids> & { readonly url?: string; readonly name?: string; readonly ratings?: Figures };

/** A highlight, as one reader may see it. */
export interface Hilight extends Span, Pick<Highlight, 'note'> {
  readonly user: UserId;
  readonly byline: Byline;
  readonly target?: Target;
  /** Of the item that it links to. */
  readonly statistics?: Statistics;
}

async function follow(
  context: Context,
  link: Link,
  flags: Flags,
): Promise<Pick<Hilight, 'target' | 'statistics'> | undefined> {
  if ('url' in link) return { target: { url: link.url } };
  const item = await itemReferredTo(context, link.item);
  if (!item) return undefined;
  const statistics = ratingsOf(item.marks);
  const ratings = flags.link_ratings ? figuresOf(statistics) : undefined;
  return { target: { ...idsOf(context, item.shown.id), name: nameOf(item), ratings }, statistics };
}

/** The latest first. A link to what the reader may not see is left out, with its highlight. */
export async function hilightsOf(context: Context, item: VisibleItem, flags: Flags): Promise<Hilight[]> {
  const hilights = (await context.transaction.board.highlights(item.shown.id)).map(async (highlight) => {
    const { start, end, note, link, by } = highlight;
    const linked = link ? await follow(context, link, flags) : {};
    const user = (await context.directory.currentUser(by)).id;
    return linked ? [{ start, end, note, user, byline: await bylineOf(context, highlight), ...linked }] : [];
  });
  return (await Promise.all(hilights)).flat().reverse();
}

export const linksIn = (hilights: readonly Hilight[]): Hilight[] => hilights.filter(({ target }) => target);
export const annotationsIn = (hilights: readonly Hilight[]): Hilight[] => hilights.filter(({ note }) => note);

/** By approval, then interest. A web page, or an item that nobody has rated, counts as 0. */
export function bestFirst(links: readonly Hilight[]): Hilight[] {
  const lead = (a: Hilight, b: Hilight, scale: 'approval' | 'interest'): number =>
    (b.statistics?.[scale] ?? 0) - (a.statistics?.[scale] ?? 0);
  return links.toSorted((a, b) => lead(a, b, 'approval') || lead(a, b, 'interest'));
}

export function listsOf(item: VisibleItem, hilights: readonly Hilight[], flags: Flags) {
  const row = ({ start, end, byline }: Hilight) => ({
    text: bodyOf(item.shown).slice(start, end),
    start,
    end,
    ...byline,
  });
  const links = flags.linkOrder === 'rating' ? bestFirst(linksIn(hilights)) : linksIn(hilights);
  return {
    annotation: annotationsIn(hilights)
      .slice(0, flags.annotations)
      .map((each) => ({ note: each.note?.text, ...row(each) })),
    hilight: hilights.slice(0, flags.hilights).map(row),
    link: links.slice(0, flags.links).map((each) => ({ ...each.target, ...row(each) })),
  };
}

import { categoryWithId } from '../../board/categories.ts';
import { loadItem, loadItems } from '../../board/item.ts';
import { asSeen, type VisibleItem } from '../../board/visibility.ts';
import type { Context } from '../../commands/context.ts';
import { listed } from '../../commands/statement.ts';
import { ItemFormatter } from '../../gateway/item-formatter.ts';
import { LedgerFormatter } from '../../gateway/ledger-formatter.ts';
import { wordsIn } from '../../ledger/words.ts';
import { capitalised, day, excerpt, oneLine } from '../../text/format.ts';
import { hrefOf } from '../href.ts';
import { iouRows, type Row } from '../listing.tsx';
import { type Gist, gistsOf } from './gist.ts';
import { bylineOf } from './posting.tsx';
import { anchorOf } from './thread.tsx';

const PASSAGE_LENGTH = 160;
const WORDS_BEFORE = 6;

/** The part of a text where the first of the words that were searched for comes. */
function passageOf(text: string, wanted: readonly string[]): string {
  const words = oneLine(text).split(' ');
  const first = words.findIndex((word) => wordsIn(word).some((each) => wanted.includes(each)));
  const start = text.length > PASSAGE_LENGTH ? Math.max(0, first - WORDS_BEFORE) : 0;
  return `${start > 0 ? '...' : ''}${excerpt(words.slice(start).join(' '), PASSAGE_LENGTH)}`;
}

/** The results of a search, as rows. */
export async function foundRows(context: Context, items: readonly VisibleItem[], query: string): Promise<Row[]> {
  const threads = items.flatMap(({ thread }) => thread?.id ?? []);
  const numbers = items.flatMap(({ kind, shown }) => (kind === 'iou' ? Number(shown.id) : []));
  const [gists, ious] = await Promise.all([
    gistsOf(context, items),
    listed(context, numbers),
    loadItems(context.transaction, threads),
  ]);
  const ofIous = new Map((await iouRows(context, ious)).map((row) => [row.href, row]));
  const rows = items.map(async (item, index) => {
    const { kind, shown } = item;
    const row = (kind === 'iou' && ofIous.get(`iou/${shown.id}`)) || (await headOf(context, item));
    return row ? [{ ...row, gist: gists[index] as Gist, passage: passageOf(shown.text, wordsIn(query)) }] : [];
  });
  return (await Promise.all(rows)).flat();
}

async function headOf(context: Context, item: VisibleItem): Promise<Omit<Row, 'gist'> | undefined> {
  const { id, kind, shown, thread, versions, isWithdrawn } = item;
  const formatter = new ItemFormatter(context);
  const date = day(await new LedgerFormatter(context).reader(), versions[0].at);
  if (kind === 'iou') return { href: `iou/${shown.id}`, title: 'Interest', detail: date };
  if (kind === 'category') {
    const category = await categoryWithId(context, id);
    return (
      category && {
        href: hrefOf('search', { q: `category:${category.name}` }),
        title: category.name,
        detail: 'Category',
      }
    );
  }
  if (!thread) {
    const [title, detail] = [await formatter.subject(item), await bylineOf(context, item)];
    return { href: `item/${shown.id}`, title, detail, state: isWithdrawn ? 'closed' : undefined };
  }
  // An IOU is named by the version that was commented on, since the reader may not see a later one.
  const version = 'entry' in shown.audience ? String(shown.audience.entry.number) : undefined;
  const root = await asSeen(context, await loadItem(context.transaction, thread.id), version);
  return (
    root && {
      href: `${version ? 'iou' : 'item'}/${root.shown.id}#${anchorOf(item)}`,
      title: `Comment on ${excerpt(root.shown.title) || `#${root.shown.id}`}`,
      detail: `${date} · ${capitalised(await formatter.author(versions[0]))}`,
    }
  );
}

import { loadItem } from '../board/item.ts';
import { asSeen, type Seen, seeItem } from '../board/sight.ts';
import type { Context } from '../commands/context.ts';
import { ItemNarrator } from '../gateway/item-narrator.ts';
import { capitalised, excerpt } from '../language/replies/reader.ts';
import type { Talk } from '../store/board/records.ts';
import type { Tiding } from './tidings.ts';

/** A comment is for reading, so it gets more room than a reason does. */
const MAX_COMMENT_SHOWN = 300;

/** Nothing, if it has been taken back meanwhile, or the reader may not see it. */
export async function ofTalk(context: Context, { item: id }: Talk): Promise<Tiding[]> {
  const item = await asSeen(context, await loadItem(context.transaction, id));
  if (!item || item.isWithdrawn) return [];
  const narrator = new ItemNarrator(context);
  const { current, kind } = item;
  const root = item.thread && (await rootOf(context, item, item.thread.id));
  if (item.thread && !root) return [];
  async function deed(): Promise<string> {
    if (root) {
      const { id: number, title } = root.shown;
      const said = excerpt(current.text, MAX_COMMENT_SHOWN);
      return `commented on #${number}${title && ` (${excerpt(title)})`}: "${said}". To answer, say "comment ${number}" and your words.`;
    }
    const subject = await narrator.subject(item as Seen);
    return kind === 'proposal'
      ? `proposed #${current.id}: ${subject}. Say "rate ${current.id}" and a number from -1 (against) to 3 (all for it).`
      : `posted #${current.id}: ${subject}. Say "show ${current.id}" to read it.`;
  }
  return [
    {
      at: current.at,
      number: Number((root ?? item).shown.id) || undefined,
      refusable: false,
      pairs: [],
      sentence: async () => capitalised(`${await narrator.author(current)} ${await deed()}`),
    },
  ];
}

/** The version that a comment was made on, which its reader can see too. */
async function rootOf(context: Context, { current: { audience } }: Seen, thread: string): Promise<Seen | undefined> {
  if ('entry' in audience) return seeItem(context, String(audience.entry.number));
  return asSeen(context, await loadItem(context.transaction, thread));
}

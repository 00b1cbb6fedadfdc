import { type Kind, loadItem } from '../board/item.ts';
import { asSeen, seeItem, type VisibleItem } from '../board/visibility.ts';
import type { Context } from '../commands/context.ts';
import { ItemFormatter } from '../gateway/item-formatter.ts';
import type { Talk } from '../store/board/records.ts';
import { capitalised, excerpt } from '../text/format.ts';
import type { AlertItem } from './alert-items.ts';

/** A comment is for reading, so it gets more room than a reason does. */
const MAX_COMMENT_SHOWN = 300;

const PROMPTS: Partial<Record<Kind, (number: string) => string>> = {
  comment: (number) => `To answer, say "comment ${number}" and your words.`,
  proposal: (number) => `Say "rate ${number}" and a number from -1 (against) to 3 (all for it).`,
  note: (number) => `Say "show ${number}" to read it.`,
};

/** Nothing, if it has been taken back meanwhile, or the reader may not see it. */
export async function ofTalk(context: Context, { item: id }: Talk): Promise<AlertItem[]> {
  const item = await asSeen(context, await loadItem(context.transaction, id));
  if (!item || item.isWithdrawn) return [];
  const formatter = new ItemFormatter(context);
  const { current, kind } = item;
  const root = item.thread && (await rootOf(context, item, item.thread.id));
  if (item.thread && !root) return [];
  const { id: number, title } = (root ?? item).shown;
  const sentence = async (): Promise<string> => {
    const deed = root
      ? `commented on #${number}${title && ` (${excerpt(title)})`}: "${excerpt(current.text, MAX_COMMENT_SHOWN)}"`
      : `${kind === 'proposal' ? 'proposed' : 'posted'} #${number}: ${await formatter.subject(item)}`;
    return capitalised(`${await formatter.author(current)} ${deed}.`);
  };
  const prompt = PROMPTS[kind]?.(number);
  return [{ at: current.at, number: Number(number) || undefined, refusable: false, pairs: [], prompt, sentence }];
}

/** The version that a comment was made on, which its reader can see too. */
async function rootOf(
  context: Context,
  { current: { audience } }: VisibleItem,
  thread: string,
): Promise<VisibleItem | undefined> {
  if ('entry' in audience) return seeItem(context, String(audience.entry.number));
  return asSeen(context, await loadItem(context.transaction, thread));
}

import { comment, thread, withdrawItem } from '../../board/commands.ts';
import { partsOf } from '../../board/ids.ts';
import { LIMITS } from '../../board/limits.ts';
import { ownRating } from '../../board/mark.ts';
import { ratingsOf } from '../../board/ratings.ts';
import type { VisibleItem } from '../../board/visibility.ts';
import { tran } from '../../commands/tran.ts';
import { plural } from '../../commands/wire.ts';
import { accountsOf, type Entry } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { day, excerpt, oneLine, paragraph } from '../../text/format.ts';
import { saveLastBoardAction } from '../dialogue/last-board-action.ts';
import { ratingInWords, verdict } from '../item-formatter.ts';
import { commentLine, entryLine, itemLine, tagList } from '../item-lines.ts';
import type { Actions, Turn } from '../turn.ts';

const COMMENTS_A_PAGE = 5;
/** In "show". "Comments" gives them whole. */
const MAX_TEXT_SHOWN = 300;

const isRepudiation = ({ id }: VisibleItem): boolean => partsOf(id).step !== undefined;

/** An edit can move an IOU between groups, and a room hears only what was said while it was there. */
async function commentsOn(turn: Turn, { shown }: VisibleItem): Promise<VisibleItem[]> {
  const { comments } = await turn.call(thread, { item: shown.id });
  const audible = await Promise.all(comments.map(({ shown }) => turn.isAudible(shown)));
  return comments.filter((_, index) => audible[index]);
}

/** The first page is the latest, and each is in the order that it was said. */
function pageOf(
  comments: readonly VisibleItem[],
  { shown }: VisibleItem,
  page: number,
): { listed: VisibleItem[]; more: string | false } {
  const end = Math.max(0, comments.length - (page - 1) * COMMENTS_A_PAGE);
  const earlier = Math.max(0, end - COMMENTS_A_PAGE);
  return {
    listed: comments.slice(earlier, end),
    more: earlier > 0 && `${plural(earlier, 'earlier comment')}: say "comments ${shown.id} page ${page + 1}".`,
  };
}

async function aboutEntry(turn: Turn, entry: Entry): Promise<string> {
  if (entry.kind === 'iou') await turn.call(tran, { iou: entry.number });
  const author = await turn.formatter.nameOfAuthor(entry, accountsOf(entry));
  const replaced = entry.kind === 'iou' && entry.replaces ? `, in place of #${entry.replaces}` : '';
  return `${await entryLine(turn, entry)} Recorded by ${author} on ${day(await turn.formatter.reader(), entry.at)}${replaced}.`;
}

function aboutRatings({ context }: Turn, item: VisibleItem): string | false {
  const statistics = ratingsOf(item.marks);
  if (statistics.raters === 0) return item.kind === 'proposal' && 'Not rated yet.';
  const own = ratingInWords(ownRating(context, item));
  return paragraph(`Rated: ${verdict(statistics, statistics.approvalCount > 1)}.`, own && `Yours: ${own}.`);
}

export const threadActions: Actions<'show' | 'thread' | 'comment' | 'uncomment'> = {
  async show(turn, { iou }) {
    const item = await turn.item(iou);
    const { audience, text, url, id } = item.shown;
    if ('entry' in audience) turn.saveTopic({ iou: audience.entry.number });
    const tags = tagList(item);
    const heading = paragraph(
      await ('entry' in audience ? aboutEntry(turn, audience.entry) : itemLine(turn, item)),
      aboutRatings(turn, item),
      tags && `Tags: ${tags}`,
    );
    const { listed, more } = pageOf(await commentsOn(turn, item), item, 1);
    const untold = listed.filter(
      (each) => !(isRepudiation(each) && heading.includes(`"${oneLine(each.current.text)}"`)),
    );
    const isCut = untold.some(({ current }) => excerpt(current.text, MAX_TEXT_SHOWN) !== oneLine(current.text));
    return [
      heading,
      paragraph(text && `"${excerpt(text, LIMITS.commentLength[0])}"`, url),
      more,
      ...(await Promise.all(untold.map((each) => commentLine(turn, each, MAX_TEXT_SHOWN)))),
      isCut && `To read them whole, say "comments ${id}".`,
    ]
      .filter(Boolean)
      .join('\n');
  },

  async thread(turn, { iou, page }) {
    const item = await turn.item(iou);
    const comments = await commentsOn(turn, item);
    const { listed, more } = pageOf(comments, item, page);
    const count = `#${iou} has ${comments.length === 0 ? 'no comments' : plural(comments.length, 'comment')}`;
    if (comments.length === 0) return `${count}. To add one, say "comment ${iou}" and your words.`;
    if (listed.length === 0) return `${count}, and no page ${page}.`;
    const lines = await Promise.all(listed.map((each) => commentLine(turn, each, Infinity)));
    return [`${count}.`, more, ...lines].filter(Boolean).join('\n');
  },

  async comment(turn, { iou, text }) {
    if (text === '')
      throw new Refusal('malformed', `Put your words after the number, like "comment ${iou} that was Tuesday's".`);
    const { shown, current } = await turn.itemToAddTo(iou);
    await turn.call(comment, { item: shown.id, text });
    await saveLastBoardAction(turn.context, {
      deed: `comment on #${iou}`,
      number: iou,
      reversal: { kind: 'uncomment', iou },
    });
    const name = `#${current.id}${current.title && ` (${excerpt(current.title, 40)})`}`;
    return paragraph(
      `Your comment is on ${name}${current === shown ? '' : `, the current version of #${iou}`}.`,
      text.includes('\n') && 'It has all the lines that followed, and none of them was taken as an IOU or a command.',
    );
  },

  async uncomment(turn, { iou }) {
    const item = await turn.item(iou);
    const number = Number(item.shown.id);
    const own = (await commentsOn(turn, item)).filter(({ versions }) => turn.context.isInvoker(versions[0].by));
    const last = own.findLast((each) => !isRepudiation(each));
    if (!last && own.length > 0)
      throw new Refusal('impossible', `The reason for repudiating #${number} stays in its thread.`);
    if (!last) throw new Refusal('missing', `You have no comment on #${number}.`);
    await turn.call(withdrawItem, { item: last.current.id });
    await saveLastBoardAction(turn.context, { deed: `delete a comment on #${number}`, number });
    return `Your comment on #${number} is deleted. It said: "${excerpt(last.current.text)}"`;
  },
};

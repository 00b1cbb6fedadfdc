import { proposals, search } from '../../board/commands.ts';
import { tagsOf } from '../../board/item.ts';
import { LIMITS } from '../../board/limits.ts';
import type { Page } from '../../board/list.ts';
import { groupsIn, type VisibleItem } from '../../board/visibility.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { hashtagsIn } from '../../ledger/tags.ts';
import { excerpt, paragraph } from '../../text/format.ts';
import { listOf } from '../../text/message.ts';
import { itemLine, PAGE, proposalLine } from '../item-lines.ts';
import type { Actions, Turn } from '../turn.ts';

const MAX_TAGS_SHOWN = 5;
const LAST_PAGE = LIMITS.page[0] / PAGE;

/** The board's lists go by cursor, and a message names a page, so those before it are read too. */
function through(page: number): number {
  if (page > LAST_PAGE)
    throw new Refusal('tooLarge', `I give ${LAST_PAGE} pages at most. The web page has the rest: say "web".`);
  return page * PAGE;
}

async function linesOf(
  { items, hasMore }: Page,
  page: number,
  line: (item: VisibleItem) => Promise<string>,
): Promise<string[]> {
  const lines = await Promise.all(items.slice((page - 1) * PAGE).map(line));
  if (lines.length === 0) return ['There are no more.'];
  return hasMore ? [...lines, `There are more. Ask again with "page ${page + 1}" at the end.`] : lines;
}

/** A tag that was given afterwards may be why it matches. */
async function foundLine(turn: Turn, item: VisibleItem): Promise<string> {
  const line = await itemLine(turn, item);
  const told = hashtagsIn(line);
  return paragraph(
    line,
    ...tagsOf(item)
      .map(([tag]) => !told.includes(tag) && `#${tag}`)
      .filter(Boolean)
      .slice(0, MAX_TAGS_SHOWN),
  );
}

async function whereIs({ context: { directory, access } }: Turn, { current }: VisibleItem): Promise<string> {
  const groups = await Promise.all((await groupsIn(directory, current.audience)).map(directory.group));
  const known = await Promise.all(groups.map((group) => access.knowsOf(group)));
  return `in ${listOf(groups.filter((_, index) => known[index]).map(({ name }) => name))}`;
}

export const listActions: Actions<'search' | 'proposals'> = {
  async search(turn, { text, page }) {
    const grp = turn.chosenGroup();
    if (text === '') throw new Refusal('malformed', 'Search for what? Say it like "search pizza".');
    const found = await turn.call(search, { text, grp, limit: through(page) });
    if (found.items.length === 0) return `Nothing${grp && !turn.room ? ` in ${grp}` : ''} matches "${excerpt(text)}".`;
    return (await linesOf(found, page, (item) => foundLine(turn, item))).join('\n');
  },

  async proposals(turn, { sort, page }) {
    const grp = turn.chosenGroup();
    const where = grp && !turn.room ? ` in ${grp}` : '';
    const found = await turn.call(proposals, { sort, grp, limit: through(page) });
    if (found.items.length === 0)
      return `No proposals are open${where}. To make one, say it like "propose a new couch for 400".`;
    const lines = await linesOf(found, page, async (item) =>
      paragraph(await proposalLine(turn, item, sort === 'controversy'), !grp && (await whereIs(turn, item))),
    );
    return [`Open proposals${where}, by ${sort}:`, ...lines].join('\n');
  },
};

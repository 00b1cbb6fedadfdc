import { spending, tag } from '../../board/commands.ts';
import { tagsOf } from '../../board/item.ts';
import { spendingIn } from '../../board/spending.ts';
import { select } from '../../commands/selection.ts';
import type { Intent } from '../../language/intent.ts';
import { keywordsIn } from '../../language/pointer.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { EARLIEST } from '../../ledger/time.ts';
import { wordsIn } from '../../ledger/words.ts';
import { day, excerpt, paragraph, type Reader, titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { spendingLines, spentLine } from '../../text/spending.ts';
import { saveLastBoardAction } from '../dialogue/last-board-action.ts';
import { tagList } from '../item-lines.ts';
import type { Actions, Turn } from '../turn.ts';

async function retag(turn: Turn, { kind, iou, tags }: Intent & { kind: 'tag' | 'untag' }): Promise<string> {
  // "Change 41 to 12 #food" has just given it a new number.
  const edit = turn.written.find((entry) => entry.kind === 'iou' && iou !== undefined && entry.replaces === iou);
  const item = await turn.itemToAddTo(edit?.number ?? iou);
  const number = Number(item.shown.id);
  if (tags.length === 0) throw new Refusal('malformed', `Which tag? Say it like "${kind} ${number} food".`);
  const had = new Map(tagsOf(item));
  const changed = await turn.call(tag, { item: number, tags: tags.join(), remove: kind === 'untag' ? 1 : undefined });
  const news = kind === 'tag' ? tags.filter((each) => !had.has(each)) : tags;
  const reversal =
    news.length > 0 ? ({ kind: kind === 'tag' ? 'untag' : 'tag', iou: number, tags: news } as const) : undefined;
  await saveLastBoardAction(turn.context, { deed: `${kind} #${number}`, number, reversal });
  const [{ title }, list] = [item.shown, tagList(changed)];
  return paragraph(`#${number}`, title && `(${excerpt(title, 40)})`, list ? `is tagged ${list}.` : 'has no tags now.');
}

function periodInWords(reader: Reader, { start, end, isDefault }: Intent & { kind: 'spending' }): string {
  if (isDefault) return 'this month';
  if (start === EARLIEST) return 'so far';
  const [first, last] = [day(reader, start), day(reader, Math.min(end ?? reader.now, reader.now))];
  if (end === undefined || end > reader.now) return `since ${first}`;
  return first === last ? `on ${first}` : `from ${first} to ${last}`;
}

export const tagActions: Actions<'tag' | 'untag' | 'spending'> = {
  tag: retag,
  untag: retag,

  async spending(turn, intent) {
    const { start, end = Infinity, tag: wanted } = intent;
    const grp = turn.chosenGroup();
    // Repeats that are still to fall due have not been spent.
    const period = { start, end: end < turn.context.now ? end : undefined };
    const { rows, totals } = await turn.call(spending, { grp, ...period });
    const reader = {
      ...(await turn.formatter.reader([], totals)),
      zone: (await turn.group()).zone,
      speaker: turn.room && turn.parseContext.groups[0]?.speaker?.label,
    };
    const scope = paragraph(!turn.room && `in ${grp ?? 'your groups'}`, periodInWords(reader, intent));
    if (totals.length === 0) return `Nothing was spent ${scope}.`;
    if (wanted === undefined) return [`Spending ${scope}:`, ...spendingLines(reader, rows, totals)].join('\n');
    const tagged = rows.filter((row) => row.tag === wanted);
    const isAbout = (reason: string, tags: readonly string[]): boolean =>
      tags.includes(wanted) || keywordsIn(wanted).every((word) => wordsIn(reason).includes(word));
    const { totals: found } = await spendingIn(turn.context, await select(turn.context, { grp }), period, isAbout);
    if (found.length === 0) return t('spending.none', { words: wanted, scope });
    const isTag = found.every(({ ious, currency }) =>
      tagged.some((row) => row.currency === currency && row.ious === ious),
    );
    return [
      `Spending ${scope}:`,
      ...found.map((row) => spentLine(reader, isTag ? `#${wanted}` : titled(wanted), row)),
    ].join('\n');
  },
};

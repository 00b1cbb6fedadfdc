import { propose, rateItem, withdrawItem } from '../../board/commands.ts';
import { LIMITS } from '../../board/limits.ts';
import { ownRating } from '../../board/mark.ts';
import { ratingsOf } from '../../board/ratings.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { excerpt, paragraph } from '../../text/format.ts';
import { saveLastBoardAction } from '../dialogue/last-board-action.ts';
import { ratingInWords, verdict } from '../item-formatter.ts';
import type { Actions } from '../turn.ts';

const howToRate = (id: string): string => `"rate ${id}" and a number from -1 (against) to 3 (all for it)`;

export const proposalActions: Actions<'propose' | 'rate' | 'close'> = {
  async propose(turn, { group, title, text, price }) {
    const [longest] = LIMITS.titleLength;
    if (title.length > longest)
      throw new Refusal('tooLarge', `Say what you propose in ${longest} characters, and put the rest on a new line.`);
    const item = await turn.call(propose, { grp: group, title, text, amt: price?.amount, cur: price?.currency });
    const number = Number(item.id);
    await saveLastBoardAction(turn.context, {
      deed: `propose #${number}`,
      number,
      reversal: { kind: 'close', iou: number },
    });
    const cost = await turn.items.price(item.current);
    const isPersonal = (await turn.context.find.group(group)).access === 'personal';
    return paragraph(
      `Proposal #${number}${turn.room ? '' : ` in ${group}`}: "${excerpt(title, longest)}",`,
      cost ? `at a price of ${cost}.` : 'with no price.',
      text && 'The lines after it are its description.',
      isPersonal
        ? 'That is your personal group. To propose to another, say "use" and its name first.'
        : `To rate it, say ${howToRate(item.id)}.`,
    );
  },

  async rate(turn, { iou, opinion }) {
    const item = await turn.itemToAddTo(iou);
    const { id, title } = item.shown;
    if (Object.keys(opinion).length === 0) throw new Refusal('malformed', `Say ${howToRate(id)}.`);
    if (Object.values(opinion).some((score) => !/^(?:-?\d{1,3}|none)$/.test(score)))
      throw new Refusal(
        'malformed',
        'A rating is a whole number: of approval from -1 to 3, or of interest from 0 to 4.',
      );
    const { approval = 'none', interest = 'none' } = ownRating(turn.context, item);
    const rated = await turn.call(rateItem, { item: id, ...opinion });
    const [number, before] = [Number(id), { approval: String(approval), interest: String(interest) }];
    await saveLastBoardAction(turn.context, {
      deed: `rate #${id}`,
      number,
      reversal: { kind: 'rate', iou: number, opinion: before },
    });
    const own = ratingInWords(ownRating(turn.context, rated));
    const [name, statistics] = [`#${id}${title && ` (${excerpt(title, 40)})`}`, ratingsOf(rated.marks)];
    return paragraph(
      own ? `You gave ${name} ${own}.` : `You have no rating of ${name} now.`,
      statistics.raters > (own ? 1 : 0) && `In all: ${verdict(statistics)}.`,
    );
  },

  async close(turn, { iou }) {
    const item = await turn.item(iou);
    const { id } = item.shown;
    if (item.kind === 'iou')
      throw new Refusal('impossible', `#${id} is an IOU, not a proposal. To cancel it, say "delete ${id}".`);
    await turn.call(withdrawItem, { item: id });
    await saveLastBoardAction(turn.context, { deed: `close #${id}`, number: Number(id) });
    const what = item.kind === 'proposal' ? `Proposal #${id} is closed` : `Note #${id} is removed`;
    return `${what}: ${await turn.items.subject(item)}.`;
  },
};

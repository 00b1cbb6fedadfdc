import type { Context } from '../../../commands/context.ts';
import type { Aspect, Rating } from '../../../store/board/records.ts';
import { type Category, categoriesWith, categoryWithId, ratingsAmong, ratingsIn } from '../../categories.ts';
import { groupItemId } from '../../ids.ts';
import { ownRating } from '../../mark.ts';
import { ratingsOf, type Statistics } from '../../ratings.ts';
import { rounded } from '../../rows.ts';
import type { VisibleItem } from '../../visibility.ts';
import { categoryFields } from './names.ts';

/** Under the protocol's names. */
export const figuresOf = (statistics: Statistics) => ({
  ratedby: statistics.raters,
  Icount: statistics.interestCount,
  Isum: statistics.interestSum,
  Iavg: rounded(statistics.interest),
  Acount: statistics.approvalCount,
  Asum: statistics.approvalSum,
  Aavg: rounded(statistics.approval),
  Asumofsquares: statistics.approvalSquares,
  controversy: rounded(statistics.controversy),
  value: rounded(statistics.value),
});
export type Figures = ReturnType<typeof figuresOf>;

export type RatingsView = Awaited<ReturnType<typeof ratingsView>>;

async function contentsOf(context: Context, category: Category): Promise<Figures & { items: number }> {
  const statistics = await ratingsIn(context, category);
  return { items: statistics.items, ...figuresOf(statistics) };
}

export async function ratingsView(context: Context, item: VisibleItem) {
  const { kind, id, marks, current } = item;
  const ratedAs = (aspect: Aspect): Figures & { own?: Pick<Rating, keyof Rating> } => {
    const own = ownRating(context, item, aspect);
    const hasRated = (own.interest ?? own.approval) !== undefined;
    return { ...figuresOf(ratingsOf(marks, aspect)), own: hasRated ? own : undefined };
  };
  const itself = kind === 'category' ? await categoryWithId(context, id) : undefined;
  const categories = (await categoriesWith(context, item)).map(async (category) => ({
    ...categoryFields(context, category),
    members:
      category.id === groupItemId(category.group.id)
        ? figuresOf(await ratingsAmong(context, category.group, item))
        : undefined,
    contents: await contentsOf(context, category),
  }));
  const category = await Promise.all(categories);
  return {
    overall: ratedAs('thing'),
    pointer: kind === 'category' || current.url !== undefined ? ratedAs('pointer') : undefined,
    concept: kind === 'category' ? ratedAs('concept') : undefined,
    contents: itself && (await contentsOf(context, itself)),
    category,
  };
}

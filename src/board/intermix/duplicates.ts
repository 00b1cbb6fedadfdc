import type { Context } from '../../commands/context.ts';
import { DAY, type Time } from '../../ledger/time.ts';
import type { Content, ItemId } from '../../store/board/records.ts';
import { seeItem, type VisibleItem } from '../visibility.ts';
import { fault } from './messages.ts';
import { idsOf } from './view/names.ts';

const DAYS = 30;

/**
 * Posts something, unless its author has lately posted the same in the same place and that still stands. So a form that
 * is sent twice, or a call that is tried again, adds one item.
 */
export async function unlessDuplicate(
  context: Context,
  place: readonly (string | number)[],
  { title, text, price, url }: Content,
  post: () => Promise<VisibleItem>,
): Promise<VisibleItem> {
  const { transaction, policy, now } = context;
  const gist = policy.vault.sign(JSON.stringify([place, title.trim().split(/\s+/), text.trim(), price, url]));
  for (const author of context.ids) {
    const note = await transaction.note('posted', `${author}:${gist}`);
    if (note === undefined) continue;
    const { id, expires }: { id: ItemId; expires: Time } = JSON.parse(note);
    const earlier = now < expires ? await seeItem(context, id) : undefined;
    if (earlier && !earlier.isWithdrawn)
      throw fault('duplicate item', `You added the same there within ${DAYS} days, as ${id}.`, idsOf(context, id));
  }
  const item = await post();
  const value = JSON.stringify({ id: item.id, expires: now + DAYS * DAY });
  transaction.setNote('posted', `${context.invoker}:${gist}`, { value, seconds: DAYS * DAY });
  return item;
}

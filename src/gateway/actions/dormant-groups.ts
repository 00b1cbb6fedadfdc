import { groupsOf } from '../../commands/grp.ts';
import { isActiveIn } from '../../commands/membership.ts';
import { outstanding } from '../../commands/outstanding.ts';
import { endsOf } from '../../commands/wire.ts';
import type { IouIntent } from '../../language/intent.ts';
import { peopleOf } from '../../language/people.ts';
import { appearanceOf } from '../../ledger/names.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';

/**
 * A group that the speaker has left, or not accepted, catches no names. So a payment that is meant to settle a debt
 * there would go to a new person of the same name, and is refused.
 */
export async function requireRightPayee({ context, room }: Turn, intent: IouIntent): Promise<void> {
  const strangers = peopleOf(intent.debtors, intent.creditors).filter(({ kind }) => kind === 'new');
  if (room || !intent.payment || strangers.length === 0) return;
  const names = strangers.map(({ label }) => appearanceOf(label));
  const own = await context.access.ownIds();
  for (const group of await groupsOf(context)) {
    if (group.name === intent.group || (await isActiveIn(context, group))) continue;
    const debts = (await outstanding(context, [group.id])).shown.filter(({ from, to }) => own.has(from) || own.has(to));
    const others = await context.directory.accounts(endsOf(debts).filter((id) => !own.has(id)));
    const namesake = others.find(({ label }) => names.includes(appearanceOf(label)));
    if (namesake)
      throw new Refusal('impossible', t('group.dormant', { name: titled(namesake.label), group: group.name }));
  }
}

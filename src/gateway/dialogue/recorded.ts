import { accountNames } from '../../commands/wire.ts';
import type { IouIntent } from '../../language/intent.ts';
import type { Someone, Stake } from '../../language/people.ts';
import { toDecimal } from '../../ledger/amount.ts';
import { accountsOf, type Iou } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { AccountId, Share } from '../../ledger/shares.ts';
import { titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';

/** Returns a function that gives the person behind each of these accounts. */
export async function loadPeople({ context }: Turn, ids: readonly AccountId[]): Promise<(id: AccountId) => Someone> {
  const { directory, access } = context;
  const [accounts, nameOf] = await Promise.all([directory.accounts([...new Set(ids)]), accountNames(directory, ids)]);
  const people = new Map(
    accounts.map((account): [AccountId, Someone] => [
      account.id,
      {
        account: nameOf(account.id),
        label: titled(account.label),
        kind: access.grantOn(account).mine === '1' && account.successor === undefined ? 'speaker' : 'member',
      },
    ]),
  );
  return (id) => people.get(id) as Someone;
}

/** Returns the intent that would record an IOU again in its own place, from what it meant and not from what was typed. */
export async function loadAsIntent(turn: Turn, iou: Iou): Promise<IouIntent> {
  const { directory, access } = turn.context;
  if (!(await access.seesWhole(iou))) throw new Refusal('forbidden', t('target.partlySeen', { number: iou.number }));
  const { amount, currency, debtors, creditors, schedule } = iou.terms;
  const personOf = await loadPeople(turn, accountsOf(iou));
  const side = (shares: readonly Share[]): Stake[] =>
    shares.map(({ account, weight }) => ({ who: personOf(account), weight: String(weight) }));
  return {
    kind: 'iou',
    group: (await directory.group(iou.group)).name,
    amount: toDecimal(amount),
    currency,
    debtors: side(debtors),
    creditors: side(creditors),
    reason: iou.typed.reason,
    payment: iou.typed.payment,
    when: String(schedule.start),
    every: schedule.every,
    until: schedule.until === undefined ? undefined : String(schedule.until),
    replaces: { number: iou.number, zone: schedule.zone },
  };
}

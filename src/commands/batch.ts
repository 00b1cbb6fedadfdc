import { toDecimal } from '../ledger/amount.ts';
import type { Debt } from '../ledger/debts.ts';
import type { Entry, Iou, RateChange, Window } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Schedule } from '../ledger/schedule.ts';
import type { Batch } from '../store/records.ts';
import type { Context } from './context.ts';
import { accountNames } from './wire.ts';

const MAX_BATCH = 1000;

/** An IOU that the ledger writes itself: once and now, unless it has a schedule. */
export interface Transfer extends Debt {
  readonly schedule?: Schedule;
  readonly window?: Window;
}

export type BatchItem = Transfer | Pick<RateChange, 'accounts' | 'rate' | 'when' | 'carries'>;

export const newBatch = async ({ transaction }: Context, kind: Batch['kind']): Promise<Batch> => ({
  id: await transaction.next('id'),
  kind,
  entries: [],
});

/** Records entries as part of a batch. The caller has checked that the invoker may. */
export async function addToBatch(
  context: Context,
  batch: Batch,
  items: readonly BatchItem[],
  reason: string,
): Promise<Entry[]> {
  const { transaction, invoker, now } = context;
  if (items.length > MAX_BATCH) throw new Refusal('tooLarge', `That would take over ${MAX_BATCH} IOUs at once.`);
  const numbers = await Promise.all(items.map(() => transaction.next('entry')));
  const entries: Entry[] = [];
  for (const [index, item] of items.entries()) {
    const stamp = { number: numbers[index] as number, by: invoker, at: now, batch: batch.id };
    const entry: Entry =
      'rate' in item
        ? { kind: 'rate', ...stamp, ...item }
        : { kind: 'iou', ...stamp, ...(await contentOf(context, item, reason)) };
    await transaction.recordEntry(entry);
    entries.push(entry);
  }
  await transaction.record({ batch: { ...batch, entries: [...batch.entries, ...numbers] } });
  return entries;
}

async function contentOf(
  { directory, now }: Context,
  transfer: Transfer,
  reason: string,
): Promise<Pick<Iou, 'group' | 'terms' | 'typed' | 'window'>> {
  const { from, to, amount, currency, window } = transfer;
  const nameOf = await accountNames(directory, [from, to]);
  const group = await directory.group((await directory.account(from)).group);
  const schedule = transfer.schedule ?? { start: now, zone: group.zone };
  const { every } = schedule;
  return {
    group: group.id,
    terms: {
      amount,
      currency,
      debtors: [{ account: from, weight: 1n }],
      creditors: [{ account: to, weight: 1n }],
      schedule,
    },
    typed: {
      amount: toDecimal(amount),
      from: nameOf(from),
      to: nameOf(to),
      reason,
      repeat: every && String(every.count),
      repeatUnit: every?.unit,
    },
    window,
  };
}

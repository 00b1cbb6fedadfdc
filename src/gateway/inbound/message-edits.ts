import type { Context } from '../../commands/context.ts';
import type { EntryNumber } from '../../ledger/entry.ts';
import { DAY } from '../../ledger/time.ts';
import type { Incoming } from '../channel.ts';

/** What a message has done, kept so that an edit of it can be told from news. */
export interface MessageRecord {
  readonly key: string;
  readonly signature: string;
  readonly editedAt: number;
  readonly ious: readonly EntryNumber[];
  /** It changed something that is not an IOU, which an edit cannot redo. */
  readonly didMore?: boolean;
  readonly isEdit?: boolean;
}

const KEPT_SECONDS = 30 * DAY;

/** Nothing, if this wording of the message has been overtaken, is no change, or comes too late to know. */
export async function loadMessageRecord(
  { transaction, policy, invoker, caller, now }: Context,
  { id, text, edit, sentAt = now }: Incoming,
): Promise<MessageRecord | undefined> {
  const key = policy.vault.sign(`${invoker} ${caller.type} ${id}`);
  const stored = await transaction.note('wording', key);
  const earlier: MessageRecord | undefined = stored === undefined ? undefined : JSON.parse(stored);
  const wording = {
    ious: [],
    ...earlier,
    key,
    signature: policy.vault.sign(text),
    editedAt: edit?.at ?? 0,
    isEdit: earlier !== undefined,
  };
  if (!earlier) return edit && now - sentAt > KEPT_SECONDS - DAY ? undefined : wording;
  return edit && edit.at >= earlier.editedAt && wording.signature !== earlier.signature ? wording : undefined;
}

export function saveMessageRecord({ transaction }: Context, wording: MessageRecord): void {
  transaction.setNote('wording', wording.key, { value: JSON.stringify(wording), seconds: KEPT_SECONDS });
}

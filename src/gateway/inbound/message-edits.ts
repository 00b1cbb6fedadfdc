import type { Context } from '../../commands/context.ts';
import type { EntryNumber, UserId } from '../../ledger/entry.ts';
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

const keyOf = ({ policy, caller }: Context, user: UserId, id: string): string =>
  policy.vault.sign(`${user} ${caller.type} ${id}`);

/** Returns what is known of a message, or undefined if this wording of the message has been overtaken, is no change, or comes too late to know. */
export async function loadMessageRecord(
  context: Context,
  { id, text, edit, sentAt = context.now }: Incoming,
): Promise<MessageRecord | undefined> {
  const { transaction, policy, invoker, now } = context;
  const key = keyOf(context, invoker, id as string);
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

/** Returns the IOUs of the message that this one replies to: those that it recorded, or that our own reply told of. */
export async function loadRepliedTo(context: Context, { replyTo, sender }: Incoming): Promise<readonly EntryNumber[]> {
  if (!replyTo) return [];
  if ('text' in replyTo) {
    // A reason may have a number in it too, so only the first of each line is ours.
    const firsts = replyTo.text.split('\n').flatMap((line) => /#(\d{1,15})\b/.exec(line)?.[1] ?? []);
    return [...new Set(firsts.map(Number))];
  }
  const author = await context.directory.userByAlias(context.caller.type, replyTo.sender ?? sender);
  const stored = author && (await context.transaction.note('wording', keyOf(context, author.id, replyTo.id)));
  return stored ? (JSON.parse(stored) as MessageRecord).ious : [];
}

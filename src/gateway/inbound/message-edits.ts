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

/** A message may be from before its author was linked, and so be kept under any id that they have had. */
async function findRecord(context: Context, users: readonly UserId[], id: string): Promise<MessageRecord | undefined> {
  const notes = await Promise.all(users.map((user) => context.transaction.note('wording', keyOf(context, user, id))));
  const stored = notes.find((note) => note !== undefined);
  return stored === undefined ? undefined : JSON.parse(stored);
}

/** Returns what is known of a message, or undefined if this wording of the message has been overtaken, is no change, or comes too late to know. */
export async function loadMessageRecord(
  context: Context,
  { id, text, edit, sentAt = context.now }: Incoming,
): Promise<MessageRecord | undefined> {
  const { policy, invoker, now } = context;
  const earlier = await findRecord(context, context.ids, id as string);
  const wording = {
    ious: [],
    key: keyOf(context, invoker, id as string),
    ...earlier,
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
  return (author && (await findRecord(context, context.as(author).ids, replyTo.id)))?.ious ?? [];
}

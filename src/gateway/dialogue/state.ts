import type { Context } from '../../commands/context.ts';
import type { Choice } from '../../language/intent.ts';
import type { Someone } from '../../language/people.ts';
import type { EntryNumber, UserId } from '../../ledger/entry.ts';
import { DAY, type Time } from '../../ledger/time.ts';
import type { MessageRecord } from '../inbound/message-edits.ts';

// What the bot remembers of each speaker in each room or direct chat, beyond the IOUs themselves.

/** A message that waits for an answer. Nothing of it is recorded until every line is settled. */
export interface Question {
  readonly id: string;
  readonly choices: readonly Choice[];
  readonly expires: Time;
  readonly record?: MessageRecord;
  readonly saidAt: Time;
  /** It puts someone else's correction to the IOU's author, and takes only a yes or a no. */
  readonly isSuggestion?: boolean;
}

/** What the speaker last asked about, which "that" and "he" mean until they next record something. */
export interface Topic {
  readonly people?: readonly Someone[];
  readonly iou?: EntryNumber;
  /** Their last write at the time. */
  readonly after: string;
}

const QUESTION_SECONDS = 3600;
/** People do not sit waiting for mail. */
const MAIL_QUESTION_SECONDS = 3 * DAY;
const TOPIC_SECONDS = 3600;

const keyOf = ({ transaction }: Context, user: UserId): string => `${user}:${transaction.author.conversation}`;

export async function loadQuestion(context: Context, user = context.invoker): Promise<Question | undefined> {
  const stored = await context.transaction.note('dialogue', keyOf(context, user));
  const question: Question | undefined = stored === undefined ? undefined : JSON.parse(stored);
  return question && question.expires > context.now ? question : undefined;
}

export function saveQuestion(context: Context, question: Omit<Question, 'expires'>, user = context.invoker): void {
  const seconds = context.caller.type === 'email' ? MAIL_QUESTION_SECONDS : QUESTION_SECONDS;
  const value = JSON.stringify({ ...question, expires: context.now + seconds } satisfies Question);
  context.transaction.setNote('dialogue', keyOf(context, user), { value, seconds });
}

export const closeQuestion = (context: Context, user = context.invoker): void =>
  context.transaction.setNote('dialogue', keyOf(context, user), undefined);

export async function loadTopic(context: Context): Promise<Topic | undefined> {
  const stored = await context.transaction.note('topic', keyOf(context, context.invoker));
  return stored === undefined ? undefined : JSON.parse(stored);
}

export const saveTopic = (context: Context, topic: Topic): void =>
  context.transaction.setNote('topic', keyOf(context, context.invoker), {
    value: JSON.stringify(topic),
    seconds: TOPIC_SECONDS,
  });

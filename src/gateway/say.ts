import * as z from 'zod';
import { boardCommands } from '../board/commands.ts';
import { defineCommand } from '../commands/command.ts';
import type { Context } from '../commands/context.ts';
import { ledgerCommands } from '../commands/index.ts';
import { acceptUsedAccounts } from '../commands/membership.ts';
import { text, word } from '../commands/params.ts';
import { overLimit } from '../language/understand.ts';
import { enrol } from '../predict/enrol.ts';
import { render } from '../text/message.ts';
import { takeAlerted } from './alerted.ts';
import type { Button, Incoming } from './channel.ts';
import { converse } from './dialogue/converse.ts';
import { ensureMember } from './inbound/ensure-member.ts';
import { warnOfMissing } from './inbound/headcount.ts';
import { noteHandle, withMentionsNamed } from './inbound/mentions.ts';
import { loadMessageRecord, loadRepliedTo, saveMessageRecord } from './inbound/message-edits.ts';
import { noteInChat, presenceText } from './inbound/presence.ts';
import type { Scope } from './tokens.ts';
import { type Call, Turn } from './turn.ts';

export interface MessageResult {
  /** Empty when the right answer is none. */
  readonly message: string;
  readonly grp?: string;
  readonly calls: Call[];
  readonly buttons?: readonly Button[];
  /** What an answer to it may act on. */
  readonly scope?: Scope;
}

export interface MessageOptions {
  /** How many the provider counts in the message's room, without the bot. */
  readonly roomSize?: number;
  /** The IOUs of the alert that it answers, where its channel can tell. */
  readonly about?: readonly number[];
  readonly hasButtons?: boolean;
}

/** Handles one message, from any channel. */
export async function handleMessage(
  context: Context,
  given: Incoming,
  { about, hasButtons, roomSize }: MessageOptions = {},
): Promise<MessageResult> {
  const said = given.presence ? await presenceText(context, given) : given.text;
  if (said === undefined) return { message: '', calls: [] };
  const incoming = { ...given, text: said };
  const refusal = overLimit(said);
  if (refusal) return { message: render(refusal), calls: [] };
  context.message = incoming.text.toWellFormed();
  const membership = await ensureMember(context, {
    name: incoming.name,
    handle: incoming.handle,
    room: incoming.room?.id,
    title: incoming.room?.title,
    text: incoming.text,
  });
  if (membership.room && !incoming.presence) await noteInChat(context, membership.room, true);
  if (membership.room && 'handle' in incoming) await noteHandle(context, membership.room, incoming.handle);
  const record = incoming.id === undefined ? undefined : await loadMessageRecord(context, incoming);
  if (incoming.id !== undefined && !record) return { message: '', calls: [] };

  const named = await withMentionsNamed(context, membership.room, incoming);
  // A reply to an alert, or an edit of an earlier message, is no answer to the open question.
  const ignoresQuestion = about !== undefined || record?.isEdit || incoming.presence !== undefined;
  const [turn, alerted, repliesTo] = await Promise.all([
    Turn.begin(context, membership, { ...incoming, ignoresQuestion }),
    takeAlerted(context),
    about ?? loadRepliedTo(context, incoming),
  ]);
  Object.assign(turn, { record, repliesTo, hasButtons: hasButtons === true });
  if (record) saveMessageRecord(context, record);
  const isConfined = about !== undefined && incoming.unvouched;
  const reply = await converse(
    turn,
    named.toWellFormed(),
    { question: incoming.question, alerted: about ?? alerted, isConfined },
    incoming.file,
  );

  if (membership.room) await acceptUsedAccounts(context, membership.room, turn.written);
  const numbers = turn.written.map(({ number }) => String(number));
  return {
    message: [membership.notice, reply, await warnOfMissing(turn, roomSize)].filter(Boolean).join('\n'),
    grp: turn.calls.findLast(({ args }) => args.grp)?.args.grp ?? turn.parseContext.groups[0]?.name,
    calls: turn.calls,
    buttons: turn.asked?.buttons ?? (turn.buttons.length > 0 ? turn.buttons : undefined),
    scope: turn.asked
      ? { kind: 'question', ids: [turn.asked.id] }
      : numbers.length > 0
        ? { kind: 'iou', ids: numbers }
        : undefined,
  };
}

export const say = defineCommand({
  name: 'say',
  summary: 'Handles one message as any channel would, registering the speaker if they are new. `message` is the reply.',
  writes: true,
  allowAnonymous: true,
  hasSecretResult: true,
  params: z.object({
    text: z.string().describe('the message, of 2,000 characters and 50 lines at most'),
    room: word("a group chat's id, scoped to the app; its first message creates its group").optional(),
    name: text("the speaker's name").optional(),
    title: text("the room's title, after which its group is named").optional(),
  }),
  returns: z.object({
    grp: z.string().optional(),
    calls: z.array(z.object({ cmd: z.string(), args: z.record(z.string(), z.string()), status: z.int() })),
  }),

  run: (context, { text: message, room, title, name }) =>
    handleMessage(context, {
      kind: 'message',
      sender: context.caller.value,
      text: message,
      name,
      room: room === undefined ? undefined : { id: room, title },
    }),

  present: async ({ message, grp, calls }) => ({ message, grp, calls }),
});

/** Every command of the API. */
export const commands = [...ledgerCommands, ...boardCommands, enrol, say] as const;

import type { ChannelEvent, Incoming, Mention } from '../../src/gateway/channel.ts';
import { pressed } from '../common/bottender.ts';

export interface Person {
  readonly id: number;
  readonly isBot?: boolean;
  readonly firstName?: string;
  readonly username?: string;
}

interface Message {
  readonly messageId: number;
  readonly date: number;
  readonly editDate?: number;
  readonly chat: { readonly id: number; readonly type: string; readonly title?: string };
  readonly from?: Person;
  readonly senderChat?: unknown;
  readonly viaBot?: unknown;
  readonly forwardOrigin?: unknown;
  readonly forwardDate?: number;
  readonly text?: string;
  readonly caption?: string;
  readonly entities?: readonly Entity[];
  readonly captionEntities?: readonly Entity[];
  readonly replyToMessage?: Message;
  readonly newChatMembers?: readonly Person[];
  readonly leftChatMember?: Person;
  readonly migrateToChatId?: number;
  readonly migrateFromChatId?: number;
}

interface Entity {
  readonly type: string;
  readonly offset: number;
  readonly length: number;
  readonly user?: Person;
}

export interface Update {
  readonly updateId: number;
  readonly message?: Message;
  readonly editedMessage?: Message;
  readonly callbackQuery?: {
    readonly id: string;
    readonly from: Person;
    readonly data?: string;
    readonly message?: Message;
  };
}

function spokenBy(from: Person, { chat, messageId }: Message): Omit<Incoming, 'text'> {
  const room = chat.type === 'private' ? undefined : { id: String(chat.id), title: chat.title };
  return {
    kind: 'message',
    sender: String(from.id),
    name: from.firstName,
    handle: from.username,
    room,
    thread: room && { replyTo: String(messageId) },
  };
}

function repliedTo({ replyToMessage: earlier, chat }: Message, bot: Person): Incoming['replyTo'] {
  if (!earlier?.from) return undefined;
  const { from, text = '', messageId } = earlier;
  return from.id === bot.id ? { text } : { id: `${chat.id}:${messageId}`, sender: String(from.id) };
}

export function decode(
  { updateId, message: fresh, editedMessage, callbackQuery }: Update,
  bot: Person,
): ChannelEvent[] {
  if (callbackQuery?.message && callbackQuery.data) {
    return [
      {
        ...spokenBy(callbackQuery.from, callbackQuery.message),
        id: `press:${callbackQuery.id}`,
        ...pressed(callbackQuery.data),
      },
    ];
  }
  const message = fresh ?? editedMessage;
  if (!message) return [];
  const { chat, from, migrateToChatId, migrateFromChatId } = message;
  if (migrateToChatId || migrateFromChatId)
    return [{ kind: 'moved', room: String(migrateFromChatId ?? chat.id), to: String(migrateToChatId ?? chat.id) }];
  const { newChatMembers = [], leftChatMember } = message;
  const moving = leftChatMember ? [leftChatMember] : newChatMembers;
  if (moving.length > 0) {
    return moving
      .filter(({ isBot }) => !isBot)
      .map((person) => ({
        ...spokenBy(person, message),
        id: `${chat.id}:${message.messageId}`,
        text: '',
        presence: leftChatMember ? 'left' : 'entered',
      }));
  }
  // An anonymous admin's `from` is a placeholder that they all share, and a forwarded "I" is someone else.
  const isOwnWord = !message.senderChat && !message.viaBot && !message.forwardOrigin && !message.forwardDate;
  const typed = message.text ?? message.caption;
  if (!from || from.isBot || !isOwnWord || typed === undefined) return [];

  let text = typed;
  let addressed = chat.type === 'private' || message.replyToMessage?.from?.id === bot.id;
  const mentions: Mention[] = [];
  for (const { type, offset: start, length, user } of message.entities ?? message.captionEntities ?? []) {
    const end = start + length;
    const handle = typed.slice(start, end).split('@')[1];
    const isOurs = handle?.toLowerCase() === bot.username?.toLowerCase();
    if (type === 'bot_command' && start === 0) {
      if (handle !== undefined && !isOurs) return [];
      addressed = true;
    } else if (type === 'mention' && isOurs) {
      addressed = true;
      // Blanked rather than cut, so that the other offsets hold.
      text = text.slice(0, start) + ' '.repeat(length) + text.slice(end);
    } else if (type === 'mention') {
      mentions.push({ start, end, handle });
    } else if (type === 'text_mention' && user && !user.isBot) {
      mentions.push({ start, end, sender: String(user.id), name: user.firstName });
    }
  }
  // Two edits can fall in one second, and then their updates' ids order them.
  const edit = editedMessage && { id: String(updateId), at: (message.editDate ?? 0) + (updateId % 1e6) / 1e6 };
  return addressed
    ? [
        {
          ...spokenBy(from, message),
          id: `${chat.id}:${message.messageId}`,
          text,
          mentions,
          sentAt: message.date,
          replyTo: repliedTo(message, bot),
          edit,
        },
      ]
    : [];
}

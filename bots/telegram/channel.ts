import { setTimeout as sleep } from 'node:timers/promises';
import TelegramConnector from 'bottender/dist/telegram/TelegramConnector.js';
import { camelcaseKeysDeep } from 'messaging-api-common';
import {
  type Channel,
  type ChannelEvent,
  type Hook,
  type Inbox,
  type Outgoing,
  Throttled,
  Undeliverable,
} from '../../src/gateway/channel.ts';
import { buttonData, failing, unwrapped } from '../common/bottender.ts';
import { mend } from '../common/diagnosis.ts';
import { payloadOf, sameText } from '../common/webhook.ts';
import { decode, type Person, type Update } from './decode.ts';

export interface TelegramSettings {
  readonly token: string;
  /** With none, it polls. */
  readonly webhook?: { readonly secret: string; readonly publicUrl: string };
  readonly apiUrl?: string;
}

interface Refusal {
  description: string;
  parameters: { retry_after?: number; migrate_to_chat_id?: number };
}

class Moved extends Error {
  constructor(readonly to: string) {
    super('The chat has a new id');
  }
}

const POLL_SECONDS = 20;
const UPDATES = ['message', 'edited_message', 'callback_query'];

const fail = failing<Refusal>('Telegram', ({ status, body: { parameters }, message }) => {
  if (parameters?.retry_after) return new Throttled(parameters.retry_after);
  if (parameters?.migrate_to_chat_id) return new Moved(String(parameters.migrate_to_chat_id));
  return status === 403 || /chat not found/.test(message) ? new Undeliverable(message, true) : undefined;
});

export function telegramChannel({ token, webhook, apiUrl }: TelegramSettings): Channel {
  const { client } = new (unwrapped(TelegramConnector))({ accessToken: token, origin: apiUrl });
  client.axios.defaults.timeout = (POLL_SECONDS + 10) * 1000;
  let me: Person | undefined;

  async function eventsIn(update: Update): Promise<ChannelEvent[]> {
    me ??= await client.getMe().catch(fail);
    // This only stops the button's spinner.
    if (update.callbackQuery) client.answerCallbackQuery(update.callbackQuery.id, {}).catch(() => {});
    return decode(update, me as Person);
  }

  async function send(chat: string, message: Outgoing): Promise<void> {
    const { text, buttons = [], thread } = message;
    const keys = buttons.map((button) => ({ text: button.label, callbackData: buttonData(button) }));
    const options = {
      disableWebPagePreview: true,
      ...(keys.length > 0 && { replyMarkup: { inlineKeyboard: [keys] } }),
      ...(thread && { replyToMessageId: Number(thread.replyTo), allowSendingWithoutReply: true }),
    };
    try {
      // With no parse mode nothing is formatted, but "@name" would still ping, and "/word" be a command to tap.
      await client.sendMessage(chat, text.replace(/(?<![\p{L}\p{N}])[@/](?=\w)/gu, '$&\u2060'), options).catch(fail);
    } catch (error) {
      if (!(error instanceof Moved) || error.to === chat) throw error;
      await send(error.to, { ...message, thread: undefined });
    }
  }

  /** The client's own call cannot be aborted, and Telegram answers 409 to whoever takes over from a poll left open. */
  async function updatesFrom(offset: number | undefined, signal: AbortSignal): Promise<Update[]> {
    const response = await client.axios
      .post('/getUpdates', { offset, timeout: POLL_SECONDS, allowed_updates: UPDATES }, { signal })
      .catch((error) => (signal.aborted ? undefined : fail(error)));
    return response ? (camelcaseKeysDeep(response.data) as { result: Update[] }).result : [];
  }

  /** Asking from an offset confirms all before it, so the offset moves only past what is stored. */
  async function listen(inbox: Inbox, signal: AbortSignal): Promise<void> {
    await client.deleteWebhook().catch(fail);
    for (let offset: number | undefined; !signal.aborted; ) {
      const updates = await updatesFrom(offset, signal);
      for (const update of signal.aborted ? [] : updates) {
        for (const event of await eventsIn(update)) {
          await inbox
            .take(event)
            .catch((error) => (inbox.isTransient(error) ? Promise.reject(error) : inbox.report(error)));
        }
        offset = update.updateId + 1;
      }
      if (updates.length === 0) await sleep(100);
    }
  }

  const hookOf = (secret: string): Hook => ({
    path: 'telegram',
    verify: (request) => sameText(request.header('x-telegram-bot-api-secret-token'), secret),
    decode: (request) => eventsIn(payloadOf(request.body)),
  });

  return {
    name: 'telegram',
    // Telegram takes 4,096, and disarming may add half as much again.
    maxLength: 2700,
    hasButtons: true,
    // The client knows only this call's old name.
    countMembers: async (room) => (await client.axios.post('/getChatMemberCount', { chat_id: room })).data.result - 1,
    send,
    ...(webhook
      ? {
          hooks: [hookOf(webhook.secret)],
          async register() {
            const options = { secretToken: webhook.secret, allowedUpdates: UPDATES };
            await client.setWebhook(`${webhook.publicUrl}/hooks/telegram`, options).catch(fail);
          },
        }
      : { listen }),
    async diagnose() {
      const { username } = await client.getMe().catch(fail).catch(mend('Check TELEGRAM_TOKEN with @BotFather.'));
      if (!webhook) return `@${username} answers, and will be polled.`;
      const { url, lastErrorMessage } = await client.getWebhookInfo().catch(fail);
      if (url !== `${webhook.publicUrl}/hooks/telegram`)
        throw new Error(
          `@${username}'s webhook is not at PUBLIC_URL. Start "yootles serve" with an https PUBLIC_URL, which sets it.`,
        );
      return `@${username} answers, and its webhook is set.${lastErrorMessage ? ` Its last trouble: ${lastErrorMessage}` : ''}`;
    },
  };
}

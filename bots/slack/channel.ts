import { createHmac } from 'node:crypto';
import SlackConnector from 'bottender/dist/slack/SlackConnector.js';
import {
  type Channel,
  type ChannelEvent,
  type HookRequest,
  type Incoming,
  type Mention,
  Undeliverable,
} from '../../src/gateway/channel.ts';
import { buttonData, failing, pressed, remembering, TIMEOUT_MS, unwrapped } from '../common/bottender.ts';
import { mend } from '../common/diagnosis.ts';
import { payloadOf, sameText } from '../common/webhook.ts';

export interface SlackSettings {
  readonly token: string;
  readonly signingSecret: string;
  readonly apiUrl?: string;
}

interface Message {
  readonly type: string;
  readonly subtype?: string;
  readonly botId?: string;
  readonly user?: string;
  readonly text?: string;
  readonly ts: string;
  readonly eventTs?: string;
  readonly threadTs?: string;
  readonly parentUserId?: string;
  readonly channel: string;
  readonly edited?: { readonly ts: string };
  readonly message?: Message;
}

interface Press {
  readonly user: { readonly id: string };
  readonly channel?: { readonly id: string };
  readonly actions?: readonly { readonly value: string; readonly actionTs: string }[];
}

const DEAD = ['channel_not_found', 'user_not_found', 'user_disabled', 'is_archived', 'cannot_dm_bot'];
const REFUSED = ['not_in_channel', 'msg_too_long', 'invalid_blocks', 'restricted_action'];
const PRESENCE_EVENTS = ['member_joined_channel', 'member_left_channel'];
const OWN_WORDS = [undefined, 'thread_broadcast', 'file_share'];
const TOLERANCE_SECONDS = 300;

const fail = failing<{ error: string }>('Slack', ({ body: { error = '' }, message }) =>
  DEAD.includes(error) || REFUSED.includes(error) ? new Undeliverable(message, DEAD.includes(error)) : undefined,
);

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const unescaped = (text: string): string =>
  text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
/** A block takes 3,000, and escaping can make five characters of one. */
const inBlocks = (text: string): string[] =>
  (escaped(text).length <= 3000 ? [text] : (text.match(/.{1,600}/gsu) ?? [])).map(escaped);
const isDirect = (channel: string): boolean => channel.startsWith('D');

export function slackChannel({ token, signingSecret, apiUrl }: SlackSettings): Channel {
  const connector = new (unwrapped(SlackConnector))({ accessToken: token, signingSecret, origin: apiUrl });
  const { client } = connector;
  // Slack takes the token in a header. It must be answered within 3 s, and names are looked up before that.
  Object.assign(client.axios.defaults, { timeout: TIMEOUT_MS }).headers.common.Authorization = `Bearer ${token}`;
  const nameOf = remembering(async (id) => {
    const { profile } = (await client.getUserInfo(id as string)) as {
      profile?: { displayName?: string; realName?: string };
    };
    return profile?.displayName || profile?.realName;
  });
  const titleOf = remembering(
    async (id) => ((await client.getConversationInfo(id as string)) as { name?: string }).name,
  );
  const whoAmI = (): Promise<{ userId: string; team: string }> =>
    client.callMethod('auth.test').catch(fail) as Promise<never>;
  let me: string | undefined;

  async function spokenBy(sender: string, channel: string): Promise<Omit<Incoming, 'text'>> {
    const [name, title] = await Promise.all([nameOf(sender), isDirect(channel) ? undefined : titleOf(channel)]);
    return { kind: 'message', sender, name, room: isDirect(channel) ? undefined : { id: channel, title } };
  }

  /** Turns Slack's markup back into what was typed. */
  async function plain(markup: string): Promise<{ text: string; mentions: Mention[] }> {
    let text = '';
    const mentions: Mention[] = [];
    for (const piece of markup.split(/(<[^<>]+>)/)) {
      const [, target = '', label] = /^<([^|]+)(?:\|(.*))?>$/.exec(piece) ?? [];
      if (!target.startsWith('@')) {
        text += unescaped(
          target === '' ? piece : target.startsWith('!') ? 'everyone' : (label ?? target.replace(/^(mailto|tel):/, '')),
        );
      } else if (target.slice(1) !== me) {
        const name = await nameOf(target.slice(1));
        mentions.push({
          start: text.length,
          end: text.length + (name ?? target).length,
          sender: target.slice(1),
          name,
        });
        text += name ?? target;
      }
    }
    return { text, mentions };
  }

  async function decodePresence({ type, user, channel, eventTs }: Message): Promise<ChannelEvent[]> {
    if (!user || user === me || ((await client.getUserInfo(user).catch(fail)) as { isBot?: boolean }).isBot) return [];
    const presence = type === 'member_joined_channel' ? 'entered' : 'left';
    return [{ ...(await spokenBy(user, channel)), id: `${channel}:${eventTs}`, text: '', presence }];
  }

  async function decodeEvent(event: Message): Promise<ChannelEvent[]> {
    if (PRESENCE_EVENTS.includes(event.type)) return decodePresence(event);
    const {
      user,
      botId,
      subtype,
      text = '',
      ts,
      threadTs,
      parentUserId,
      edited,
    } = event.subtype === 'message_changed' ? (event.message ?? event) : event;
    const addressed = isDirect(event.channel) || ['>', '|'].some((end) => text.includes(`<@${me}${end}`));
    if (
      !['message', 'app_mention'].includes(event.type) ||
      !user ||
      user === me ||
      botId ||
      !OWN_WORDS.includes(subtype) ||
      !addressed
    )
      return [];
    // One post can come as both a message and an app_mention, and this id is the same for the two.
    const id = `${event.channel}:${ts}`;
    const edit = edited && { id: edited.ts, at: Number(edited.ts) };
    return [
      {
        ...(await spokenBy(user, event.channel)),
        ...(await plain(text)),
        id,
        edit,
        sentAt: Math.floor(Number(ts)),
        thread: threadTs ? { threadTs } : undefined,
        replyTo: threadTs && threadTs !== ts ? { id: `${event.channel}:${threadTs}`, sender: parentUserId } : undefined,
      },
    ];
  }

  async function decode({ body, header }: HookRequest): Promise<ChannelEvent[]> {
    const form = header('content-type').includes('json') ? undefined : new URLSearchParams(String(body));
    const payload = payloadOf<Press & { event?: Message }>(form ? (form.get('payload') ?? '{}') : body);
    if (!form && !payload.event) return [];
    me ??= (await whoAmI()).userId;
    const [action] = payload.actions ?? [];
    if (action && payload.channel)
      return [
        {
          ...(await spokenBy(payload.user.id, payload.channel.id)),
          id: `press:${action.actionTs}`,
          ...pressed(action.value),
        },
      ];
    const [user, channel, trigger] = ['user_id', 'channel_id', 'trigger_id'].map((name) => form?.get(name));
    if (user && channel && trigger)
      return [
        { ...(await spokenBy(user, channel)), ...(await plain(form?.get('text') ?? '')), id: `command:${trigger}` },
      ];
    const events = form ? [] : connector.mapRequestToEvents(payload as never);
    return (await Promise.all(events.map(({ rawEvent }) => decodeEvent(rawEvent as Message)))).flat();
  }

  return {
    name: 'slack',
    hasButtons: true,
    async countMembers(room) {
      const info = await client.callMethod('conversations.info', { channel: room, includeNumMembers: true });
      return (info as unknown as { channel: { numMembers: number } }).channel.numMembers - 1;
    },
    maxLength: 2000,
    hooks: [
      {
        path: 'slack',
        // The connector's own check reads the system's clock, and throws on a signature of the wrong length.
        verify({ header, body, now }) {
          const timestamp = header('x-slack-request-timestamp');
          const digest = createHmac('sha256', signingSecret).update(`v0:${timestamp}:`).update(body).digest('hex');
          return (
            Math.abs(now - Number(timestamp)) <= TOLERANCE_SECONDS &&
            sameText(header('x-slack-signature'), `v0=${digest}`)
          );
        },
        decode,
        answer: ({ body, header }) => ({
          type: 'text/plain',
          body: (header('content-type').includes('json') && payloadOf<{ challenge?: string }>(body).challenge) || '',
        }),
      },
    ],
    async send(channel, { text, buttons = [], thread }) {
      const elements = buttons.map((button, index) => ({
        type: 'button',
        text: { type: 'plain_text', text: button.label },
        value: buttonData(button),
        action_id: `say${index}`,
      }));
      const blocks = [
        ...inBlocks(text).map((part) => ({ type: 'section', text: { type: 'plain_text', text: part, emoji: false } })),
        { type: 'actions', elements },
      ];
      const message = {
        channel,
        text: escaped(text),
        mrkdwn: false,
        parse: 'none',
        linkNames: false,
        unfurlLinks: false,
        unfurlMedia: false,
        ...thread,
      };
      await client
        .callMethod('chat.postMessage', { ...message, ...(elements.length > 0 && { blocks: JSON.stringify(blocks) }) })
        .catch(fail);
    },
    diagnose: async () =>
      `The token is good for ${(await whoAmI().catch(mend("Check SLACK_TOKEN: it is the app's Bot User OAuth Token."))).team}.`,
  };
}

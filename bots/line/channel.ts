import LineConnector from 'bottender/dist/line/LineConnector.js';
import type { Channel, ChannelEvent, Mention } from '../../src/gateway/channel.ts';
import { failing, remembering, TIMEOUT_MS, unwrapped } from '../common/bottender.ts';
import { mend } from '../common/diagnosis.ts';
import { payloadOf } from '../common/webhook.ts';

export interface LineSettings {
  readonly token: string;
  readonly channelSecret: string;
  readonly apiUrl?: string;
}

interface Members {
  readonly members: readonly { readonly userId: string }[];
}

interface LineEvent {
  readonly type: string;
  readonly mode?: string;
  readonly timestamp: number;
  readonly replyToken?: string;
  readonly source?: { readonly userId?: string; readonly groupId?: string; readonly roomId?: string };
  readonly joined?: Members;
  readonly left?: Members;
  readonly message?: {
    readonly id: string;
    readonly text?: string;
    readonly mention?: {
      readonly mentionees: readonly { index: number; length: number; userId?: string; isSelf?: boolean }[];
    };
  };
}

const fail = failing('LINE', () => undefined);

export function lineChannel({ token, channelSecret, apiUrl }: LineSettings): Channel {
  const connector = new (unwrapped(LineConnector))({ accessToken: token, channelSecret, origin: apiUrl });
  const client = connector.client as NonNullable<typeof connector.client>;
  client.axios.defaults.timeout = TIMEOUT_MS;
  const nameOf = remembering(async (user = '', group, room) => {
    if (group) return (await client.getGroupMemberProfile(group, user))?.displayName;
    return (await (room ? client.getRoomMemberProfile(room, user) : client.getUserProfile(user)))?.displayName;
  });

  /** LINE gives no profile of someone who has left. */
  function decodePresence({ joined, left, source = {}, replyToken, timestamp }: LineEvent): Promise<ChannelEvent[]> {
    const { groupId = '', roomId = '' } = source;
    return Promise.all(
      ((joined ?? left)?.members ?? []).map(async ({ userId: sender }) => ({
        kind: 'message',
        sender,
        text: '',
        id: `${groupId || roomId}:${timestamp}`,
        name: joined && (await nameOf(sender, groupId, roomId)),
        room: { id: groupId || roomId },
        thread: replyToken === undefined ? undefined : { replyToken },
        presence: joined ? 'entered' : 'left',
      })),
    );
  }

  async function decode(event: LineEvent): Promise<ChannelEvent[]> {
    if (event.mode === 'standby') return [];
    return (event.joined ?? event.left) ? decodePresence(event) : decodeMessage(event);
  }

  async function decodeMessage({
    type,
    source = {},
    message,
    replyToken,
    timestamp,
  }: LineEvent): Promise<ChannelEvent[]> {
    const { userId: sender, groupId = source.roomId } = source;
    if (!sender) return [];
    if (type === 'follow' || type === 'unfollow')
      return [{ kind: type === 'follow' ? 'start' : 'unreachable', address: sender }];
    if (type !== 'message' || message?.text === undefined) return [];
    let { text } = message;
    let addressed = groupId === undefined || /^[/!]/.test(text);
    const mentions: Mention[] = [];
    for (const { index: start, length, userId, isSelf } of message.mention?.mentionees ?? []) {
      addressed ||= isSelf === true;
      if (isSelf) text = text.slice(0, start) + ' '.repeat(length) + text.slice(start + length);
      else if (userId)
        mentions.push({ start, end: start + length, sender: userId, name: text.slice(start + 1, start + length) });
    }
    if (!addressed) return [];
    const [room, thread] = [
      groupId === undefined ? undefined : { id: groupId },
      replyToken === undefined ? undefined : { replyToken },
    ];
    return [
      {
        kind: 'message',
        sender,
        text,
        id: message.id,
        name: await nameOf(sender, source.groupId ?? '', source.roomId ?? ''),
        room,
        mentions,
        thread,
        sentAt: Math.floor(timestamp / 1000),
      },
    ];
  }

  return {
    name: 'line',
    maxLength: 5000,
    // LINE leaves the bot out of its count. A room's id begins with R, and a group's with C.
    countMembers: async (id) =>
      (
        await client.axios.get(
          `/v2/bot/${id.startsWith('R') ? 'room' : 'group'}/${encodeURIComponent(id)}/members/count`,
        )
      ).data.count,
    hooks: [
      {
        path: 'line',
        verify: ({ body, header }) =>
          connector.verifySignature(String(body), header('x-line-signature'), { channelSecret }),
        async decode({ body }) {
          const events = connector.mapRequestToEvents({ events: [], ...payloadOf<object>(body) } as never);
          return (await Promise.all(events.map(({ rawEvent }) => decode(rawEvent as LineEvent)))).flat();
        },
      },
    ],
    async send(to, { text, thread }) {
      // A reply is free, but its token works once and not for long. A push is counted against the plan.
      const replied =
        thread?.replyToken &&
        (await client
          .replyText(thread.replyToken, text)
          .then(
            Boolean,
            ({ response }) =>
              response?.status !== 400 && fail({ name: 'Error', message: 'The reply failed', response }),
          ));
      if (!replied) await client.pushText(to, text).catch(fail);
    },
    async diagnose() {
      const { data } = await client.axios
        .get('/v2/bot/info')
        .catch(fail)
        .catch(mend('Check LINE_TOKEN: it is the channel access token.'));
      return `The token is good for ${data.displayName}.`;
    },
  };
}

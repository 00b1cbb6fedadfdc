import { createHmac } from 'node:crypto';
import MessengerConnector from 'bottender/dist/messenger/MessengerConnector.js';
import {
  type Channel,
  type ChannelEvent,
  type HookRequest,
  Throttled,
  Undeliverable,
} from '../../src/gateway/channel.ts';
import { failing, remembering, TIMEOUT_MS, unformatted, unwrapped } from '../common/bottender.ts';
import { mend } from '../common/diagnosis.ts';
import { payloadOf, queryOf, sameText } from '../common/webhook.ts';

export interface MessengerSettings {
  readonly token: string;
  readonly appSecret: string;
  readonly verifyToken: string;
  readonly apiUrl?: string;
}

interface Payload {
  readonly entry?: readonly { readonly messaging?: readonly object[] }[];
}

const [NOT_ALLOWED, UNAVAILABLE] = [10, 551];
/** The limits of the app, the user, the page and the call. */
const TOO_FAST = [4, 17, 32, 613];
/** These come as HTTP 400 too, but may pass: three faults of Facebook's own, and a bad token. */
const PASSING = [1, 2, 1200, 190];

const fail = failing<{ error: { code: number } }>('Messenger', ({ body: { error }, message }) => {
  const code = error?.code ?? 0;
  if (TOO_FAST.includes(code)) return new Throttled(60);
  if (code === NOT_ALLOWED || code === UNAVAILABLE) return new Undeliverable(message, code === UNAVAILABLE);
  return PASSING.includes(code) ? new Error(message) : undefined;
});

export function messengerChannel({ token, appSecret, verifyToken, apiUrl }: MessengerSettings): Channel {
  const connector = new (unwrapped(MessengerConnector))({
    accessToken: token,
    appId: '',
    appSecret,
    origin: apiUrl,
  } as never);
  const { client } = connector;
  // The client asks for version 6, which is retired. With none named, the app's own is used.
  Object.assign(client.axios.defaults, { timeout: TIMEOUT_MS, baseURL: `${apiUrl ?? 'https://graph.facebook.com'}/` });
  const nameOf = remembering(
    async (id) => (await client.getUserProfile(id as string, { fields: ['first_name'] as never })).firstName,
  );

  /** The connector checks only the older SHA-1 signature. */
  function verify(request: HookRequest): boolean {
    if (request.method === 'GET') return sameText(queryOf(request).get('hub.verify_token') ?? '', verifyToken);
    return sameText(
      request.header('x-hub-signature-256'),
      `sha256=${createHmac('sha256', appSecret).update(request.body).digest('hex')}`,
    );
  }

  async function decode({ body }: HookRequest): Promise<ChannelEvent[]> {
    // The connector reads only the first message of each entry.
    const entry = (payloadOf<Payload>(body).entry ?? []).flatMap(({ messaging = [] }) =>
      messaging.map((each) => ({ messaging: [each] })),
    );
    const events: ChannelEvent[] = [];
    for (const { isText, isEcho, text, message, rawEvent } of connector.mapRequestToEvents({
      object: 'page',
      entry,
    } as never)) {
      const sender = (rawEvent as { sender?: { id: string } }).sender?.id;
      if (isText && !isEcho && sender)
        events.push({ kind: 'message', sender, text: text ?? '', id: message?.mid, name: await nameOf(sender) });
    }
    return events;
  }

  return {
    name: 'messenger',
    maxLength: 650,
    window: 86_400,
    hooks: [
      {
        path: 'messenger',
        verify,
        decode,
        answer: (request) => ({ type: 'text/plain', body: queryOf(request).get('hub.challenge') ?? '' }),
      },
    ],
    async send(to, { kind, text }) {
      await client
        .sendText(to, unformatted(text), { messagingType: kind === 'reply' ? 'RESPONSE' : 'UPDATE' })
        .catch(fail);
    },
    diagnose: async () =>
      `The token is good for ${(await client.getPageInfo().catch(fail).catch(mend('Check MESSENGER_TOKEN and MESSENGER_SECRET.'))).name}.`,
  };
}

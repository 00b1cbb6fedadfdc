import ViberConnector from 'bottender/dist/viber/ViberConnector.js';
import { type Channel, type ChannelEvent, Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { failing, TIMEOUT_MS, unformatted, unwrapped } from '../common/bottender.ts';
import { mend } from '../common/diagnosis.ts';
import { payloadOf } from '../common/webhook.ts';

export interface ViberSettings {
  readonly token: string;
  readonly publicUrl: string;
  readonly apiUrl?: string;
}

interface ViberEvent {
  readonly event: string;
  readonly timestamp: number;
  readonly userId?: string;
  readonly sender?: { readonly id: string; readonly name?: string };
  readonly message?: { readonly type: string; readonly text?: string };
}

const [NOT_REGISTERED, NOT_SUBSCRIBED, TOO_FAST] = [5, 6, 12];

const fail = failing<{ status: number }>('Viber', ({ body: { status }, message }) => {
  if (status === TOO_FAST) return new Throttled(60);
  return status === NOT_REGISTERED || status === NOT_SUBSCRIBED ? new Undeliverable(message, true) : undefined;
});

export function viberChannel({ token, publicUrl, apiUrl }: ViberSettings): Channel {
  const connector = new (unwrapped(ViberConnector))({
    accessToken: token,
    sender: { name: 'Yootles' },
    origin: apiUrl,
  });
  const { client } = connector;
  client.axios.defaults.timeout = TIMEOUT_MS;

  function decode(body: Buffer): ChannelEvent[] {
    const { event, sender, message, userId, timestamp } = payloadOf<ViberEvent>(body);
    if (event === 'unsubscribed' && userId) return [{ kind: 'unreachable', address: userId }];
    if (event !== 'message' || !sender || message?.type !== 'text') return [];
    // The token has 19 digits. As a parsed number, it would be the same for neighbouring messages.
    const id = /(?<!\\)"message_token"\s*:\s*"?(\d+)/.exec(String(body))?.[1];
    return [
      {
        kind: 'message',
        sender: sender.id,
        name: sender.name,
        text: message.text ?? '',
        id,
        sentAt: Math.floor(timestamp / 1000),
      },
    ];
  }

  return {
    name: 'viber',
    maxLength: 2300,
    // Later messages would be billed.
    window: 86_400,
    hooks: [
      {
        path: 'viber',
        verify: ({ body, header }) => connector.verifySignature(String(body), header('x-viber-content-signature')),
        decode: async ({ body }) => decode(body),
      },
    ],
    async send(to, { text }) {
      await client.sendText(to, unformatted(text)).catch(fail);
    },
    async register() {
      await client.setWebhook(`${publicUrl}/hooks/viber`).catch(fail);
    },
    diagnose: async () =>
      `The token is good for ${(await client.getAccountInfo().catch(fail).catch(mend('Check VIBER_TOKEN.'))).name}.`,
  };
}

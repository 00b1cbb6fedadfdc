import WhatsappConnector from 'bottender/dist/whatsapp/WhatsappConnector.js';
import type { Channel, ChannelEvent } from '../../src/gateway/channel.ts';
import { TIMEOUT_MS, unformatted, unwrapped } from '../common/bottender.ts';
import { diagnoseTwilio, statusHook, type TwilioSettings, twilioFailure, twilioHook } from '../common/twilio.ts';

const PREFIX = 'whatsapp:';

export function whatsappChannel(settings: TwilioSettings): Channel {
  const { accountSid, authToken, from, apiUrl, publicUrl } = settings;
  const { client } = new (unwrapped(WhatsappConnector))({
    accountSid,
    authToken,
    phoneNumber: PREFIX + from,
    origin: apiUrl ?? 'https://api.twilio.com',
  });
  // Given an origin, the client leaves its credentials out, which also keeps them out of its errors.
  Object.assign(client.axios.defaults, { auth: { username: accountSid, password: authToken }, timeout: TIMEOUT_MS });

  function decode({
    From = '',
    Body: text = '',
    MessageSid: id,
    ProfileName: name,
  }: Record<string, string>): ChannelEvent[] {
    const sender = From.slice(PREFIX.length);
    if (!From.startsWith(PREFIX) || sender === from || !id) return [];
    const kind = text.trim().toLowerCase();
    return [
      kind === 'stop' || kind === 'start' ? { kind, address: sender } : { kind: 'message', sender, text, id, name },
    ];
  }

  return {
    name: 'whatsapp',
    maxLength: 500,
    window: 86_400,
    mayBounce: true,
    hooks: [twilioHook(settings, 'whatsapp', decode), statusHook(settings, 'whatsapp')],
    async send(to, { text }) {
      const message = {
        to: PREFIX + to,
        body: unformatted(text),
        statusCallback: `${publicUrl}/hooks/whatsapp/status`,
      };
      await client.createMessage(message).catch(({ response, message: cause }) => {
        throw twilioFailure(response?.status, response?.data?.code ?? cause);
      });
    },
    diagnose: () => diagnoseTwilio(settings, 'whatsapp'),
  };
}

import { parsePhoneNumberFromString } from 'libphonenumber-js/min';
import { type Channel, type ChannelEvent, Undeliverable } from '../../src/gateway/channel.ts';
import {
  diagnoseTwilio,
  statusHook,
  type TwilioSettings,
  twilioClient,
  twilioFailure,
  twilioHook,
} from '../common/twilio.ts';
import { forSms } from './text.ts';

export interface SmsSettings extends TwilioSettings {
  /** ISO codes. With none, any country may be sent to. */
  readonly countries: readonly string[];
  readonly dailyLimit: number;
}

const STOP_WORDS = ['STOP', 'STOPALL', 'UNSUBSCRIBE', 'CANCEL', 'END', 'QUIT', 'REVOKE', 'OPTOUT'];
const START_WORDS = ['START', 'UNSTOP'];

export function smsChannel(settings: SmsSettings): Channel {
  const { from, publicUrl, countries, dailyLimit } = settings;
  const client = twilioClient(settings);

  function decode({
    From: sender = '',
    Body: text = '',
    MessageSid: id,
    OptOutType,
  }: Record<string, string>): ChannelEvent[] {
    // A short code or a brand name is a machine, and cannot be answered.
    if (!/^\+\d{7,15}$/.test(sender) || sender === from || !id || OptOutType === 'HELP') return [];
    const word = text.trim().toUpperCase();
    if (OptOutType === 'STOP' || STOP_WORDS.includes(word)) return [{ kind: 'stop', address: sender }];
    const message: ChannelEvent = { kind: 'message', sender, text, id };
    // YES opts in with Twilio, and may answer a question of ours as well.
    if (word === 'YES') return [{ kind: 'start', address: sender }, message];
    return [OptOutType === 'START' || START_WORDS.includes(word) ? { kind: 'start', address: sender } : message];
  }

  return {
    name: 'phone',
    // Twilio takes 1,600. The rest is room for what is spelt out below.
    maxLength: 1200,
    dailyLimit,
    mayBounce: true,
    hooks: [twilioHook(settings, 'sms', decode), statusHook(settings, 'sms')],
    async send(to, { kind, text }) {
      const country = parsePhoneNumberFromString(to)?.country ?? 'unknown';
      if (countries.length > 0 && !countries.includes(country))
        throw new Undeliverable(`SMS_COUNTRIES leaves out ${country}`);
      const body = forSms(kind === 'invitation' ? `${text}\nReply STOP to opt out.` : text);
      await client.messages
        .create({ to, from, body, statusCallback: `${publicUrl}/hooks/sms/status` })
        .catch(({ status, code }) => {
          throw twilioFailure(status, code, client.httpClient.lastResponse?.headers['retry-after']);
        });
    },
    diagnose: () => diagnoseTwilio(settings, 'sms'),
  };
}

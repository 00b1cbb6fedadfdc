import type { Vault } from '../commands/vault.ts';
import type { Channel } from '../gateway/channel.ts';
import { scopeOf } from '../gateway/tokens.ts';
import type { Clock } from '../store/store.ts';
import { type Environment, wrong } from './environment.ts';

/** A channel whose settings are present. Its code is loaded only when it is opened. */
export interface ConfiguredChannel {
  readonly name: string;
  open(tools: { vault: Vault; clock: Clock }): Promise<Channel>;
}

/** For commands that are run with none of the channels' settings, and must find their queues all the same. */
export const CHANNEL_NAMES = [
  'terminal',
  'phone',
  'whatsapp',
  'telegram',
  'slack',
  'messenger',
  'line',
  'viber',
  'email',
] as const;

const TWILIO = ['TWILIO_ACCOUNT_SID', 'TWILIO_AUTH_TOKEN'];
const OAUTH = ['MAIL_OAUTH_TOKEN_URL', 'MAIL_OAUTH_CLIENT_ID', 'MAIL_OAUTH_CLIENT_SECRET', 'MAIL_OAUTH_REFRESH_TOKEN'];

export function configuredChannels(env: Environment): ConfiguredChannel[] {
  const channels: ConfiguredChannel[] = [];
  const add = (name: (typeof CHANNEL_NAMES)[number], open: ConfiguredChannel['open']): void =>
    void channels.push({ name, open });
  const need = (name: string): string => env.get(name) as string;
  const publicUrl = env.webUrl('PUBLIC_URL') as string;
  const twilio = (number: string) => ({
    accountSid: env.matching('TWILIO_ACCOUNT_SID', /^AC\w+$/, 'the Account SID, which starts with AC') as string,
    authToken: need('TWILIO_AUTH_TOKEN'),
    from: env.matching(number, /^\+\d{7,15}$/, 'a number like +14155550100') as string,
    publicUrl,
    apiUrl: env.webUrl('TWILIO_API_URL'),
  });

  if (!env.get('WHATSAPP_FROM')) env.hasAll([...TWILIO, 'TWILIO_FROM']);
  if (env.hasAll(['TWILIO_FROM'], [...TWILIO, 'PUBLIC_URL'])) {
    const countries =
      env
        .matching('SMS_COUNTRIES', /^[a-z]{2}(, *[a-z]{2})*$/i, 'a list like US,CA')
        ?.toUpperCase()
        .split(/, */) ?? [];
    const settings = { ...twilio('TWILIO_FROM'), countries, dailyLimit: env.integer('SMS_DAILY_LIMIT', 1000, 1, 1e9) };
    add('phone', async () => (await import('../../bots/sms/channel.ts')).smsChannel(settings));
  }
  if (env.hasAll(['WHATSAPP_FROM'], [...TWILIO, 'PUBLIC_URL'])) {
    const settings = twilio('WHATSAPP_FROM');
    add('whatsapp', async () => (await import('../../bots/whatsapp/channel.ts')).whatsappChannel(settings));
  }

  const hasSecret = env.hasAll(['TELEGRAM_SECRET'], ['TELEGRAM_TOKEN', 'PUBLIC_URL']);
  if (env.hasAll(['TELEGRAM_TOKEN'])) {
    const secret = env.matching('TELEGRAM_SECRET', /^[\w-]{1,256}$/, 'letters, digits, _ and - alone') as string;
    const settings = {
      token: need('TELEGRAM_TOKEN'),
      webhook: hasSecret ? { secret, publicUrl } : undefined,
      apiUrl: env.webUrl('TELEGRAM_API_URL'),
    };
    add('telegram', async () => (await import('../../bots/telegram/channel.ts')).telegramChannel(settings));
  }
  if (env.hasAll(['SLACK_TOKEN', 'SLACK_SECRET'])) {
    const settings = {
      token: need('SLACK_TOKEN'),
      signingSecret: need('SLACK_SECRET'),
      apiUrl: env.webUrl('SLACK_API_URL'),
    };
    add('slack', async () => (await import('../../bots/slack/channel.ts')).slackChannel(settings));
  }
  if (env.hasAll(['MESSENGER_TOKEN', 'MESSENGER_SECRET', 'MESSENGER_VERIFY_TOKEN'])) {
    const settings = {
      token: need('MESSENGER_TOKEN'),
      appSecret: need('MESSENGER_SECRET'),
      verifyToken: need('MESSENGER_VERIFY_TOKEN'),
      apiUrl: env.webUrl('MESSENGER_API_URL'),
    };
    add('messenger', async () => (await import('../../bots/messenger/channel.ts')).messengerChannel(settings));
  }
  if (env.hasAll(['LINE_TOKEN', 'LINE_SECRET'])) {
    const settings = {
      token: need('LINE_TOKEN'),
      channelSecret: need('LINE_SECRET'),
      apiUrl: env.webUrl('LINE_API_URL'),
    };
    add('line', async () => (await import('../../bots/line/channel.ts')).lineChannel(settings));
  }
  if (env.hasAll(['VIBER_TOKEN'], ['PUBLIC_URL'])) {
    const settings = { token: need('VIBER_TOKEN'), publicUrl, apiUrl: env.webUrl('VIBER_API_URL') };
    add('viber', async () => (await import('../../bots/viber/channel.ts')).viberChannel(settings));
  }

  env.hasAll(['IMAP_URL'], ['SMTP_URL', 'MAIL_FROM']);
  const hasOauth = env.hasAll(OAUTH, ['SMTP_URL']);
  if (env.hasAll(['SMTP_URL', 'MAIL_FROM'])) {
    const [, clientId, clientSecret, refreshToken] = OAUTH.map(need) as [string, string, string, string];
    const settings = {
      smtpUrl: env.url('SMTP_URL', 'smtp', 'smtps') as string,
      imapUrl: env.url('IMAP_URL', 'imap', 'imaps'),
      from: env.matching(
        'MAIL_FROM',
        /^(?:[^<>]*<[^\s<>]+@[^\s<>]+>|[^\s<>]+@[^\s<>]+)$/,
        'an address, like iou@example.com',
      ) as string,
      oauth: hasOauth
        ? { tokenUrl: env.webUrl('MAIL_OAUTH_TOKEN_URL') as string, clientId, clientSecret, refreshToken }
        : undefined,
      trustedServer: env.get('MAIL_AUTHSERV_ID'),
      publicUrl: publicUrl as string | undefined,
    };
    if (settings.imapUrl && !new URL(settings.imapUrl).username)
      wrong('IMAP_URL', 'must name a user, like imaps://user:password@host');
    add('email', async ({ vault, clock }) => {
      const isOurs = (address: string, token: string): boolean =>
        scopeOf(vault, address, [token], clock()) !== undefined;
      return (await import('../../bots/mail/channel.ts')).mailChannel(settings, { now: clock, isOurs });
    });
  }
  return channels;
}

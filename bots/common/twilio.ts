import twilio from 'twilio';
import { type ChannelEvent, type Hook, type HookRequest, Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { mend, unreachable } from './diagnosis.ts';

export interface TwilioSettings {
  readonly accountSid: string;
  readonly authToken: string;
  readonly from: string;
  readonly publicUrl: string;
  readonly apiUrl?: string;
}

/** Opted out, no such number, not a mobile, unknown handset, landline, and not on WhatsApp. */
const DEAD_ADDRESS = new Set([21610, 21211, 21614, 30005, 30006, 63003]);
/** Filtered by the carrier, a region that the account may not send to, too long, and outside WhatsApp's window. */
const REFUSED_MESSAGE = new Set([30007, 21408, 21617, 63016]);

export const fieldsOf = ({ body }: HookRequest): Record<string, string> =>
  Object.fromEntries(new URLSearchParams(String(body)));

/** Twilio signs the URL that it called, which behind a proxy is not the one that arrives. */
export function twilioHook(
  { authToken, publicUrl }: TwilioSettings,
  path: string,
  decode: (fields: Record<string, string>) => ChannelEvent[],
): Hook {
  return {
    path,
    verify: (request) =>
      twilio.validateRequest(
        authToken,
        request.header('x-twilio-signature'),
        publicUrl + request.target,
        fieldsOf(request),
      ),
    decode: async (request) => decode(fieldsOf(request)),
    // The reply goes by the queue, where it can be tried again.
    answer: () => ({ type: 'text/xml', body: '<Response></Response>' }),
  };
}

/** Callbacks come in any order, so only one that is final counts. */
export const statusHook = (settings: TwilioSettings, path: string): Hook =>
  twilioHook(settings, `${path}/status`, ({ To = '', ErrorCode, MessageStatus }): ChannelEvent[] => {
    const [address, code] = [To.replace(/^whatsapp:/, ''), Number(ErrorCode)];
    if (DEAD_ADDRESS.has(code)) return [{ kind: code === 21610 ? 'stop' : 'unreachable', address }];
    return MessageStatus === 'undelivered' || MessageStatus === 'failed' ? [{ kind: 'lost', address }] : [];
  });

export function twilioFailure(status: number | undefined, code: unknown, retryAfter?: unknown): Error {
  if (status === undefined) return unreachable('Twilio', code);
  const cause = `Twilio gave error ${code} (HTTP ${status})`;
  if (DEAD_ADDRESS.has(Number(code)) || REFUSED_MESSAGE.has(Number(code)))
    return new Undeliverable(cause, DEAD_ADDRESS.has(Number(code)));
  return status === 429 ? new Throttled(Number(retryAfter) || 5) : new Error(cause);
}

export function twilioClient({ accountSid, authToken, apiUrl }: TwilioSettings): twilio.Twilio {
  const client = twilio(accountSid, authToken, { timeout: 15_000 });
  if (apiUrl) client.api.baseUrl = apiUrl;
  return client;
}

export async function diagnoseTwilio(settings: TwilioSettings, path: string): Promise<string> {
  const account = await twilioClient(settings)
    .api.v2010.accounts(settings.accountSid)
    .fetch()
    .catch(({ status, code }) => mend('Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN.')(twilioFailure(status, code)));
  if (account.status !== 'active') throw new Error(`The Twilio account is ${account.status}. See its billing page.`);
  return `The account is active. The webhook of ${settings.from} must be ${settings.publicUrl}/hooks/${path}.`;
}

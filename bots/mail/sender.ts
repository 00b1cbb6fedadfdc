import { createTransport } from 'nodemailer';
import { type Channel, Undeliverable } from '../../src/gateway/channel.ts';

export interface MailSettings {
  readonly smtpUrl: string;
  readonly from: string;
}

export function mailChannel({ smtpUrl, from }: MailSettings): Channel {
  const transport = createTransport(smtpUrl);
  return {
    name: 'email',
    async send(address, { subject, text }) {
      try {
        await transport.sendMail({
          from,
          to: { name: '', address },
          subject,
          text,
          headers: { 'Auto-Submitted': 'auto-generated' },
        });
      } catch (error) {
        // Only a refusal of the recipient is final. One of our own sign-in may be mended in time for the next try.
        const { responseCode = 0, command, code } = error as { responseCode?: number; command?: string; code?: string };
        const cause = `The mail server gave ${responseCode || code} at ${command}`;
        throw responseCode >= 500 && command === 'RCPT TO' ? new Undeliverable(cause) : new Error(cause);
      }
    },
    close: () => transport.close(),
  };
}

import { createTransport } from 'nodemailer';
import { type Channel, type Hook, type Outgoing, Undeliverable } from '../../src/gateway/channel.ts';
import { decodeMail, messageIdFor } from './decode.ts';
import { connect, type MailboxOptions, watch } from './mailbox.ts';
import { reportAsHtml } from './report.tsx';
import { accessTokens, addressIn, type MailSettings, serverAt } from './settings.ts';
import type { Resolver } from './vouching.ts';

export interface MailTools {
  readonly now: () => number;
  /** Whether a token is one of ours for that address. */
  readonly isOurs: (address: string, token: string) => boolean;
  /** For DKIM keys, in place of the system's DNS. */
  readonly resolver?: Resolver;
}

const TIMEOUT_MS = 30_000;

const page = (content: string): string =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Yootles</title>${content}`;

/** Mail scanners open every link, so opening this one only shows the button. */
function unsubscribeHook({ isOurs }: MailTools): Hook {
  const claimIn = (target: string): { address: string; token: string } => {
    const query = new URLSearchParams(target.split('?')[1]);
    return { address: query.get('address') ?? '', token: query.get('token') ?? '' };
  };
  return {
    path: 'mail/stop',
    verify: ({ target }) => isOurs(claimIn(target).address, claimIn(target).token),
    decode: async ({ target }) => [{ kind: 'stop', address: claimIn(target).address }],
    answer: ({ method }) => ({
      type: 'text/html; charset=utf-8',
      body: page(
        method === 'POST'
          ? '<p>You will get no more alerts by mail.</p>'
          : '<form method="post"><button>Stop alerts by mail</button></form>',
      ),
    }),
  };
}

function smtpFailure(error: unknown): Error {
  const { responseCode = 0, command, code } = error as { responseCode?: number; command?: string; code?: string };
  const cause = `The mail server gave ${responseCode || code} at ${command}`;
  // Only a refusal of the mailbox itself is final. "Relaying denied" is ours to mend, and a full one may empty.
  const noSuchMailbox =
    command === 'RCPT TO' && responseCode >= 550 && !/5\.7\.\d|5\.2\.2|relay|auth/i.test((error as Error).message);
  return noSuchMailbox || (command === 'DATA' && responseCode >= 500)
    ? new Undeliverable(cause, noSuchMailbox)
    : new Error(cause);
}

export function mailChannel(settings: MailSettings, tools: MailTools): Channel {
  const { from, smtpUrl, imapUrl, oauth, publicUrl } = settings;
  const accessToken = oauth && accessTokens(oauth);
  const mailbox: MailboxOptions | undefined = imapUrl
    ? {
        server: serverAt(imapUrl),
        accessToken,
        now: tools.now,
        decode: (source, arrived) => decodeMail(source, arrived, settings, tools.resolver),
      }
    : undefined;

  async function transport() {
    const { host, port, secure, needsTls, user, password } = serverAt(smtpUrl);
    const auth = !user
      ? undefined
      : password || !accessToken
        ? { user, pass: password }
        : { type: 'OAuth2' as const, user, accessToken: await accessToken() };
    return createTransport({
      host,
      port,
      secure,
      requireTLS: needsTls,
      auth,
      connectionTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
  }

  function waysOut(
    address: string,
    { stopToken }: Outgoing,
  ): { headers: Record<string, string>; footer: string; link?: string } {
    if (stopToken === undefined) return { headers: {}, footer: '' };
    const link = publicUrl && `${publicUrl}/hooks/mail/stop?${new URLSearchParams({ address, token: stopToken })}`;
    const mailto = `mailto:${addressIn(from)}?subject=stop%20${stopToken}`;
    const ways = [...(link ? [link] : []), ...(mailbox || !link ? [mailto] : [])];
    return {
      headers: {
        'List-Unsubscribe': ways.map((way) => `<${way}>`).join(', '),
        ...(link && { 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' }),
      },
      footer: `\n\n-- \n${link ? `To get no more of these: ${link}` : 'To get no more of these, reply "stop".'}`,
      link,
    };
  }

  return {
    name: 'email',
    maxLength: Infinity,
    mayBounce: true,
    // Mail servers turn away a client that opens many connections.
    isSerial: true,
    isOneWay: !mailbox,
    hooks: [unsubscribeHook(tools)],
    listen: mailbox && ((inbox, signal) => watch(mailbox, inbox, signal)),
    async send(address, message) {
      const { kind, subject, text, report, token, thread } = message;
      const { headers, footer, link } = waysOut(address, message);
      // It goes to one address and never with a Cc, since its token is for them alone.
      const mail = {
        from,
        to: { name: '', address },
        subject: thread?.subject ? thread.subject.replace(/^(?:re: *)*/i, 'Re: ') : subject,
        text: text + footer,
        html: report && reportAsHtml(report, link),
        messageId: token && messageIdFor(token, from),
        inReplyTo: thread?.inReplyTo,
        references: thread?.references,
        headers: {
          'Auto-Submitted': kind === 'reply' ? 'auto-replied' : 'auto-generated',
          'X-Auto-Response-Suppress': 'All',
          ...headers,
        },
      };
      await (await transport()).sendMail(mail).catch((error) => Promise.reject(smtpFailure(error)));
    },
    async diagnose() {
      await (await transport()).verify().catch((error) => {
        throw new Error(
          `${smtpFailure(error).message}. Check SMTP_URL; a password's odd characters must be percent-encoded.`,
        );
      });
      if (!mailbox) return 'SMTP answers. No IMAP_URL is set, so replies to mail are not read.';
      const client = await connect(mailbox).catch(({ message }) => {
        throw new Error(
          `${message}. Check IMAP_URL; Gmail and Microsoft want an app password or the MAIL_OAUTH settings.`,
        );
      });
      client.close();
      return `SMTP and IMAP answer, and ${mailbox.server.folder} opens.`;
    },
  };
}

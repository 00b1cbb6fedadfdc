import { createHash } from 'node:crypto';
import PostalMime, { type Address, type Email } from 'postal-mime';
import { type ChannelEvent, type Incoming, Undecodable } from '../../src/gateway/channel.ts';
import { newText } from './new-text.ts';
import { addressIn, type MailSettings } from './settings.ts';
import { type Resolver, vouch } from './vouching.ts';

/** A message's id is remembered for 30 days. One older than this could be recorded a second time. */
export const MAX_AGE_SECONDS = 29 * 86_400;
const MAX_CONTACTS = 50;
const ROBOT = /^(?:mailer-daemon|postmaster|no-?reply|do-?not-?reply|bounces?)(?:[-+.].*)?@/;

const givenNameFirst = (name: string): string => name.replace(/^(.+), *(.+)$/, '$2 $1');

export const messageIdFor = (token: string, from: string): string =>
  `<yootles.${token}@${addressIn(from).split('@')[1]}>`;
const tokensIn = (text: string): string[] =>
  [...text.matchAll(/<yootles\.([\w.~-]{1,300})@/g)].map(([, token]) => token as string);

const header = ({ headers }: Email, name: string): string | undefined =>
  headers
    .find(({ key }) => key === name)
    ?.value.trim()
    .toLowerCase();

/** Auto-replies, bounces and lists. Answering one can start a loop. */
function isAutomatic(mail: Email, sender: string): boolean {
  return (
    (header(mail, 'auto-submitted') ?? 'no').split(/[ ;(]/)[0] !== 'no' ||
    header(mail, 'return-path') === '<>' ||
    /^(?:bulk|list|junk|auto_reply)/.test(header(mail, 'precedence') ?? '') ||
    ['list-id', 'list-post', 'list-unsubscribe', 'x-autoreply', 'x-autorespond'].some(
      (name) => header(mail, name) !== undefined,
    ) ||
    ROBOT.test(sender)
  );
}

/** Anyone can write a bounce, so it counts only with the token of a mail of ours to that address in it. */
function bouncesIn(source: Buffer): ChannelEvent[] {
  const report = source.toString('latin1');
  return report.split(/\r?\n\r?\n/).flatMap((block): ChannelEvent[] => {
    const address = /^(?:Original|Final)-Recipient:\s*rfc822;\s*<?([^\s>]+)/im.exec(block)?.[1]?.toLowerCase();
    // A full mailbox, or a spam filter's refusal, does not mean that the address is gone.
    return address && /^Status:\s*5\.(?!7\.|2\.2\b)/im.test(block)
      ? [{ kind: 'unreachable', address, tokens: tokensIn(report).slice(0, 20) }]
      : [];
  });
}

const mailboxes = (addresses: readonly Address[] = []): { name: string; address: string }[] =>
  addresses
    .flatMap((each) => each.group ?? [each])
    .flatMap(({ name, address }) => (address ? [{ name, address: address.toLowerCase() }] : []));

/** The first attachment that could be a ledger. A picture in a signature is not. */
function exportIn({ attachments }: Email): Incoming['file'] {
  const found = attachments.find(({ filename }) => /\.(?:csv|tsv|json)$/i.test(filename ?? ''));
  return (
    found && {
      name: (found.filename as string).slice(0, 200),
      base64: Buffer.from(found.content as ArrayBuffer).toString('base64'),
    }
  );
}

/** `arrived` is when our server took it, which unlike its Date is not the sender's to choose. */
export async function decodeMail(
  source: Buffer,
  arrived: number,
  settings: MailSettings,
  resolver?: Resolver,
): Promise<ChannelEvent[]> {
  const mail = await PostalMime.parse(source);
  if (header(mail, 'content-type')?.startsWith('multipart/report')) return bouncesIn(source);
  const us = addressIn(settings.from);
  const sender = mail.from?.address?.toLowerCase() ?? '';
  // A mail program's Unsubscribe button writes a body of its own, and may mark the mail as automatic.
  const stopToken = /^stop (stop\.[\w.~-]+)$/.exec(mail.subject?.trim() ?? '')?.[1];
  if (stopToken) return [{ kind: 'stop', address: sender, tokens: [stopToken] }];
  if (sender === us || isAutomatic(mail, sender)) return [];
  if (!/^[^\s@<>,;"]{1,64}@[^\s@<>,;"]{1,180}$/.test(sender)) throw new Undecodable('A mail has no usable From');

  const recipients = mailboxes([...(mail.to ?? []), ...(mail.cc ?? [])]);
  // A signed mail that was meant for someone else, or long ago, may be another's replay.
  const isForUsNow =
    recipients.some(({ address }) => address === us) && arrived - Date.parse(mail.date ?? '') / 1000 < MAX_AGE_SECONDS;
  const voucher = isForUsNow ? await vouch(source, mail, settings.trustedServer, resolver) : undefined;
  const text = newText(mail);
  const tokens = tokensIn(mail.inReplyTo ?? mail.references?.split(/\s+/).at(-1) ?? '');
  const kind = text.trim().toLowerCase();
  if (/^(?:stop|unsubscribe)$/.test(kind) && (voucher || tokens.length > 0))
    return [{ kind: 'stop', address: sender, tokens: voucher ? undefined : tokens }];
  if (kind === 'start' && voucher) return [{ kind, address: sender }];
  const file = exportIn(mail);
  if (text === '' && !file) return [];

  const { messageId, references = '', subject = '', date } = mail;
  const digest = createHash('sha256')
    .update([date, subject, text, ...(file ? [file.base64] : [])].join('\n'))
    .digest('hex');
  return [
    {
      kind: 'message',
      sender,
      name: mail.from && givenNameFirst(mail.from.name),
      text,
      file,
      id: (voucher?.coversId !== false && messageId) || digest,
      sentAt: arrived,
      unvouched: !voucher,
      tokens,
      contacts: recipients
        .filter(({ address }) => address !== us && address !== sender)
        .slice(0, MAX_CONTACTS)
        .map(({ name, address }) => ({ name: givenNameFirst(name), address })),
      thread: {
        subject: subject.slice(0, 200),
        inReplyTo: messageId ?? '',
        references: [...references.split(/\s+/).slice(-10), messageId].join(' ').trim(),
      },
    },
  ];
}

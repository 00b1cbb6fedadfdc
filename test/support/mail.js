import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished } from 'vitest';
import { startDovecot } from './dovecot.js';
import { scratchFolder, serve } from './product.js';

export const US = 'iou@yootles.test';
export const OUR_SERVER = 'mx.yootles.test';

let serial = 0;

/** A mail's source. Our server vouches for it unless `vouched` is false. A header that is undefined is left out. */
export function mailFrom(from, body, { vouched = true, ...given } = {}) {
  const domain = /@([^>]+)/.exec(from)?.[1];
  const headers = {
    'Authentication-Results': vouched ? `${OUR_SERVER}; dmarc=pass header.from=${domain}` : undefined,
    From: from,
    To: US,
    Subject: 'Money',
    Date: new Date().toUTCString(),
    'Message-ID': `<${++serial}@sender.test>`,
    'Content-Type': 'text/plain; charset=utf-8',
    ...given,
  };
  const lines = Object.entries(headers).flatMap(([name, value]) => [value ?? []].flat().map((v) => `${name}: ${v}`));
  return `${lines.join('\r\n')}\r\n\r\n${body.replace(/\r?\n/g, '\r\n')}\r\n`;
}

/** A delivery report on a mail that the product sent. */
export const bounceOf = ({ source }, address, status) =>
  mailFrom(
    'MAILER-DAEMON@b.test',
    [
      'Content-Type: text/plain\n\nYour mail was not delivered.',
      `Content-Type: message/delivery-status\n\nReporting-MTA: dns; b.test\n\nFinal-Recipient: rfc822; ${address}\nStatus: ${status}\n`,
      `Content-Type: message/rfc822\n\n${source}`,
    ]
      .map((part) => `--r\n${part}\n`)
      .join('')
      .concat('--r--'),
    { vouched: false, 'Content-Type': 'multipart/report; report-type=delivery-status; boundary=r' },
  );

export const headerOf = (mail, name) => mail.headers.find(({ key }) => key === name)?.value;

/** A real SMTP server that keeps what it is given. `refuse(stage, address)` may give `[code, text]`. */
export async function startSmtp(options = {}) {
  const smtp = { mails: [], refuse: () => undefined };
  const refusal = (stage, address) => {
    const [responseCode, text] = smtp.refuse(stage, address) ?? [];
    return responseCode && Object.assign(new Error(text), { responseCode });
  };
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onRcptTo: ({ address }, _session, done) => done(refusal('RCPT', address)),
    async onData(stream, { envelope }, done) {
      const source = await buffer(stream);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const refused = refusal('DATA', recipients[0]);
      if (!refused) smtp.mails.push({ ...(await PostalMime.parse(source)), recipients, source: String(source) });
      done(refused);
    },
    ...options,
  });
  server.on('error', () => {});
  const listener = server.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  smtp.close = () => new Promise((done) => server.close(done));
  onTestFinished(() => smtp.close());
  smtp.port = listener.address().port;
  smtp.url = `smtp://127.0.0.1:${smtp.port}`;
  smtp.to = (address, pattern = /(?:)/) =>
    smtp.mails.filter(({ recipients, text }) => recipients.includes(address) && pattern.test(text));
  smtp.gets = async (address, pattern) => {
    await expect.poll(() => smtp.to(address).map(({ text }) => text)).toContainEqual(expect.stringMatching(pattern));
    return smtp.to(address, pattern)[0];
  };
  return smtp;
}

/** The built product, between a real IMAP server and a real SMTP server. */
export async function serveMail(more = {}) {
  const [dovecot, smtp] = await Promise.all([startDovecot(), startSmtp()]);
  const settings = {
    YOOTLES_DATA: scratchFolder(),
    IMAP_URL: dovecot.url,
    SMTP_URL: smtp.url,
    MAIL_FROM: `Yootles <${US}>`,
    MAIL_AUTHSERV_ID: OUR_SERVER,
    ...more,
  };
  const product = await serve(settings);
  onTestFinished(async () => {
    product.child.kill('SIGTERM');
    await product.ended;
  });
  /** Waits until the product has dealt with it, and gives its flags. */
  async function deliver(source, arrived) {
    const flags = dovecot.deliver(source, arrived);
    await expect.poll(flags).toContain('S');
    return flags();
  }
  /** Gives the answer in its thread. Mail goes out in order, so whatever was due before that has been sent. */
  async function ask(from, body, headers) {
    const source = mailFrom(from, body, headers);
    const [, id] = /^Message-ID: (.*)/m.exec(source);
    await deliver(source);
    const answer = () => smtp.mails.find(({ inReplyTo }) => inReplyTo === id);
    await expect.poll(answer).toBeDefined();
    return answer();
  }
  return { dovecot, smtp, product, settings, deliver, ask };
}

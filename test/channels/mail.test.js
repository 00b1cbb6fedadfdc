import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { mailChannel } from '../../bots/mail/channel.ts';
import { decodeMail } from '../../bots/mail/decode.ts';
import { Undeliverable } from '../../src/gateway/channel.ts';
import { mailFrom, OUR_SERVER, startSmtp, US } from '../support/mail.js';
import { onLoopback, resolver, withDkim } from '../support/mail-peers.js';

const [ANN, BOB, CY] = ['ann@a.test', 'bob@b.test', 'cy@c.test'];
const owes = (amount, who = BOB) => `${who} owes me ${amount} for lunch`;

describe('vouching', () => {
  const decode = async (source, settings = { trustedServer: OUR_SERVER }) =>
    (await decodeMail(Buffer.from(source), Date.now() / 1000, { from: US, ...settings }, resolver))[0];
  const signed = ({ headers, ...options } = {}) =>
    withDkim(mailFrom(ANN, owes(5), { vouched: false, ...headers }), options);
  const PASS = 'dmarc=pass header.from=a.test';

  it.each([
    [true, `${OUR_SERVER};\r\n spf=pass (a (nested) remark); dmarc=pass (p=NONE) header.from=a.test`],
    [false, `mx.other.test; ${PASS}`],
    [false, `${OUR_SERVER}.other.test; ${PASS}`],
    [false, [`${OUR_SERVER}; dmarc=fail header.from=a.test`, `${OUR_SERVER}; ${PASS}`]],
    [false, `${OUR_SERVER}; dmarc=pass header.from=other.test`],
    [false, `${OUR_SERVER}; spf=pass smtp.mailfrom="x; ${PASS} "@other.test`],
    [false, `${OUR_SERVER}; spf=pass (x; ${PASS} )`],
    [false, `${OUR_SERVER}; spf=pass (x (y); ${PASS} )`],
  ])('is %s for Authentication-Results: %j', async (vouched, results) => {
    expect((await decode(mailFrom(ANN, owes(5), { 'Authentication-Results': results }))).unvouched).toBe(!vouched);
  });

  it('trusts no Authentication-Results unless a server is named', async () => {
    expect((await decode(mailFrom(ANN, owes(5)), {})).unvouched).toBe(true);
  });

  it.each(['a.test', 'mail.a.test'])('takes DKIM by %s', async (signingDomain) => {
    expect(await decode(await signed({ signingDomain }))).toMatchObject({ sender: ANN, unvouched: false });
  });

  it.each([
    ['by another domain', { signingDomain: 'other.test' }],
    ['whose key cannot be fetched', { selector: 'gone' }],
    ['over another body', {}, (source) => source.replace('me 5', 'me 500')],
    ['over a part of the body', { maxBodyLength: 10 }],
    ['with a second From', {}, (source) => `From: boss@a.test\r\n${source}`],
    ['with a Cc added', {}, (source) => `Cc: Bob <${CY}>\r\n${source}`],
    ['that leaves out the subject', { headerList: 'From:To:Date' }],
    ['on a mail to someone else', { headers: { To: CY } }],
    ['on a mail of long ago', { headers: { Date: 'Mon, 2 Jun 2014 10:04:00 +0000' } }],
  ])('refuses DKIM %s', async (_name, options, tamper = (source) => source) => {
    expect((await decode(tamper(await signed(options)))).unvouched).toBe(true);
  });

  it('knows a signed mail again when its unsigned Message-ID is changed', async () => {
    const source = await signed({ headerList: 'From:To:Subject:Date' });
    const { id } = await decode(source);
    expect(await decode(source.replace('Message-ID: <', '$&x'))).toMatchObject({ id, unvouched: false });
  });
});

describe('sending', () => {
  const LETTER = { kind: 'alert', subject: 'Lunch', text: 'You owe 5' };
  const open = (settings) => mailChannel({ from: US, ...settings }, { now: () => 0, isOurs: () => false });

  it("keeps users' text out of the headers and the envelope", async () => {
    const smtp = await startSmtp();
    const sly = `x\r\nBcc: ${CY}\r\nX-Sly: 1\r\n\r\n.\r\nRCPT TO:<${CY}>`;
    const channel = open({ smtpUrl: smtp.url });
    await channel.send(BOB, { ...LETTER, subject: sly, text: sly });
    await channel.send(BOB, { ...LETTER, text: sly, thread: { subject: sly, inReplyTo: sly, references: sly } });
    expect(smtp.mails.map(({ recipients }) => recipients)).toEqual([[BOB], [BOB]]);
    for (const { headers, text } of smtp.mails) {
      expect(headers.filter(({ key }) => /bcc|sly/.test(key))).toEqual([]);
      expect(text.trim()).toBe(sly.replaceAll('\r', ''));
    }
  });

  it.each([
    ['RCPT', 550, '5.1.1 No such user', 'the address'],
    ['DATA', 554, '5.6.0 Content refused', 'the message'],
    ['RCPT', 552, '5.2.2 Mailbox full', 'nothing'],
    ['RCPT', 554, '5.7.1 Relay access denied', 'nothing'],
    ['RCPT', 450, '4.2.0 Greylisted', 'nothing'],
    ['DATA', 451, '4.3.0 Try later', 'nothing'],
  ])('after %s gets %i %s, gives up on %s', async (at, code, text, lost) => {
    const smtp = await startSmtp();
    smtp.refuse = (stage) => (stage === at ? [code, text] : undefined);
    const error = await open({ smtpUrl: smtp.url })
      .send(BOB, LETTER)
      .catch((thrown) => thrown);
    expect(error.message).toContain(String(code));
    expect(error instanceof Undeliverable ? (error.addressIsDead ? 'the address' : 'the message') : 'nothing').toBe(
      lost,
    );
  });

  it('takes a dropped connection for a fault that will pass', async () => {
    const port = await onLoopback(createServer((socket) => socket.destroy()));
    const sending = open({ smtpUrl: `smtp://127.0.0.1:${port}` }).send(BOB, LETTER);
    await expect(sending).rejects.not.toBeInstanceOf(Undeliverable);
  });
});

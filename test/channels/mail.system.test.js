import { describe, expect, it } from 'vitest';
import { mailChannel } from '../../bots/mail/channel.ts';
import { IMAP_PASSWORD, startDovecot } from '../support/dovecot.js';
import { bounceOf, headerOf, mailFrom, serveMail, startSmtp, US } from '../support/mail.js';
import { startTokenEndpoint } from '../support/mail-peers.js';
import { base64, splitwiseFile } from '../support/splitwise.js';

const [ANN, BOB, CY] = ['ann@a.test', 'bob@b.test', 'cy@c.test'];
const owes = (amount, who = BOB) => `${who} owes me ${amount} for lunch`;
const answering = ({ messageId }) => ({ 'In-Reply-To': messageId, Subject: 'Re: Money', vouched: false });
const balance = async ({ ask }, who = ANN) => (await ask(who, 'balance')).text.trim();

describe('a served mailbox', { timeout: 180_000 }, () => {
  it('imports an attachment, once its sender has confirmed a mail that nothing vouches for', async () => {
    const { ask, deliver, smtp } = await serveMail();
    const body = `--b\nContent-Type: text/plain\n\nimport into trip as Cy\n--b\nContent-Type: text/csv\nContent-Disposition: attachment; filename=x.csv\nContent-Transfer-Encoding: base64\n\n${base64(splitwiseFile(2))}\n--b--`;
    const held = await ask('cy@a.test', body, { vouched: false, 'Content-Type': 'multipart/mixed; boundary=b' });
    expect(held.text).toContain('(with the file "x.csv")');
    await deliver(mailFrom('cy@a.test', '1', { vouched: false, 'In-Reply-To': held.messageId }));
    await smtp.gets('cy@a.test', /2 IOUs were imported into trip/);
    expect((await ask('cy@a.test', 'balance')).text).toContain('You owe Ann Lee $3.00.');
  });

  it('records a mail once, answers in its thread, and knows the people on Cc', async () => {
    const mail = await serveMail();
    const headers = { 'Message-ID': '<one@a.test>', References: '<zero@a.test>', Cc: `Cyril King <${CY}>` };
    const send = () => mail.ask(`Ann Lee <${ANN}>`, 'Hi,\n\nCyril owes me 12.25 for lunch\n\nThanks,\nAnn', headers);
    const reply = await send();
    expect(reply).toMatchObject({ recipients: [ANN], subject: 'Re: Money', references: '<zero@a.test> <one@a.test>' });
    expect(reply.text).toMatch(/^#1 .* owes you \$12\.25 for lunch/);
    expect(headerOf(reply, 'auto-submitted')).toBe('auto-replied');
    expect(headerOf(await mail.smtp.gets(CY, /You owe Ann Lee \$12\.25/), 'auto-submitted')).toBe('auto-generated');

    await send();
    expect(await balance(mail, CY)).toBe('You owe Ann Lee $12.25.');
    expect(mail.smtp.to(ANN)).toHaveLength(1);
    // A Message-ID is the sender's to choose, so it must not shut out another's mail.
    await mail.deliver(mailFrom(BOB, owes(7, CY), { 'Message-ID': '<one@a.test>' }));
    await mail.smtp.gets(BOB, /^#2 /);
  });

  it('catches up after Dovecot is killed, and doubles nothing under a new UIDVALIDITY', async () => {
    const mail = await serveMail();
    const { dovecot, smtp } = mail;
    await mail.ask(ANN, owes(1));
    await mail.deliver(mailFrom(ANN, owes(2), { 'Message-ID': undefined }));
    const flags = [4, 8, 16].map((amount) => dovecot.deliver(mailFrom(ANN, owes(amount))));
    await expect.poll(flags[0]).toBe('S');
    await dovecot.kill();
    flags.push(dovecot.deliver(mailFrom(ANN, owes(32))));
    await expect.poll(() => mail.product.stdout).toContain('IMAP: ');
    await dovecot.start();
    expect(await balance(mail)).toBe('Bob owes you $63.00.');

    const before = dovecot.uidValidity();
    await dovecot.kill();
    dovecot.rebuild();
    expect(flags.map((read) => read())).toEqual(['', '', '', '']);
    await dovecot.start();
    expect(await balance(mail)).toBe('Bob owes you $63.00.');
    expect(flags.map((read) => read())).toEqual(['S', 'S', 'S', 'S']);
    expect(dovecot.uidValidity()).not.toBe(before);
    expect(smtp.to(ANN, /^#\d/)).toHaveLength(6);
  });

  it('sets aside what it cannot handle, and answers no machine', async () => {
    const mail = await serveMail();
    const unusable = [
      [Buffer.from([0xff, 0xfe, 1, 2, 3])],
      [mailFrom('nobody', owes(1))],
      [mailFrom(ANN, `${owes(2)}\n${`${'x'.repeat(998)}\n`.repeat(21_000)}`)],
      [mailFrom(ANN, owes(4)), new Date(Date.now() - 40 * 86_400_000)],
    ];
    for (const [source, arrived] of unusable) expect(await mail.deliver(source, arrived)).toBe('FS');
    const automatic = [
      { 'Auto-Submitted': 'auto-replied; owner=ann' },
      { 'Return-Path': '<>' },
      { Precedence: 'bulk' },
      { 'List-Id': '<flat.a.test>' },
      { 'X-Autoreply': 'yes' },
      { From: 'MAILER-DAEMON@a.test' },
      { From: `Yootles <${US.toUpperCase()}>` },
    ].map((headers) => mail.dovecot.deliver(mailFrom(ANN, owes(8), headers)));
    expect((await mail.ask(ANN, owes(16), { 'Auto-Submitted': 'no' })).text).toMatch(/^#1 /);
    expect(automatic.map((flags) => flags())).toEqual(automatic.map(() => 'S'));
    expect(mail.smtp.mails.flatMap(({ recipients }) => recipients).sort()).toEqual([ANN, BOB]);
  });

  it('holds a mail that nothing vouches for, until its real address confirms it', async () => {
    const mail = await serveMail();
    await mail.ask(ANN, owes(1));
    const question = await mail.ask(ANN, owes(20), { vouched: false, 'Reply-To': CY, Cc: CY });
    expect(question).toMatchObject({ recipients: [ANN], text: expect.stringContaining(`> ${owes(20)}`) });
    const forged = question.messageId.replace(/.@/, (end) => (end === 'a@' ? 'b@' : 'a@'));
    await mail.deliver(mailFrom(ANN, '1', answering({ messageId: forged })));
    await mail.deliver(mailFrom(CY, '1', { ...answering(question), vouched: true }));
    expect(await balance(mail)).toBe('Bob owes you $1.00.');

    const confirmation = `1\n\nOn Monday at 10:04, Yootles wrote:\n${question.text.replace(/^/gm, '> ')}`;
    expect((await mail.ask(ANN, confirmation, answering(question))).text).toMatch(/^#2 .*\$20\.00/);
    await mail.deliver(mailFrom(ANN, 'yes', answering(question)));
    const denied = await mail.ask(ANN, owes(300), { vouched: false });
    expect((await mail.ask(ANN, 'no', answering(denied))).text).toContain('will not be acted on');
    await mail.deliver(mailFrom(ANN, owes(4000), { vouched: false, 'Message-ID': denied.inReplyTo }));
    expect((await mail.ask(ANN, '1', answering(denied))).text).toContain('no longer held');
    expect(await balance(mail)).toBe('Bob owes you $21.00.');
  });

  it("lets an alert's token act on that IOU alone, and limits what a forger can make it send", async () => {
    const mail = await serveMail();
    await mail.ask(ANN, owes(1));
    await mail.ask(ANN, owes(2));
    const alert = await mail.smtp.gets(BOB, /#1/);
    for (const text of ['repudiate 2', owes(50, ANN), 'link'])
      expect((await mail.ask(BOB, text, answering(alert))).text).toContain('nothing proves');
    await mail.ask(BOB, 'repudiate 1 was away', answering(alert));
    await mail.smtp.gets(ANN, /was away/);

    for (let amount = 1; amount <= 12; amount++) mail.dovecot.deliver(mailFrom(CY, owes(amount), { vouched: false }));
    expect(await balance(mail)).toBe('Bob owes you $2.00.');
    expect(mail.smtp.to(CY)).toHaveLength(10);
  });

  it('stops writing after a hard bounce or a "stop", but not after a forged one', async () => {
    const mail = await serveMail();
    await mail.ask(BOB, 'balance');
    let amount = 0;
    async function isAlerted() {
      await mail.ask(ANN, owes(++amount));
      await balance(mail);
      return mail.smtp.to(BOB, new RegExp(`\\$${amount}\\.00 for`)).length === 1;
    }
    expect(await isAlerted()).toBe(true);
    const [alert, others] = [mail.smtp.to(BOB).at(-1), mail.smtp.to(ANN).at(-1)];
    await mail.deliver(bounceOf(others, BOB, '5.1.1'));
    for (const status of ['4.4.1', '5.2.2', '5.7.1']) await mail.deliver(bounceOf(alert, BOB, status));
    await mail.deliver(mailFrom(BOB, 'stop', answering(others)));
    expect(await isAlerted()).toBe(true);
    await mail.deliver(bounceOf(alert, BOB, '5.1.1'));
    expect(await isAlerted()).toBe(false);
    await mail.ask(BOB, 'balance');
    expect(await isAlerted()).toBe(true);
    await mail.deliver(mailFrom(BOB, 'STOP', answering(alert)));
    expect(await isAlerted()).toBe(false);
    await mail.deliver(mailFrom(BOB, 'start'));
    expect(await isAlerted()).toBe(true);
    // What a mail program sends for its Unsubscribe button: no thread, and nothing to vouch for it.
    const [, subject] = /<mailto:.*\?subject=(.*?)>/.exec(headerOf(alert, 'list-unsubscribe'));
    await mail.deliver(mailFrom(BOB, 'Sent to unsubscribe.', { Subject: decodeURIComponent(subject), vouched: false }));
    expect(await isAlerted()).toBe(false);
    expect(mail.smtp.to('mailer-daemon@b.test')).toEqual([]);
  });

  it('sends again after a passing refusal, and unsubscribes by a POST to its link', async () => {
    const mail = await serveMail({ PUBLIC_URL: 'https://yootles.test' });
    await mail.ask(BOB, 'balance');
    const refusals = [[451, '4.3.0 Try later']];
    mail.smtp.refuse = (_stage, address) => (address === BOB ? refusals.pop() : undefined);
    await mail.ask(ANN, owes(1));
    const [, path] = /<https:\/\/yootles\.test(.*?)>/.exec(
      headerOf(await mail.smtp.gets(BOB, /#1/), 'list-unsubscribe'),
    );
    expect(refusals).toEqual([]);
    const click = async (target, method) => (await fetch(mail.product.url + target, { method })).status;
    expect([401, 403]).toContain(await click(path.replace('bob', 'cy'), 'POST'));
    expect(await click(path, 'GET')).toBe(200);
    await mail.ask(ANN, owes(2));
    await mail.smtp.gets(BOB, /#2/);
    expect(await click(path, 'POST')).toBe(200);
    await mail.ask(ANN, owes(3));
    await balance(mail);
    expect(mail.smtp.to(BOB, /#3/)).toEqual([]);
  });
});

it('leaves a mail unseen while the store is away', async () => {
  const dovecot = await startDovecot();
  const flags = dovecot.deliver(mailFrom(ANN, owes(1)));
  const { listen } = mailChannel({ from: US, imapUrl: dovecot.url }, { now: () => Date.now() / 1000 });
  const inbox = { take: () => Promise.reject(new Error('away')), isTransient: () => true };
  await expect(listen(inbox, new AbortController().signal)).rejects.toThrow('away');
  expect(flags()).toBe('');
});

describe('sending', () => {
  const LETTER = { kind: 'alert', subject: 'Lunch', text: 'You owe 5' };
  const open = (settings) => mailChannel({ from: US, ...settings }, { now: () => 0, isOurs: () => false });

  it('signs in to both servers by OAuth2, and follows a refresh token that is replaced', async () => {
    // Dovecot checks a bearer token as it would a password.
    const { asked, tokenUrl } = await startTokenEndpoint(IMAP_PASSWORD);
    const dovecot = await startDovecot();
    const smtp = await startSmtp({
      authOptional: false,
      authMethods: ['XOAUTH2'],
      onAuth: ({ accessToken }, _session, done) => done(null, accessToken === IMAP_PASSWORD ? { user: 'iou' } : {}),
    });
    const using = (refreshToken) =>
      open({
        smtpUrl: `smtp://iou@127.0.0.1:${smtp.port}`,
        imapUrl: `imap://iou@127.0.0.1:${dovecot.port}`,
        oauth: { tokenUrl, clientId: 'a', clientSecret: 'b', refreshToken },
      });
    const channel = using('first');
    expect(await channel.diagnose()).toContain('INBOX opens');
    await channel.send(BOB, LETTER);
    expect([asked, smtp.mails.length]).toEqual([['first', 'second'], 1]);
    await expect.poll(dovecot.log).toContain('method=XOAUTH2');
    await expect(using('revoked').diagnose()).rejects.toThrow('invalid_grant');
  });
});

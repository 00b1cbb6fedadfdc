import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import twilio from 'twilio';
import { expect, it } from 'vitest';
import { serveMail } from '../support/mail.js';
import { onLoopback } from '../support/mail-peers.js';
import { yootles } from '../support/product.js';

const PUBLIC_URL = 'https://yootles.test';
const [ANN_PHONE, BOB_MAIL, CY_MAIL] = ['+14155550111', 'bob@b.test', 'cy@c.test'];
const CY_CHAT = '303';
const SETTINGS = {
  PUBLIC_URL,
  TWILIO_ACCOUNT_SID: `AC${'1'.repeat(32)}`,
  TWILIO_AUTH_TOKEN: 'for-twilio',
  TWILIO_FROM: '+14155550199',
  TELEGRAM_TOKEN: '9:for-telegram',
  TELEGRAM_SECRET: 'from-telegram',
};

/** Stands in for both Twilio's API and Telegram's, and keeps each text by whom it was for. */
async function startProviders() {
  const texts = { [ANN_PHONE]: [], [CY_CHAT]: [] };
  const server = createServer(async (request, response) => {
    const body = await readText(request);
    const method = request.url.split('/').at(-1);
    if (method === 'Messages.json') {
      const form = new URLSearchParams(body);
      texts[form.get('To')].push(form.get('Body'));
    } else if (method === 'sendMessage') {
      const message = JSON.parse(body);
      texts[message.chat_id].push(message.text);
    }
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ sid: 'SM1', ok: true, result: { id: 9, is_bot: true, username: 'ledgerbot' } }));
  });
  return { texts, url: `http://127.0.0.1:${await onLoopback(server)}` };
}

it('keeps one ledger for people on SMS, mail and Telegram', { timeout: 180_000 }, async () => {
  const { texts, url } = await startProviders();
  const { product, settings, smtp, ask } = await serveMail({ ...SETTINGS, TWILIO_API_URL: url, TELEGRAM_API_URL: url });
  let serial = 0;
  async function hears(address, pattern, since = 0) {
    await expect.poll(() => texts[address].slice(since)).toContainEqual(expect.stringMatching(pattern));
    return texts[address].slice(since).find((text) => pattern.test(text));
  }
  async function post(hook, request, address, pattern) {
    const since = texts[address].length;
    expect((await fetch(`${product.url}/hooks/${hook}`, { method: 'POST', ...request })).status).toBe(200);
    return hears(address, pattern, since);
  }
  function annTexts(Body, pattern) {
    const form = { From: ANN_PHONE, To: SETTINGS.TWILIO_FROM, MessageSid: `SM${++serial}`, Body };
    const signature = twilio.getExpectedTwilioSignature(SETTINGS.TWILIO_AUTH_TOKEN, `${PUBLIC_URL}/hooks/sms`, form);
    const headers = { 'x-twilio-signature': signature };
    return post('sms', { headers, body: new URLSearchParams(form) }, ANN_PHONE, pattern);
  }
  function cyChats(text, pattern) {
    const from = { id: Number(CY_CHAT), is_bot: false, first_name: 'Cy' };
    const date = Math.floor(Date.now() / 1000);
    const message = { message_id: ++serial, date, from, chat: { id: from.id, type: 'private' }, text };
    const headers = { 'content-type': 'application/json', 'x-telegram-bot-api-secret-token': SETTINGS.TELEGRAM_SECRET };
    return post('telegram', { headers, body: JSON.stringify({ update_id: serial, message }) }, CY_CHAT, pattern);
  }
  const mails = async (from, text) => (await ask(from, text)).text;

  await annTexts(`${BOB_MAIL} owes me 30 for groceries`, /^#1 /);
  await smtp.gets(BOB_MAIL, /#1.*\$30\.00 for groceries/);
  expect(await mails(BOB_MAIL, `${ANN_PHONE} owes me 12 for a taxi`)).toMatch(/^#2 .*you owe .*\$18\.00/);
  await hears(ANN_PHONE, /#2.*\$12\.00/);

  // Cy is owed at an address before ever using Telegram, and the IOU comes along.
  await annTexts(`I owe ${CY_MAIL} 7 for coffee`, /^#3 /);
  await smtp.gets(CY_MAIL, /#3/);
  const [code] = /link \d+/.exec(await cyChats('link', /link \d+/));
  expect(await mails(CY_MAIL, code)).toContain('Linked');
  await cyChats('balance', /owes you \$7\.00/);
  await cyChats(`${BOB_MAIL} owes me 5 for stamps`, /^#\d+ /);
  await smtp.gets(BOB_MAIL, /\$5\.00 for stamps/);

  const [cake] = /#\d+/.exec(await cyChats(`${ANN_PHONE} owes me 9 for cake`, /^#\d+ .*\$16\.00/));
  await hears(ANN_PHONE, /for cake/);
  await annTexts(`repudiate ${cake} it was a gift`, new RegExp(cake));
  const toCy = () => [...texts[CY_CHAT], ...smtp.to(CY_MAIL).map(({ text }) => text)];
  await expect.poll(toCy).toContainEqual(expect.stringContaining('it was a gift'));

  const amounts = (text) =>
    [...text.matchAll(/(owes you|You owe).*?\$([\d.]*\d)/g)]
      .map(([, way, amount]) => (way === 'You owe' ? -amount : +amount))
      .sort((a, b) => a - b);
  expect(amounts(await annTexts('balance', /\$18\.00/))).toEqual([-7, 18]);
  expect(amounts(await mails(BOB_MAIL, 'balance'))).toEqual([-18, -5]);
  expect(amounts(await mails(CY_MAIL, 'balance'))).toEqual([5, 7]);
  expect(amounts(await cyChats('balance', /\$5\.00/))).toEqual([5, 7]);
  expect(await yootles(['check'], settings)).toMatchObject({ code: 0 });
});

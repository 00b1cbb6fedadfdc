import { SegmentedMessage } from 'sms-segments-calculator';
import { describe, expect, it } from 'vitest';
import { forSms } from '../../bots/sms/text.ts';
import { Undeliverable } from '../../src/gateway/channel.ts';
import { openHooks } from '../support/hooks.js';
import { PUBLIC_URL, sms, whatsapp } from '../support/providers.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const [ALICE, BOB] = [0, 1];
const BOBS = sms.people[BOB];

/** Alice and Bob share a group. `alertsToBob` records an IOU, and counts the texts that he gets. */
async function flat(settings, provider = sms) {
  const [phone] = await openHooks(world, [provider], settings);
  for (const [who, name] of ['alice', 'bob'].entries())
    await world.must(phone.alias(who), 'say', { text: 'join', room: 'flat', name });
  async function alertsToBob() {
    await world.owe(phone.alias(ALICE), 'flat', 5, 'bob', 'alice');
    return (await phone.delivered()).filter(({ to }) => to === BOBS).length;
  }
  return { phone, alertsToBob };
}

it('checks the signature against PUBLIC_URL, whatever URL arrives and whatever the headers claim', async () => {
  const [phone] = await openHooks(world, [sms]);
  const fields = phone.message(ALICE, 'balance');
  expect(await phone.post(fields, { url: phone.url })).toBe(403);
  const elsewhere = phone.sign(fields, { url: 'https://other.example.test/hooks/sms' });
  Object.assign(elsewhere.headers, { 'x-forwarded-host': 'other.example.test', 'x-forwarded-proto': 'https' });
  expect((await phone.bring(elsewhere)).status).toBe(403);
  expect((await phone.bring(phone.sign(fields), '/status')).status).toBe(403);
  expect(await phone.bring(phone.sign(fields))).toEqual({ status: 200, text: '<Response></Response>' });
  expect(await phone.post(fields, { suffix: '?site=flat' })).toBe(200);
});

it('stops alerts when a status callback says that the number is dead, until it texts again', async () => {
  const { phone, alertsToBob } = await flat();
  const status = (fields, options) =>
    phone.post({ MessageSid: 'SM1', To: BOBS, ...fields }, { suffix: '/status', ...options });
  const dead = { MessageStatus: 'undelivered', ErrorCode: '30005' };
  expect(await status(dead, { secret: 'a-guess' })).toBe(403);
  expect(await status({ MessageStatus: 'undelivered', ErrorCode: '30003' })).toBe(200);
  expect(await alertsToBob()).toBe(1);
  expect(phone.api.calls.at(-1).body.StatusCallback).toBe(`${PUBLIC_URL}/hooks/sms/status`);
  // They come in any order.
  expect([await status(dead), await status({ MessageStatus: 'sent' }), await alertsToBob()]).toEqual([200, 200, 0]);
  await phone.say(BOB, 'balance');
  expect(await alertsToBob()).toBe(1);
});

it.each([
  ['STOP', 'START'],
  [' cancel ', 'unstop'],
  ['Quit', 'yes'],
])('after %j sends no alert until %j', async (stop, start) => {
  const { phone, alertsToBob } = await flat();
  expect([await phone.say(BOB, stop), await alertsToBob()]).toEqual(['', 0]);
  await phone.say(BOB, 'balance');
  expect(await alertsToBob()).toBe(0);
  await phone.say(BOB, start);
  expect(await alertsToBob()).toBe(1);
});

it('honours STOP, START and a dead number on WhatsApp too', async () => {
  const { phone, alertsToBob } = await flat({}, whatsapp);
  await phone.say(BOB, 'balance');
  expect([await phone.say(BOB, 'Stop'), await alertsToBob()]).toEqual(['', 0]);
  expect([await phone.say(BOB, 'start'), await alertsToBob()]).toEqual(['', 1]);
  await phone.post({ To: `whatsapp:${BOBS}`, MessageStatus: 'failed', ErrorCode: '63003' }, { suffix: '/status' });
  expect(await alertsToBob()).toBe(0);
});

it("follows Twilio's own word on what is an opt-out, and takes no longer message for one", async () => {
  const { phone, alertsToBob } = await flat();
  await phone.say(BOB, 'cancel 7');
  expect(await alertsToBob()).toBe(1);
  expect(await phone.exchange({ ...phone.message(BOB, 'AIDE'), OptOutType: 'HELP' })).toEqual([]);
  await phone.exchange({ ...phone.message(BOB, 'ARRET'), OptOutType: 'STOP' });
  expect(await alertsToBob()).toBe(0);
});

it('invites a number once, and says how to opt out', async () => {
  const [phone] = await openHooks(world, [sms]);
  await phone.say(ALICE, `add zed ${BOBS}`);
  const toBob = async (text) => (await phone.exchange(phone.message(ALICE, text))).filter(({ to }) => to === BOBS);
  expect(await toBob('zed owes me 5')).toMatchObject([
    { text: expect.stringMatching(/\$5\.00.*Reply STOP to opt out\.$/s) },
  ]);
  expect(await toBob('zed owes me 6')).toEqual([]);
});

it('sends only to SMS_COUNTRIES, and no more than SMS_DAILY_LIMIT', async () => {
  const { phone, alertsToBob } = await flat({ SMS_COUNTRIES: 'us, ca', SMS_DAILY_LIMIT: '1' });
  await expect(phone.channel.send('+447400123456', { kind: 'alert', text: 'Hello' })).rejects.toThrow(Undeliverable);
  expect([phone.api.calls.length, await alertsToBob(), await alertsToBob()]).toEqual([0, 1, 0]);
});

describe('the text', () => {
  it('of everyday replies is one GSM-7 segment', async () => {
    const [phone] = await openHooks(world, [sms]);
    for (const said of ['zed owes me ₹120 for Zoë’s lunch', 'zed owes me 1.234', '2', 'undo', 'balance', 'flibber']) {
      const reply = await phone.say(ALICE, said);
      expect(new SegmentedMessage(reply), reply).toMatchObject({ encodingName: 'GSM-7', segmentsCount: 1 });
    }
  });

  it('asks for no word that Twilio keeps to itself', async () => {
    const [phone] = await openHooks(world, [sms]);
    for (const said of ['hello', 'join', 'flibber', '1', 'zed owes me 1.234', 'commands', 'commands mistakes']) {
      const reply = await phone.say(ALICE, said);
      expect(reply).not.toMatch(/^$|(say|reply|or|more:) "?(help|info|stop|cancel|end|quit)(?! \w)\b/i);
    }
  });

  it.each([
    ['“Zoë’s” – café', '"Zoe\'s" - café'],
    ['₹5 for pizza 🍕.', 'INR 5 for pizza.'],
    ['$5 for 🍕.', '$5 for 🍕.'],
    ['$5 for “寿司”', '$5 for “寿司”'],
    [`${'x'.repeat(150)} ($30.00 in total).`, `${'x'.repeat(150)}.`],
    [`${'x'.repeat(170)} ($30.00 in total).`, `${'x'.repeat(170)} ($30.00 in total).`],
  ])('%# keeps to GSM-7 and one segment only where the sense is kept', (text, sent) => {
    expect(forSms(text)).toBe(sent);
  });
});

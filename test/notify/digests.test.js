import { describe, expect, it } from 'vitest';
import { mailChannel } from '../../bots/mail/channel.ts';
import { headerOf, startSmtp } from '../support/mail.js';
import { usePost } from '../support/post.js';
import { DAY, unix, useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { by } = post;
const say = (text) => by('alice', text);
const digests = async () => (await post.messages()).filter(({ kind }) => kind === 'digest');

async function at(date) {
  await post.messages().then((messages) => post.sent.push(...messages));
  world.now = unix(date);
  return digests();
}

it.each([
  ['digest weekly on sunday at 6pm', 'weekly sunday 18:00'],
  ['digest daily', 'daily 09:00'],
  ['daily digest at 7:30am please', 'daily 07:30'],
  ['send me a digest every Friday evening', 'weekly friday 18:00'],
  ['digest on mondays at noon', 'weekly monday 12:00'],
  ['digest every evening at 7', 'daily 19:00'],
  ['monthly digest on the 15th at 8', 'monthly 15 08:00'],
  ['digest on the last day of the month', 'monthly 31 09:00'],
  ['set my digest to weekly', 'weekly monday 09:00'],
  ['digest on', 'weekly monday 09:00'],
  ['digest daily at 12am', 'daily 00:00'],
  ['digest every night at 12', 'daily 00:00'],
  ['digest off', 'off'],
  ['digest every 2 weeks', 'off'],
  ['digest daily on sunday', 'off'],
  ['digest daily at 25:00', 'off'],
])('"%s" sets the digest to %s', async (message, digest) => {
  await by('bob', message);
  expect(await world.must('bob', 'prefs')).toMatchObject({ digest, mute: 0 });
});

it.each([
  ['quiet 22:00-8:00', '22:00-08:00'],
  ['quiet hours 10pm to 7:30am', '22:00-07:30'],
  ['quiet 10-8', '22:00-08:00'],
  ['quiet 22-8', '22:00-08:00'],
  ['quiet 12-8', '00:00-08:00'],
  ['quiet 12-7am', '00:00-07:00'],
  ['quiet 9-5pm', '09:00-17:00'],
  ['quiet 9am-5', '09:00-17:00'],
  ['quiet 1pm-3', '13:00-15:00'],
  ['quiet 10:30-7:30', '22:30-07:30'],
  ['quiet 6:00-22:00', '06:00-22:00'],
  ['quiet 9-17', '09:00-17:00'],
  ['no alerts between midnight and 6am', '00:00-06:00'],
  ['quiet 8:00-8:00', 'off'],
])('"%s" sets quiet hours to %s', async (message, quiet) => {
  await by('bob', message);
  expect((await world.must('bob', 'prefs')).quiet).toBe(quiet);
});

it('tells of balances, changes, repeats, interest, and how to settle', async () => {
  await world.owe('alice', 'flat', 1000, 'bob', 'carol', { when: '2025-01-01' });
  await by('carol', '10% interest with bob');
  post.start();
  await post.messages();
  await by('bob', 'digest weekly on sunday at 6pm instead of alerts');
  await say('add dan');
  await say('bob owes me 10 for gym every friday');
  await by('bob', 'dan owes me 25 for the taxi');
  await say('bob owes me 15 for pizza');
  await say('carol owes me 99 for something else');
  expect((await post.messages()).filter(({ to }) => to === 'bob')).toEqual([]);

  expect(await at('2025-06-22T17:59:59Z')).toEqual([]);
  const [digest, ...more] = await at('2025-06-22T18:00:00Z');
  expect([digest.to, digest.subject, more]).toEqual(['bob', 'Your weekly digest, Jun 18 to Jun 22', []]);
  expect(digest.text).toBe(`Your weekly digest, Jun 18 to Jun 22

Balances:
Dan owes you $25.00
You owe Alice $25.00
You owe Carol $1,001.16

What changed:
Alice recorded #3: You owe Alice $10.00 for gym every week from Jun 20.
You recorded #4: Dan owes you $25.00 for taxi on Jun 18.
Alice recorded #5: You owe Alice $15.00 for pizza on Jun 18.
Wrong? Say "repudiate" and its number.

Fell due:
Jun 20: You owe Alice $10.00 (#3 gym)

Coming due:
Jun 27: You owe Alice $10.00 (#3 gym)

Interest accrued:
You owe Carol $1.16

To settle up:
You pay Carol $1,001.16 (in flat)
Tell me of each one when it is paid.`);
});

describe('a daily digest', () => {
  const numbersIn = (sent) => sent.map(({ text }) => text.match(/(?<=recorded #)\d+/g).map(Number));

  it('comes beside alerts, and not on a day with nothing to say', async () => {
    await by('bob', 'digest daily at 8');
    post.start();
    await say('bob owes me 5');
    expect((await post.messages()).map(({ kind }) => kind)).toEqual(['alert']);
    expect(numbersIn(await at('2025-06-19T08:00:00Z'))).toEqual([[1]]);
    expect(await at('2025-06-20T08:00:00Z')).toEqual([]);
    await say('bob owes me 6');
    expect(numbersIn(await at('2025-06-21T08:00:00Z'))).toEqual([[2]]);
    await by('bob', 'digest off');
    await say('bob owes me 7');
    expect(await at('2025-06-22T08:00:00Z')).toEqual([]);
  });

  it.each([
    ['skipped', '2026-03-28T00:00:00Z', ['2026-03-28T01:30', '2026-03-29T01:30', '2026-03-30T00:30']],
    ['repeated', '2025-10-25T00:00:00Z', ['2025-10-25T00:30', '2025-10-26T00:30', '2025-10-27T01:30']],
  ])('comes once on the day that its time is %s', async (_, start, expected) => {
    world.now = unix(start);
    await world.must('bob', 'prefs', { tz: 'Europe/Berlin', digest: 'daily 2:30', mute: 1 });
    post.start();
    const times = [];
    for (let day = 0; day < 3; day++) {
      for (const minutes of [29, 30, 89, 90, 150]) {
        await say(`bob owes me ${day}.${minutes}`);
        const time = new Date(1000 * (unix(start) + day * DAY + 60 * minutes)).toISOString();
        times.push(...(await at(time)).map(() => time.slice(0, 16)));
      }
    }
    expect(times).toEqual(expected);
  });

  it('comes once with all that was missed when two workers start after a week down', async () => {
    await by('bob', 'daily digest only');
    for (let day = 0; day < 7; day++, world.now += DAY) await say(`bob owes me ${day + 1}`);
    post.start();
    post.start();
    expect(numbersIn(await digests())).toEqual([[1, 2, 3, 4, 5, 6, 7]]);
    await say('bob owes me 8');
    expect(numbersIn(await at('2025-06-26T09:00:00Z'))).toEqual([[8]]);
  });

  it('loses and doubles nothing while its provider is down for days', async () => {
    await by('bob', 'daily digest only');
    let isDown = true;
    const { send } = post.channel();
    post.start({
      channels: [post.channel({ send: (...args) => (isDown ? Promise.reject(new Error('down')) : send(...args)) })],
    });
    for (const day of [19, 20]) {
      await say(`bob owes me ${day}`);
      await at(`2025-06-${day}T09:00:00Z`);
    }
    isDown = false;
    await post.wake();
    expect(numbersIn(await digests())).toEqual([[1, 2]]);
  });

  it('moves with the time zone, and waits out quiet hours only when it is late', async () => {
    await world.must('bob', 'prefs', { digest: 'daily 6:00', quiet: '22:00-8:00', mute: 1 });
    await by('bob', 'timezone New York', null);
    post.start();
    await say('bob owes me 5');
    expect(await at('2025-06-19T06:00:00Z')).toEqual([]);
    expect(await at('2025-06-19T06:00:00-04:00')).toHaveLength(1);
    await by('bob', 'digest daily at 9pm');
    await say('bob owes me 6');
    expect(await at('2025-06-19T23:00:00-04:00')).toEqual([]);
    world.now = unix('2025-06-20T08:00:00-04:00');
    await post.wake();
    expect(await digests()).toHaveLength(1);
  });

  it('lets interest add up until it comes to a cent', async () => {
    await say('bob owes me 20');
    await say('10% interest with bob');
    post.start();
    await post.messages();
    await by('bob', 'digest daily at noon');
    expect(await at('2025-06-19T12:00:00Z')).toEqual([]);
    expect((await at('2025-06-20T12:00:00Z'))[0].text).toContain('Interest accrued:\nYou owe Alice $0.01');
  });

  it('keeps what it had gathered when its reader links to an older user', async () => {
    await by('carol', 'daily digest only');
    post.start();
    await say('carol owes me 5');
    await post.messages();
    await world.must('bob', 'link', { code: (await world.must('carol', 'link')).code });
    const [digest, ...more] = await at('2025-06-19T09:00:00Z');
    expect([digest.text, more]).toEqual([expect.stringContaining('Alice recorded #1'), []]);
  });

  it('is shorter on a channel of short messages', async () => {
    await by('bob', 'daily digest only');
    for (let amount = 1; amount <= 8; amount++) await say(`bob owes me ${amount}`);
    post.start({ channels: [post.channel({ maxLength: 1200 })] });
    expect((await at('2025-06-19T09:00:00Z'))[0].text).toContain(
      '#5: You owe Alice $5.00 on Jun 18.\nAnd 3 more: say "history".',
    );
  });
});

it('comes on the last day of a month that is too short for its date', async () => {
  await by('bob', 'digest monthly on the 31st');
  post.start();
  await say('bob owes me 5');
  expect(await at('2025-06-30T08:59:00Z')).toEqual([]);
  expect(await at('2025-06-30T09:00:00Z')).toHaveLength(1);
});

it("is mailed as HTML with a text part and a one-click way out, with users' text as text", async () => {
  const smtp = await startSmtp();
  world.configure({ policy: { reachable: ['email'] } });
  const dan = { type: 'email', value: 'dan@example.com', app: 'email' };
  await world.must(dan, 'say', { text: 'daily digest only' });
  const why = '<img src=x> & "more"';
  await world.must('alice', 'owe', { amt: 5, from: '[email:dan@example.com]', to: '[alice]', why });
  world.now += DAY;
  const settings = { smtpUrl: smtp.url, from: 'iou@example.com', publicUrl: 'https://iou.example.test' };
  post.start({ channels: [mailChannel(settings, { now: world.store.clock, isOurs: () => false })] });

  const mail = await smtp.gets('dan@example.com', /Your daily digest/);
  expect(mail.text).toContain(`You owe Alice $5.00 for ${why}`);
  expect(mail.html).toContain('for &lt;img src=x> &amp; &quot;more&quot;');
  expect(headerOf(mail, 'list-unsubscribe-post')).toBe('List-Unsubscribe=One-Click');
  expect(mail.html).toContain(`href="${headerOf(mail, 'list-unsubscribe').slice(1, -1).replace('&', '&amp;')}"`);
});

it('is not sent for a muted group, and says what is muted', async () => {
  await by('bob', 'daily digest only');
  expect(await by('bob', 'digest weekly')).toContain('Alerts are off');
  await by('bob', 'mute flat');
  expect(await by('bob', 'unmute')).toContain('You have muted flat');
  await say('bob owes me 10 for gym every friday');
  post.start();
  expect(await at('2025-06-23T09:00:00Z')).toEqual([]);
});

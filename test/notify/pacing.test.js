import { describe, expect, it } from 'vitest';
import { Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { Gateway } from '../../src/gateway/gateway.ts';
import { usePost } from '../support/post.js';
import { DAY, unix, useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { by, delivered } = post;
const say = (text) => by('alice', text);

describe('a burst', () => {
  it('sends the first at once, and folds the rest into one message for each person', async () => {
    post.start({ gapSeconds: 600 });
    await say('bob owes me 1 for tea');
    expect(await delivered()).toEqual([expect.stringMatching(/^bob: Alice recorded #1/)]);
    await say('bob owes me 2 for cake');
    await by('carol', 'bob owes me 3 for jam');
    await say('delete 1');
    await say('carol owes me 4');
    expect(await delivered()).toEqual([expect.stringMatching(/^carol: Alice recorded #4/)]);

    await post.endGaps();
    const [message, ...more] = await post.messages();
    expect(more).toEqual([]);
    expect(message).toMatchObject({ to: 'bob', subject: '3 changes to your IOUs' });
    expect(message.text.split('\n')).toEqual([
      'Alice recorded #2: You owe Alice $2.00 for cake.',
      'Carol recorded #3: You owe Carol $3.00 for jam.',
      'Alice deleted #1. It said: You owe Alice $1.00 for tea.',
      'In all, you owe Alice $2.00 and you owe Carol $3.00. Wrong? Say "repudiate 2", or another number.',
    ]);
    expect(message.buttons.map(({ says }) => says)).toEqual(['repudiate 2', 'repudiate 3']);
    expect(await by('bob', 'no', null)).toMatch(/Which do you mean\?\n1\. Refuse #1.*\n2\. Refuse #2.*\n3\. Refuse #3/);
    await post.endGaps();
    expect(await delivered()).toEqual([]);
  });

  it('sends what was folded by itself when the gap ends', async () => {
    for (const amount of [1, 2, 3]) await say(`bob owes me ${amount}`);
    post.start({ gapSeconds: 0.2 });
    await expect.poll(() => post.sent.flatMap(({ text }) => text.match(/recorded #\d/g))).toHaveLength(3);
  });

  it('tells by number of what does not fit in one message, however many there are', async () => {
    for (let amount = 1; amount <= 205; amount++) await world.owe('alice', 'flat', 1, 'bob', 'alice');
    post.start({ gapSeconds: 600, channels: [post.channel({ maxLength: 500 })] });
    expect(await delivered()).toHaveLength(1);
    await post.endGaps();
    const [folded] = await post.messages();
    expect(folded.text).toContain('#4: You owe Alice $1.00 for test.\nAnd 197 more: #5-#201. Say "show" and a number.');
    await post.endGaps();
    expect(await delivered()).toEqual([expect.stringMatching(/#202.*#205.*you owe Alice \$205\.00/s)]);
  });

  it('tells of all that waited through an outage in one message', async () => {
    let isDown = true;
    const { send } = post.channel();
    post.start({
      channels: [post.channel({ send: (...args) => (isDown ? Promise.reject(new Error('down')) : send(...args)) })],
    });
    for (const amount of [1, 2, 3]) await say(`bob owes me ${amount}`);
    expect(await delivered()).toEqual([]);
    isDown = false;
    await post.wake();
    expect(await delivered()).toEqual([expect.stringMatching(/#1.*#2.*#3/s)]);
  });
});

describe('quiet hours', () => {
  it("hold alerts until they end on the reader's own clock, and then send them together", async () => {
    await by('bob', 'timezone Tokyo', null);
    expect(await by('bob', 'quiet 8pm-7am')).toBe('Alerts wait from 20:00 to 07:00 (Asia/Tokyo time).');
    post.start();
    await say('bob owes me 5');
    await say('bob and carol owe me 6');
    expect(await delivered()).toEqual([expect.stringMatching(/^carol/)]);
    world.now = unix('2025-06-18T21:59:59Z');
    await post.wake();
    expect(await delivered()).toEqual([]);
    world.now++;
    await post.wake();
    expect(await delivered()).toEqual([expect.stringMatching(/^bob: .*#1.*#2/s)]);
  });

  it('let go of what they held once they are called off', async () => {
    await by('bob', 'quiet 11:00-13:00');
    post.start();
    await say('bob owes me 5');
    expect(await delivered()).toEqual([]);
    await by('bob', 'quiet off');
    await post.wake();
    expect(await delivered()).toHaveLength(1);
  });
});

describe('muting', () => {
  it('drops alerts, those that were waiting too, until it is undone', async () => {
    await by('bob', 'quiet 11:00-13:00');
    post.start();
    await say('bob owes me 5');
    await delivered();
    expect(await by('bob', 'mute')).toContain('Alerts are off, though IOUs with you still count.');
    await say('bob owes me 6');
    world.now += DAY / 4;
    await post.wake();
    expect(await delivered()).toEqual([]);
    await by('bob', 'unmute');
    await say('bob owes me 7');
    expect(await delivered()).toEqual([expect.stringMatching(/^bob: Alice recorded #3: [^\n]*\$18\.00/)]);
  });

  it('can be for one group', async () => {
    for (const name of ['alice', 'bob']) await by(name, 'join', 'trip');
    expect(await by('bob', 'mute this group', 'trip')).toContain('no more alerts from trip');
    expect(await by('bob', 'mute flat', 'trip')).toContain('That is for a direct message');
    post.start();
    await by('alice', 'bob owes me 5', 'trip');
    await say('bob owes me 6');
    expect(await delivered()).toEqual([expect.stringContaining('#2')]);
    await by('bob', 'unmute trip', null);
    await by('alice', 'bob owes me 7', 'trip');
    expect(await delivered()).toEqual([expect.stringContaining('#3')]);
  });
});

describe('with two channels', () => {
  const other = (more) => post.channel({ name: 'other', ...more });
  async function linkBob() {
    world.configure({ policy: { reachable: ['test', 'other'] } });
    const { code } = await world.must('bob', 'link');
    await world.must({ type: 'other', value: 'robert', app: 'other' }, 'say', { text: `link ${code}` });
  }
  const arrivals = async () => [...(await post.messages()), ...(await post.messages('other'))].map(({ to }) => to);

  it('goes by the one chosen', async () => {
    await linkBob();
    post.start({ channels: [post.channel(), other()] });
    expect(await by('bob', 'alerts by other')).toBe('Alerts are on, by other.');
    expect(await by('bob', 'alerts by sms')).toContain('You have no verified "sms" alias');
    await say('bob owes me 5');
    expect(await arrivals()).toEqual(['robert']);
  });

  it('goes by the next once the first has refused, and is not folded in there later', async () => {
    await linkBob();
    const refusals = [new Undeliverable('filtered')];
    const { send } = post.channel();
    const first = post.channel({ send: (...args) => (refusals[0] ? Promise.reject(refusals.pop()) : send(...args)) });
    post.start({ channels: [first, other()] });
    await say('bob owes me 5');
    expect(await arrivals()).toEqual(['robert']);
    await say('bob owes me 6');
    expect(await delivered()).toEqual([expect.stringMatching(/^bob: Alice recorded #\d: You owe Alice \$6[^\n]*$/)]);
  });

  it('goes by the next once the first has failed for all its tries', async () => {
    await linkBob();
    let tries = 0;
    const down = post.channel({ send: () => Promise.reject(new Error(`down ${++tries}`)) });
    post.start({ channels: [down, other()] });
    await say('bob owes me 5');
    await post.withQueue((queue) =>
      expect
        .poll(() =>
          queue
            .promoteJobs()
            .catch(() => {})
            .then(() => post.sent),
        )
        .toHaveLength(1),
    );
    expect([tries, post.sent[0].to]).toEqual([60, 'robert']);
  });

  it.each(['unreachable', 'lost'])('goes by the next, once, when the first later reports it %s', async (kind) => {
    await linkBob();
    const first = post.channel({ mayBounce: true });
    post.start({ channels: [first, other()] });
    await say('bob owes me 5');
    expect(await arrivals()).toEqual(['bob']);
    const inbox = new Gateway({ ...world, onTrouble: () => {} }).inboxOf(first);
    for (const expected of [['robert'], []]) {
      await inbox.take({ kind, address: 'bob' });
      expect(await arrivals()).toEqual(expected);
    }
  });

  it('sends a digest that bounced by the next, once', async () => {
    await linkBob();
    await by('bob', 'daily digest only');
    const first = post.channel({ mayBounce: true });
    post.start({ channels: [first, other()] });
    await say('bob owes me 5 for tea');
    await arrivals();
    world.now += DAY;
    expect(await arrivals()).toEqual(['bob']);
    const inbox = new Gateway(world).inboxOf(first);
    for (const expected of [[{ to: 'robert', text: expect.stringContaining('for tea') }], []]) {
      await inbox.take({ kind: 'unreachable', address: 'bob' });
      expect(await post.messages('other')).toMatchObject(expected);
    }
  });

  it('is not held up by a provider that hangs', async () => {
    await linkBob();
    await by('bob', 'alerts by other');
    let answer;
    post.start({ channels: [post.channel(), other({ send: () => new Promise((resolve) => (answer = resolve)) })] });
    await say('bob owes me 5');
    await expect.poll(() => answer).toBeDefined();
    await say('carol owes me 6');
    expect(await delivered()).toEqual([expect.stringMatching(/^carol/)]);
    answer();
  });
});

it('sends nothing to an address for as long as its provider asked, and goes on with the others', async () => {
  const tries = [];
  const { send } = post.channel();
  const throttled = (to, message) => (tries.push(to) === 1 ? Promise.reject(new Throttled(900)) : send(to, message));
  post.start({ channels: [post.channel({ send: throttled })] });
  await say('bob owes me 5');
  await delivered();
  await say('bob and carol owe me 6');
  expect(await delivered()).toEqual([expect.stringMatching(/^carol/)]);
  const delays = await post.withQueue(async (queue) => (await queue.getDelayed()).map(({ delay }) => delay));
  expect(delays.map((delay) => Math.round(delay / 60_000))).toEqual([15, 15]);
  await post.endGaps();
  expect([await delivered(), tries]).toEqual([[expect.stringMatching(/^bob: .*#1.*#2/s)], ['bob', 'carol', 'bob']]);
});

describe('an invitation', () => {
  const invite = (address) =>
    world.call('alice', 'owe', { amt: 5, from: `[email:${address}]`, to: '[alice]', why: 'tea' });

  it('goes once, even when its first try fails, and alerts follow when it is answered', async () => {
    world.configure({ policy: { reachable: ['email'] } });
    const failures = [new Undeliverable('taken for spam'), new Error('down')];
    const { send } = post.channel();
    const mail = post.channel({
      name: 'email',
      send: (...args) => (failures[0] ? Promise.reject(failures.shift()) : send(...args)),
    });
    post.start({ channels: [mail] });
    const kinds = [];
    for (const step of [1, 2, 3, 4, 5]) {
      if (step === 5) await world.must({ type: 'email', value: 'dan@example.com', app: 'email' }, 'bal');
      await invite('dan@example.com');
      await post.wake('email');
      kinds.push(...(await post.messages('email')).map(({ kind }) => kind));
    }
    expect(kinds).toEqual(['invitation', 'alert']);
  });

  it('is one of twenty that a sender may make in a day', async () => {
    for (let count = 1; count <= 20; count++) expect((await invite(`friend${count}@example.com`)).status).toBe(200);
    expect(await invite('more@example.com')).toMatchObject({
      status: 429,
      message: expect.stringContaining('20 new addresses'),
    });
    world.now += DAY;
    expect((await invite('more@example.com')).status).toBe(200);
  });
});

it('leaves no job, event or backlog behind', async () => {
  post.start();
  await say('paid 30 for wine');
  expect(await delivered()).toHaveLength(2);
  const keys = await world.store.redis.send(['KEYS', '*']);
  expect(keys.filter((key) => /:test:alert-|:completed|:backlog:|:turn:/.test(key))).toEqual([]);
  expect(await world.store.redis.send(['XLEN', '{yootles}:outbox'])).toBe(0);
});

it('relays past an event that cannot be routed, and keeps it', async () => {
  await world.store.redis.send(['XADD', '{yootles}:outbox', '*', 'money', '{"steps":[[99,0]]}']);
  await say('bob owes me 5');
  post.start();
  await expect.poll(() => post.sent).toHaveLength(1);
  await expect.poll(() => post.troubles).toContain('The journal lacks entry 99');
  expect(await world.store.redis.send(['XLEN', '{yootles}:outbox'])).toBe(1);
});

import { once } from 'node:events';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { expect, it, onTestFinished } from 'vitest';
import { mailChannel } from '../../bots/mail/channel.ts';
import { Undeliverable } from '../../src/gateway/channel.ts';
import { usePost } from '../support/post.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { by, delivered } = post;
const say = (text) => by('alice', text);
const startWorker = (channel, options) => post.start({ channels: [post.channel(channel)], ...options });

it('tells everyone but the author of each thing that happens to an IOU, and of their own share', async () => {
  startWorker();
  const steps = [
    [
      'alice',
      'paid 30 for wine with bob',
      [
        'bob: Alice recorded #1: You owe Alice $15.00 for wine ($30.00 in total). In all, you owe Alice $15.00. Wrong? Say "repudiate 1".',
      ],
    ],
    [
      'bob',
      'repudiate 1 I had water',
      ['alice: Bob repudiated #1 (wine): "I had water". In all, you and Bob are even.'],
    ],
    ['bob', 'accept 1', ['alice: Bob accepted #1 (wine) after all. In all, Bob owes you $15.00.']],
    [
      'alice',
      'change 1 to 20',
      [
        'bob: Alice changed #1 to #2: You owe Alice $10.00 for wine ($20.00 in total). In all, you owe Alice $10.00. Wrong? Say "repudiate 2".',
      ],
    ],
    [
      'alice',
      'delete 2',
      [
        'bob: Alice deleted #2. It said: You owe Alice $10.00 for wine ($20.00 in total). In all, you and Alice are even.',
      ],
    ],
    [
      'alice',
      'undo',
      [
        'bob: Alice put #2 back: You owe Alice $10.00 for wine ($20.00 in total). In all, you owe Alice $10.00. Wrong? Say "repudiate 2".',
      ],
    ],
    [
      'alice',
      '5% interest with carol',
      [expect.stringMatching(/^carol: Alice recorded #3: Interest between Alice and you is 5% a year.*"repudiate 3"/)],
    ],
  ];
  for (const [who, text, alerts] of steps) {
    await by(who, text);
    expect(await delivered()).toEqual(alerts);
  }
});

it('tells the author of a repudiation though they are no party, and nobody who has turned alerts off', async () => {
  startWorker();
  await world.must('carol', 'acct', { acct: 'flat:carol', ntfy: 0 });
  await say('bob owes carol 5');
  await by('bob', 'repudiate 1');
  expect((await delivered()).map((alert) => alert.split(' #')[0])).toEqual([
    'alice: Bob repudiated',
    'bob: Alice recorded',
  ]);
});

it('tells each person on a route of their own hops alone', async () => {
  startWorker();
  await world.register('dan');
  for (const [creditor, debtor] of [
    ['bob', 'alice'],
    ['carol', 'bob'],
    ['dan', 'carol'],
  ])
    await world.must(creditor, 'cred', { from: `[${creditor}]`, to: `[${debtor}]`, amt: 50 });
  await world.must('alice', 'route', { from: '[alice]', to: '[dan]', amt: 30, apply: 1 });
  const [bob, carol, dan] = await delivered();
  expect([bob, dan]).toEqual([
    expect.stringContaining('In all, Alice owes you $30.00 and you owe Carol $30.00'),
    expect.stringContaining('Carol owes you $30.00'),
  ]);
  expect([bob.includes('Dan'), carol.includes('Alice owes'), dan.includes('Bob')]).toEqual([false, false, false]);
});

it('delivers what was committed while no worker ran, once, with two workers', async () => {
  for (let amount = 1; amount <= 30; amount++) await say(`bob owes me ${amount}`);
  startWorker();
  startWorker();
  const told = async () => post.sent.flatMap(({ text }) => text.match(/(?<=recorded #)\d+/g)).map(Number);
  await expect.poll(told).toHaveLength(30);
  await post.wake();
  post.sent.unshift(...(await post.messages()));
  expect((await told()).sort((a, b) => a - b)).toEqual(Array.from({ length: 30 }, (_, index) => index + 1));
});

it('does not send again when an event is relayed again after its job is gone', async () => {
  await say('bob owes me 5');
  const [[, fields]] = await world.store.redis.send(['XRANGE', '{yootles}:outbox', '-', '+']);
  startWorker();
  expect(await delivered()).toHaveLength(1);
  await world.store.redis.send(['XADD', '{yootles}:outbox', '*', ...fields]);
  expect(await delivered()).toEqual([]);
});

it('tries a failed send again, but not one that was refused for good', async () => {
  const tries = { bob: 0, carol: 0 };
  startWorker(
    {
      name: 'test',
      async send(to) {
        if (++tries[to] === 1) throw to === 'bob' ? new Error('timed out') : new Undeliverable('no such number');
      },
    },
    { retryDelayMs: () => 1 },
  );
  await say('carol and bob owe me 5');
  await expect.poll(() => tries.bob).toBe(2);
  expect(await world.store.redis.send(['ZCARD', '{yootles-test}:test:failed'])).toBe(1);
  expect(tries.carol).toBe(1);
});

it('mails a code and then a password that works, through a real SMTP server', async () => {
  const mails = [];
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onData: async (stream, _, done) => {
      mails.push(await PostalMime.parse(Buffer.concat(await stream.toArray())));
      done();
    },
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => smtp.close());
  world.configure({ policy: { reachable: ['email'] } });
  startWorker(
    mailChannel(
      { smtpUrl: `smtp://127.0.0.1:${smtp.server.address().port}`, from: 'iou@example.com' },
      { now: Date.now, isOurs: () => false },
    ),
  );

  const alias = 'email:alice@example.com';
  await world.must('alice', 'alias', { alias });
  await expect.poll(() => mails.length).toBe(1);
  await world.must('alice', 'alias', { alias, code: /\d{6}/.exec(mails[0].text)[0] });
  await world.must('alice', 'request');
  await expect.poll(() => mails.length).toBe(2);
  const { passwd } = await world.must({ type: 'username', value: 'alice' }, 'usr', { passwd: 'another' });
  expect(mails[1]).toMatchObject({
    to: [{ address: 'alice@example.com' }],
    text: expect.stringContaining(`Your password: ${passwd}\n`),
  });
  expect(mails[1].headers).toContainEqual(expect.objectContaining({ key: 'auto-submitted', value: 'auto-generated' }));
});

it('tells someone whom an edit takes out, or its undoing, nothing of the version that they may not see', async () => {
  startWorker();
  await world.must('alice', 'owe', { amt: 5, from: '[bob]', to: '[alice]', why: 'tea' });
  await delivered();
  await world.must('alice', 'owe', { amt: 9, from: '[carol]', to: '[alice]', why: 'clinic', replaces: 1 });
  expect((await delivered())[0]).toBe('bob: Alice took you out of #1. In all, you and Alice are even.');
  await world.must('alice', 'undo');
  expect((await delivered())[1]).toBe('carol: Alice took you out of #2. In all, you and Alice are even.');
});

it("counts only what a provider took against the channel's daily limit", async () => {
  let failures = 3;
  const { send } = post.channel();
  startWorker({
    dailyLimit: 2,
    send: (...args) => (failures-- > 0 ? Promise.reject(new Error('down')) : send(...args)),
  });
  await say('bob owes me 5');
  await expect.poll(() => post.wake().then(() => post.sent)).toHaveLength(1);
});

it('takes a bare "no" for no refusal of an IOU whose alert never arrived', async () => {
  startWorker({ send: () => Promise.reject(new Undeliverable('blocked')) });
  await say('bob owes me 20 for tea');
  expect(await delivered()).toEqual([]);
  await by('bob', 'no', null);
  expect(await world.nets('bob')).toEqual({ alice: 20, bob: -20 });
});

it('tells someone who is given an account of its debts, and lets them refuse it', async () => {
  await world.register('zed');
  await world.owe('alice', 'flat', 500, 'guest', 'alice');
  startWorker();
  await world.must('alice', 'acct', { acct: 'flat:guest', user: 'zed', mine: 1 });
  expect(await delivered()).toEqual([
    expect.stringMatching(/^zed: Alice gave you the account Guest.*500\.00.*"unclaim"/),
  ]);
  await by('zed', 'unclaim', null);
  expect(await world.nets('zed')).toEqual({});
});

import { describe, expect, it } from 'vitest';
import { runDueTasks } from '../../src/notify/due-tasks.ts';
import { usePost } from '../support/post.js';
import { DAY, unix, useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { by, delivered } = post;
const say = (text) => by('alice', text);

async function quietly(...messages) {
  for (const message of messages) await say(message);
  post.start();
  await delivered();
}

describe('a reminder', () => {
  it('tells the debtor what they owe, and how to say that it is paid', async () => {
    await quietly('bob owes me 20 for tea');
    expect(await say('remind bob')).toBe('I reminded Bob of the $20.00 owed to you.');
    const [alert] = await delivered();
    expect(alert).toBe('bob: Alice sent a reminder: You owe Alice $20.00. Once it is paid, say "I paid Alice $20.00".');
    expect(await by('bob', /"(.*)"/.exec(alert)[1])).toContain('Alice and Bob are even');
  });

  it('goes once in 24 hours from one person to another, in whatever group', async () => {
    for (const name of ['alice', 'bob']) await by(name, 'join', 'trip');
    await by('alice', 'bob owes me 3', 'trip');
    await quietly('bob owes me 20', 'bob owes carol 5');
    const args = { grp: 'flat', from: 'bob', to: 'alice' };
    expect((await Promise.all([1, 2].map(() => world.status('alice', 'remind', args)))).sort()).toEqual([200, 429]);
    world.now += DAY - 1;
    expect(await by('alice', 'nudge bob', 'trip')).toBe(
      'Bob: You have reminded them within a day. You can again in 1 hour.',
    );
    expect(await delivered()).toHaveLength(1);
    expect(await by('carol', 'remind bob')).toContain('I reminded Bob');
    world.now++;
    expect(await say('remind bob to pay up')).toContain('I reminded Bob');
  });

  it('goes to everyone who owes, and says whom it could not reach', async () => {
    await quietly('add dan', 'paid 40 for wine');
    await by('carol', 'mute');
    expect((await say('remind everyone')).split('\n')).toEqual([
      'I reminded Bob of the $10.00 owed to you.',
      'Carol: They get no alerts from me, so no reminder was sent. Ask them yourself.',
      'Dan: They get no alerts from me, so no reminder was sent. Ask them yourself.',
    ]);
    expect(await delivered()).toHaveLength(1);
  });

  it("is refused for no debt, for another's debt, and to someone who has blocked the sender", async () => {
    await quietly('I owe carol 5', 'bob owes carol 5', 'bob owes me 5');
    expect(await say('remind carol')).toContain('Nothing is owed to you there');
    expect(await world.status('alice', 'remind', { grp: 'flat', from: 'bob', to: 'carol' })).toBe(403);
    await by('bob', 'block alice');
    expect(await say('remind bob')).toContain('no reminder was sent');
    expect(await delivered()).toEqual([]);
  });

  it('is dropped if the debt is paid before it can go', async () => {
    await say('bob owes me 20');
    await say('remind bob');
    await by('bob', 'I paid alice 20');
    post.start();
    expect((await delivered()).join()).not.toContain('reminder');
  });
});

describe('a repeat', () => {
  async function at(date) {
    world.now = unix(date);
    return delivered();
  }

  it('is told to both sides on the morning that it falls due, once', async () => {
    await say('timezone Vienna');
    await quietly('bob owes me 800 for rent every month on the 1st');
    post.start();
    expect(await at('2025-07-01T08:59:59+02:00')).toEqual([]);
    expect(await at('2025-07-01T09:00:00+02:00')).toEqual([
      'alice: #1 (rent) fell due today: Bob owes you $800.00. In all, Bob owes you $800.00.',
      'bob: #1 (rent) fell due today: You owe Alice $800.00. In all, you owe Alice $800.00.',
    ]);
    expect(await at('2025-07-31T23:00:00+02:00')).toEqual([]);
  });

  it('is told of again once a clock that was a year fast is right', async () => {
    await quietly('bob owes me 800 for rent every month on the 1st');
    post.start();
    expect(await at('2026-06-18T12:00:00Z')).toHaveLength(2);
    world.now = unix('2025-06-19T12:00:00Z');
    await runDueTasks(world.store);
    expect((await at('2025-07-01T09:00:00Z'))[1]).toContain('fell due today');
  });

  it('with a time of day is told of then, and not for the repeats before it was recorded', async () => {
    await world.owe('alice', 'flat', 5, 'bob', 'alice', { when: '2025-06-01T15:30', rpt: 1, rptunit: 'day' });
    await quietly();
    expect(await at('2025-06-18T15:29:59Z')).toEqual([]);
    expect((await at('2025-06-18T15:30:00Z'))[1]).toBe(
      'bob: #1 (test) fell due today: You owe Alice $5.00. In all, you owe Alice $90.00.',
    );
  });

  it('is told of late, with all that was missed, after the workers have been down', async () => {
    await quietly('bob owes me 10 for gym every friday');
    await post.stop();
    world.now = unix('2025-07-06T12:00:00Z');
    post.start();
    expect((await delivered())[1]).toBe(
      'bob: #1 (gym) fell due more than once since Jun 20: You owe Alice $30.00. In all, you owe Alice $30.00.',
    );
    expect((await at('2025-07-12T12:00:00Z'))[1]).toContain('fell due on Jul 11: You owe Alice $10.00.');
  });

  it('follows edits, repudiations, merges and its end', async () => {
    await quietly(
      'add dan',
      'bob and dan owe me 10 each for gym every friday',
      'change 1 to 30',
      'merge dan into carol',
    );
    await by('carol', 'join');
    await by('bob', 'repudiate 2');
    await delivered();
    expect(await at('2025-06-20T09:00:00Z')).toEqual([
      'alice: #2 (gym) fell due today: Carol owes you $15.00. In all, Carol owes you $15.00.',
      'carol: #2 (gym) fell due today: You owe Alice $15.00. In all, you owe Alice $15.00.',
    ]);
    await say('stop repeating 2');
    await delivered();
    expect(await at('2025-07-20T09:00:00Z')).toEqual([]);
    expect(await world.store.redis.send(['ZCARD', '{yootles}:agenda'])).toBe(0);
  });

  it('is told of again once its deletion is undone', async () => {
    await quietly('bob owes me 10 for gym every friday', 'delete 1');
    expect(await at('2025-06-21T09:00:00Z')).toEqual([]);
    await say('undo');
    await delivered();
    expect(await at('2025-06-27T09:00:00Z')).toHaveLength(2);
  });
});

it('asks before taking "no" for a repudiation, once other news has come', async () => {
  await quietly('bob owes me 20 for tea');
  await say('remind bob about the 20');
  expect(await delivered()).toEqual([expect.stringContaining('sent a reminder')]);
  expect(await by('bob', 'no', null)).toMatch(/^Is this right\?\n1\. Refuse #1/);
  expect(await world.nets('bob')).toEqual({ alice: 20, bob: -20 });
});

it('reminds everyone across groups in a direct message, and nobody of their own', async () => {
  for (const name of ['alice', 'carol']) await by(name, 'join', 'trip');
  await by('alice', 'carol owes me 3', 'trip');
  await quietly('bob owes me 20');
  expect(await by('alice', 'remind everyone', null)).toMatch(/^I reminded Bob .*\nI reminded Carol /);
  expect(await say('remind me about the rent')).toContain('I can only remind others');
});

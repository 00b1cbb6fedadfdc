import { expect, it } from 'vitest';
import { usePost } from '../support/post.js';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { must } = world;

async function begin() {
  await world.owe('alice', 'flat', 20, 'bob', 'alice', { why: 'pizza' });
  post.start();
  await post.messages();
}
const readers = async () => (await post.messages()).map(({ to }) => to).sort();

it("alerts an IOU's parties to a comment, and then whoever has joined in", async () => {
  await begin();
  await must('carol', 'comment', { item: 1, text: "that was\nTuesday's" });
  const text = `Carol commented on #1 (pizza): "that was Tuesday's". To answer, say "comment 1" and your words.`;
  expect(await post.delivered()).toEqual([`alice: ${text}`, `bob: ${text}`]);
  await must('bob', 'comment', { item: 1, text: 'so it was' });
  expect(await readers()).toEqual(['alice', 'carol']);
});

it('does not alert someone who has muted the group, or who was edited out of the IOU', async () => {
  await begin();
  await post.by('alice', 'mute flat', null);
  await must('carol', 'comment', { item: 1, text: 'hm' });
  expect(await readers()).toEqual(['bob']);

  await must('carol', 'owe', { amt: 5, from: '[bob]', to: '[carol]', why: 'taxi' });
  await must('bob', 'comment', { item: 2, text: 'not me' });
  await must('carol', 'owe', { amt: 5, from: '[alice]', to: '[carol]', why: 'taxi', replaces: 2 });
  await post.messages();
  await must('carol', 'comment', { item: 3, text: 'private' });
  expect(await readers()).toEqual(['alice']);
});

it('sends nothing of a comment that was taken back first', async () => {
  await begin();
  await post.stop();
  await must('bob', 'withdraw', { item: (await must('bob', 'comment', { item: 1, text: 'rude' })).item });
  post.start();
  expect(await post.messages()).toEqual([]);
});

it('alerts a group to a proposal, and only its author to the first comment on it', async () => {
  post.start();
  await must('bob', 'propose', { grp: 'flat', title: 'a new couch', amt: 400 });
  const text =
    'Bob proposed #1: a new couch for $400.00. Say "rate 1" and a number from -1 (against) to 3 (all for it).';
  expect(await post.delivered()).toEqual([`alice: ${text}`, `carol: ${text}`]);
  await must('carol', 'comment', { item: 1, text: 'which?' });
  expect(await readers()).toEqual(['bob']);
});

it('puts comments and the ranked proposals in the digest, which old proposals alone do not bring', async () => {
  await begin();
  await post.by('bob', 'digest daily instead of alerts');
  await must('alice', 'propose', { grp: 'flat', title: 'a couch', amt: 400 });
  await must('bob', 'propose', { grp: 'flat', title: 'a lamp' });
  await must('alice', 'rate', { item: 2, approval: 3, interest: 1 });
  await must('carol', 'rate', { item: 2, approval: 2 });
  await must('alice', 'comment', { item: 1, text: 'pay up' });
  const nextDigest = async () => {
    await post.messages();
    world.now += DAY;
    return (await post.messages()).find(({ kind }) => kind === 'digest')?.text;
  };
  const digest = await nextDigest();
  expect(digest).toContain('Alice commented on #1 (pizza): "pay up".');
  expect(digest.split('Proposals:\n')[1].split('\n')).toEqual([
    '#2 a couch $400.00 (approval 2.5, interest 1, from 2 ratings)',
    '#3 a lamp (not rated yet)',
    'To rate one, say "rate", its number, and -1 to 3.',
  ]);
  expect(await nextDigest()).toBeUndefined();
});

import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { analyse } from '../../src/predict/analysis.ts';
import { learnHabits } from '../../src/predict/habits/learn.ts';
import { Trainer } from '../../src/predict/trainer.ts';
import { hintsIn, LUNCHES } from '../support/hints.js';
import { usePost } from '../support/post.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const say = (text, room) => post.by('alice', text, room);
const stored = () => world.store.redis.send(['KEYS', '{yootles}:predict:*']);

async function learn(name = 'flat') {
  const { id } = await world.as('alice', ({ find }) => find.group(name));
  await learnHabits(world.store, id, async (order) => analyse(order));
}

async function owe(amounts, why, more) {
  for (const amount of amounts) await world.owe('alice', 'flat', amount, 'bob', 'alice', { why, ...more });
}

describe('in a flat with some history', () => {
  beforeEach(async () => {
    await owe(LUNCHES, 'lunch #food');
    await owe([800, 800, 800, 820, 820], 'rent');
    await owe([18, 25, 31, 22, 15, 40], 'taxi home #travel');
    await owe([5, 250, 40, 12, 600, 90], 'shopping');
    await owe([1500, 1800, 1200, 1600, 1400], 'lunch', { cur: 'jpy' });
    await owe([900], 'wedding lunch');
    await owe([30, 35], 'cinema #fun');
    await learn();
  });

  const slip = (asked, usual, meant) =>
    `${asked}? Usually about ${usual}. Say "change 46 to ${meant}" if it was a slip.`;
  const tag = (name) => `Is it #${name}? Say "tag 46 #${name}".`;
  // biome-ignore format: a table
  it.each([
    ['bob owes me 14 for lunch',                 tag('food')],
    ["bob owes me 14 for lunches at Mario's",    tag('food')],
    ['bob owes me 14 for lunch #work',           ''],
    ['bob owes me 35 for lunch #food',           ''],
    ['bob owes me 1250 for lunch #food',         slip('1250 for lunch', 12, 12.5)],
    ['bob owes me 1.20 for lunch #food',         slip('1.2 for lunch', 12, 12)],
    ['bob owes me 300 for lunch #food',          slip('300 for lunch', 12, 12)],
    ['bob owes me 1500 yen for lunch #food',     ''],
    ['bob owes me 15 yen for lunch #food',       slip('15 for lunch', 1500, 1500)],
    ['bob owes me 1200 euros for lunch #food',   ''],
    ['bob owes me 1200 for wedding lunch #food', ''],
    ['bob owes me 80 for rent',                  slip('80 for rent', 810, 800)],
    ['bob owes me 850 for rent',                 ''],
    ['bob owes me 20 for a taxi',                tag('travel')],
    ['bob owes me 1000 for shopping',            ''],
    ['bob owes me 3000 for cinema',              ''],
    ['bob owes me 5000 for a piano',             ''],
    ['bob owes me 15 for the rent late fee',     ''],
    ['bob owes me 2 for tip for lunch',          ''],
    ['bob owes me 400 for a desk for home',      ''],
    ['bob owes me 1200 for a quick lunch #food', slip('1200 for a quick lunch', 12, 12)],
    ['bob owes me 1200 for lunch in Soho #food', slip('1200 for lunch in Soho', 12, 12)],
    ['I paid bob back 1200 for lunch',           ''],
  ])('"%s" gets: %s', async (message, hints) => {
    const reply = await say(message);
    expect([reply.slice(0, 4), hintsIn(reply)]).toEqual(['#46 ', hints]);
  });

  it('suggests replies that do what they say, whatever the locale or the tag', async () => {
    await owe([1.25, 1.3, 1.2, 1.25, 1.25], 'tea #thanks', { cur: 'kwd' });
    await learn();
    await say('locale de-DE');
    const [[, change], [, tagging]] = (await say('bob owes me 1255 kwd for tea')).matchAll(/Say "(.*?)"/g);
    expect(await say(tagging)).toContain('is tagged #thanks.');
    expect(await say(change)).toMatch(/Bob owes Alice 1,255\sKWD for tea/);
  });

  it('allows for more people than usual', async () => {
    const others = ['carol', 'dave', 'erin', 'frank', 'gina'];
    for (const name of others) await world.owe('alice', 'flat', 1, name, 'alice', { why: 'stamp' });
    expect(await say(`${others.join(', ')} and bob each owe me 13 for lunch`)).toMatch(
      /^(?!.*Usually).*\$78\.00 in total/,
    );
    expect(await say('bob and carol each owe me 1300 for lunch')).toMatch(/Usually about 12\. Say "change \d+ to 26"/);
  });

  it('calls usual only what is, when a word has also been used for something cheap', async () => {
    await owe([800, 800, 800, 800, 800, 800], 'weekly storage');
    await owe([15], 'storage late fee');
    await owe([20], 'weekly gym');
    await learn();
    expect(await say('bob owes me 8000 for storage')).toMatch(/Usually about 800\. Say "change \d+ to 800"/);
  });

  it('is not moved by a slip that was left, but is by a price that has changed', async () => {
    await owe([1200], 'lunch');
    await learn();
    expect(await say('bob owes me 1200 for lunch')).toContain('Usually about 12.');
    await owe([1200, 1200], 'lunch');
    await learn();
    expect(await say('bob owes me 1200 for lunch')).not.toContain('Usually');
  });

  it("keeps each group's habits from another's, and from someone who sees only part of it", async () => {
    for (const name of ['alice', 'bob']) await post.by(name, 'join', 'club');
    for (const amount of [50, 55, 45, 50, 50]) await say(`bob owes me ${amount} for lunch #dues`, 'club');
    await learn('club');
    expect(hintsIn(await say('bob owes me 5000 for lunch', 'club'))).toMatch(/Usually about 50\..*#dues/);
    expect(hintsIn(await say('bob owes me 8 for rent', 'club'))).toBe('');
    await world.must('carol', 'acct', { acct: 'flat:carol', user: 'bob', view: 0, ctrl: 0 });
    expect(await post.by('bob', 'alice owes me 1200 for lunch')).toMatch(/^#\d+ [^?]*$/);
  });

  it('records the IOU when what was learnt cannot be read', async () => {
    for (const key of await stored())
      if (key.includes(':study:')) await world.store.redis.send(['HSET', key, 'model', '{']);
    expect(await say('bob owes me 1200 for lunch')).toMatch(/^#46 Bob owes Alice \$1,200\.00 for lunch\. In all/);
  });

  it('is turned off by a manager, at once', async () => {
    expect(await post.by('bob', 'hints off')).toContain('Only the creator of flat');
    expect(await post.by('bob', 'hints?')).toContain('Hints are on in flat');
    expect(await say('turn off suggestions')).toContain('Hints are off in flat');
    expect(hintsIn(await say('bob owes me 1200 for lunch'))).toBe('');
    expect((await world.must('bob', 'grp', { grp: 'flat' })).hints).toBe(0);
  });
});

it('learns through the outbox from IOUs and later tags, and forgets when told to', async () => {
  const troubles = [];
  const trainer = new Trainer({
    store: world.store,
    program: pathToFileURL('dist/analyst.js'),
    onTrouble: (error) => troubles.push(error),
  });
  onTestFinished(() => trainer.stop());
  async function settled() {
    await post.messages();
    await expect.poll(() => trainer.hasCaughtUp()).toBe(true);
  }
  await owe([12, 12, 12, 12], 'lunch');
  post.start();
  await settled();
  expect(hintsIn(await say('bob owes me 1200 for lunch'))).toBe('');
  await say('change 5 to 12');
  for (const item of [1, 2, 3]) await say(`tag ${item} food`);
  await settled();
  expect(hintsIn(await say('bob owes me 1200 for lunch'))).toMatch(/Usually about 12\..*#food/);

  await say('hints off');
  await settled();
  expect(await stored()).toEqual([]);
  await say('undo');
  await say('hints on');
  await settled();
  expect(hintsIn(await say('bob owes me 1200 for lunch'))).toMatch(/Usually about 12\./);
  expect(troubles).toEqual([]);
});

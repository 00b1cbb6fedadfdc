import { beforeEach, describe, expect, it } from 'vitest';
import { Gateway } from '../../src/gateway/gateway.ts';
import { issueToken } from '../../src/gateway/tokens.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const say = (text, room) => world.say('alice', text, room);
const dm = (text) => world.dm('alice', text);
const nets = () => world.nets('alice', { grp: 'flat' });
const thread = async (item) => (await world.must('alice', 'thread', { item })).comments.map(({ text }) => text);
const LUNCH = { alice: 12, bob: -12 };

beforeEach(async () => {
  await world.join('alice', 'bob', 'carol');
  await say('bob owes me 12 for lunch #food');
});

describe('a thread', () => {
  it("opens with a repudiation's reason, which is told once", async () => {
    await world.say('bob', 'repudiate 1 I was away');
    expect(await say("comment 1 that was Tuesday's")).toBe('Your comment is on #1 (lunch #food).');
    expect(await say('show 1')).toBe(
      `#1 Jun 18: Bob owes Alice $12.00 for lunch #food (repudiated by Bob "I was away"). Recorded by Alice on Jun 18. Tags: #food\nAlice, Jun 18: "that was Tuesday's"`,
    );
    expect(await say('comments 1')).toMatch(/^#1 has 2 comments.\nBob, Jun 18: "I was away"\nAlice/);
  });

  it('is paged from the latest back', async () => {
    await say([1, 2, 3, 4, 5, 6, 7].map((n) => `comment 1 n${n}`).join('\n'));
    expect(await say('show 1')).toMatch(/\n2 earlier comments: say "comments 1 page 2".\n.*"n3"(\n.*){4}"n7"$/);
    expect(await say('comments 1 page 2')).toMatch(/^.*\n.*"n1"\n.*"n2"$/);
    expect(await say('comments 1 page 3')).toBe('#1 has 7 comments, and no page 3.');
  });

  it('takes the later lines of a message, and says so', async () => {
    expect(await say('comment 1 also\ncarol owes me 5')).toContain('none of them was taken as an IOU');
    expect([await thread(1), await nets()]).toEqual([['also\ncarol owes me 5'], LUNCH]);
  });

  it("gives up only the speaker's own latest comment", async () => {
    await say('comment 1 a\ncomment 1 b');
    await world.say('bob', 'comment 1 c');
    await say('delete my comment on 1');
    expect(await world.say('carol', 'delete my comment on 1')).toBe('You have no comment on #1.');
    expect(await thread(1)).toEqual(['a', 'c']);
  });
});

describe('after talk', () => {
  it.each([
    ['comment 1 hm', 'comments 1', 'no comments'],
    ['tag 1 food, fun', 'show 1', /Tags: #food$/],
    ['untag 1 food', 'show 1', 'Tags: #food'],
    ['rate 1 2', 'show 1', /Jun 18. Tags/],
    ['propose a cat', 'proposals', 'No proposals'],
  ])('undo offers to take back %j, and leaves the money', async (talk, query, told) => {
    await say(talk);
    expect(await say('undo')).toContain('2. Undo your last change to IOU #1');
    await say('1');
    expect(await say(query)).toMatch(told);
    expect(await nets()).toEqual(LUNCH);
  });

  it.each([
    ['undo', '2', {}],
    ['delete that', '2', {}],
    ['make that 15', '1', { alice: 15, bob: -15 }],
    ['make that 1.250', '2', { alice: 1.25, bob: -1.25 }],
  ])('%j touches the IOU only once that is confirmed', async (text, answer, after) => {
    await say('propose a couch for 400');
    await say(text);
    expect(await nets()).toEqual(LUNCH);
    await say(answer);
    expect(await nets()).toEqual(after);
  });

  it.each([[['comment 1 hm', 'carol owes me 5']], [['carol owes me 5\ntag that fun']]])(
    'undo asks nothing after %j',
    async (messages) => {
      for (const message of messages) await say(message);
      expect(await say('undo')).toMatch(/^#2 is undone/);
    },
  );
});

it.each([
  ['change 1 to 15', /\$15.00 for lunch #food\..*Tags: #food #fun$/],
  ['change 1 to 15 #big', /\$15.00 for lunch #food #big\..*Tags: #food #big #fun$/],
  ['change 1 to carol owes me 5 #big', /Carol owes Alice \$5.00 for lunch #food #big\./],
])('keeps tags through %j', async (change, shown) => {
  await say('tag that fun');
  await say(change);
  expect(await say('show 2')).toMatch(shown);
});

it('adds up spending by currency and tag, as far as today', async () => {
  await say('paid 30 for pizza #food #fun\npaid 9 for soap\npaid 6 eur for tea\npaid 90 for gas #car on May 5');
  await say('bob paid me 12\nbob owes me 100 for rent monthly on the 25th');
  expect((await say('spending')).split('\n')).toEqual([
    'Spending this month:',
    "Total €6.00 (Alice's share €2.00)",
    "#food $42.00 (Alice's share $10.00)",
    "#fun $30.00 (Alice's share $10.00)",
    "Untagged $9.00 (Alice's share $3.00)",
    "Total $51.00 (Alice's share $13.00)",
    'An IOU with several tags counts under each, and once in the total.',
  ]);
  expect(await say('what did we spend on car last month')).toBe(
    "Spending from May 1 to May 31:\n#car $90.00 (Alice's share $30.00)",
  );
});

it('searches every kind of item, a page at a time', async () => {
  await say(Array.from({ length: 9 }, () => 'bob owes me 1 for lunch').join('\n'));
  world.now += 60;
  await say('propose lunch out for 50\ncomment 1 a good lunch');
  const first = await say('search lunch');
  expect(first).toContain('#11 Jun 18: Alice proposed lunch out for $50.00.\n');
  expect(first).toContain('#1 Jun 18: Alice commented "a good lunch".\n');
  expect(first).toContain('"page 2"');
  expect(await say('search lunch page 2')).toMatch(/^#2 .*\n#1 Jun 18: Bob owes Alice \$12.00 for lunch #food.$/);
});

describe('a proposal', () => {
  beforeEach(() => say('propose a couch for 400\nIt is blue.\npropose a cat'));

  it('is ranked by its ratings, and moves no money', async () => {
    await say('rate 2 3\nrate 3 2');
    await world.say('bob', 'rate 2 -1 interest 4');
    expect(await say('proposals')).toMatch(/by approval:\n#3 a cat \(approval 2, from 1 rating\)\n#2 /);
    expect(await say('proposals by controversy')).toMatch(/:\n#2 a couch for \$400.00 .*controversy 2, from 2/);
    expect(await say('show 2')).toMatch(/Alice proposed a couch for \$400.00. .*Yours: approval 3.\n"It is blue."$/);
    expect(await nets()).toEqual(LUNCH);
  });

  it.each([
    ['alice', 'delete 2', 'Proposal #2 is closed'],
    ['bob', 'close 2', 'Only whoever wrote #2'],
    ['alice', 'close 1', '#1 is an IOU'],
    ['bob', 'repudiate 2', '"rate 2 -1"'],
    ['bob', 'accept 2', '"rate 2 3"'],
    ['alice', 'change 2 to 5', '"close 2"'],
    ['bob', 'rate 2 4', 'from -1 to 3'],
    ['bob', 'rate 2 2.5', 'a whole number'],
  ])('answers %s saying %j with %j', async (who, text, told) => expect(await world.say(who, text)).toContain(told));

  it('goes from a direct message to the only shared group, or asks which', async () => {
    expect(await dm('propose a rug')).toMatch(/^Proposal #4 in flat:/);
    await say('join', 'trip');
    expect(await dm('propose a tent')).toMatch(/1\. .*\(in trip\)\n2\. .*\(in flat\)/);
    await dm('use trip');
    expect(await dm('propose a tent')).toMatch(/^Proposal #5 in trip:/);
    expect(await dm('proposals')).toBe('Open proposals in trip, by approval:\n#5 a tent (not rated yet)');
    expect(await world.dm('zed', 'propose a nap')).toContain('your personal group');
  });

  it.each([
    'show 2',
    'comments 1',
    'comment 1 hm',
    'tag 1 x',
    'rate 2 3',
    'delete 2',
    'search lunch',
    'proposals',
    'spending',
  ])('gives nothing away to %j in another room, or from an outsider', async (text) => {
    const nothing = /^(#\d is not one of this group's|There is no|No proposals|Nothing)/;
    expect([await say(text, 'trip'), await world.dm('zed', text)]).toEqual([
      expect.stringMatching(nothing),
      expect.stringMatching(nothing),
    ]);
  });
});

describe('on a channel', () => {
  function send(sender, text, more) {
    const onTrouble = (trouble) => expect.unreachable(trouble);
    const gateway = new Gateway({ dispatcher: world.dispatcher, store: world.store, policy: world.policy, onTrouble });
    return gateway.inboxOf({ name: 'test' }).take({ kind: 'message', sender, text, ...more });
  }

  it.each([
    ['comment 1 no\ncarol owes me 5', true],
    ['tag 1 fun', true],
    ['untag 1 food', true],
    ['comment 2 no', false],
    ['comment 1 no\ncomment 2 no', false],
    ['carol owes me 5\ncomment 1 no', false],
    ['tag that fun', false],
    ['rate 1 3', false],
    ['propose a cat', false],
  ])("whether an alert's token is enough for %j: %s", async (text, isEnough) => {
    await say('bob owes me 1');
    const state = async () => [await say('show 1'), await say('show 2'), await say('proposals'), await nets()];
    const [first, ...rest] = await state();
    const token = issueToken(world.policy.vault, 'bob', { kind: 'iou', ids: ['1'] }, world.now);
    await send('bob', text, { id: 'm', unvouched: true, tokens: [token] });
    const [after, ...others] = await state();
    expect([after !== first, others]).toEqual([isEnough, rest]);
  });

  it('does not let an edit turn a comment into an IOU, or say it twice', async () => {
    await send('alice', 'comment 1 hm', { id: 'm' });
    await send('alice', 'comment 1 hmm', { id: 'm', edit: { id: 'e1', at: 1 } });
    await send('alice', 'bob owes me 5', { id: 'm', edit: { id: 'e2', at: 2 } });
    expect([await thread(1), await nets()]).toEqual([['hm'], LUNCH]);
  });
});

describe('a line after talk in the same message', () => {
  it('describes a proposal, and leaves the last IOU alone', async () => {
    expect(await say('propose a couch\nmake it 300')).toContain('The lines after it are its description');
    expect(await nets()).toEqual(LUNCH);
  });

  it.each(['propose a cat\ncancel that', 'rate 1 3\ndelete that'])(
    'leaves the last IOU alone in %j',
    async (message) => {
      expect(await say(message)).toMatch(/may not mean an IOU.*Nothing in that message was recorded/);
      expect(await nets()).toEqual(LUNCH);
    },
  );

  it.each(['delete 1', 'change 1 to 5', 'settled up with bob'])('is asked about if it is %j', async (line) => {
    expect(await say(`propose a fresh start\n${line}`)).toContain('It follows a proposal, which moves no money.');
    expect(await nets()).toEqual(LUNCH);
    await say('1');
    expect(await nets()).not.toEqual(LUNCH);
  });
});

describe('an IOU that an edit moved to another room', () => {
  beforeEach(async () => {
    for (const name of ['alice', 'dan']) await world.say(name, 'join', 'trip');
    await world.owe('alice', 'trip', 5, 'dan', 'alice', { replaces: 1 });
    await world.say('dan', 'tag 2 surprise\nrate 2 3', 'trip');
  });

  it('is shown in the old one without what the new one has added', async () =>
    expect(await say('show 1')).toMatch(/Recorded by Alice on Jun 18. Tags: #food$/));

  it.each(['comment 1 between us', 'tag 1 fun', 'rate 1 2'])('does not take %j from the old one', async (text) => {
    expect(await say(text)).toBe(
      "#1 was replaced by an IOU that is not one of this group's. Ask me in a direct message.",
    );
    expect(await world.must('dan', 'thread', { item: 2 })).toMatchObject({
      comments: [],
      tags: ['surprise'],
      raters: 1,
    });
  });

  it('says which version a comment went to', async () =>
    expect(await dm('comment 1 hm')).toBe('Your comment is on #2 (test), the current version of #1.'));
});

it('does not let a search tell of a thread that is hidden', async () => {
  await say('comment 1 before');
  await world.say('dan', 'join', 'trip');
  await say('join', 'trip');
  await world.owe('alice', 'trip', 5, 'dan', 'alice', { replaces: 1 });
  const found = async (who) => (await world.must(who, 'search', { text: 'thread:2' })).items.map(({ type }) => type);
  expect([await found('dan'), await found('alice')]).toEqual([[], ['comment', 'iou']]);
});

it.each([
  ['key', 'keys'],
  ['toy', 'toys'],
  ['fry', 'fries'],
  ['tv', 'tvs'],
  ['bus', 'buses'],
  ['bonus', 'bonuses'],
  ['house', 'houses'],
  ['toe', 'toes'],
  ['potato', 'potatoes'],
])('finds %s and %s by each other', async (...words) => {
  for (const text of words) await world.must('alice', 'comment', { item: 1, text });
  for (const text of words) expect((await world.must('alice', 'search', { text })).items).toHaveLength(2);
});

it('leaves one vote on a proposal to two users who prove to be one', async () => {
  await say('propose a couch\npropose a cat');
  await world.say('bob', 'rate 2 3');
  await world.say('carol', 'rate 2 1\nrate 3 2');
  await world.must('carol', 'link', { code: (await world.must('bob', 'link')).code });
  expect((await say('proposals')).split('\n').slice(1)).toEqual([
    '#2 a couch (approval 3, from 1 rating)',
    '#3 a cat (approval 2, from 1 rating)',
  ]);
});

it('keeps talk out of the message that is stored with an IOU', async () => {
  await say('carol owes me 5\npropose a gift\nfor her birthday\ncomment 1 between us');
  const { lineages } = JSON.parse((await world.must('carol', 'export', { grp: 'flat' })).data);
  expect(lineages.map(({ typed }) => typed.message)).toEqual(['bob owes me 12 for lunch #food', 'carol owes me 5']);
});

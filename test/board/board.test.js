import { beforeEach, describe, expect, it } from 'vitest';
import { categoriesOf, categoriesWith, findCategory, ratingsIn } from '../../src/board/categories.ts';
import { file } from '../../src/board/mark.ts';
import { findItem } from '../../src/board/visibility.ts';
import { post, revise } from '../../src/board/write.ts';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const { must, status } = world;
const texts = async (who, item) =>
  (await must(who, 'thread', { item })).comments.map(({ by, text }) => `${by}: ${text}`);
const found = async (who, text, more) => (await must(who, 'search', { text, ...more })).items.map(({ item }) => item);
const ranked = async (sort = 'approval') =>
  (await must('alice', 'proposals', { sort })).items.map(({ title }) => title);

beforeEach(async () => {
  await world.join('alice', 'bob', 'carol');
  await world.register('eve');
});

describe('a thread', () => {
  beforeEach(() => world.owe('alice', 'flat', 20, 'bob', 'alice', { why: 'pizza' }));

  it("is opened by a repudiation's reason, which leaves it if that is undone", async () => {
    await must('bob', 'repudiate', { iou: 1, why: 'I was away' });
    await must('alice', 'comment', { item: 1, text: "that was Tuesday's" });
    expect(await texts('carol', 1)).toEqual(['bob: I was away', "alice: that was Tuesday's"]);
    expect(await found('carol', 'away')).toEqual(['1r1']);
    await must('bob', 'undo');
    expect([await texts('carol', 1), await found('carol', 'away')]).toEqual([["alice: that was Tuesday's"], []]);
  });

  it('uses up no IOU number, and is not doubled by a retry', async () => {
    for (const _ of [1, 2]) await must('bob', 'comment', { item: 1, text: 'ok', idem: 'once' });
    expect([await texts('bob', 1), (await world.owe('alice', 'flat', 1, 'bob', 'alice')).iou]).toEqual([
      ['bob: ok'],
      2,
    ]);
  });

  it('loses none of the comments that are made at once', async () => {
    await Promise.all(Array.from({ length: 12 }, (_, text) => must('bob', 'comment', { item: 1, text })));
    expect(new Set(await texts('alice', 1)).size).toBe(12);
  });

  it('stays with the IOU through an edit, as do its tags and ratings', async () => {
    await must('bob', 'comment', { item: 1, text: 'it was 12' });
    await must('bob', 'tag', { item: 1, tags: 'food' });
    await must('bob', 'rate', { item: 1, approval: 2 });
    await world.owe('alice', 'flat', 12, 'bob', 'alice', { why: 'calzone', replaces: 1 });
    expect(await must('bob', 'thread', { item: 2 })).toMatchObject({
      tags: ['food'],
      approval: 2,
      comments: [{ text: 'it was 12' }],
    });
    expect([await found('bob', 'pizza'), await found('bob', 'calzone'), await found('bob', '#food')]).toEqual([
      [],
      ['2'],
      ['2'],
    ]);
  });

  it('shows each comment only to those who may view the version that it was made on', async () => {
    const iou = (from, more) => must('alice', 'owe', { amt: 5, from, to: '[alice]', why: 'taxi', ...more });
    await iou('[bob]');
    await must('bob', 'comment', { item: 2, text: 'not me' });
    await iou('[eve]', { replaces: 2 });
    await must('eve', 'comment', { item: 3, text: 'yes, me' });
    await must('eve', 'tag', { item: 3, tags: 'secret' });
    expect([await texts('alice', 3), await texts('bob', 2), await texts('eve', 3)]).toEqual([
      ['bob: not me', 'eve: yes, me'],
      ['bob: not me'],
      ['eve: yes, me'],
    ]);
    expect((await must('bob', 'thread', { item: 2 })).tags).toEqual([]);
    expect([await status('bob', 'thread', { item: 3 }), await status('bob', 'tag', { item: 2, tags: 'x' })]).toEqual([
      404, 402,
    ]);
    expect([await found('bob', 'secret'), await found('bob', 'yes')]).toEqual([[], []]);
  });

  it("lets a comment be taken back by its author or the group's manager", async () => {
    const [first, second] = [
      await must('bob', 'comment', { item: 1, text: 'rude' }),
      await must('bob', 'comment', { item: 1, text: 'rude' }),
    ];
    expect(await status('carol', 'withdraw', { item: first.item })).toBe(403);
    await must('bob', 'withdraw', { item: first.item });
    await must('alice', 'withdraw', { item: second.item });
    expect([
      await texts('bob', 1),
      await found('bob', 'rude'),
      await status('bob', 'thread', { item: first.item }),
    ]).toEqual([[], [], 404]);
  });
});

// biome-ignore format: a table
it.each([
  ['comment',  { item: 1, text: ' \n' },                         400, 'A comment needs some text.'],
  ['comment',  { item: 1, text: 'x'.repeat(2001) },              413, 'text may be 2000 characters long at most.'],
  ['comment',  { item: 'pizza', text: 'x' },                     400, `"pizza" is not an item's id, such as 41 or c12.`],
  ['comment',  { item: 9, text: 'x' },                           404, 'There is no #9, or none that you may see.'],
  ['comment',  { item: '1r1', text: 'x' },                       404, 'There is no #1r1, or none that you may see.'],
  ['comment',  { item: 'g999', text: 'x' },                      404, 'There is no #g999, or none that you may see.'],
  ['tag',      { item: 1, tags: '2024' },                        400, '"2024" is not a valid tag: use a letter, then letters, digits, - or _.'],
  ['tag',      { item: 1, tags: ',' },                           400, 'Name a tag, such as food.'],
  ['tag',      { item: 1, tags: 'food', remove: 1 },             402, '#1 is not tagged #food.'],
  ['tag',      { item: 1, tags: [...Array(101).keys()].map((n) => `t${n}`) }, 413, 'Counting those taken off, an item may have 100 tags at most.'],
  ['rate',     { item: 1 },                                      400, 'Give a rating of approval, of interest, or both.'],
  ['rate',     { item: 1, approval: 4 },                         400, 'A rating of approval is a whole number from -1 to 3; it was 4.'],
  ['rate',     { item: 1, interest: -1 },                        400, 'A rating of interest is a whole number from 0 to 4; it was -1.'],
  ['propose',  { grp: 'flat', title: 'x', amt: -1 },             400, 'A price cannot be negative; it was "-1".'],
  ['search',   { text: '!!' },                                   400, '"!!" has no word to search for.'],
  ['search',   { text: 'x', limit: 201 },                        413, 'A list may have 200 items at most.'],
  ['search',   { text: 'x', after: 'nonsense' },                 400, 'after must be the next of an earlier page.'],
])('%s refuses %j', async (command, args, code, message) => {
  await world.owe('alice', 'flat', 20, 'bob', 'alice');
  const before = await world.journalLength();
  expect(await world.call('alice', command, args)).toEqual({ status: code, message });
  expect(await world.journalLength()).toBe(before);
});

it.each([
  ['Pizzas at Mario’s', 'pizza mario', true],
  ['Café', 'CAFE', true],
  ['two lunches', 'lunch', true],
  ['groceries', 'grocery', true],
  ['movies', 'movie', true],
  ['shoes', 'shoe', true],
  ['晩ご飯と寿司', '寿司', true],
  ['Ужин', 'ужин', true],
  ['𐐀𐐁 😀', '𐐨𐐩', true],
  ['dinner #eating-out', '#Eating-Out', true],
  ['dinner #food', 'food', true],
  ['food', '#food', false],
  ['C#food', '#food', false],
  ['constructor #constructor', 'keyword:constructor', true],
  ['pizza', 'pizza beer', false],
  ['pizzazz', 'pizza', false],
])('"%s" is found by "%s": %s', async (why, text, isFound) => {
  await world.owe('alice', 'flat', 20, 'bob', 'alice', { why });
  expect(await found('bob', text)).toEqual(isFound ? ['1'] : []);
});

it("takes off a tag that is in the IOU's own reason", async () => {
  await world.owe('alice', 'flat', 20, 'bob', 'alice', { why: 'taxi #food' });
  expect((await must('bob', 'tag', { item: 1, tags: '#food', remove: 1 })).tags).toEqual([]);
  expect(await found('bob', '#food')).toEqual([]);
});

it('removes a note with its thread', async () => {
  await world.as('bob', async (context) =>
    post(context, { kind: 'note', content: { title: 'wifi', text: '' }, groups: [await context.find.group('flat')] }),
  );
  const { item } = await must('carol', 'comment', { item: 1, text: 'the password is swordfish' });
  expect(await found('alice', 'swordfish')).toEqual([item]);
  await must('bob', 'withdraw', { item: 1 });
  expect([await found('alice', ''), await status('alice', 'thread', { item })]).toEqual([[], 404]);
});

describe('proposals', () => {
  beforeEach(async () => {
    const ratings = { couch: [3, 3, 2], lamp: [3, -1, 1], cat: [-1, -1], rug: [] };
    for (const [title, approvals] of Object.entries(ratings)) {
      const { item } = await must('bob', 'propose', { grp: 'flat', title, amt: 400 });
      for (const [index, approval] of approvals.entries())
        await must(['alice', 'bob', 'carol'][index], 'rate', { item, approval, interest: 3 - approval });
    }
  });

  it('are ranked, with an unrated one as neutral, and move no money', async () => {
    expect([await ranked('approval'), await ranked('interest'), await ranked('controversy')]).toEqual([
      ['couch', 'lamp', 'rug', 'cat'],
      ['cat', 'lamp', 'couch', 'rug'],
      ['lamp', 'couch', 'cat', 'rug'],
    ]);
    expect(await must('bob', 'thread', { item: 2 })).toMatchObject({
      amt: 400,
      raters: 3,
      approval: 1,
      interest: 2,
      controversy: 1.633,
    });
    expect(await world.nets('bob')).toEqual({});
  });

  it('count one rating for each person, who may change half of it or take it back', async () => {
    expect(await must('bob', 'rate', { item: 2, approval: 2 })).toMatchObject({ raters: 3, approval: 2, interest: 2 });
    expect(await must('bob', 'rate', { item: 2, approval: 'none', interest: 'none' })).toMatchObject({ raters: 2 });
  });

  it('leave the ranking once closed, but can still be found', async () => {
    await must('bob', 'withdraw', { item: 1 });
    expect([
      await ranked(),
      await found('bob', 'couch'),
      await status('bob', 'rate', { item: 1, approval: 1 }),
    ]).toEqual([['lamp', 'rug', 'cat'], ['1'], 402]);
  });

  it('lose their ratings when the price changes', async () => {
    await world.as('bob', async (context) =>
      revise(context, await findItem(context, '1'), { price: { amount: '4000', currency: 'usd' } }),
    );
    expect(await must('bob', 'thread', { item: 5 })).toMatchObject({ amt: 4000, raters: 0 });
    expect(await world.call('alice', 'rate', { item: 1, approval: 3 })).toMatchObject({
      message: '#1 was replaced by #5. Rate that.',
    });
  });

  it('are hidden from someone who has only a view of one account', async () => {
    await must('alice', 'acct', { acct: 'flat:alice', user: 'eve', view: 1 });
    expect([
      (await must('eve', 'proposals')).items,
      await found('eve', ''),
      await status('eve', 'thread', { item: 1 }),
    ]).toEqual([[], [], 404]);
    expect(await status('eve', 'propose', { grp: 'flat', title: 'mine' })).toBe(403);
  });

  it("keep their categories' statistics current, counting only what the reader may see", async () => {
    const totals = (who, name) =>
      world.as(who, async (context) => ratingsIn(context, await findCategory(context, name)));
    await world.say('alice', 'join', 'club');
    await world.say('eve', 'join', 'club');
    await world.as('alice', async (context) => {
      await post(context, {
        kind: 'category',
        content: { title: 'Big Things', text: '' },
        groups: [await context.find.group('club')],
      });
      await file(context, await findItem(context, '1'), [await findCategory(context, 'club/big-things')]);
    });
    expect(await totals('bob', 'flat')).toMatchObject({ items: 3, raters: 8, approvalSum: 9, approvalSquares: 35 });
    expect(await totals('alice', 'club/big-things')).toMatchObject({ items: 1, approvalSum: 8 });
    expect([(await totals('eve', 'club/big-things')).items, await found('eve', 'category:club/big-things')]).toEqual([
      0,
      [],
    ]);
    expect(await found('alice', 'category:club/big-things')).toEqual(['1']);
    const names = (who) =>
      world.as(who, async (context) =>
        (await categoriesWith(context, await findItem(context, '1'))).map(({ name }) => name),
      );
    expect([await names('alice'), await names('bob')]).toEqual([['flat', 'club/big-things'], ['flat']]);
    expect((await world.as('eve', categoriesOf)).map(({ name }) => name)).toEqual(['eve', 'club', 'club/big-things']);

    await must('carol', 'rate', { item: 1, approval: -1 });
    expect([(await totals('bob', 'flat')).approvalSum, (await totals('alice', 'club/big-things')).approvalSum]).toEqual(
      [6, 5],
    );
  });
});

describe('spending', () => {
  const spent = async (who, args) => {
    const { tags, totals } = await must(who, 'spending', args);
    return [...tags, ...totals.map((row) => ({ tag: 'all', ...row }))].map(({ tag = '-', cur, amt, share, count }) => [
      tag,
      cur,
      amt,
      share,
      count,
    ]);
  };
  const all = 'alice+bob+carol';

  it('counts what was bought, under each tag, and not what was paid back, refused or voided', async () => {
    await world.owe('alice', 'flat', 60, all, 'alice', { why: 'dinner #food #fun' });
    await world.owe('alice', 'flat', 30, all, 'alice', { why: 'lunch #food' });
    await must('carol', 'repudiate', { iou: 2 });
    await world.owe('alice', 'flat', 90, 'carol', 'alice', { why: 'tyres' });
    await world.owe('alice', 'flat', 8, 'bob', 'alice', { why: '#food', cur: 'eur' });
    await world.owe('alice', 'flat', 20, 'alice', 'bob', { why: '#food', payment: 1 });
    await must('alice', 'void', { iou: (await world.owe('alice', 'flat', 7, 'bob', 'alice', { why: '#food' })).iou });
    await must('alice', 'settle', { grp: 'flat', apply: 1 });
    // biome-ignore format: a table
    expect(await spent('bob')).toEqual([
      // tag currency spent Bob's IOUs
      ['food', 'eur',   8,  8,  1],
      ['food', 'usd',  80, 30,  2],
      ['fun',  'usd',  60, 20,  1],
      ['-',    'usd',  90,  0,  1],
      ['all',  'eur',   8,  8,  1],
      ['all',  'usd', 170, 30,  3],
    ]);
  });

  it('counts the repeats that fall in the period, whenever they began', async () => {
    await world.owe('alice', 'flat', 30, all, 'alice', { why: '#rent', when: '2024-01-01', rpt: 1, rptunit: 'month' });
    await world.owe('alice', 'flat', 9, 'bob', 'alice', { why: '#later', when: world.now + DAY });
    expect((await spent('bob', { start: '2025-04-01', end: '2025-05-31' }))[0]).toEqual(['rent', 'usd', 60, 20, 1]);
    expect((await spent('bob')).map(([tag, , amount]) => [tag, amount])).toEqual([
      ['rent', 540],
      ['all', 540],
    ]);
  });

  it('counts only the parts that the reader may see', async () => {
    await must('alice', 'owe', { amt: 30, from: '[eve]+2zed', to: '[alice]', why: '#food' });
    expect((await spent('eve'))[0]).toEqual(['food', 'usd', 10, 10, 1]);
  });
});

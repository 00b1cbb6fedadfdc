import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { findItem } from '../../src/board/visibility.ts';
import { post as publish, revise } from '../../src/board/write.ts';
import { Context } from '../../src/commands/context.ts';
import { keys } from '../../src/store/keys.ts';
import { usePost } from '../support/post.js';
import { useWorld } from '../support/world.js';
import { useSite } from './visitor.js';

const world = useWorld();
const post = usePost(world);
const { by } = post;
const { get, send, everything, signIn, alertLinkFor } = useSite(world, post);

const textOf = ({ body }) =>
  /<main>(.*)<\/main>/s
    .exec(body)[1]
    .replace(/<[^>]*>/g, ' ')
    .replace(/ +/g, ' ');
const linkNamed = ({ body }, name) =>
  `/${new RegExp(`<a href="([^"]*)"[^>]*>(?:<bdi>)?${name}<`).exec(body)[1].replaceAll('&amp;', '&')}`;
const rowsIn = ({ body }) => [...body.matchAll(/<li><a href="([^"]*)"/g)].map(([, href]) => href);
const commentsOn = async (item) => (await world.must('alice', 'thread', { item })).comments;
const propose = (title, more) => world.must('alice', 'propose', { grp: 'flat', title, ...more });

/** For what no command does. */
const asAlice = (work) =>
  world.store.transact(async (transaction) => {
    const context = new Context(transaction, world.policy, { type: 'test', value: 'alice' });
    context.actAs(await transaction.directory.userByAlias('test', 'alice'));
    await work(context);
  });
const note = (content) =>
  asAlice(async (context) => publish(context, { kind: 'note', content, groups: [await context.find.group('flat')] }));

describe("an IOU's page", () => {
  it("has a thread that a repudiation's reason opens, and takes a comment once", async () => {
    await by('alice', 'bob owes me 20 for tea');
    await by('bob', 'repudiate 1 I had water');
    world.now += 90 * 60;
    const alice = await signIn('alice');
    const form = { do: 'comment', item: 1, text: 'Two cups.\r\n<b>Two</b>', idem: 'one' };
    await alice.send('/iou/1', form);
    expect(textOf(await alice.send('/iou/1', form))).toContain(
      '2 comments Bob repudiated Jun 18, 12:00 I had water You Jun 18, 13:30 Remove Two cups.\n&lt;b>Two&lt;/b>',
    );
    expect((await commentsOn(1)).map(({ text }) => text)).toEqual(['I had water', 'Two cups.\n<b>Two</b>']);
  });

  it('lets a comment be removed by its author, and not by the other side', async () => {
    await by('alice', 'bob owes me 20');
    const { item } = await world.must('carol', 'comment', { item: 1, text: 'I saw it' });
    const [bob, carol] = [await signIn('bob'), await signIn('carol')];
    expect(textOf(await bob.get('/iou/1'))).not.toContain('Remove');
    expect((await bob.send('/iou/1', { do: 'withdraw', item })).statusCode).toBe(403);
    expect(textOf(await carol.send('/iou/1', { do: 'withdraw', item }))).toMatch(/is removed.*No comments yet/);
  });

  it('adds and removes tags, each of which leads to its search', async () => {
    await by('alice', 'bob owes me 20 for tea');
    await by('alice', 'bob owes me 5 for food');
    const bob = await signIn('bob');
    await bob.send('/iou/1', { do: 'tag', item: 1, tags: '#Food, drink' });
    const page = await bob.send('/iou/1', { do: 'untag', item: 1, tags: 'drink' });
    expect(textOf(page)).not.toContain('#drink');
    expect(rowsIn(await bob.get(linkNamed(page, '#food')))).toEqual(['iou/1']);
  });
});

it.each([
  [
    '/iou/1',
    { do: 'comment', part: 'thread-1', item: 1, text: 'y'.repeat(2001) },
    413,
    `${'y'.repeat(2001)}</textarea>`,
  ],
  ['/iou/1', { do: 'tag', part: 'tags-1', item: 1, tags: 'food, 4x4' }, 400, 'value="food, 4x4"'],
  ['/iou/1', { do: 'change', iou: 1, amount: '1,5', reason: 'green tea' }, 400, 'value="green tea"'],
  ['/item/2', { do: 'rate', part: 'rating-2', item: 2, approval: 9, interest: 4 }, 400, 'value="4" selected'],
  [
    '/proposals',
    { do: 'propose', part: 'propose', grp: 'flat', title: 'a "rug"', amt: '-5' },
    400,
    'value="a &quot;rug&quot;"',
  ],
  ['/item/2', { do: 'burn', item: 2 }, 400, 'asks for nothing'],
  ['/search?q=%3F%3F', undefined, 400, 'value="??"'],
  ['/search?q=tea&after=x', undefined, 400, 'value="tea"'],
  ['/spending?from=2025-06-02&until=2025-06-01', undefined, 400, 'value="2025-06-02"'],
  ['/spending?from=2025-02-30', undefined, 400, 'not a real date'],
  ['/spending?period=soon', undefined, 400, 'no period'],
])('says once why it refuses a form to %s, and keeps what was typed', async (url, fields, status, kept) => {
  await by('alice', 'bob owes me 20');
  await propose('a couch');
  const alice = await signIn('alice');
  const { statusCode, body } = await (fields ? alice.send(url, fields) : alice.get(url));
  expect([statusCode, body.match(/role="alert"/g).length, body]).toEqual([status, 1, expect.stringContaining(kept)]);
});

describe('a list of IOUs', () => {
  it('counts only the comments that the reader may see', async () => {
    await world.owe('alice', 'alice', 5, '[bob]', '[alice]', { why: 'tea #drink' });
    await world.must('alice', 'comment', { item: 1, text: 'a secret' });
    await world.owe('alice', 'alice', 5, '[carol]', '[alice]', { why: 'tea #drink', replaces: 1 });
    await world.must('alice', 'comment', { item: 2, text: 'for Carol' });
    const [alice, carol] = [await signIn('alice'), await signIn('carol')];
    expect(textOf(await alice.get('/history'))).toContain('#drink 2 comments');
    expect(textOf(await carol.get('/history'))).toContain('#drink 1 comment ');
    expect(textOf(await carol.get('/iou/2'))).toMatch(/^(?!.*secret).*for Carol/);
    expect(rowsIn(await carol.get('/search?q=secret'))).toEqual([]);
  });

  it('reads the board as often for twenty rows as for two', async () => {
    const alice = await signIn('alice');
    const spy = vi.spyOn(world.store.redis, 'send');
    onTestFinished(() => spy.mockRestore());
    async function readsWith(more) {
      for (let count = 0; count < more; count++) {
        const { iou } = await world.owe('alice', 'flat', 5, 'bob', 'alice');
        await world.must('bob', 'comment', { item: iou, text: 'so be it' });
      }
      spy.mockClear();
      await alice.get('/history');
      return spy.mock.calls.filter(([[, key]]) => key === keys.marks || key === keys.writings).length;
    }
    const few = await readsWith(2);
    expect([few > 0, await readsWith(18)]).toEqual([true, few]);
  });
});

it.each([
  [
    '',
    'In usd',
    '#food $30.00 Your share $10.00 · 1 IOU #party $30.00 Your share $10.00 · 1 IOU Untagged $6.00 Your share $2.00 · 1 IOU Total $36.00 Your share $12.00 · 2 IOUs. One with several',
  ],
  ['period=last-month', 'In usd', '#food $60.00 Your share $20.00 · 1 IOU Total $60.00'],
  ['period=year&group=flat', 'In usd', 'Total $96.00'],
  ['period=all', 'In eur', '#trip €90.00 Your share €30.00'],
  ['from=2025-05-31&until=2025-06-01', 'In usd', 'Total $90.00'],
  ['until=2020-01-01', 'Spending', 'Nothing was spent'],
])('adds up spending for "%s"', async (query, heading, figures) => {
  for (const [amt, why, when, cur = 'usd'] of [
    [90, '#trip', '2024-12-31', 'eur'],
    [60, '#food', '2025-05-31T23:30'],
    [30, '#food #party', '2025-06-01'],
    [6, 'soap', '2025-06-18'],
  ])
    await world.owe('alice', 'flat', amt, 'alice+bob+carol', 'alice', { why, when, cur });
  const text = textOf(await (await signIn('bob')).get(`/spending?${query}`));
  expect(text.slice(text.indexOf(heading))).toContain(figures);
});

describe('a search', () => {
  it('finds every kind of item, and leads to each', async () => {
    await by('alice', 'bob owes me 20 for pizzas');
    const { item } = await world.must('bob', 'comment', { item: 1, text: `${'la '.repeat(200)}cold pizza` });
    await propose('a pizza oven');
    await note({ title: 'Dough', text: 'for pizza' });
    await by('alice', 'bob owes me 5 for jam');
    const bob = await signIn('bob');
    const page = await bob.get('/search?q=pizza');
    expect(rowsIn(page).sort()).toEqual(['iou/1', `iou/1#comment-${item}`, 'item/2', 'item/3']);
    expect(textOf(page)).toContain('la cold pizza');
    expect(rowsIn(await bob.get(linkNamed(page, 'Notes')))).toEqual(['item/3']);
  });

  it('gives a page at a time', async () => {
    for (let count = 0; count < 27; count++) await world.owe('alice', 'flat', 1, 'bob', 'alice', { why: 'tea' });
    const bob = await signIn('bob');
    const first = await bob.get('/search?q=tea&group=flat');
    expect([rowsIn(first).length, rowsIn(await bob.get(linkNamed(first, 'Older')))]).toEqual([25, ['iou/2', 'iou/1']]);
  });

  it('leaves names, amounts, dates and deleted IOUs to the history', async () => {
    await by('alice', 'bob owes me 20 for pizza');
    const bob = await signIn('bob');
    const link = linkNamed(await bob.get('/search?q=alice+20+piz'), 'Try names[^<]*');
    expect([link, rowsIn(await bob.get(link))]).toEqual(['/history?q=alice+20+piz', ['iou/1']]);
    for (const [query, location] of [
      ['q=&group=flat', 'history?group=flat'],
      ['q=tea&deleted=on', 'history?q=tea&deleted=on'],
      ['q=tea&until=2025-01-01', 'history?q=tea&until=2025-01-01'],
      ['q=%231', 'iou/1'],
    ])
      expect((await bob.get(`/search?${query}`)).headers.location).toBe(`/ledger/${location}`);
  });
});

describe('proposals', () => {
  const ranked = ({ body }) => [...body.matchAll(/href="item\/(\d+)"/g)].map(([, number]) => Number(number));

  it('are made once, rated, and closed by their author', async () => {
    const [bob, carol] = [await signIn('bob'), await signIn('carol')];
    const form = { do: 'propose', grp: 'flat', title: 'a couch', amt: '400', cur: 'EUR', text: '', idem: 'one' };
    for (const _ of [1, 2]) expect((await bob.send('/proposals', form)).headers.location).toBe('/ledger/item/1');
    const rated = await carol.send('/proposals', { do: 'rate', item: 1, approval: -1, interest: 'none' });
    expect(textOf(rated)).toMatch(/€400\.00 Proposed by Bob in flat.*Your rating: approval −1 \(against\) /);
    expect(textOf(await carol.get('/item/1'))).not.toContain('Close the proposal');
    expect((await carol.send('/item/1', { do: 'withdraw', item: 1 })).statusCode).toBe(403);
    expect(textOf(await bob.send('/item/1', { do: 'withdraw', item: 1 }))).toMatch(/^(?!.*Rate it).*#1 closed/);
    const list = await bob.get('/proposals');
    expect([ranked(list), rowsIn(await bob.get(linkNamed(list, 'Open and closed, by date')))]).toEqual([
      [],
      ['item/1'],
    ]);
  });

  it('are ranked three ways, a page at a time', async () => {
    for (let count = 0; count < 22; count++) await propose('a thing');
    for (const [who, item, approval, interest] of [
      ['bob', 1, 3, 1],
      ['bob', 2, 2, 4],
      ['bob', 3, 3, 0],
      ['carol', 3, -1, 0],
    ])
      await world.must(who, 'rate', { item, approval, interest });
    const bob = await signIn('bob');
    const first = await bob.get('/proposals');
    for (const [index, name] of ['Approval', 'Interest', 'Controversy'].entries())
      expect(ranked(await bob.get(linkNamed(first, name)))[0]).toBe(index + 1);
    expect([ranked(first).length, ranked(await bob.get(linkNamed(first, 'Next page')))]).toEqual([20, [5, 4]]);
  });

  it('share their numbers with IOUs, so either address leads to the right page', async () => {
    await by('alice', 'bob owes me 20');
    await propose('a couch');
    const bob = await signIn('bob');
    expect([(await bob.get('/item/1')).headers.location, (await bob.get('/iou/2')).headers.location]).toEqual([
      '/ledger/iou/1',
      '/ledger/item/2',
    ]);
  });

  it('take no rating of a version that has since been replaced', async () => {
    await propose('a couch');
    await asAlice(async (context) => revise(context, await findItem(context, '1'), { title: 'a yacht' }));
    const page = await (await signIn('bob')).send('/item/1', { do: 'rate', item: 1, approval: 3 });
    expect([page.statusCode, textOf(page)]).toEqual([409, expect.stringMatching(/a yacht #2.*Not rated yet/)]);
  });
});

it('shows a note with its link, until it is removed', async () => {
  await note({ title: 'Bins', text: 'Tuesdays', url: 'https://example.test/bins' });
  const alice = await signIn('alice');
  await alice.send('/item/1', { do: 'comment', item: 1, text: 'Which bins?' });
  expect((await alice.get('/item/1')).body).toMatch(/Tuesdays.*href="https:\/\/example.test\/bins".*Which bins/);
  expect(textOf(await alice.send('/item/1', { do: 'withdraw', item: 1 }))).toContain('#1 is removed');
  expect([(await alice.get('/item/1')).statusCode, rowsIn(await alice.get('/search?q=bins'))]).toEqual([404, []]);
});

it('shows an outsider nothing of the board, and takes nothing from them', async () => {
  await world.owe('alice', 'flat', 20, 'bob', 'alice', { why: 'secrets #secrets' });
  await propose('secrets');
  await world.must('bob', 'comment', { item: 2, text: 'secrets' });
  const eve = await signIn('eve');
  for (const url of [
    '/item/1',
    '/item/2',
    '/iou/2',
    '/proposals?group=flat',
    '/spending?group=flat',
    '/search?q=a&group=flat',
  ])
    expect([url, (await eve.get(url)).statusCode]).toEqual([url, 404]);
  for (const url of ['/proposals', '/spending?period=all', '/search?q=secret', '/search?type=comment'])
    expect(textOf(await eve.get(url))).not.toContain('secrets');
  const length = await world.journalLength();
  for (const fields of [
    { do: 'comment', text: 'hi' },
    { do: 'tag', tags: 'x' },
    { do: 'rate', approval: 3 },
    { do: 'withdraw' },
  ])
    expect((await eve.send('/item/2', { item: 2, ...fields })).statusCode).toBe(404);
  expect(await world.journalLength()).toBe(length);
});

describe("an alert's link", () => {
  it("shows its IOU's thread, and takes a comment there and nowhere else", async () => {
    for (const text of ['bob owes me 20 for tea', 'carol owes me 7 for jam']) await by('alice', text);
    post.start();
    await post.messages();
    await post.stop();
    await post.endGaps();
    const link = await alertLinkFor(() => world.must('alice', 'comment', { item: 1, text: 'Earl Grey' }));
    expect(textOf(await send(link, { do: 'comment', item: 1, text: 'It was cold' }))).toMatch(/Earl Grey.*It was cold/);
    const [hers, his] = await commentsOn(1);
    const elsewhere = await world.must('bob', 'comment', { item: 2, text: 'Plum' });
    for (const fields of [
      { do: 'comment', item: 2, text: 'hi' },
      { do: 'comment', item: 99, text: 'hi' },
      { do: 'tag', item: 1, tags: 'tea' },
      { do: 'withdraw', item: hers.item },
      { do: 'withdraw', item: elsewhere.item },
    ])
      expect([fields, (await send(link, fields)).statusCode]).toEqual([fields, 403]);
    await send(link, { do: 'withdraw', item: his.item });
    expect(await commentsOn(1)).toEqual([hers]);
  });

  it('shows its proposal, and takes a rating and a comment, but does not close it', async () => {
    const link = await alertLinkFor(() => propose('a couch', { amt: 400 }));
    await propose('a rug');
    const before = await everything();
    expect([textOf(await get(link)), await everything()]).toEqual([
      expect.stringMatching(/^(?!.*rug) A proposal for you a couch #1 It would cost \$400/),
      before,
    ]);
    await send(link, { do: 'rate', item: 1, approval: 2, interest: 3 });
    await send(link, { do: 'comment', item: 1, text: 'Green?' });
    expect(await world.must('alice', 'thread', { item: 1 })).toMatchObject({
      approval: 2,
      interest: 3,
      comments: [{ by: 'bob', text: 'Green?' }],
    });
    for (const fields of [
      { do: 'rate', item: 2, approval: 3 },
      { do: 'withdraw', item: 1 },
    ])
      expect((await send(link, fields)).statusCode).toBe(403);
    expect((await send(link, { do: 'repudiate', iou: 1 })).statusCode).toBe(404);
  });
});

import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { findCategory } from '../../src/board/categories.ts';
import { file, highlight, rate } from '../../src/board/mark.ts';
import { findItem } from '../../src/board/visibility.ts';
import { revise, post as write } from '../../src/board/write.ts';
import { Context } from '../../src/commands/context.ts';
import { usePost } from '../support/post.js';
import { base64, splitwiseFile } from '../support/splitwise.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { must } = world;
const exported = async (who, grp) => JSON.parse((await must(who, 'export', { grp })).data);
const attempt = (json, more, who = 'alice') =>
  world.call(who, 'import', { grp: 'copy', data: base64(JSON.stringify(json)), ...more });
async function load(...args) {
  const result = await attempt(...args);
  expect(result, result.message).toMatchObject({ status: 200 });
  return result;
}
const comment = async (who, item, text) => (await must(who, 'comment', { item, text })).item;
const propose = async (who, title, more) => (await must(who, 'propose', { grp: 'flat', title, ...more })).item;
const owe = async (...args) => String((await world.owe(...args)).iou);
const found = async (text, grp = 'copy', who = 'alice') => (await must(who, 'search', { text, grp })).items;

/** For what has no command. */
const as = (name, work) =>
  world.store.transact(async (transaction) => {
    const context = new Context(transaction, world.policy, { type: 'test', value: name });
    context.actAs(await transaction.directory.userByAlias('test', name));
    return work(context, (id) => findItem(context, id));
  });
const posting = (name, kind, title, text = '') =>
  as(name, async (context) => {
    const groups = [await context.find.group('flat')];
    return (await write(context, { kind, content: { title, text }, groups })).id;
  });

/** A file's board, with names for authors, and with ids that count up, so that a copy's can be compared. */
function plain({ board = [], authors, lineages }) {
  const ids = new Map();
  const idOf = (id) => ids.get(String(id)) ?? ids.set(String(id), `#${ids.size}`).get(String(id));
  for (const { number, changes = [] } of lineages) for (const each of [{ number }, ...changes]) idOf(each.number);
  const [posts, rest] = [
    ['category', 'group'],
    ['proposal', 'note', 'comment', 'reason', 'iou'],
  ].map((kinds) => board.filter(({ kind }) => kinds.includes(kind)));
  return JSON.parse(JSON.stringify([...posts, ...rest]), (key, value) => {
    if (key === 'groups') return undefined;
    if (key === 'by') return Array.isArray(value) ? value.map((by) => authors[by]).sort() : authors[value];
    if (key === 'categories') return value.map(idOf);
    if (key === 'ratings' || key === 'filings') return value.sort((a, b) => a.by.localeCompare(b.by));
    return ['id', 'parent', 'iou', 'version', 'item'].includes(key) ? idOf(value) : value;
  });
}

/** One of everything. */
async function furnish() {
  const pizza = await owe('alice', 'flat', 30, 'bob', 'alice', { why: 'pizza #food #fun' });
  const asked = await comment('bob', pizza, 'was that Tuesday?');
  const edit = await owe('alice', 'flat', 31, 'bob', 'alice', { why: 'pizza again #food #fun', replaces: pizza });
  await comment('alice', asked, 'it was');
  await must('bob', 'repudiate', { iou: edit, why: 'I had none' });
  await comment('carol', `${pizza}r2`, 'you had two slices');
  await must('bob', 'tag', { item: pizza, tags: 'dinner treats' });
  await must('carol', 'tag', { item: pizza, tags: 'dinner' });
  await must('carol', 'tag', { item: pizza, tags: 'fun', remove: 1 });
  await must('alice', 'cur', { code: 'beer', name: 'Beers', desc: 'pints' });
  const first = await propose('bob', 'a couch', { amt: 400, cur: 'beer', text: 'a red one' });
  const couch = await as('bob', async (context, item) => {
    const changes = { text: 'a blue one', url: 'https://example.com/couch' };
    return (await revise(context, await item(first), changes)).shown.id;
  });
  await must('alice', 'rate', { item: couch, approval: 3, interest: 2 });
  await must('carol', 'rate', { item: couch, approval: -1 });
  await comment('carol', couch, 'too dear');
  await must('alice', 'withdraw', { item: await propose('alice', 'a pony') });
  const [note, kitchen] = [
    await posting('carol', 'note', 'bins', 'on Mondays'),
    await posting('bob', 'category', 'kitchen'),
  ];
  await as('bob', async (context, item) => {
    await revise(context, await item(asked), { text: 'was that Monday?' });
    const [group, category] = [await findCategory(context, 'flat'), await findCategory(context, 'flat/kitchen')];
    await file(context, await item(pizza), [group, category]);
    await rate(context, await item(kitchen), { interest: 4 }, 'concept');
    await rate(context, await item(group.id), { approval: 2 });
    await highlight(context, await item(edit), { start: 0, end: 5, note: { text: 'cold', position: 5 } });
    await highlight(context, await item(note), { start: 3, end: 10, link: { item: couch } });
    await highlight(context, await item(first), { start: 2, end: 5, link: { url: 'https://example.com/red' } });
    await highlight(context, await item(`${pizza}r2`), { start: 6, end: 10, link: { item: pizza } });
  });
  return { pizza, couch, note };
}

beforeEach(async () => {
  for (const name of ['alice', 'bob', 'carol']) await must(name, 'usr', { username: name });
  await world.register('dan');
});

describe('an export', () => {
  it('has no board if there is none', async () => {
    await must('bob', 'repudiate', { iou: await owe('alice', 'flat', 5, 'bob', 'alice', { why: '#food' }), why: 'no' });
    expect(await exported('alice', 'flat')).not.toHaveProperty('board');
  });

  it('leaves out what is withdrawn, and what is outside it', async () => {
    const iou = await owe('alice', 'flat', 5, 'bob', 'alice');
    const rude = await comment('bob', iou, 'secret');
    const answer = await comment('alice', rude, 'manners');
    const [note, elsewhere] = [await posting('bob', 'note', 'secret'), await owe('alice', 'other', 1, 'x', 'y')];
    await comment('alice', elsewhere, 'secret');
    await as('alice', async (context, item) => {
      await file(context, await item(iou), [await findCategory(context, 'other')]);
      await highlight(context, await item(iou), { start: 0, end: 2, link: { item: elsewhere } });
    });
    for (const item of [rude, note]) await must('bob', 'withdraw', { item });
    const json = await exported('alice', 'flat');
    expect(JSON.stringify(json)).not.toMatch(/secret|link|filings/);
    expect(json.board).toMatchObject([
      { id: iou, highlights: [{ end: 2 }] },
      { id: answer, parent: iou },
    ]);
  });

  describe('by someone who sees part of a group', () => {
    const watch = () => must('alice', 'acct', { acct: 'flat:zed', user: 'dan', view: 1 });

    it('has only the threads of what they see, and the tags on each part', async () => {
      const shared = await owe('alice', 'flat', 40, 'zed+bob', 'alice+carol');
      await comment('bob', await owe('alice', 'flat', 5, 'bob', 'alice'), 'secret');
      await propose('bob', 'secret');
      await must('bob', 'repudiate', { iou: shared, why: 'not me' });
      await comment('carol', `${shared}r1`, 'yes you');
      await must('bob', 'tag', { item: shared, tags: 'food' });
      await watch();
      const json = await exported('dan', 'flat');
      expect(JSON.stringify(json)).not.toContain('secret');
      await load(json, {}, 'dan');
      const parts = await found('#food', 'copy', 'dan');
      const { comments } = await must('dan', 'thread', { item: Math.min(...parts.map(({ item }) => item)) });
      expect([parts.length, comments]).toMatchObject([
        2,
        [
          { by: 'bob', text: 'not me' },
          { by: 'carol', parent: comments[0].item },
        ],
      ]);
    });

    it("gives no part a proposal's number", async () => {
      await must('dan', 'grp', { grp: 'den', desc: 'new' });
      await owe('alice', 'flat', 40, 'zed+bob', 'alice+carol');
      await watch();
      const first = await propose('dan', 'a lamp', { grp: 'den' });
      await as('dan', async (context, item) => revise(context, await item(first), { text: 'a tall one' }));
      const json = JSON.parse((await must('dan', 'export', {})).data);
      expect([json.lineages.map(({ number }) => number), json.board[0].versions.map(({ id }) => id)]).toEqual([
        [1, 4],
        ['2', '3'],
      ]);
      expect(await load(json, {}, 'dan')).toMatchObject({ count: 2, items: 1 });
    });

    it('keeps the thread of an IOU of which nothing counts any more', async () => {
      const [discussed, silent] = [
        await owe('alice', 'flat', 8, 'zed+bob', 'alice'),
        await owe('alice', 'flat', 6, 'zed+bob', 'alice'),
      ];
      await comment('bob', discussed, 'a mistake');
      for (const iou of [discussed, silent]) await must('alice', 'void', { iou });
      await watch();
      const json = await exported('dan', 'flat');
      expect(json).toMatchObject({ lineages: [{ amount: '0', from: 'zed' }], board: [{}, { parent: discussed }] });
      expect(await load(json, {}, 'dan')).toMatchObject({ count: 1, items: 1 });
    });
  });
});

describe('an import', () => {
  it('brings all of the board back, under new numbers', async () => {
    await furnish();
    const json = await exported('alice', 'flat');
    expect(new Set(json.board.map(({ kind }) => kind)).size).toBe(7);
    expect((await load(json)).message).toMatch(/^1 IOU and 11 board items were imported into copy\./);
    expect(plain(await exported('alice', 'copy'))).toEqual(plain(json));

    const [{ item, tags }] = await found('#dinner');
    const { comments } = await must('alice', 'thread', { item });
    expect([tags, comments.map(({ by, text }) => `${by}: ${text}`).sort()]).toEqual([
      ['dinner', 'food', 'treats'],
      ['alice: it was', 'bob: I had none', 'bob: was that Monday?', 'carol: you had two slices'],
    ]);
    expect((await must('alice', 'proposals', { grp: 'copy' })).items).toMatchObject([
      { title: 'a couch', by: 'bob', cur: 'beer', raters: 2, approval: 1 },
    ]);
    expect(await found('category:copy/kitchen')).toMatchObject([{ item }]);
    expect(await world.status('bob', 'thread', { item })).toBe(404);
  });

  it('doubles nothing, the second time or where the file came from, and says what it leaves out', async () => {
    const { pizza } = await furnish();
    await load(await exported('alice', 'flat'));
    await comment('bob', pizza, 'newer');
    const [json, length] = [await exported('alice', 'flat'), await world.journalLength()];
    for (const grp of ['copy', 'flat'])
      expect(await load(json, { grp })).toMatchObject({
        count: 0,
        items: 0,
        notes: [expect.stringContaining('left out')],
      });
    expect(await world.journalLength()).toBe(length);
  });

  it('adds what is new in a later file, to the categories that are there', async () => {
    const { pizza } = await furnish();
    await load(await exported('alice', 'flat'));
    const kettle = await propose('bob', 'a kettle');
    await as('bob', async (context, item) => {
      await file(context, await item(kettle), [await findCategory(context, 'flat/kitchen')]);
      await highlight(context, await item(kettle), { start: 0, end: 1, link: { item: pizza } });
    });
    expect(await load(await exported('alice', 'flat'))).toMatchObject({
      items: 1,
      message: expect.stringContaining('1 link'),
    });
    expect(await found('category:copy/kitchen')).toHaveLength(2);
  });

  it('takes a file with only proposals, once, and tells nobody', async () => {
    post.start();
    for (const title of ['a couch', 'a couch']) await propose('bob', title);
    const json = await exported('alice', 'flat');
    await must('alice', 'grp', { grp: 'copy', desc: 'new' });
    await post.delivered();
    const results = await Promise.all([load(json), load(json)]);
    expect(results.map(({ items }) => items).sort()).toEqual([0, 2]);
    json.board[0].versions[0].title = 'a chair';
    expect([(await load(json, { grp: 'flat' })).items, await post.delivered()]).toEqual([1, []]);
    expect((await must('alice', 'undo', {})).message).toBe('Your import of 1 board item is undone.');
  });

  it('is previewed with no trace', async () => {
    const { note } = await furnish();
    const [json, length] = [await exported('alice', 'flat'), await world.journalLength()];
    expect(await load(json, { dry: 1 })).toMatchObject({ count: 1, items: 11 });
    expect([await world.journalLength(), await propose('bob', 'next')]).toEqual([length, String(Number(note) + 1)]);
  });

  it("is undone and made again, even in a new ledger that gives it the file's own numbers", async () => {
    await furnish();
    const json = await exported('alice', 'flat');
    await world.reset();
    await world.register('alice');
    await load(json);
    await must('alice', 'undo', {});
    const open = async () => (await must('alice', 'proposals', { grp: 'copy' })).items;
    expect([await open(), await found('type:note'), await found('Monday'), await found('dear')]).toEqual([
      [],
      [],
      [],
      [],
    ]);
    expect((await exported('alice', 'copy')).board.map(({ kind }) => kind)).not.toContain('proposal');
    expect(await load(json)).toMatchObject({ count: 1, items: 9 });
    expect([await open(), await found('type:note'), await found('dear')]).toMatchObject([[{ raters: 2 }], [{}], [{}]]);
  });

  it.each([
    ['alice', {}, 2, 'by alice'],
    ['dan', { me: 'carol' }, 2, 'by carol'],
    ['dan', {}, 3, 'No rating'],
  ])('by %s with %o has %i votes once they rate', async (who, more, raters, told) => {
    await furnish();
    expect((await load(await exported('alice', 'flat'), more, who)).message).toContain(told);
    const [{ item }] = (await must(who, 'proposals', { grp: 'copy' })).items;
    expect(await must(who, 'rate', { item, approval: 0 })).toMatchObject({ raters });
  });

  it('keeps the reason for a repudiation that was accepted again, as a comment', async () => {
    const iou = await owe('alice', 'flat', 5, 'bob', 'alice', { why: 'soup' });
    await must('bob', 'repudiate', { iou, why: 'never' });
    await must('bob', 'accept', { iou });
    await must('bob', 'repudiate', { iou, why: 'really not' });
    await comment('alice', `${iou}r3`, 'again?');
    await load(await exported('alice', 'flat'));
    const [{ item }] = await found('soup');
    const { comments } = await must('alice', 'thread', { item });
    expect(Object.fromEntries(comments.map(({ text, parent }) => [text, parent]))).toEqual({
      never: item,
      'really not': item,
      'again?': `${item}r1`,
    });
  });

  it('publishes the board with IOUs that were staged, and refuses more than one script should hold', async () => {
    await must('alice', 'import', { grp: 'trip', data: base64(splitwiseFile(600)) });
    await comment('alice', 600, 'the last');
    await propose('alice', 'go again', { grp: 'trip' });
    const json = await exported('alice', 'trip');
    const tags = Array.from({ length: 40 }, (_, index) => ({ tag: `t${index}`, by: [0] }));
    const board = json.lineages.map(({ number }) => ({ id: String(number), kind: 'iou', tags }));
    expect(await attempt({ ...json, board })).toMatchObject({ message: expect.stringContaining('20,000') });
    expect(await load(json)).toMatchObject({ count: 600, items: 2 });
    expect(plain(await exported('alice', 'copy'))).toEqual(plain(json));
  });

  it('refuses a damaged file, names the item, and changes nothing', async () => {
    await furnish();
    const [json, length] = [await exported('alice', 'flat'), await world.journalLength()];
    const hostile = { url: 'javascript:alert(1)' };
    const DAMAGE = [
      ['comment', (item) => (item.parent = 'c999'), 'does not come before'],
      ['comment', (item) => (item.parent = item.id), 'does not come before'],
      ['comment', (item) => (item.parent = '__proto__'), 'parent'],
      ['comment', (item, board) => (item.parent = board[0].id), 'no thread'],
      ['comment', (item) => (item.iou = 1), 'not a version'],
      ['comment', (item) => (item.versions[0].text = 'x'.repeat(2001)), '2000 characters'],
      ['comment', (item) => (item.versions[0].by = 99), 'no author'],
      ['comment', (item) => (item.versions = []), 'first version'],
      ['comment', (item) => (item.versions[0].price = { amount: '1', currency: 'usd' }), 'Only a proposal'],
      ['proposal', (item) => (item.versions[1].id = '1'), 'id of its own'],
      ['proposal', (item) => (item.versions[1].id = item.id), 'id of its own'],
      ['proposal', (item) => Object.assign(item.versions[0], hostile), 'not a web address'],
      ['proposal', (item) => (item.versions[0].title = ' '), 'needs a title'],
      ['proposal', (item) => (item.versions[0].price.amount = '-1'), 'amount'],
      ['proposal', (item) => (item.versions[0].price.currency = 'doubloons'), 'not a currency'],
      ['proposal', (item) => (item.ratings[0].approval = 4), 'from -1 to 3'],
      ['proposal', (item) => (item.ratings[0].interest = 1.5), 'from 0 to 4'],
      ['proposal', (item) => (item.ratings[0].aspect = '__proto__'), 'aspect'],
      ['proposal', (item) => (item.ratings[0].aspect = 'concept'), 'Only a category'],
      ['note', (item) => (item.highlights[0].end = 11), 'not a part'],
      ['note', (item) => (item.highlights[0].start = 10), 'not a part'],
      ['note', (item) => (item.highlights[0].version = '1'), 'not one of its versions'],
      ['note', (item) => (item.highlights[0].link = hostile), 'not a web address'],
      ['note', (item) => (item.highlights[0].link = { item: '99' }), 'not in the file'],
      ['note', (item) => (item.highlights = Array(201).fill(item.highlights[0])), '200 highlights'],
      ['iou', (item) => (item.highlights[0].note.position = 99), 'past the end'],
      ['iou', (item) => (item.highlights[0].note.text = 'x'.repeat(501)), '500 characters'],
      ['iou', (item) => (item.tags[0].tag = '__proto__'), 'not a valid tag'],
      ['iou', (item) => (item.filings[0].categories = [item.id]), 'no category'],
      ['iou', (item) => (item.id = '77'), 'No lineage'],
      ['reason', (item) => (item.id = '1r1'), 'such a repudiation'],
      ['category', (item) => (item.versions[0].title = '<b>'), 'not a valid tag'],
    ];
    for (const [kind, spoil, complaint] of DAMAGE) {
      const copy = structuredClone(json);
      const item = copy.board.find((each) => each.kind === kind);
      spoil(item, copy.board);
      expect((await attempt(copy)).message).toMatch(new RegExp(`^Board item ${item.id}: .*${complaint}`));
    }
    expect((await attempt({ ...json, board: [null] })).message).toMatch(/^Board item in place 1: /);
    expect(await world.journalLength()).toBe(length);
  });

  it('takes an author called __proto__ for a name like any other', async () => {
    await furnish();
    const json = await exported('alice', 'flat');
    json.authors = json.authors.map((name) => (name === 'bob' ? '__proto__' : name));
    await load(json);
    expect(plain(await exported('alice', 'copy'))).toEqual(plain(json));
  });

  it('gives back any board that it is given', async () => {
    const word = fc.constantFrom('food', 'fun', 'café', 'constructor');
    const text = fc.string({ unit: 'grapheme', maxLength: 12 }).map((rest) => `a${rest}`);
    const deed = fc.oneof(
      fc.tuple(fc.constant('comment'), fc.record({ text })),
      fc.tuple(fc.constant('tag'), fc.record({ tags: word, remove: fc.constantFrom(0, 0, 1) })),
      fc.tuple(fc.constant('rate'), fc.record({ approval: fc.constantFrom(-1, 0, 3, 'none') })),
      fc.tuple(fc.constant('propose'), fc.record({ grp: fc.constant('flat'), title: text })),
      fc.tuple(fc.constant('withdraw'), fc.constant({})),
    );
    const deeds = fc.array(fc.tuple(fc.constantFrom('alice', 'bob', 'carol'), fc.nat(), deed), {
      minLength: 20,
      maxLength: 30,
    });
    let copies = 0;
    const roundTrip = fc.asyncProperty(deeds, async (steps) => {
      const items = [await owe('alice', 'flat', 5, 'bob', 'alice', { why: 'lunch #food' })];
      for (const [who, pick, [command, args]] of steps) {
        const on = command === 'propose' ? {} : { item: items[pick % items.length] };
        const { item } = await world.call(who, command, { ...on, ...args });
        if (item) items.push(item);
      }
      const [json, grp] = [await exported('alice', 'flat'), `copy${copies++}`];
      await load(json, { grp });
      expect(plain(await exported('alice', grp))).toEqual(plain(json));
    });
    await fc.assert(roundTrip, { numRuns: 6, endOnFailure: true });
  });
});

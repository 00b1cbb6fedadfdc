import { beforeEach, describe, expect, inject, it } from 'vitest';
import { useHub } from '../support/intermix-hub.js';
import { runProgram } from '../support/programs.js';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const hub = useHub(world);
const { xmllint } = inject('readers');
const TEXT = 'one two three four five';
const HOSTILE = `</textarea><script>alert(1)</script>"'><b a="&amp; ]]> 🍕`;
/** Alice and Bob share the flat. Eve is a stranger. */
let alice;
let bob;
let eve;

beforeEach(async () => {
  await world.register('alice', 'bob', 'eve');
  await world.must('alice', 'grp', { grp: 'flat', access: 'members' });
  await world.owe('alice', 'flat', 30, 'bob+carol', 'alice', { why: 'pizza #food' });
  for (const user of ['alice', 'bob']) await world.must('alice', 'acct', { acct: `flat:${user}`, user, root: 1 });
  for (const user of ['alice', 'bob']) await world.must(user, 'acct', { acct: `flat:${user}`, mine: 1 });
  [alice, bob, eve] = [await hub.signIn('alice'), await hub.signIn('bob'), await hub.signIn('eve')];
});

async function add(title, inputs, who = alice) {
  world.now += 1;
  return (await who.must('AddItem', { title, text: TEXT, categories: 'flat', ...inputs })).ItemID;
}
const get = async (ItemID, flags, who = alice) => (await who.must('GetItem', { ItemID, ...flags })).item;
const names = async (inputs, who = alice) => (await who.call('RequestItemList', inputs)).items.map(({ name }) => name);
const xpath = (xml, path) => runProgram(xmllint, ['--xpath', path, '-'], xml).replace(/\n$/, '');
/** `[hilighted]`, `{annotation}`, and `text<how many links>`. */
const sketch = ({ core }) =>
  core.marked?.run
    .map(({ text, hilighted, link, annotation }) =>
      annotation ? `{${annotation[0].note}}` : `${hilighted ? `[${text}]` : text}${link ? `<${link.length}>` : ''}`,
    )
    .join('');

async function lastAlerted() {
  const [[, [, json]]] = await world.store.redis.send(['XREVRANGE', '{yootles}:outbox', '+', '-', 'COUNT', '1']);
  return world.store.transact(async ({ directory }) =>
    (await Promise.all(JSON.parse(json).to.map(directory.user))).map(({ name }) => name),
  );
}

describe('naming an item', () => {
  it.each([
    ['GetItemFormats', {}],
    ['GetItem', {}],
    ['HilightItemText', { text: 'one' }],
    ['RateItem', { approval: 1 }],
    ['AnnotateItem', { text: 'one{!}' }],
    ['AddItemKeywords', { keywords: 'a' }],
    ['RecategorizeItem', { categories: '' }],
    ['AddLinkInItem', { linked_text: 'one', uri: 'https://example.com' }],
    ['UpdateItem', { text: 'new' }],
    ['ReplyToItem', { text: 'no' }],
  ])('%s takes either id, and tells a stranger nothing', async (name, inputs) => {
    const { ItemID, MixID } = await alice.must('AddItem', { title: 'a', text: TEXT, categories: 'flat' });
    const before = await world.journalLength();
    for (const id of [{}, { ItemID: 'x' }, { MixID: '41' }, { ItemID, MixID }])
      expect(await alice.said(name, { ...inputs, ...id })).toBe('invalid MixID or ItemID');
    const foreign = MixID.replace(/.$/, (digit) => (digit === '0' ? '1' : '0'));
    for (const id of [{ ItemID: 999 }, { ItemID: 'g999' }, { MixID: foreign }])
      expect(await alice.said(name, { ...inputs, ...id })).toBe('item not found');
    for (const id of [{ ItemID }, { MixID }, { ItemID: 1 }])
      expect(await eve.said(name, { ...inputs, ...id })).toBe('item not found');
    expect(await world.journalLength()).toBe(before);
    await alice.must(name, { ...inputs, MixID: MixID.toUpperCase() });
  });

  it('has a MixID for a group, a comment and the reason for a repudiation', async () => {
    await world.must('bob', 'repudiate', { iou: 1, why: 'I was away' });
    await bob.must('ReplyToItem', { ItemID: 1, text: 'truly' });
    const { items } = await alice.must('RequestItemList', { query: 'type:comment' });
    const all = [...items, ...(await get(1)).category];
    expect(all.map(({ ItemID }) => ItemID.replace(/\d/g, '')).sort()).toEqual(['c', 'g', 'r']);
    for (const { ItemID, MixID } of all) expect((await get('', { MixID })).ItemID).toBe(ItemID);
  });
});

describe('AddItem', () => {
  it("goes to its categories' and addressees' groups, or else to the user's usual one", async () => {
    await add('private', { categories: '' });
    await add('by addressee', { categories: '', addressees: ['flat', 'Bob'] });
    expect(await lastAlerted()).toEqual(['bob']);
    await world.must('alice', 'prefs', { use: 'flat' });
    await add('by habit', { categories: '' });
    expect(await names({ query: 'type:note' }, bob)).toEqual(['by habit', 'by addressee']);
    expect(await names({}, eve)).toEqual([]);
  });

  it('makes a category, which can be named or given by id', async () => {
    const kitchen = await alice.must('AddItem', { type: 'category', title: 'Kitchen', categories: 'flat' });
    for (const categories of ['flat/kitchen', kitchen.ItemID, kitchen.MixID]) {
      const item = await get(await add(categories, { categories, keywords: ['Pots and pans'] }), {}, bob);
      expect([...item.category, ...item.keyword].map(({ name }) => name)).toEqual([
        'flat',
        'flat/kitchen',
        'pots-and-pans',
      ]);
    }
    expect(await names({ query: `category:${kitchen.MixID}` })).toHaveLength(3);
    const { category } = await hub.client().asHuman('Login', { username: 'bob', password: 'sesame123' });
    expect(category.map(({ name }) => name)).toEqual(['bob', 'flat', 'flat/kitchen']);
    expect(await eve.said('AddItem', { title: 'x', categories: kitchen.ItemID })).toBe('category(s) not found');
  });

  it.each([
    [{ categories: 'flat,flat/none,eve,1,c999' }, 'category(s) not found', /"flat\/none" or "eve" or "1" or "c999"/],
    [{ addressees: 'group:eve' }, 'addressee not found', /group:eve/],
    [{ addressees: 'eve' }, 'not allowed', /eve could not see/],
    [{ keywords: 'fine,4u' }, 'invalid keyword', /4u/],
    [{ url: 'javascript:alert(1)' }, 'invalid input', /http/],
    [{ title: ' ' }, 'invalid input', /title/],
    [{ price: 5 }, 'invalid input', /Only a proposal/],
    [{ text: 'x'.repeat(10_001) }, 'too large', /10000/],
  ])('adds nothing, case %#', async (inputs, said, detail) => {
    const before = await world.journalLength();
    expect(await alice.call('AddItem', { title: 'a', ...inputs })).toMatchObject({
      said: [said],
      detail: expect.stringMatching(detail),
    });
    expect(await world.journalLength()).toBe(before);
  });

  it('knows a duplicate by author, content and place, for 30 days or until it is withdrawn', async () => {
    const note = { title: 'a', categories: 'flat' };
    const racing = await Promise.all([1, 2].map(() => alice.call('AddItem', note)));
    expect(racing.map(({ said }) => said[0]).sort()).toEqual(['duplicate item', 'thank you']);
    expect(racing[0].MixID).toBe(racing[1].MixID);
    await bob.must('AddItem', note);
    await alice.must('AddItem', { ...note, categories: '' });
    await world.must('alice', 'withdraw', { item: racing[0].ItemID });
    await alice.must('AddItem', note);
    world.now += 30 * DAY - 1;
    alice = await hub.signIn('alice');
    expect(await alice.said('AddItem', note)).toBe('duplicate item');
    world.now += 1;
    await alice.must('AddItem', note);
  });
});

describe('ReplyToItem', () => {
  it("makes a thread, which is the ledger's own", async () => {
    const first = await bob.must('ReplyToItem', { ItemID: 1, text: 'too much', keywords: 'gripe' });
    expect(await lastAlerted()).toEqual(['alice']);
    await alice.must('ReplyToItem', { MixID: first.MixID, text: 'it was large' });
    const { items } = await bob.must('RequestItemList', { query: 'thread:1', sort: 'thread' });
    expect(items.map(({ name, parent = [] }) => [name, ...parent.map(({ MixID }) => MixID)])).toEqual([
      ['pizza #food'],
      ['too much', items[0].MixID],
      ['it was large', first.MixID, items[0].MixID],
    ]);
    expect((await world.must('alice', 'thread', { item: 1 })).comments).toMatchObject([
      { tags: ['gripe'] },
      { by: 'alice' },
    ]);
    expect(await bob.said('ReplyToItem', { ItemID: 1, text: 'too much' })).toBe('duplicate item');
    expect(await bob.said('ReplyToItem', { ItemID: 1, text: 'a', categories: 'none' })).toBe('category(s) not found');
    for (const addressees of ['eve', 'group:bob'])
      expect(await bob.said('ReplyToItem', { ItemID: 1, text: 'a', addressees })).toBe('not allowed');
  });
});

describe('UpdateItem', () => {
  it('makes a version, and the old one can still be read', async () => {
    const old = await add('couch', { type: 'proposal', price: 400, url: 'https://example.com/' });
    const { ItemID } = await alice.must('UpdateItem', { ItemID: old, price: '2*150', url: '' });
    const { core, properties } = await get(ItemID, {}, bob);
    expect(core).toEqual({ title: 'couch', text: TEXT, price: '300', currency: 'usd' });
    expect(properties.version.map((each) => each.ItemID)).toEqual([old, ItemID]);
    expect(await get(old)).toMatchObject({ core: { price: '400' }, metadata: { replaced_by: { ItemID } } });
    expect(await alice.said('UpdateItem', { ItemID: old, text: 'a' })).toBe('not possible');
    expect(await alice.said('UpdateItem', { ItemID: 1, title: 'a' })).toBe('not possible');
    expect(await alice.said('UpdateItem', { ItemID })).toBe('invalid input');
    expect(await bob.said('UpdateItem', { ItemID, text: 'a' })).toBe('not allowed');
  });
});

describe('RequestItemList', () => {
  it('pages from wherever each stateID was', async () => {
    for (const title of 'abcde') await add(title);
    expect(await names({ query: 'type:note', max_length: 2 })).toEqual(['e', 'd']);
    const { stateID } = alice;
    expect([await names(), await names(), await names()]).toEqual([['c', 'b'], ['a'], []]);
    expect(await names({ page: 'previous' })).toEqual(['c', 'b']);
    expect(await names({ stateID })).toEqual(['c', 'b']);
    expect(await alice.said('RequestItemList', { stateID, page: 'previous' })).toBe('no hits');
    expect(await names({ page: 'first' })).toEqual(['e', 'd']);
    expect(await names({ query: '' })).toHaveLength(6);
  });

  it('sorts in each way', async () => {
    for (const [title, interest, approval] of [
      ['b', 4, 1],
      ['c', 1, 3],
      ['a', 3, 2],
    ])
      await bob.must('RateItem', { ItemID: await add(title), interest, approval });
    const orders = { moderator: 'acb', date: 'acb', name: 'abc', interest: 'bac', approval: 'cab', value: 'abc' };
    for (const [sort, order] of Object.entries(orders))
      expect((await names({ sort, query: 'type:note', page: 'first' })).join(''), sort).toBe(order);
  });

  it('searches by word, keyword and category', async () => {
    await add('pizza oven');
    expect(await names({ query: 'pizzas' })).toEqual(['pizza oven', 'pizza #food']);
    expect(await names({ query: 'keyword:food category:flat' })).toEqual(['pizza #food']);
    const errors = { 'keyword:4': 'invalid keyword', 'category:eve': 'invalid category', sushi: 'no hits' };
    for (const [query, said] of Object.entries(errors))
      expect(await alice.said('RequestItemList', { query })).toBe(said);
    expect(await eve.said('RequestItemList', { query: 'pizza' })).toBe('no hits');
    for (const max_length of [0, 201])
      expect(await alice.said('RequestItemList', { max_length })).toBe('invalid input');
  });
});

describe('marks', () => {
  it("RateItem keeps the item's statistics and its categories' current", async () => {
    const kitchen = await add('kitchen', { type: 'category' });
    const ItemID = await add('pan', { categories: kitchen });
    await alice.must('RateItem', { ItemID: 1, approval: 1 });
    await alice.must('RateItem', { ItemID, approval: 3, interest: 4 });
    const { ratings } = await bob.must('RateItem', { ItemID, approval: -1 });
    const figures = { ratedby: '2', Icount: '1', Isum: '4', Iavg: '4', Acount: '2', Asum: '2', Aavg: '1' };
    expect(ratings.overall).toEqual({
      ...figures,
      Asumofsquares: '10',
      controversy: '2',
      value: '4',
      own: { approval: '-1' },
    });
    expect(ratings.category).toMatchObject([
      { name: 'flat', members: figures, contents: { items: '2', ratedby: '3', Asum: '3' } },
      { name: 'flat/kitchen', contents: { items: '1', ...figures } },
    ]);
    await bob.must('RateItem', { ItemID, approval: 'no opinion' });
    expect((await get(kitchen)).ratings.contents).toMatchObject({ items: '1', ratedby: '1', Aavg: '3' });
    const asConcept = await bob.must('RateItem', { ItemID: kitchen, interest: 2, logical_type: 'concept' });
    expect(asConcept.ratings).toMatchObject({ concept: { Iavg: '2' }, overall: { ratedby: '0' } });
    for (const opinion of [
      {},
      { approval: 4 },
      { interest: -1 },
      { interest: 'x' },
      { approval: 1, logical_type: 'pointer' },
    ])
      expect(await bob.said('RateItem', { ItemID, ...opinion })).toBe('invalid input');
  });

  it('AddItemKeywords and RecategorizeItem count who gave each, and show no category to an outsider', async () => {
    const counts = (rows) => rows.map(({ name, count }) => `${name} ${count}`);
    expect(counts((await bob.must('AddItemKeywords', { ItemID: 1, keywords: 'Food, treat' })).keyword)).toEqual([
      'food 2',
      'treat 1',
    ]);
    expect(await bob.said('AddItemKeywords', { ItemID: 1, keywords: '<b>' })).toBe('invalid keyword');
    await add('meals', { type: 'category' });
    await bob.must('RecategorizeItem', { ItemID: 1, categories: ['flat/meals', 'bob'] });
    const { category } = await alice.must('RecategorizeItem', { ItemID: 1, categories: 'flat/meals' });
    expect(counts(category)).toEqual(['flat/meals 2', 'flat 1']);
    const limited = await get(1, { keywords_limit: 1, categories_limit: 1 });
    expect(counts([...limited.keyword, ...limited.category])).toEqual(['food 2', 'flat/meals 2']);
    expect(counts((await bob.must('RecategorizeItem', { ItemID: 1, categories: '' })).category)).toEqual([
      'flat 1',
      'flat/meals 1',
    ]);
    expect(await bob.said('RecategorizeItem', { ItemID: 1, categories: 'eve' })).toBe('category(s) not found');
  });

  it('HilightItemText marks the text, and GetItem shows the latest or the agreed', async () => {
    const ItemID = await add('a', { categories: '', addressees: 'flat' });
    await world.must('alice', 'grp', { grp: 'flat', access: 'open' });
    const mark = async (who, text, more) => sketch((await who.must('HilightItemText', { ItemID, text, ...more })).item);
    expect(await mark(alice, 'one two')).toBe('[one two] three four five');
    expect(await mark(bob, 'two three')).toBe('[one two three] four five');
    await mark(eve, 'two');
    await mark(eve, 'f', { occurrence: 2 });
    expect(sketch(await get(ItemID))).toBeUndefined();
    expect(sketch(await get(ItemID, { latest_hilights: 1 }))).toBe('one [two three] four [f]ive');
    expect(sketch(await get(ItemID, { latest_hilights: 1, latest_hilights_limit: 1 }))).toBe(
      'one two three four [f]ive',
    );
    expect(sketch(await get(ItemID, { intelligent_hilight: 1 }))).toBe('one [two] three four five');
    expect((await get(ItemID, { hilights: 1, hilights_limit: 2 })).hilight).toEqual([
      { text: 'f', start: '19', end: '20', author: 'eve', date: '2025-06-18' },
      { text: 'two', start: '4', end: '7', author: 'eve', date: '2025-06-18' },
    ]);
    for (const inputs of [{ text: 'six' }, { text: '' }, { text: 'two', occurrence: 2 }])
      expect(await bob.said('HilightItemText', { ItemID, ...inputs })).toBe('selected text not found in item');
  });

  it('AnnotateItem finds the annotation among brackets that the text has', async () => {
    const ItemID = await add('a', { text: 'pay {rent} by Friday' });
    const annotate = async (text) => sketch((await bob.must('AnnotateItem', { ItemID, text })).item);
    expect(await annotate('{rent}{which?} by')).toBe('pay [{rent}]{which?}[ by] Friday');
    expect(await annotate('Friday {too soon}')).toBe('pay [{rent}]{which?}[ by] [Friday]{too soon}');
    const item = await get(ItemID, { embed_annotations: 1, embed_annotations_limit: 1, annotations: 1 });
    expect([sketch(item), ...item.annotation.map(({ note }) => note)]).toEqual([
      'pay {rent} by Friday{too soon}',
      'too soon',
      'which?',
    ]);
    expect(await bob.said('AnnotateItem', { ItemID, text: 'pay' })).toBe('invalid input');
    expect(await bob.said('AnnotateItem', { ItemID, text: 'Monday{!}' })).toBe('selected text not found in item');
  });

  it('AddLinkInItem links to pages and items, ranked by rating, and hides links to hidden items', async () => {
    const [ItemID, good, secret] = [await add('a'), await add('good'), await add('secret', { categories: '' })];
    await alice.must('RateItem', { ItemID: good, approval: 2 });
    await alice.must('RateItem', { ItemID: secret, approval: 3 });
    const link = (inputs, who = alice) => who.call('AddLinkInItem', { ItemID, ...inputs });
    await link({ linked_text: 'one two', uri: `urn:uuid:${(await get(good)).MixID}` });
    await link({ prelink_text: 'four ', linked_text: 'f', postlink_text: 'ive', uri: secret });
    const { item } = await link({ linked_text: 'two', uri: 'https://example.com/' });
    expect(sketch(item)).toBe('[one ]<1>[two]<2> three four [f]<1>ive');

    const targets = async (flags, who) =>
      (await get(ItemID, { links: 1, ...flags }, who)).link.map(({ name, url, ratings }) =>
        [name ?? url, ratings?.Aavg].join(' ').trim(),
      );
    expect(await targets({})).toEqual(['secret 3', 'good 2', 'https://example.com/']);
    expect(await targets({ links_order: 'date', link_ratings: 0, links_limit: 2 })).toEqual([
      'https://example.com/',
      'secret',
    ]);
    expect(await targets({}, bob)).toEqual(['good 2', 'https://example.com/']);
    expect((await get(ItemID, { hilights: 1 }, bob)).hilight).toHaveLength(2);
    expect(sketch(await get(ItemID, { top_links_limit: 1 }, bob))).toBe('one two<1> three four five');
    expect(sketch(await get(ItemID, { top_links: 0, recent_links: 1 }))).toBe('one two<1> three four five');
    expect(sketch(await get(ItemID, { top_links: 0, all_links: 1 }))).toBe('one <1>two<2> three four f<1>ive');
    expect((await get(ItemID, { format: 'display_html' })).html).toMatch(
      /<a href="#(links-[\w-]+)">two<\/a>.*id="\1".*example\.com/,
    );

    expect((await link({ linked_text: 'one', uri: secret }, bob)).said).toEqual(['item not found']);
    expect((await link({ linked_text: 'one', uri: 'javascript:alert(1)' })).said).toEqual(['invalid input']);
    expect((await link({ prelink_text: 'two ', linked_text: 'one', uri: good })).said).toEqual([
      'selected text not found in item',
    ]);
  });
});

describe('GetItem', () => {
  it('gives each part unless its flag is off', async () => {
    const item = await get(1);
    expect(item).toMatchObject({
      metadata: { type: 'iou', author: 'alice', date: '2025-06-18' },
      properties: { dc_type: 'event', logical_type: 'thing' },
      core: { title: 'pizza #food', iou: { amt: '30', from: 'bob+carol', to: 'alice', state: 'live' } },
    });
    const parts = {
      minimal_metadata: 'metadata',
      maximal_metadata: 'properties',
      core_data: 'core',
      rating_statistics: 'ratings',
      keywords: 'keyword',
      categories: 'category',
    };
    for (const [flag, part] of Object.entries(parts))
      expect([...Object.keys(await get(1, { [flag]: 'false' })), part].sort()).toEqual(Object.keys(item).sort());
  });

  it('shows a partial viewer their part of an IOU, and nothing else of the group', async () => {
    await world.must('alice', 'acct', { acct: 'flat:carol', user: 'eve', view: 1 });
    await bob.must('RateItem', { ItemID: await add('house rules'), approval: 3 });
    const { core, ratings } = await get(1, {}, eve);
    expect(core.iou).toMatchObject({ amt: '15', from: 'flat:carol', partial: '1' });
    expect(ratings.category[0].contents).toMatchObject({ items: '0', ratedby: '0' });
    expect((await get(1, { format: 'display_html' }, eve)).html).toContain(
      '15 usd from flat:carol to flat:alice (the part',
    );
    expect(await names({}, eve)).toEqual(['pizza #food']);
    expect(await eve.said('AddItem', { title: 'a', categories: 'flat' })).toBe('not allowed');
  });

  it('has the formats that GetItemFormats lists, each with the flags that suit it', async () => {
    const ItemID = await add('a');
    expect((await alice.must('GetItemFormats', { ItemID })).format).toEqual([
      'native',
      'xml',
      'display_html',
      'update_html',
    ]);
    expect((await bob.must('GetItemFormats', { ItemID })).format).toEqual(['native', 'xml', 'display_html']);
    expect((await get(ItemID, { format: 'native' })).native).toBe(`a\n\n${TEXT}`);
    expect(await bob.said('GetItem', { ItemID, format: 'update_html' })).toBe('format not available');
    expect(await bob.said('GetItem', { ItemID, format: 'pdf' })).toBe('invalid input');
    for (const flags of [
      { format: 'native', all_links: 1 },
      { format: 'update_html', core_data: 0 },
      { core_data: 0, embed_annotations: 1 },
    ])
      expect(await alice.said('GetItem', { ItemID, ...flags })).toBe('item format incompatible with flag');
  });

  it.skipIf(!xmllint)('keeps hostile text as text, under marks that overlap', async () => {
    const ItemID = await add(HOSTILE, { text: HOSTILE, url: 'https://example.com/?a="><b>' });
    await bob.must('HilightItemText', { ItemID, text: '</textarea><script>al' });
    await bob.must('AnnotateItem', { ItemID, text: `<script>alert{${HOSTILE}}(1)` });
    await bob.must('AddLinkInItem', { ItemID, linked_text: 'ert(1)</script>', uri: ItemID });
    await bob.must('AddLinkInItem', { ItemID, linked_text: 'script>"', uri: "https://example.com/'><b>" });
    const flags = {
      latest_hilights: 1,
      latest_hilights_limit: 0,
      embed_annotations: 1,
      annotations: 1,
      hilights: 1,
      links: 1,
    };
    expect(xpath((await bob.must('GetItem', { ItemID, ...flags })).xml, 'string(//core/text)')).toBe(HOSTILE);
    const { html } = await get(ItemID, { format: 'display_html', ...flags });
    expect(xpath(html, 'string(//p[@class="text"])')).toBe(HOSTILE.replace('alert', `alert{${HOSTILE}}`));
    expect(
      xpath(html, 'count(//script | //b | //a//a | //a[not(starts-with(@href, "http") or starts-with(@href, "#"))])'),
    ).toBe('0');
    const form = (await get(ItemID, { format: 'update_html' })).html;
    expect(['//textarea', '//input[@name="title"]/@value'].map((path) => xpath(form, `string(${path})`))).toEqual([
      HOSTILE,
      HOSTILE,
    ]);
  });
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cataloguer } from '../../src/board/cards.ts';
import { Lists } from '../../src/board/cursors.ts';
import { followJournal } from '../../src/board/indexer.ts';
import { loadItems, tagsOf } from '../../src/board/item.ts';
import { listItems } from '../../src/board/list.ts';
import { placeOf, SORTS } from '../../src/board/order.ts';
import { parseQuery } from '../../src/board/query.ts';
import { asSeen } from '../../src/board/visibility.ts';
import { discardCatalogue } from '../../src/store/board/search-index.ts';
import { Store } from '../../src/store/store.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const send = (...command) => world.store.redis.send(command);
const WORDS = ['pizza', 'taxi', 'rent', 'beer'];
const PEOPLE = ['alice', 'bob', 'eve'];

async function contents(group) {
  const { id } = await world.as('alice', ({ find }) => find.group(group));
  const { lines } = await world.store.catalogue.shelf(id).read('', 'forward', 10_000);
  const totals = await send('HGETALL', '{yootles}:catalogue:totals');
  const sums = totals.flatMap((name, index) =>
    index % 2 === 0 && totals[index + 1] !== '0' ? `${name} ${totals[index + 1]}` : [],
  );
  return { lines, sums: sums.sort() };
}

function importRows(grp, count, reasonOf) {
  const rows = Array.from(
    { length: count },
    (_, index) => `2025-01-01,${reasonOf(index)} n${index},General,2.00,USD,1.00,-1.00`,
  );
  const data = btoa(['Date,Description,Category,Cost,Currency,Ann,Cy', ...rows].join('\n'));
  return world.must('alice', 'import', { grp, data });
}

it('keeps a shelf in order through any changes, and reads it both ways', async () => {
  const line = fc
    .tuple(fc.constantFrom('a', 'ab', 'é'), fc.nat(400))
    .map(([heading, n]) => `${heading} ${n.toString(7)}`);
  const batch = fc.array(fc.tuple(line, fc.nat(3).map(Boolean)), { minLength: 1, maxLength: 500, size: 'max' });
  const property = fc.asyncProperty(fc.array(batch, { maxLength: 5 }), async (batches) => {
    const [shelf, model] = [world.store.catalogue.shelf(1), new Set()];
    await send('DEL', shelf.key);
    for (const changes of batches.map((each) => new Map(each))) {
      await world.store.redis.together(await shelf.writesFor(changes));
      for (const [text, isPresent] of changes) model[isPresent ? 'add' : 'delete'](text);
    }
    const expected = [...model].flatMap((text) => (text.startsWith('ab ') ? text.slice(3) : [])).sort();
    for (const lists of [new Lists('forward'), new Lists('backward')]) {
      const read = await lists.take(lists.under(shelf, 'ab'), lists.start, Infinity);
      expect(lists.direction === 'forward' ? read : read.reverse()).toEqual(expected);
    }
  });
  await fc.assert(property, { numRuns: 25 });
});

it('lists what reading every item would, and is the same when built afresh', async () => {
  const [who, item] = [fc.constantFrom(...PEOPLE), fc.integer({ min: 1, max: 8 })];
  const words = fc.subarray(WORDS, { minLength: 1 }).map((some) => some.join(' '));
  const sides = fc.constantFrom(['flat:bob', 'flat:alice'], ['flat:zed', 'flat:alice'], ['[eve]', '[$INVOKER]']);
  const iou = fc.tuple(sides, words).map(([[from, to], why]) => ({ amt: 5, from, to, why }));
  const call = (name, args) => fc.tuple(who, fc.constant(name), args.generate ? args : fc.record(args));
  const step = fc.oneof(
    { weight: 3, arbitrary: call('owe', iou) },
    call(
      'owe',
      fc.tuple(iou, item).map(([args, replaces]) => ({ ...args, replaces })),
    ),
    call('void', { iou: item }),
    call('repudiate', { iou: item, why: words }),
    call('undo', {}),
    call('comment', { item, text: words }),
    call('tag', { item, tags: words, remove: fc.nat(1) }),
    call('propose', { grp: fc.constant('flat'), title: words }),
    { weight: 3, arbitrary: call('rate', { item, approval: fc.integer({ min: -1, max: 3 }), interest: fc.nat(4) }) },
    call('withdraw', { item }),
    call('search', { text: words }),
  );
  const listing = fc.tuple(
    who,
    fc.subarray([...WORDS, '#beer'], { maxLength: 2 }),
    fc.constantFrom(...SORTS),
    fc.integer({ min: 1, max: 4 }),
  );
  let listed = 0;
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 30, maxLength: 40 }),
    fc.array(listing, { minLength: 8 }),
    async (steps, listings) => {
      await world.reset();
      await world.join('alice', 'bob');
      await world.register('eve');
      await world.must('bob', 'acct', { acct: 'flat:bob', user: 'eve', view: 1 });
      for (const [index, each] of steps.entries()) {
        world.now += index % 2;
        await world.call(...each);
      }
      const range = (length) => Array.from({ length }, (_, index) => index + 1);
      const ids = range(60).flatMap((n) => [
        `${n}`,
        `c${n}`,
        ...(n <= 40 ? range(8).map((step) => `${n}r${step}`) : []),
      ]);
      const items = await world.store.transact((transaction) => loadItems(transaction, ids));
      const all = [...new Map(items.filter(Boolean).map((each) => [each.id, each])).values()];

      for (const [name, terms, sort, limit] of listings) {
        await world.as(name, async (context) => {
          const sights = await Promise.all(all.map((each) => asSeen(context, each)));
          const seen = all.filter((_, index) => sights[index]);
          const has = (each, term) =>
            [each.current.title, each.current.text, ...tagsOf(each).map(([tag]) => `#${tag}`)].join(' ').includes(term);
          const expected = seen
            .filter((each) => (!each.isWithdrawn || each.kind === 'proposal') && terms.every((term) => has(each, term)))
            .sort((a, b) => (placeOf(a, sort) < placeOf(b, sort) ? -1 : 1))
            .map(({ id }) => id);
          const query = await parseQuery(context, terms.join(' '));
          for (const direction of ['forward', 'backward']) {
            const pages = [];
            for (let page = { hasMore: true }; page.hasMore; pages.push(page.items.map(({ id }) => id)))
              page = await listItems(context, {
                query,
                sort,
                limit,
                direction,
                from: direction === 'forward' ? page.last : page.first,
              });
            expect((direction === 'forward' ? pages : pages.reverse()).flat()).toEqual(expected);
          }
          listed += expected.length;
        });
      }
      const kept = await contents('flat');
      await discardCatalogue(world.store.redis);
      await world.store.catalogue.requireCurrent(cataloguer);
      expect(await contents('flat')).toEqual(kept);
    },
  );
  await fc.assert(property, { numRuns: 20 });
  expect(listed).toBeGreaterThan(200);
});

it('reads about as much of a large group as of a small one', async () => {
  await world.register('alice', 'eve');
  async function bytesRead(who, args) {
    const sent = async () => Number(/total_net_output_bytes:(\d+)/.exec(await send('INFO', 'stats'))[1]);
    await world.must(who, 'search', args);
    const before = await sent();
    const { items } = await world.must(who, 'search', { ...args, limit: 10 });
    expect(items.length).toBeGreaterThan(0);
    return (await sent()) - before;
  }
  const costs = [];
  for (const [grp, count] of [
    ['small', 1200],
    ['large', 9600],
  ]) {
    await world.must('alice', 'grp', { grp, access: 'members' });
    await world.owe('alice', grp, 1, 'zed', 'ann', { why: 'rare pizza' });
    await world.must('alice', 'acct', { acct: `${grp}:zed`, user: 'eve', view: 1 });
    await importRows(grp, count, (index) => WORDS[index % 2]);
    const searches = [
      ['alice', { text: 'rare pizza' }],
      ['eve', { text: 'pizza' }],
      ...['date', 'name', 'approval', 'thread'].flatMap((sort) =>
        ['', 'taxi'].map((text) => ['alice', { text, sort }]),
      ),
    ];
    costs.push([]);
    for (const [who, args] of searches) costs.at(-1).push(await bytesRead(who, { grp, ...args }));
  }
  expect(costs[1].map((cost, index) => cost / costs[0][index]).filter((ratio) => ratio > 2)).toEqual([]);
});

it('is built once by processes that race, and goes on from the middle of a commit', async () => {
  await world.register('alice');
  await importRows('big', 900, (index) => WORDS[index % 4]);
  await world.must('alice', 'rate', { item: 7, approval: 3 });
  let steps = 2;
  expect(await world.store.catalogue.catchUp(cataloguer, () => steps-- > 0)).toBe(false);
  const other = new Store(world.store.address, world.store.clock);
  await other.open();
  await Promise.all([world.store, other].map(({ catalogue }) => catalogue.requireCurrent(cataloguer)));
  other.close();
  const { lines, sums } = await contents('big');
  expect(lines.filter((line) => line.startsWith('w:pizza date '))).toHaveLength(225);
  expect(sums.filter((sum) => sum.includes('approvalSum'))).toEqual([expect.stringMatching(/ 3$/)]);
});

it('is kept up by a worker', async () => {
  await world.join('alice');
  await world.owe('alice', 'flat', 1, 'zed', 'alice', { why: 'pizza' });
  const [stop, troubles] = [new AbortController(), []];
  const following = followJournal(world.store, stop.signal, (trouble) => troubles.push(trouble), 5);
  await expect
    .poll(async () => (await contents('flat')).lines.some((line) => line.startsWith('w:pizza date ')))
    .toBe(true);
  stop.abort();
  await following;
  expect(troubles).toEqual([]);
});

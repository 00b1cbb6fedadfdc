import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, it } from 'vitest';
import { cataloguer } from '../../src/board/cards.ts';
import { followJournal } from '../../src/board/indexer.ts';
import { partsIn, verifyBackup, writeBackup } from '../../src/store/backup/file.ts';
import { gather } from '../../src/store/backup/gather.ts';
import { rebuild } from '../../src/store/backup/rebuild.ts';
import { Outbox } from '../../src/store/outbox.ts';
import { scratchFolder } from '../support/product.js';
import { base64, splitwiseFile } from '../support/splitwise.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const send = (...command) => world.store.redis.send(command);
const owe = (idem) => world.owe('alice', 'g', 1, 'a', 'b', { idem });
const noJobs = () => [];
const restore = (pages, finish = async () => {}) => rebuild(world.store.redis, pages, finish);

/** `meanwhile` runs after each page is read. */
async function backUp(meanwhile) {
  const pages = [];
  for await (const page of gather(world.store.redis, noJobs)) {
    pages.push(page);
    await meanwhile?.();
  }
  return pages;
}

async function everyKey() {
  const READS = { string: ['GET'], hash: ['HGETALL'], zset: ['ZRANGE', '0', '-1', 'WITHSCORES'] };
  Object.assign(READS, { list: ['LRANGE', '0', '-1'], stream: ['XRANGE', '-', '+'] });
  const all = {};
  for (const key of await send('KEYS', '*')) {
    const [read, ...args] = READS[await send('TYPE', key)];
    const value = await send(read, key, ...args);
    all[key] = [read === 'HGETALL' ? value.sort() : value, (await send('TTL', key)) > 0];
  }
  return all;
}

beforeEach(async () => {
  await world.register('alice');
  await owe('first');
});

it('brings back every key that lasts, as it was', async () => {
  await world.must('alice', 'import', { grp: 'trip', data: base64(splitwiseFile(1200)) });
  await world.owe('alice', 'g', 9, 'a', 'b', { replaces: 1, why: 'smørrebrød 🥪\n"twice"' });
  await world.owe('alice', 'g', 5, 'b', 'c', { rpt: 1, rptunit: 'month' });
  await world.dm('alice', 'digest daily');
  await send('ZADD', '{yootles}:backlog:digest:1', '1', '["change-1-0-1",{"steps":[[1,0]]}]');
  await send('SET', '{yootles}:invited:someone', '1');
  await send('SET', '{yootles}:posted:something', '1', 'EX', '1000');
  await send('DEL', '{yootles}:progress:1');
  const [before, pages] = [await everyKey(), await backUp()];
  await world.reset();
  await restore(pages);
  expect(await everyKey()).toEqual({
    ...before,
    '{yootles}:revision': [expect.any(String), false],
    '{yootles}:catalogue:position': ['0', false],
  });
});

it('has the record and the announcement of each write that it has, and of no other, whenever it was made', async () => {
  const outbox = new Outbox(world.store);
  let made = 0;
  const pages = await backUp(async () => {
    await owe(`k${made++}`);
    // As a relay would, into a queue that the backup has read already.
    await outbox.clear((await outbox.oldest()).slice(1));
  });
  await world.reset();
  await restore(pages);

  const kept = (await world.must('alice', 'tran')).rtran.map(({ iou }) => Number(iou)).sort((a, b) => a - b);
  const announced = new Set((await outbox.oldest()).map(({ money }) => money.steps[0][0]));
  outbox.close();
  expect([kept.length > 1, kept.length <= made, [...announced]]).toEqual([true, true, kept]);
  for (let serial = 0; serial < made; serial++) await owe(`k${serial}`);
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -made - 1, b: made + 1 });
});

it('leaves a ledger that is not empty as it is, and will not back up one that is', async () => {
  const [before, pages] = [await everyKey(), await backUp()];
  await expect(restore(pages)).rejects.toThrow('not empty');
  expect(await everyKey()).toEqual(before);
  await world.reset();
  await expect(backUp()).rejects.toThrow('is empty');
});

it('leaves nothing behind when Redis runs out of memory halfway', async () => {
  const pages = await backUp();
  await world.reset();
  const failure = await restore(pages, () => send('CONFIG', 'SET', 'maxmemory', '1').then(() => send('SET', 'a', '1')))
    .catch(({ message }) => message)
    .finally(() => send('CONFIG', 'SET', 'maxmemory', '0'));
  expect([failure, await send('KEYS', '*')]).toEqual([expect.stringContaining('OOM'), []]);
});

it('lets nobody use what a restore has not finished, and lets the next one take over', async () => {
  const pages = await backUp();
  await world.reset();
  world.configure({ onBug: () => {} });
  const stalled = restore(pages, async () => {
    await expect(world.store.open()).rejects.toThrow('unfinished');
    expect(await world.status('bob', 'reg', { username: 'bob' })).toBeGreaterThanOrEqual(500);
    await restore(pages);
  });
  await expect(stalled).rejects.toThrow('taken over');
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -1, b: 1 });
});

describe('the board', () => {
  const ask = (command, args) => world.must('alice', command, args);
  const answers = async () => [
    await ask('thread', { item: 1 }),
    await ask('search', { text: 'pizza' }),
    await ask('search', { text: '#food' }),
    await ask('proposals', {}),
  ];

  beforeEach(async () => {
    await ask('comment', { item: 1, text: 'that was the pizza' });
    await ask('tag', { item: 1, tags: 'food' });
    await ask('propose', { grp: 'g', title: 'a pizza oven', amt: 400 });
    await ask('rate', { item: 2, approval: 3, interest: 1 });
  });

  it('comes back, and is catalogued again, though a worker was running', async () => {
    const [before, pages] = [await answers(), await backUp()];
    expect(before).toMatchObject([
      { tags: ['food'], comments: [{ text: 'that was the pizza' }] },
      { items: [{}, {}] },
      { items: [{ item: '1' }] },
      { items: [{ approval: 3, interest: 1 }] },
    ]);
    expect(JSON.stringify(pages)).not.toContain('catalogue');
    await world.reset();
    await world.store.catalogue.requireCurrent(cataloguer);
    const stop = new AbortController();
    const following = followJournal(world.store, stop.signal, () => {}, 5);
    try {
      await restore(pages, () => expect(world.store.catalogue.requireCurrent(cataloguer)).rejects.toThrow());
      await expect.poll(() => send('KEYS', '{yootles}:catalogue:shelf:*'), { timeout: 10_000 }).not.toEqual([]);
    } finally {
      stop.abort();
      await following;
    }
    expect(await answers()).toEqual(before);
  });

  it('is not catalogued from what a worker read before the restore was whole', async () => {
    const [before, pages] = [await answers(), await backUp()];
    await world.reset();
    let catchingUp;
    let goOn;
    async function tooEarly(sources, facts) {
      if (goOn) return cataloguer(sources, facts);
      await new Promise((resolve) => (goOn = resolve));
      return [];
    }
    await restore(pages, async () => {
      catchingUp = world.store.catalogue.requireCurrent(tooEarly);
      await expect.poll(() => goOn).toBeDefined();
    });
    goOn();
    await catchingUp;
    expect(await answers()).toEqual(before);
  });

  it('has the alert for each comment that was made during the backup', async () => {
    await world.join('bob', 'carol');
    const { item } = await world.must('bob', 'propose', { grp: 'flat', title: 'a couch' });
    const outbox = new Outbox(world.store);
    await outbox.clear(await outbox.oldest());
    const pages = await backUp(async () => {
      await world.must('carol', 'comment', { item, text: 'a red one' });
      await outbox.clear(await outbox.oldest());
    });
    await world.reset();
    await restore(pages);

    const { comments } = await world.must('bob', 'thread', { item });
    const announced = await outbox.oldest();
    outbox.close();
    expect(comments.length).toBeGreaterThan(1);
    expect(announced.map(({ talk }) => [talk.item, talk.to.length])).toEqual(comments.map(({ item }) => [item, 1]));
  });
});

describe('the file', () => {
  const HEADER = { at: '2025-06-18T12:00:00.000Z', secretCheck: 'check' };
  const inText = (edit) => (bytes) => gzipSync(edit(String(gunzipSync(bytes))));

  it('gives back what it was given, however long a line is', async () => {
    const [file, parts, read] = [join(scratchFolder(), 'f'), [['note', 'n', '🥪\n'.repeat(300_000), null]], []];
    await writeBackup(file, HEADER, [parts, [], parts]);
    for await (const page of partsIn(file)) read.push(...page);
    expect([await verifyBackup(file), read]).toEqual([expect.objectContaining(HEADER), [...parts, ...parts]]);
  });

  it.each([
    ['is empty', () => '', 'damaged'],
    ['lacks its last byte', (bytes) => bytes.subarray(0, -1), 'damaged'],
    ['has a bit flipped', (bytes) => bytes.map((byte, index) => (index === 200 ? byte ^ 1 : byte)), 'damaged'],
    ['lacks its checksum', inText((text) => text.replace(/.*\n$/, '')), 'damaged'],
    ['has been edited', inText((text) => text.replace('alice', 'alicf')), 'damaged'],
    ['goes on after its end', inText((text) => `${text}[`), 'damaged'],
    ['is something else', inText(() => 'hello\n'), 'not a backup'],
    ['is of a later format', inText((text) => text.replace('"version":1', '"version":2')), 'Upgrade'],
  ])('is refused if it %s', async (_, spoil, complaint) => {
    const file = join(scratchFolder(), 'f');
    await writeBackup(file, HEADER, await backUp());
    writeFileSync(file, spoil(readFileSync(file)));
    await expect(verifyBackup(file)).rejects.toThrow(complaint);
  });

  it('stays as it was if the next backup fails', async () => {
    const folder = scratchFolder();
    await writeBackup(join(folder, 'f'), HEADER, await backUp());
    const entry = await send('HGET', '{yootles}:entries', '1');
    await send('HDEL', '{yootles}:entries', '1');
    const later = writeBackup(join(folder, 'f'), { at: 'later' }, gather(world.store.redis, noJobs));
    await expect(later).rejects.toThrow('lacks entry 1');
    await send('HSET', '{yootles}:entries', '1', entry);
    expect([await verifyBackup(join(folder, 'f')), readdirSync(folder)]).toMatchObject([HEADER, ['f']]);
  });

  it('says when it cannot be read or written', async () => {
    const folder = join(scratchFolder(), 'folder');
    await expect(verifyBackup(folder)).rejects.toThrow(/Cannot read .*ENOENT/);
    await expect(writeBackup(join(folder, 'f'), HEADER, [])).rejects.toThrow(/Cannot write .*ENOENT/);
    mkdirSync(folder);
    await expect(writeBackup(folder, HEADER, [])).rejects.toThrow('not an ordinary file');
  });
});

import { beforeEach, describe, expect, it } from 'vitest';
import { commands } from '../../src/gateway/say.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const file = (a, b) =>
  btoa(`Date,Description,Category,Cost,Currency,${a},${b}\n2025-01-01,Tea,General,2.00,USD,1.00,-1.00`);

describe('each command, on what belongs to Alice in a room', () => {
  const CALLERS = ['alice', 'bob', 'eve', 'mallory'];
  const iou = { grp: 'flat', amt: 5, from: 'alice', to: 'zed', why: 'x' };
  // biome-ignore format: a table
  const TABLE = [
    //                                                                       owner member outsider blocked
    ['owe',       iou,                                                        200,  200,  403,  403],
    ['owe',       { ...iou, from: 'newcomer' },                               200,  200,  403,  200],
    ['owe',       { amt: 5, from: '[alice]', to: '[$INVOKER]', why: 'x' },    200,  200,  200,  403],
    ['owe',       { ...iou, from: 'zed', to: 'alice', replaces: 1 },          200,  403,  403,  403],
    ['tran',      { iou: 1 },                                                 200,  200,  404,  200],
    ['tran',      { acct1: 'flat:alice' },                                    200,  200,  404,  404],
    ['bal',       { grp: 'flat' },                                            200,  200,  404,  200],
    ['bal',       { acct1: 'flat:alice' },                                    200,  200,  404,  404],
    ['bal',       { acct1: '[alice]' },                                       200,  404,  404,  404],
    ['intr',      { acct1: 'flat:alice', acct2: 'flat:zed', rate: 0.1 },      200,  200,  404,  403],
    ['void',      { iou: 1 },                                                 200,  403,  404,  403],
    ['repudiate', { iou: 1 },                                                 200,  403,  404,  403],
    ['accept',    { iou: 2 },                                                 200,  402,  404,  402],
    ['revert',    { iou: 1 },                                                 402,  402,  404,  402],
    ['undo',      {},                                                         200,  402,  402,  402],
    ['remind',    { grp: 'flat', from: 'zed', to: 'alice' },                  402,  403,  404,  403],
    ['settle',    { grp: 'flat', apply: 1 },                                  200,  200,  404,  403],
    ['cred',      { grp: 'flat', from: 'alice', to: 'zed', amt: 9 },          200,  403,  404,  403],
    ['route',     { grp: 'flat', from: 'alice', to: 'zed', amt: 1, apply: 1 }, 200, 403,  404,  403],
    ['merge',     { old: 'flat:alice', new: 'flat:ali' },                     200,  403,  404,  404],
    ['merge',     { old: 'flat:zed', new: 'flat:$INVOKER' },                  200,  403,  404,  403],
    ['acct',      { acct: 'flat:alice' },                                     200,  200,  404,  404],
    ['acct',      { acct: 'flat:alice', user: 'bob', ctrl: 1, root: 1 },      200,  403,  404,  404],
    ['acct',      { acct: 'flat:alice', ctrl: 1 },                            200,  200,  404,  404],
    ['acct',      { acct: 'flat:alice', sharing: 0 },                         200,  403,  404,  404],
    ['acct',      { acct: 'flat:mallory', removed: 1 },                       200,  403,  404,  403],
    ['acct',      { acct: 'flat:zed', mine: 1 },                              200,  403,  404,  403],
    ['reg',       { username: 'fresh', acct: 'flat:zed' },                    403,  403,  403,  403],
    ['import',    { grp: 'flat', data: file('Zed', 'Alice') },                200,  200,  403,  403],
    ['progress',  {},                                                         200,  200,  200,  200],
    ['export',    { grp: 'flat' },                                            200,  200,  404,  200],
    ['grp',       { grp: 'flat' },                                            200,  200,  404,  200],
    ['grp',       { grp: 'flat', access: 'open' },                            200,  403,  403,  403],
    ['grp',       { grp: 'flat', name: 'loft' },                              200,  403,  403,  403],
    ['invite',    { grp: 'flat' },                                            200,  200,  404,  200],
    ['cur',       { code: 'beers', name: 'ales' },                            200,  402,  402,  402],
    ['prefs',     { use: 'flat' },                                            200,  200,  404,  200],
    ['usr',       { username: 'alice' },                                      200,  402,  402,  402],
    ['addusr',    { username: 'fresh' },                                      200,  200,  200,  200],
    ['alias',     { alias: 'test:alice' },                                    200,  402,  402,  402],
    ['link',      { code: 12345678 },                                         403,  403,  403,  403],
    ['request',   {},                                                         402,  402,  402,  402],
    ['comment',   { item: 1, text: 'why?' },                                  200,  200,  404,  200],
    ['thread',    { item: 1 },                                                200,  200,  404,  200],
    ['tag',       { item: 1, tags: 'food' },                                  200,  200,  404,  200],
    ['rate',      { item: 1, approval: 1 },                                   200,  200,  404,  200],
    ['withdraw',  { item: 1 },                                                402,  402,  404,  402],
    ['propose',   { grp: 'flat', title: 'a couch' },                          200,  200,  404,  200],
    ['proposals', { grp: 'flat' },                                            200,  200,  404,  200],
    ['search',    { text: 'private' },                                        200,  200,  200,  200],
    ['search',    { text: 'category:flat' },                                  200,  200,  404,  200],
    ['spending',  { grp: 'flat' },                                            200,  200,  404,  200],
    ['enrol',     {},                                                         200,  200,  200,  200],
    ['say',       { text: 'help' },                                           200,  200,  200,  200],
  ];

  beforeEach(async () => {
    await world.join('alice', 'bob', 'mallory');
    await world.register('eve');
    await world.must('alice', 'cur', { code: 'beers', name: 'beers' });
    for (const reason of ['private', 'disputed']) await world.owe('alice', 'flat', 9, 'zed', 'alice', { why: reason });
    await world.must('alice', 'repudiate', { iou: 2 });
    for (const acct of ['flat:alice', '[alice]'])
      await world.must('alice', 'acct', { acct, user: 'mallory', view: 0, ctrl: 0 });
  });

  it('has a row for every command', () =>
    expect(new Set(TABLE.map(([name]) => name))).toEqual(new Set(commands.map(({ name }) => name))));

  it.each(
    TABLE.flatMap(([name, args, ...statuses]) => CALLERS.map((who, index) => [name, args, who, statuses[index]])),
  )('%s %j by %s is %i', async (name, args, who, status) => {
    const before = await world.journalLength();
    const result = await world.call(who, name, args);
    expect(result.status, result.message).toBe(status);
    if (status !== 200) expect(await world.journalLength()).toBe(before);
    if (who === 'eve') expect(JSON.stringify(result)).not.toContain('private');
  });

  it('answers an outsider alike for what is there and what is not', async () => {
    const answers = (name, number) =>
      Promise.all([
        world.call('eve', 'bal', { acct1: `flat:${name}` }),
        world.call('eve', 'bal', { acct1: '[eve]', acct2: `flat:${name}` }),
        world.call('eve', 'owe', { amt: 1, from: `flat:${name}`, to: '[eve]', why: 'x' }),
        world.call('eve', 'tran', { iou: number }),
      ]).then((results) => JSON.stringify(results).replaceAll(name, 'NAME').replaceAll(`#${number}`, '#N'));
    expect(await answers('zed', 1)).toBe(await answers('yan', 77));
  });
});

describe('a personal group', () => {
  beforeEach(async () => {
    await world.register('alice', 'bob', 'carol');
    await world.must('alice', 'owe', { amt: 30, from: 'bob+2zed', to: 'alice', why: 'dinner' });
    await world.must('alice', 'owe', { amt: 7, from: 'zed', to: 'alice', why: 'secret' });
  });

  it('shows a friend who owns an account in it only the atoms that touch theirs', async () => {
    expect(await world.status('bob', 'acct', { acct: 'alice:bob', mine: 1 })).toBe(404);
    await world.must('alice', 'acct', { acct: 'alice:bob', user: 'bob', mine: 1 });
    expect(await world.nets('bob', { grp: 'alice' })).toEqual({ alice: 10, bob: -10 });
    const seen = [
      await world.must('bob', 'tran', { grp: 'alice' }),
      await world.must('bob', 'tran', { atomize: 1 }),
      await world.must('bob', 'grp', { grp: 'alice' }),
      await world.dm('bob', 'show 1'),
    ];
    expect(seen[0]).toMatchObject({
      count: 1,
      rtran: [{ amt: '10', from: 'alice:bob', to: 'alice:alice', partial: 1 }],
    });
    expect(JSON.stringify(seen)).not.toMatch(/zed|secret|30/i);
  });

  it("lets an outsider deal with someone's main account only from their own, and see only that pair", async () => {
    expect(await world.status('bob', 'owe', { amt: 1, from: '[alice]', to: '[carol]', why: 'x' })).toBe(403);
    expect(await world.status('bob', 'owe', { amt: 1, from: 'alice:zed', to: '[bob]', why: 'x' })).toBe(403);
    await world.must('bob', 'owe', { amt: 9, from: '[alice]+[bob]+[carol]', to: '[bob]', why: 'x' });
    expect(await world.nets('bob', { acct1: '[alice]', acct2: '[bob]' })).toEqual({ alice: -3, bob: 3 });
    expect(await world.nets('carol')).toEqual({ carol: -3, bob: 3 });
  });
});

describe('flags', () => {
  const acct = (who, args) => world.status(who, 'acct', { acct: 'jets:bob', ...args });
  beforeEach(async () => {
    await world.register('alice', 'bob', 'carol');
    await world.owe('alice', 'jets', 0, 'bob', 'riff');
  });

  it('keeps to their constraints', async () => {
    expect(await acct('bob', { main: 1, mine: 0.5 })).toBe(402);
    expect(await acct('bob', { mine: 0.5, view: 0 })).toBe(402);
    expect(await acct('bob', { ntfy: 1, view: 0 })).toBe(402);
    expect(await acct('bob', { mine: 1.5 })).toBe(400);
    expect([
      await acct('bob', { mine: 0.6 }),
      await acct('carol', { mine: 0.5 }),
      await acct('carol', { mine: 0.4 }),
    ]).toEqual([200, 402, 200]);
    expect(await acct('bob', { main: 1 })).toBe(402);
    await acct('carol', { mine: 0 });
    expect([await acct('bob', { main: 1 }), await acct('bob', { mine: 0.5 })]).toEqual([200, 402]);
    expect(await world.must('bob', 'acct')).toMatchObject({ main: 'jets:bob', mine: ['bob:bob', 'jets:bob'] });
  });

  it('are open to claim until someone has root, and always free to lower', async () => {
    expect([
      await acct('bob', { root: 1 }),
      await acct('carol', { root: 1 }),
      await acct('carol', { mine: 1 }),
    ]).toEqual([200, 403, 403]);
    expect([
      await acct('carol', { ctrl: 0 }),
      await acct('carol', { ctrl: 1 }),
      await acct('carol', { reset: 'ctrl' }),
    ]).toEqual([200, 403, 403]);
  });

  it('cannot be pinned so as to outlast the closing of a group', async () => {
    await acct('carol', { view: 1, ctrl: 1 });
    await world.must('alice', 'grp', { grp: 'jets', access: 'members' });
    expect(await world.status('carol', 'bal', { acct1: 'jets:bob' })).toBe(404);
  });

  it("leave a group's settings to its creator and those they name", async () => {
    await world.must('alice', 'grp', { grp: 'jets', managers: 'bob' });
    expect([
      await world.status('bob', 'grp', { grp: 'jets', desc: 'x' }),
      await world.status('carol', 'grp', { grp: 'jets', desc: 'x' }),
    ]).toEqual([200, 403]);
  });
});

it('lets a stranger call only reg and say, and neither when signing up is by invitation', async () => {
  await world.join('alice');
  expect(await world.status('eve', 'bal')).toBe(401);
  world.configure({ policy: { signup: 'invite' } });
  expect([
    await world.status('eve', 'reg', { username: 'eve' }),
    await world.status('eve', 'say', { text: 'hi' }),
  ]).toEqual([403, 403]);
  expect(await world.say('bob', 'join')).toContain('Welcome');
});

it('limits the calls of each sender in each minute', async () => {
  await world.register('alice', 'bob');
  world.configure({ callsPerMinute: 2 });
  const statuses = [];
  for (const who of ['alice', 'alice', 'alice', 'bob']) statuses.push(await world.status(who, 'bal'));
  world.now += 60;
  expect([...statuses, await world.status('alice', 'bal')]).toEqual([200, 200, 429, 200, 200]);
});

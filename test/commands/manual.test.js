// The worked examples of the original Yootles manual, by its section numbers.
import { beforeEach, expect, it } from 'vitest';
import { byName, useWorld } from '../support/world.js';

const world = useWorld();
const asUser = (value) => ({ type: 'username', value });
const viaFacebook = (value) => ({ type: 'facebook', value, app: 'facebook' });

beforeEach(() => world.register('alice'));

it.each([
  ['1.4', 10, 'alice', 'bob+carol', 'alice>bob 5, alice>carol 5', { alice: -10, bob: 5, carol: 5 }],
  ['1.4', 30, 'alice+2bob', 'carol', 'alice>carol 10, bob>carol 20', { alice: -10, bob: -20, carol: 30 }],
  [
    '1.4',
    20,
    'alice+bob',
    'carol+deb',
    'alice>carol 5, alice>deb 5, bob>carol 5, bob>deb 5',
    { alice: -10, bob: -10, carol: 10, deb: 10 },
  ],
  [
    '1.4',
    20,
    '7alice+9bob',
    '10alice+10bob',
    'alice>alice 4.375, alice>bob 4.375, bob>alice 5.625, bob>bob 5.625',
    { alice: 1.25, bob: -1.25 },
  ],
  [
    '2.4',
    100,
    'alice+bob+3carol',
    'bob',
    'alice>bob 20, bob>bob 20, carol>bob 60',
    { alice: -20, bob: 80, carol: -60 },
  ],
])('%s: %d from %s to %s', async (_, amt, from, to, atoms, nets) => {
  expect(byName((await world.owe('alice', 'g', amt, from, to)).deltas)).toEqual(nets);
  const { atran } = await world.must('alice', 'tran', { grp: 'g', atomize: 1 });
  expect(atran.map((atom) => `${atom.from.slice(2)}>${atom.to.slice(2)} ${atom.amt}`).join(', ')).toBe(atoms);
  expect((await world.must('alice', 'tran', { grp: 'g' })).rtran).toMatchObject([
    { amt: String(amt), from, to, by: 'alice', state: 'live' },
  ]);
});

it('1.1: jets:bob and sharks:bob are distinct, and made by naming them', async () => {
  expect((await world.must('alice', 'owe', { amt: 1, from: 'jets:bob', to: 'sharks:bob', why: 'x' })).spawn).toEqual([
    'jets:bob',
    'sharks:bob',
  ]);
});

it.each([
  ['2009-04-01', 0.5, 150],
  ['2009-01-01', 0, 120],
])('1.3: 60 semiannually until %s', async (til, last, total) => {
  const result = await world.owe('alice', 'g', 60, 'a', 'b', {
    cur: 'ytl',
    when: '2008-01-01',
    rpt: '1/2',
    rptunit: 'year',
    til,
  });
  expect(result).toMatchObject({ num: 3, last });
  expect(await world.nets('alice', { grp: 'g' })).toEqual({ a: -total, b: total });
});

it('1.7: Alice trusts Bob up to 10 yootles, from a limit of nothing', async () => {
  await world.register('bob');
  const line = { from: '[alice]', to: '[bob]', cur: 'ytl' };
  expect((await world.must('alice', 'cred', line)).amt).toBe(0);
  await world.must('alice', 'cred', { ...line, amt: 10 });
  expect((await world.must('bob', 'cred', line)).amt).toBe(10);
  expect((await world.must('bob', 'cred', { ...line, from: '[bob]', to: '[alice]' })).amt).toBe(0);
});

it('1.8: Eve issues herself an IOU, and it is repudiated', async () => {
  await world.register('eve');
  const { iou } = await world.must('eve', 'owe', { amt: 99, from: '[alice]', to: '[eve]', why: 'x' });
  await world.must('alice', 'repudiate', { iou });
  expect(await world.nets('eve')).toEqual({});
});

it('2.1: an IOU from a main account with a nickname, to an account made in the same group', async () => {
  await world.must(viaFacebook('1'), 'reg', { username: 'alison', alias: 'facebook:1', acct: 'alison:alc' });
  const { deltas } = await world.must(viaFacebook('1'), 'owe', {
    amt: 123,
    from: 'alc',
    to: 'bob',
    why: 'lunch',
    when: '2007-12-04',
  });
  expect(deltas.map(({ acct, amt }) => [acct, amt])).toEqual([
    ['alison:alc', -123],
    ['alison:bob', 123],
  ]);
});

it('2.2: an IOU to an address makes a user, who takes it up by answering', async () => {
  const { iou } = await world.must('alice', 'owe', {
    amt: 5,
    from: '[email:Bob@example.com]',
    to: '[$INVOKER]',
    why: 'x',
  });
  const bob = { type: 'email', value: 'bob@example.com', app: 'email' };
  await world.must(bob, 'repudiate', { iou });
  expect((await world.must(bob, 'alias')).all).toContainEqual({
    aliastype: 'email',
    alias: 'bob@example.com',
    status: 'verified',
  });
});

it('2.3: friends give yootles to an account that nobody owns', async () => {
  await world.register('dan');
  for (const who of ['alice', 'dan'])
    await world.must(who, 'owe', { amt: 10, from: '[$INVOKER]', to: 'yooniversal:ala', why: 'x', cur: 'ytl' });
  await world.must('dan', 'owe', { amt: 20, from: 'yooniversal:ala', to: '[dan]', why: 'donated', cur: 'ytl' });
  expect(await world.nets('dan', { acct1: 'yooniversal:ala' })).toEqual({ alice: -10, dan: 10 });
});

it('2.5: renaming an account takes two IOUs for each balance', async () => {
  await world.must('alice', 'owe', { amt: 8, from: '[alice]', to: 'old:bob', why: 'x', cur: 'ytl' });
  await world.must('alice', 'merge', { old: 'old:bob', new: 'new:bob' });
  const { rtran } = await world.must('alice', 'tran', { acct1: '[alice]', limit: 2 });
  expect(rtran.map(({ amt, from, to }) => `${amt} ${from}>${to}`)).toEqual([
    '8 alice:alice>new:bob',
    '8 old:bob>alice:alice',
  ]);
});

it('4.4: aliases, brackets and $INVOKER', async () => {
  await world.must(viaFacebook('24601'), 'reg', { username: 'valjean', alias: 'facebook:24601' });
  const { deltas } = await world.must('alice', 'owe', {
    grp: '$INVOKER',
    amt: 1,
    from: '$INVOKER',
    to: '[facebook:24601]',
    why: 'x',
  });
  expect(deltas.map(({ acct }) => acct)).toEqual(['alice:alice', 'valjean:valjean']);
  await world.must('alice', 'addusr', { username: 'carol' });
  expect(await world.call('alice', 'bal', { acct1: '[carol]' })).toEqual({
    status: 404,
    message: 'The user carol has no main account.',
  });
});

it('5.1: usr', async () => {
  await world.must(viaFacebook('24601'), 'reg', { username: 'valjean', alias: 'facebook:24601' });
  expect((await world.must(viaFacebook('24601'), 'usr', { username: 'madeleine' })).username).toBe('valjean');
  expect((await world.must(viaFacebook('24601'), 'usr')).username).toBe('madeleine');
  await world.must(asUser('alice'), 'usr', { passwd: 'changeme' });
  expect((await world.must(asUser('alice'), 'usr', { passwd: 'abc123' })).passwd).toBe('changeme');
  expect(await world.must(asUser('alice'), 'usr', { username: 'ali', passwd: 'abc124' })).toMatchObject({
    username: 'alice',
    passwd: 'abc123',
  });
  expect(await world.status('alice', 'usr', { passwd: 'from-an-app' })).toBe(403);
  await world.must('alice', 'addusr', { username: 'bob', alias: 'email:bob77@example.com' });
  expect((await world.must('alice', 'usr', { alias: 'email:bob77@example.com' })).username).toBe('bob');
});

it('5.2: addusr', async () => {
  expect([
    await world.status('alice', 'addusr', { username: 'carol' }),
    await world.status('alice', 'addusr', { username: 'Carol' }),
  ]).toEqual([200, 402]);
});

it('5.3: reg', async () => {
  expect(await world.status('other', 'reg', { username: 'alice' })).toBe(402);
  expect(await world.status('other', 'reg', { username: 'alice', force: 1, acct: 'g:a' })).toBe(400);
  expect(await world.must('other', 'reg', { username: 'alice', force: 1 })).toMatchObject({
    username: 'alice2',
    acct: 'alice2:alice2',
  });
  expect(await world.must('other', 'acct', { user: 'alice2', acct: '[alice2]' })).toMatchObject({
    main: 1,
    mine: 1,
    ntfy: 1,
    root: 1,
    view: 1,
    ctrl: 1,
  });
  expect((await world.must('other', 'tran')).count).toBe(0);
});

it('5.4: alias', async () => {
  const set = (args) => world.must('alice', 'alias', args);
  for (const alias of [
    'email:alice@example.com',
    'realname:Alice L. Canonikopolous',
    'facebook:24601',
    'yahoo:alice84',
  ])
    await set({ alias });
  expect((await set()).aliases).toEqual({
    username: 'alice',
    test: 'alice',
    email: 'alice@example.com',
    realname: 'Alice L. Canonikopolous',
    facebook: '24601',
    yahoo: 'alice84',
  });
  expect(await set({ aliastype: 'yahoo' })).toMatchObject({ alias: 'alice84', aname: 'Yahoo Messenger ID' });
  expect(await set({ aliastype: 'username' })).toMatchObject({ alias: 'alice', aname: 'Yootles username' });
  expect(await set({ aliastype: 'openid' })).toMatchObject({ alias: '', aname: '' });
  expect(await set({ alias: 'openid:oid.org/alice', aname: 'Open ID' })).toMatchObject({
    aliastype: '',
    alias: '',
    aname: '',
  });
  expect(await set({ aliastype: 'openid' })).toMatchObject({ alias: 'oid.org/alice', aname: 'Open ID' });
  expect(await set({ alias: 'facebook:24602' })).toMatchObject({
    aliastype: 'facebook',
    alias: '24601',
    aname: 'Facebook ID',
  });
});

it('5.5: request is 402 with no address to mail', async () => expect(await world.status('alice', 'request')).toBe(402));

it('5.6: acct', async () => {
  await world.register('bob');
  await world.owe('alice', 'jets', 0, 'bob', 'riff');
  expect(await world.must('bob', 'acct', { acct: 'jets:bob', mine: 0.5, ntfy: 1 })).toMatchObject({
    mine: 0,
    ntfy: 0,
    view: 1,
    ctrl: 1,
  });
  expect(await world.must('alice', 'acct', { user: 'bob', acct: 'jets:bob' })).toMatchObject({
    mine: 0.5,
    ntfy: 1,
    main: 0,
    root: 0,
  });
  expect(await world.must('alice', 'acct', { acct: 'jets:bob' })).toMatchObject({
    mine: ['bob'],
    ntfy: ['bob'],
    main: [],
    root: [],
  });
  expect(await world.must('bob', 'acct')).toMatchObject({
    main: 'bob:bob',
    mine: ['bob:bob', 'jets:bob'],
    ntfy: ['bob:bob', 'jets:bob'],
    root: ['bob:bob'],
  });
});

import { beforeEach, describe, expect, it } from 'vitest';
import { useWorld } from '../support/world.js';

const world = useWorld();
const ADDRESS = 'email:ali@example.com';
const byMail = { type: 'email', value: 'ali@example.com', app: 'email' };

async function lastCode() {
  const [[, [, json]]] = await world.store.redis.send(['XREVRANGE', '{yootles}:outbox', '+', '-', 'COUNT', '1']);
  return /\d{6}/.exec(world.policy.vault.open(JSON.parse(json).sealed))[0];
}

beforeEach(async () => {
  world.configure({ policy: { reachable: ['email'] } });
  await world.register('alice', 'bob');
});

describe('a typed alias', () => {
  beforeEach(() => world.must('alice', 'alias', { alias: ADDRESS }));
  const verify = (code, who = 'alice') => world.status(who, 'alias', { alias: ADDRESS, code });

  it('finds nobody and gets no password until its code comes back', async () => {
    const state = async () => [
      await world.status('bob', 'usr', { alias: ADDRESS }),
      await world.status(byMail, 'usr'),
      await world.status('alice', 'request'),
    ];
    const code = await lastCode();
    expect(await state()).toEqual([404, 401, 402]);
    expect([await verify(code, 'bob'), await verify(code), await verify(code)]).toEqual([403, 200, 403]);
    expect(await state()).toEqual([200, 200, 200]);
  });

  it('has five tries, and a quarter of an hour', async () => {
    const code = await lastCode();
    for (let count = 0; count < 5; count++) expect(await verify('wrong')).toBe(403);
    expect(await verify(code)).toBe(429);
    world.now += 15 * 60;
    expect(await verify(code)).toBe(403);
  });

  it('brings along the user who had it, with their IOUs and their say over them', async () => {
    await world.must('bob', 'owe', { amt: 12, from: `[${ADDRESS}]`, to: '[bob]', why: 'x' });
    const { iou } = await world.must(byMail, 'owe', { amt: 3, from: '[$INVOKER]', to: '[bob]', why: 'x' });
    await world.must('alice', 'alias', { alias: ADDRESS });
    expect(await verify(await lastCode())).toBe(200);
    expect((await world.must(byMail, 'acct')).main).toBe('alice:alice');
    expect(await world.nets('bob')).toEqual({ alice: -15, bob: 15 });
    await world.must('alice', 'void', { iou });
    await world.must('alice', 'repudiate', { iou: 1 });
    expect(await world.nets('bob')).toEqual({});
  });
});

it('lets two users share a real name, and nothing else', async () => {
  for (const who of ['alice', 'bob'])
    expect(await world.status(who, 'alias', { alias: 'realname:Sam Smith' })).toBe(200);
  expect(await world.status('alice', 'reg', { username: 'again', alias: 'test:bob' })).toBe(402);
});

it("does not hand a new user someone's group that has their name", async () => {
  await world.owe('alice', 'carol', 5, 'a', 'b');
  expect((await world.must('carol', 'reg', { username: 'carol' })).acct).toBe('carol2:carol');
});

it('moves no money when a user is renamed', async () => {
  await world.must('alice', 'owe', { amt: 5, from: '[bob]', to: '[$INVOKER]', why: 'x' });
  await world.must('bob', 'usr', { username: 'robert' });
  await world.must('other', 'reg', { username: 'bob' });
  expect([await world.nets('bob'), await world.nets('other')]).toEqual([{ alice: 5, bob: -5 }, {}]);
});

it('keeps no password in the clear, not even in the record of a retry', async () => {
  const alice = { type: 'username', value: 'alice' };
  await world.must(alice, 'usr', { passwd: 'first-secret', idem: 1 });
  for (let count = 0; count < 2; count++)
    expect((await world.must(alice, 'usr', { passwd: 'second-secret', idem: 2 })).passwd).toBe('first-secret');
  const send = (...command) => world.store.redis.send(command);
  const notes = await Promise.all((await send('KEYS', '*:idem:*')).map((key) => send('GET', key)));
  expect(JSON.stringify([notes, await send('XRANGE', '{yootles}:journal', '-', '+')])).not.toContain('-secret');
});

it('shows and sets preferences', async () => {
  expect(await world.must('alice', 'prefs')).toMatchObject({ tz: 'UTC', cur: 'usd', digest: 'off', quiet: 'off' });
  const wanted = {
    tz: 'europe/berlin',
    cur: 'EUR',
    locale: 'de_de',
    channel: 'test',
    digest: 'weekly on sun at 18:00',
    quiet: '22:00-8:00',
  };
  expect(await world.must('alice', 'prefs', wanted)).toMatchObject({
    tz: 'Europe/Berlin',
    cur: 'eur',
    locale: 'de-DE',
    channel: 'test',
    digest: 'weekly sunday 18:00',
    quiet: '22:00-08:00',
  });
  expect((await world.must('alice', 'owe', { amt: 1, from: 'a', to: 'b', why: 'x' })).deltas[0].cur).toBe('eur');
  for (const fault of [{ tz: 'Mars' }, { locale: '!!' }, { digest: 'hourly' }, { quiet: '25:00-1:00' }])
    expect(await world.status('alice', 'prefs', fault)).toBe(400);
});

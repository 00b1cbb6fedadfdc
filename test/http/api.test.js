import { createHash, createHmac } from 'node:crypto';
import { Validator } from '@seriousme/openapi-schema-validator';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { createClient } from '../../src/client/index.ts';
import { commands } from '../../src/gateway/say.ts';
import { createServer } from '../../src/http/server.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const KEY = 'the-key-of-the-app';
const md5 = (text, encoding = 'hex') => createHash('md5').update(text).digest(encoding);
let server;
let url;

async function listen(options) {
  await server?.close();
  const { store, policy, dispatcher } = world;
  const apps = [{ name: 'test', aliasType: 'test', key: KEY }];
  server = createServer({
    store,
    policy,
    dispatcher,
    commands,
    apps,
    allowsMd5: true,
    limitsFailures: true,
    proxies: 0,
    version: '0',
    onBug: console.error,
    ...options,
  });
  url = await server.listen({ host: '127.0.0.1', port: 0 });
}

const asApp = (who = 'alice', timestamp = world.now) => ({
  invoker: `test:${who}`,
  app: 'test',
  timestamp,
  key: md5(who + KEY + timestamp),
});
const asUser = (password) => ({ invoker: 'alice', timestamp: world.now, key: md5(`alice${password}${world.now}`) });
const query = (args) => new URLSearchParams({ cmd: 'usr', output: 'json', ...args });
async function json(response) {
  expect((await response).status).toBe(200);
  return (await response).json();
}
const get = (args) => json(fetch(`${url}/api?${query(args)}`));
const post = (body, type, args = {}) =>
  json(
    fetch(`${url}/api?${query({ ...asApp(), ...args })}`, { method: 'POST', body, headers: { 'content-type': type } }),
  );

beforeEach(async () => {
  world.now = Math.floor(Date.now() / 1000);
  await world.register('alice');
  await world.must({ type: 'username', value: 'alice' }, 'usr', { passwd: 'sesame' });
  await listen();
});
afterEach(() => server.close());

describe("the manual's key", () => {
  it('lets in an app, and a user in either spelling', async () => {
    for (const credentials of [
      asApp(),
      asApp('alice', world.now - 300),
      asUser('sesame'),
      { ...asUser('sesame'), invoker: 'username:alice', app: 'raw' },
    ]) {
      expect(await get(credentials)).toMatchObject({ status: 200, username: 'alice' });
    }
  });

  it("takes the manual's own example of a call", async () => {
    await world.must('bob', 'reg', { username: 'bob', acct: 'bob:b' });
    await world.owe('alice', 'alice', 0, 'ac', 'ac');
    await world.must('alice', 'acct', { acct: 'alice:ac', mine: 1 });
    const response = await fetch(
      `${url}/api?cmd=owe&amt=5&from=alice:ac&to=bob:b&why=lunch&${new URLSearchParams(asUser('sesame'))}`,
    );
    expect(await response.text()).toMatch(
      /<ytl><status>200<\/status>.*<deltas><acct>alice:ac<\/acct><cur>usd<\/cur><amt>-5<\/amt>/,
    );
  });

  it('is 401 when anything about it is wrong', async () => {
    const faults = [
      {},
      { ...asApp(), key: 'x' },
      asApp('alice', world.now - 301),
      asApp('alice', world.now + 301),
      asApp('alice', 'soon'),
      asApp('stranger'),
      { ...asApp(), app: 'other' },
      { ...asApp(), invoker: 'username:alice' },
      asUser('guess'),
      { ...asUser('sesame'), invoker: 'nobody' },
    ];
    for (const fault of faults) expect((await get(fault)).status, JSON.stringify(fault)).toBe(401);
  });

  it('can be turned off', async () => {
    await listen({ allowsMd5: false });
    expect((await get(asApp())).status).toBe(401);
    expect((await createClient(url, { user: 'alice', password: 'sesame' }).call('usr')).username).toBe('alice');
  });

  it('stops being tried after ten failures, for that invoker and for a while', async () => {
    for (let count = 0; count < 10; count++) await get(asUser(`guess${count}`));
    expect([
      (await get(asUser('sesame'))).status,
      (await get({ ...asUser('sesame'), invoker: 'username:ALICE' })).status,
      (await get(asApp())).status,
    ]).toEqual([429, 429, 200]);
    world.now += 300;
    expect((await get(asUser('sesame'))).status).toBe(200);
  });
});

describe('a signed request', () => {
  function signed({
    body = 'cmd=usr&output=json',
    sent = body,
    date = new Date().toUTCString(),
    digest = md5(body, 'base64'),
    path = '/api',
  } = {}) {
    const type = 'application/x-www-form-urlencoded';
    const text = ['POST', new URL(url).host, '/api', date, type, body.length, '', digest].join('+');
    const authorization = `yosokumo alice:${createHmac('sha512', 'sesame').update(text).digest('base64')}`;
    return json(
      fetch(url + path, {
        method: 'POST',
        body: sent,
        headers: { date, authorization, 'content-type': type, ...(digest && { 'content-md5': digest }) },
      }),
    );
  }

  it('covers the body, the query and the date', async () => {
    expect((await signed()).username).toBe('alice');
    const faults = [
      { sent: 'cmd=bal&output=json' },
      { digest: '' },
      { path: '/api?username=eve' },
      { date: new Date(Date.now() - 400_000).toUTCString() },
    ];
    for (const fault of faults) expect((await signed(fault)).status, JSON.stringify(fault)).toBe(401);
  });

  it('is what the client sends, for a user or an app', async () => {
    const client = createClient(url, { app: 'test', key: KEY, invoker: 'test:alice' });
    expect((await client.call('owe', { amt: 12.5, from: 'bob', to: 'alice', why: 'thé' })).deltas).toContainEqual({
      acct: 'alice:bob',
      cur: 'usd',
      amt: -12.5,
    });
    await expect(client.call('void', { iou: 9 })).rejects.toMatchObject({ name: 'YootlesError', status: 404 });
    await expect(createClient(url, { user: 'alice', password: 'wrong' }).call('bal')).rejects.toMatchObject({
      status: 401,
    });
  });
});

describe('a body', () => {
  it('keeps every digit of a JSON number, on the way in and out', async () => {
    const body = '{"amt": 123456789012345.678901, "from": "a", "to": "b", "why": "", "til": null}';
    const response = await fetch(`${url}/api/owe?output=json&${new URLSearchParams(asApp())}`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    });
    expect(await response.text()).toContain('"amt":123456789012345.678901');
  });

  const FORM = 'application/x-www-form-urlencoded';
  it.each([
    ['{', 'application/json', 400, /not valid JSON/],
    ['[]', 'application/json', 400, /must be an object/],
    ['{"username": {}}', 'application/json', 400, /must be a string or a number/],
    ['{"__proto__": {"username": "x"}}', 'application/json', 400, /must be an object|string or a number/],
    ['username=a&username=b', FORM, 400, /given twice/],
    [`username=a${'&'.repeat(200)}username=b`, FORM, 400, /given twice/],
    [`{"data":"a\\"${'x'.repeat(2 ** 21)}"}`, 'application/json', 400, /base64/],
    ['username=caf%E9', FORM, 400, /UTF-8/],
    ['constructor=1', FORM, 400, /no parameter "constructor"/],
    ['x', 'text/plain', 400, /must be application\/json/],
    ['x', 'nonsense', 400, /must be application\/json/],
    [`username=${'x'.repeat(2 ** 21)}`, FORM, 413, /1048576 bytes/],
    [`{"data":"a","username":"${'x'.repeat(2 ** 21)}"}`, 'application/json', 413, /besides a file/],
    [`{"data":"${'x'.repeat(2 ** 21)}"}`, 'application/json', 400, /no parameter "data"/],
    [`data=${'x'.repeat(73 * 2 ** 20)}`, FORM, 413, /even with a file/],
  ])('that is wrong (%#) is refused with its cause', async (body, type, status, cause) => {
    expect(await post(body, type)).toEqual({ status, message: expect.stringMatching(cause) });
  });
});

it('names the nearest command, and runs none for a HEAD', async () => {
  expect((await get({ ...asApp(), cmd: 'own' })).message).toContain('Did you mean owe?');
  await fetch(`${url}/api?${query({ ...asApp(), username: 'changed' })}`, { method: 'HEAD' });
  expect((await get(asApp())).username).toBe('alice');
});

it('serves a valid OpenAPI document with every command', async () => {
  const document = await json(fetch(`${url}/openapi.json`));
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  expect(Object.keys(document.paths)).toEqual(commands.map(({ name }) => `/api/${name}`));
  expect(document.paths['/api/owe'].post.requestBody.content['application/json'].schema.required).toEqual([
    'amt',
    'from',
    'to',
    'why',
  ]);
});

import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import omggif from 'omggif';
import { describe, expect, it } from 'vitest';
import { MESSAGES } from '../../src/board/intermix/messages.ts';
import { replyIn } from '../support/intermix.js';
import { PASSWORD, useHub } from '../support/intermix-hub.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const hub = useHub(world);
const MINUTE = 60;
const XML = 'application/xml';
const FORM = 'application/x-www-form-urlencoded';
const ANN = { email_address: 'Ann@example.com', username: 'Ann Marie', password: PASSWORD, password_again: PASSWORD };
const asAnn = { type: 'username', value: 'ann_marie' };

const register = (changes) => hub.client().asHuman('RegisterNewUser', { ...ANN, ...changes });
const login = (inputs) => hub.client().asHuman('Login', { password: PASSWORD, ...inputs });
const askForPassword = (address) => hub.client().asHuman('RequestPasswordBeEmailed', { email_address: address });
const post = (path, body, type = XML) =>
  fetch(`${hub.url}/intermix/${path}`, { method: 'POST', body, headers: { 'content-type': type } });

async function lastLetter() {
  const [[, [, json]]] = await world.store.redis.send(['XREVRANGE', '{yootles}:outbox', '+', '-', 'COUNT', '1']);
  const { address, sealed } = JSON.parse(json);
  return { address, ...JSON.parse(world.policy.vault.open(sealed)) };
}
const lastCode = async () => /\d{6}/.exec((await lastLetter()).text)[0];
const unite = async (one, other) => world.must(other, 'link', { code: (await world.must(one, 'link')).code });

async function alice() {
  await world.register('alice');
  return hub.signIn('alice');
}

describe('ListFunctions', () => {
  it('describes all seventeen to anyone', async () => {
    const reply = await hub.client().must('ListFunctions');
    expect(reply.function).toHaveLength(17);
    expect(reply.hubID).toMatch(/^[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-8[0-9a-f]{3}-[0-9a-f]{12}$/);
    expect(reply.function.flatMap(({ input }) => input).filter(({ description }) => !description)).toEqual([]);
    const { method, input, message } = reply.function.find(({ name }) => name === 'RequestPasswordBeEmailed');
    expect([method, ...input.map(({ name, required }) => `${name} ${required}`)]).toEqual([
      'POST',
      'stateID true',
      'gifkey_text true',
      'email_address true',
    ]);
    expect(message).toContainEqual({ number: '208', text: 'email not on file' });
  });

  it('agrees with the manual', async () => {
    const manual = readFileSync('docs/intermix.md', 'utf8');
    const { function: functions } = await hub.client().must('ListFunctions');
    const flags = functions.find(({ name }) => name === 'GetItem').input.filter(({ name }) => !name.endsWith('_limit'));
    const wanted = [
      ...functions.map(({ name, method }) => `| \`${name}\` | ${method} |`),
      ...flags.map(({ name }) => `\`${name}\``),
      ...Object.entries(MESSAGES).map(([text, number]) => `${number} ${text}`),
    ];
    expect(wanted.filter((each) => !manual.includes(each))).toEqual([]);
  });
});

describe('a request', () => {
  it('runs nothing by the wrong method, and keeps its state', async () => {
    const { stateID } = await alice();
    const before = await world.journalLength();
    for (const method of ['GET', 'PUT', 'DELETE']) {
      const response = await fetch(`${hub.url}/intermix/AddItem?title=x&stateID=${stateID}`, { method });
      expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST']);
      const reply = await replyIn(response);
      expect(reply).toMatchObject({ ok: false, numbers: [103] });
      expect(await hub.client().said('RequestItemList', { stateID: reply.stateID })).toBe('no hits');
    }
    expect((await post('GetItem', '<r/>')).headers.get('allow')).toBe('GET');
    expect(await world.journalLength()).toBe(before);
  });

  it('is told of an unknown function or input, and is never cached', async () => {
    const response = await fetch(`${hub.url}/intermix/GetItems`);
    expect(response.status).toBe(404);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-type': 'application/xml; charset=utf-8',
    });
    expect(await replyIn(response)).toMatchObject({
      said: ['no such function'],
      detail: expect.stringContaining('GetItem'),
    });
    expect((await (await alice()).call('AddItem', { titel: 'x' })).detail).toMatch(/"titel". Did you mean title/);
  });

  it.each([
    ['a DTD', '<!DOCTYPE r [<!ENTITY e "x">]><r><title>&e;</title></r>', XML, 'invalid input', /DOCTYPE/],
    ['depth', '<r><keywords><a><b/></a></keywords></r>', XML, 'too large', /3 deep/],
    ['size', `<r><title>${'x'.repeat(300_000)}</title></r>`, XML, 'too large', /262144 bytes/],
    ['a huge form', `title=${'x'.repeat(2_000_000)}`, FORM, 'too large', /262144 bytes/],
    ['many elements', `<r><keywords>${'<k/>'.repeat(500)}</keywords></r>`, XML, 'too large', /500 elements/],
    ['bad XML', '<r>\n<title></r>', XML, 'invalid input', /Line 2/],
    ['markup for text', '<r><title>a <b>c</b></title></r>', XML, 'invalid input', /holds only text/],
    ['an attribute', '<r><title lang="en">a</title></r>', XML, 'invalid input', /no attributes/],
    ['a repeat', '<r><title>a</title><title>b</title></r>', XML, 'invalid input', /twice/],
    ['bad UTF-8', 'title=%ff', FORM, 'invalid input', /UTF-8/],
    ['JSON', '{"title":"a"}', 'application/json', 'invalid input', /must be application\/xml/],
    ['a broken content type', '<r/>', ';;', 'invalid input', /must be application\/xml/],
  ])('is refused for %s', async (_, body, type, said, detail) => {
    const { stateID } = await alice();
    const reply = await replyIn(await post(`AddItem?stateID=${stateID}`, body, type));
    expect(reply).toMatchObject({ ok: false, said: [said], detail: expect.stringMatching(detail) });
    expect(await hub.client().said('RequestItemList', { stateID: reply.stateID })).toBe('no hits');
  });

  it('may be a form, but may not put its inputs in the URL', async () => {
    const { stateID } = await alice();
    const form = new URLSearchParams({ stateID, title: 'ü & co', type: '', url: '' });
    expect((await replyIn(await post('AddItem', form, FORM))).said).toEqual(['thank you']);
    expect((await replyIn(await post('Login?password=x', form, FORM))).detail).toMatch(/"password" goes in the body/);
  });

  it('keeps to the rate limit, by address and then by user', async () => {
    world.configure({ callsPerMinute: 3 });
    await hub.listen({ callsPerMinute: 3 });
    const user = await alice();
    const stranger = hub.client();
    expect([await stranger.said('ListFunctions'), await stranger.said('ListFunctions')]).toEqual([
      'ok',
      'too many requests',
    ]);
    // Setting the password was the first of the user's three.
    const said = [];
    for (const title of 'abc') said.push(await user.said('AddItem', { title }));
    expect(said).toEqual(['thank you', 'thank you', 'too many requests']);
    world.now += MINUTE;
    expect(await user.said('AddItem', { title: 'c' })).toBe('thank you');
  });
});

describe('a stateID', () => {
  const TIMED_OUT = { ok: false, said: ['invalid stateID'], stateID: '' };

  it('is new each time, and each lasts 90 minutes', async () => {
    const client = await alice();
    const first = client.stateID;
    world.now += 90 * MINUTE - 1;
    const { stateID: second } = await client.must('AddItem', { title: 'a' });
    expect(second).not.toBe(first);
    await client.must('RequestItemList', { stateID: first });
    world.now += 1;
    expect(await client.call('RequestItemList', { stateID: first })).toMatchObject(TIMED_OUT);
    await client.must('RequestItemList', { stateID: second });
  });

  it('is refused if missing, altered, or something else that was sealed', async () => {
    const client = await alice();
    for (const stateID of ['', 'x', client.stateID.slice(1), world.policy.vault.seal('{}')])
      expect(await client.call('RequestItemList', { stateID })).toMatchObject(TIMED_OUT);
    expect(await client.call('ListFunctions', { stateID: 'x' })).toMatchObject(TIMED_OUT);
    await client.must('ListFunctions');
    expect(await client.said('RequestItemList')).toBe('login required');
  });

  it('follows a merge, and ends when the password changes', async () => {
    await world.register('alice', 'ally');
    const [older, younger] = [await hub.signIn('alice'), await hub.signIn('ally')];
    const { stateID } = younger;
    await older.must('AddItem', { title: 'mine' });
    await unite('alice', 'ally');
    expect((await younger.must('RequestItemList')).item.name).toBe('mine');
    await hub.setPassword('alice', 'another1');
    expect(await older.call('RequestItemList')).toMatchObject(TIMED_OUT);
    expect(await younger.call('RequestItemList', { stateID })).toMatchObject(TIMED_OUT);
  });
});

describe('the gifkey', () => {
  it('is a GIF with ink in it, and its answer is not in the reply', async () => {
    const client = hub.client();
    const { gifkey, stateID, xml } = await client.must('RequestRegistrationLoginAccess');
    const gif = new omggif.GifReader(Buffer.from(gifkey, 'base64'));
    const pixels = new Uint8Array(gif.width * gif.height * 4);
    gif.decodeAndBlitFrameRGBA(0, pixels);
    expect(pixels.filter((value, index) => index % 4 === 0 && value < 100).length).toBeGreaterThan(1000);
    expect(client.answer()).toMatch(/^[A-Z3-9]{4}$/);
    expect(xml.replace(gifkey, '').replace(stateID, Buffer.from(stateID, 'base64url'))).not.toContain(client.answer());
  });

  it('takes one guess, right or wrong, and a failure brings another', async () => {
    await alice();
    const client = hub.client();
    const credentials = { username: 'alice', password: PASSWORD };
    const { stateID, gifkey } = await client.must('RequestRegistrationLoginAccess');
    const first = { ...credentials, stateID, gifkey_text: client.answer() };
    const failed = await client.call('Login', { ...first, gifkey_text: '0000' });
    expect([failed.said, failed.gifkey === gifkey]).toEqual([['invalid gifkey_text'], false]);
    world.now += 89 * MINUTE;
    expect(await client.said('Login', first)).toBe('invalid gifkey_text');

    const second = { ...credentials, stateID: client.stateID, gifkey_text: client.answer().toLowerCase() };
    const racing = await Promise.all([1, 2, 3].map(() => client.said('Login', second)));
    expect(racing.sort()).toEqual(['invalid gifkey_text', 'invalid gifkey_text', 'ok']);
  });

  it.each(['RegisterNewUser', 'Login', 'RequestPasswordBeEmailed'])('is needed for %s', async (name) => {
    const client = hub.client();
    await client.must('ListFunctions');
    expect(await client.said(name, { gifkey_text: '' })).toBe('invalid gifkey_text');
  });
});

describe('RegisterNewUser', () => {
  it('makes a user of the ledger, and keeps only names and the length of lists', async () => {
    const client = hub.client();
    const profile = {
      forename: 'Ann',
      surname: 'Lee',
      list_length: 1,
      religion: 'Zoroastrian',
      interests: ['falconry'],
    };
    const reply = await client.asHuman('RegisterNewUser', { ...ANN, ...profile });
    expect(reply).toMatchObject({ numbers: [1, 5, 4], username: 'ann_marie', category: [{ name: 'ann_marie' }] });
    expect(reply.detail).toContain('religion, interests');
    expect((await world.must(asAnn, 'alias')).all.slice(1)).toEqual([
      { aliastype: 'email', alias: 'ann@example.com', status: 'unverified' },
      { aliastype: 'realname', alias: 'Ann Lee', status: 'verified' },
    ]);
    const journal = JSON.stringify(await world.store.redis.send(['XRANGE', '{yootles}:journal', '-', '+']));
    expect(journal).not.toMatch(/Zoroastrian|falconry|sesame/);
    await world.must(asAnn, 'link', { code: await lastCode() });
    await world.register('bob');
    await world.owe('bob', 'bob', 5, 'bob', '[email:ann@example.com]');
    await client.must('AddItem', { title: 'a' });
    expect(await client.must('RequestItemList')).toMatchObject({ items: [{ name: 'a' }], more: 'true' });
  });

  it.each([
    [{ email_address: 'ann' }, 'invalid email address'],
    [{ username: 'an' }, 'invalid username'],
    [{ username: ' annabel' }, 'invalid username'],
    [{ username: 'an bel' }, 'invalid username'],
    [{ username: 'ann marie lee' }, 'invalid username'],
    [{ username: 'ann!' }, 'invalid username'],
    [{ password_again: 'sesame124' }, 'passwords do not match each other'],
    ...['abc123', 'abcd 1234', 'abcdefgh', '12345678'].map((password) => [
      { password, password_again: password },
      'invalid password',
    ]),
    [{ username: 'a', email_address: '' }, 'invalid email address; invalid username'],
    [{ username: 'Anonymous' }, 'username or email already taken'],
  ])('refuses %j', async (changes, said) => {
    const reply = await register(changes);
    expect([reply.said.join('; '), reply.gifkey.slice(0, 4), await world.journalLength()]).toEqual([said, 'R0lG', 0]);
  });

  it('says what is taken, and suggests a name', async () => {
    await register();
    const said = ['username or email already taken'];
    expect(await register({ username: 'ann-marie', email_address: 'b@example.com' })).toMatchObject({
      said,
      suggested_username: 'ann_marie2',
    });
    const byAddress = await register({ username: 'other' });
    expect([byAddress.said, byAddress.suggested_username]).toEqual([said, undefined]);
  });

  it('frees an address that its claimant has given up', async () => {
    await register();
    await world.must(asAnn, 'alias', { alias: 'email:new@example.com' });
    expect((await register({ username: 'other' })).ok).toBe(true);
    await world.must(asAnn, 'alias', { alias: 'email:ann@example.com' });
    expect((await login({ email_address: 'ann@example.com' })).username).toBe('other');
  });

  it('keeps to invitation only', async () => {
    world.configure({ policy: { signup: 'invite' } });
    await hub.listen();
    expect([(await register()).said, await world.journalLength()]).toEqual([['not allowed'], 0]);
  });
});

describe('Login', () => {
  it('goes by name or address, and never without the password', async () => {
    await register();
    for (const inputs of [{ username: 'Ann Marie' }, { username: 'ann_marie' }, { email_address: 'ANN@example.com' }])
      expect((await login(inputs)).username).toBe('ann_marie');
    for (const inputs of [
      { username: 'ann_marie', password: '' },
      { username: 'nobody' },
      { username: 'anonymous', password: '' },
    ])
      expect(await login(inputs)).toMatchObject({ said: ['login failed'], gifkey: expect.stringMatching(/^R0lG/) });
    expect((await login({})).said).toEqual(['invalid input']);
  });

  it("counts failures together with the ledger's API", async () => {
    await alice();
    async function viaApi(password) {
      const key = hash('md5', `alice${password}${world.now}`);
      const response = await fetch(`${hub.url}/api/usr?output=json&invoker=alice&timestamp=${world.now}&key=${key}`);
      return (await response.json()).status;
    }
    for (let tries = 0; tries < 5; tries++)
      expect([await viaApi('wrong'), (await login({ username: 'Alice', password: 'wrong' })).numbers]).toEqual([
        401,
        [206],
      ]);
    expect([await viaApi(PASSWORD), (await login({ username: 'alice' })).said]).toEqual([429, ['too many requests']]);
    world.now += 5 * MINUTE;
    expect((await login({ username: 'alice' })).ok).toBe(true);
  });
});

describe('RequestPasswordBeEmailed', () => {
  it('mails it to the address that was registered, five times a day', async () => {
    await register({ forename: 'Ann' });
    expect((await askForPassword('ann')).said).toEqual(['invalid email']);
    expect((await askForPassword('bob@example.com')).said).toEqual(['email not on file']);
    for (let times = 0; times < 5; times++)
      expect((await askForPassword('ann@example.com')).said).toEqual(['password will be emailed']);
    expect(await lastLetter()).toMatchObject({ address: 'ann@example.com', text: expect.stringContaining(PASSWORD) });
    expect((await askForPassword('ann@example.com')).said).toEqual(['too many requests']);
  });

  it('mails nothing to an unproved address once its user has proved another', async () => {
    await register();
    await world.store.transact(async (transaction) => {
      const user = await transaction.directory.userByAlias('username', 'ann_marie');
      const phone = { type: 'phone', value: '+14155550134', status: 'verified' };
      await transaction.record({ user: { ...user, aliases: [...user.aliases, phone] } });
    });
    expect((await askForPassword('ann@example.com')).said).toEqual(['email not on file']);
  });

  it('prefers whoever has proved the address', async () => {
    await register();
    await world.register('bob');
    await world.must('bob', 'alias', { alias: 'email:ann@example.com' });
    await world.must('bob', 'link', { code: await lastCode() });
    await askForPassword('ann@example.com');
    expect((await lastLetter()).text).toContain('username: bob');
    expect((await login({ email_address: 'ann@example.com' })).said).toEqual(['login failed']);
  });

  it.each(['older', 'younger'])(
    'mails nothing to an unproved address once its user has joined one who is %s',
    async (age) => {
      if (age === 'younger') await register();
      await world.register('bob');
      if (age === 'older') await register();
      await unite('bob', asAnn);
      expect((await askForPassword('ann@example.com')).said).toEqual(['email not on file']);
    },
  );
});

import { describe, expect, it } from 'vitest';
import { usePost } from '../support/post.js';
import { DAY, useWorld } from '../support/world.js';
import { useSite } from './visitor.js';

const world = useWorld();
const post = usePost(world);
const { by } = post;
const { pathIn, get, send, everything, signIn, alertLinkFor } = useSite(world, post);

describe('a sign-in link', () => {
  it('is given only in a direct message', async () => {
    for (const text of ['web', 'export', 'import'])
      expect(await by('alice', text)).toContain('That is for a direct message');
  });

  it('can be opened any number of times, is used once, and expires', async () => {
    const [first, second] = [pathIn(await by('alice', 'web', null)), pathIn(await by('alice', 'web', null))];
    const before = await everything();
    expect([(await get(first)).statusCode, (await get(first)).headers['set-cookie'], await everything()]).toEqual([
      200,
      undefined,
      before,
    ]);
    expect((await Promise.all([send(first, {}), send(first, {})])).map(({ statusCode }) => statusCode).sort()).toEqual([
      303, 404,
    ]);
    world.now += 15 * 60;
    expect((await send(second, {})).statusCode).toBe(404);
  });

  it("sets a cookie that scripts and other sites cannot use, under the proxy's path", async () => {
    const alice = await signIn('alice');
    expect(alice.headers).toMatchObject({
      location: '/ledger/',
      'set-cookie': expect.stringMatching(/; Path=\/ledger\/;.*HttpOnly; SameSite=Lax; Secure$/),
    });
    const { body, headers } = await alice.get('/');
    expect([body.includes('<base href="/ledger/"'), headers['content-security-policy']]).toEqual([
      true,
      expect.stringMatching(/^default-src 'none';(?!.*unsafe)/),
    ]);
    expect(JSON.stringify(await everything())).not.toContain(alice.cookie.split('=')[1]);
  });

  it('gives a session that ends on signing out, or after 30 days', async () => {
    const [first, second] = [await signIn('alice'), await signIn('alice')];
    await first.send('/out');
    expect([(await first.get('/history')).statusCode, (await second.get('/history')).statusCode]).toEqual([401, 200]);
    world.now += 30 * DAY;
    expect((await second.get('/history')).statusCode).toBe(401);
  });

  it('is sent to a verified address five times a day, with the same answer for any other', async () => {
    await world.must({ type: 'email', value: 'dan@example.com', app: 'email' }, 'say', { text: 'hi' });
    await by('alice', 'add erin erin@example.com');
    post.start({ channels: [post.channel({ name: 'email' })] });
    for (const address of ['nobody@example.com', 'erin@example.com', ...Array(6).fill('Dan@example.com')])
      expect((await send('/in', { address })).body).toContain('has used Yootles, a link is on its way');
    const sent = await post.messages('email');
    expect(sent.map(({ to }) => to)).toEqual(Array(5).fill('dan@example.com'));
    expect((await send(pathIn(sent[0].text), {})).statusCode).toBe(303);
  });
});

describe('a form', () => {
  it("is refused without its session's token, or from another site", async () => {
    const [alice, bob] = [await signIn('alice'), await signIn('bob')];
    const { cookie, token } = alice;
    const text = 'bob owes me 5';
    const tries = [
      send('/', { text }, { cookie }),
      send('/', { text, token: bob.token }, { cookie }),
      send('/', { text, token }, { cookie, origin: 'https://elsewhere.test' }),
      send('/', { text, token }, { cookie, 'sec-fetch-site': 'same-site' }),
      send(pathIn(await by('alice', 'web', null)), {}, { 'sec-fetch-site': 'cross-site' }),
    ];
    expect((await Promise.all(tries)).map(({ statusCode }) => statusCode)).toEqual(Array(5).fill(403));
    expect((await world.must('alice', 'tran')).count).toBe(0);
    expect((await send('/', { text, token }, { cookie, origin: 'https://iou.example.test' })).statusCode).toBe(200);
  });

  it('counts once when it is sent twice, in the group that is shown', async () => {
    for (const name of ['alice', 'bob']) await by(name, 'join', 'trip');
    const alice = await signIn('alice');
    await Promise.all([1, 2].map(() => alice.send('/?group=trip', { text: 'bob owes me 5', idem: 'one' })));
    expect([await world.nets('alice', { grp: 'trip' }), await world.nets('alice', { grp: 'flat' })]).toEqual([
      { alice: 5, bob: -5 },
      {},
    ]);
  });

  it('records a payment once when both sides mark it as paid', async () => {
    await by('alice', 'bob owes me 20');
    const people = [await signIn('alice'), await signIn('bob')];
    const [, paid] = /name="paid" value="(.*?)"/.exec((await people[0].get('/')).body);
    const answers = await Promise.all(people.map((person) => person.send('/', { paid, in: 'flat' })));
    expect([answers.map(({ statusCode }) => statusCode).sort(), await world.nets('alice')]).toEqual([[200, 409], {}]);
  });

  it('changes nothing while it is being typed', async () => {
    const alice = await signIn('alice');
    const before = await everything();
    expect((await alice.send('/reading', { text: 'erin@example.com owes me 5 for tea' })).body).toMatch(
      /^Erin.* owes you \$5\.00 for tea/,
    );
    expect(await everything()).toEqual(before);
  });

  it.each([
    ['/settings', { do: 'save', digest: 'off', cur: 'nope' }, 404, 'There is no currency nope'],
    ['/settings', { do: 'resume', type: 'test', value: 'bob' }, 404, 'not one of your addresses'],
    ['/iou/1', { do: 'change', iou: '1', amount: '1,5' }, 400, '1,5'],
    ['/iou/1', { do: 'burn', iou: '1' }, 400, 'asks for nothing'],
    ['/files', {}, 400, 'Choose a file'],
    ['/', { text: 'x'.repeat(2 ** 20) }, 413, '1048576 bytes'],
  ])('to %s names what is wrong with it', async (url, fields, status, words) => {
    await by('alice', 'bob owes me 20');
    const { statusCode, body } = await (await signIn('alice')).send(url, fields);
    expect([statusCode, body]).toEqual([status, expect.stringContaining(words)]);
  });
});

it('shows an outsider nothing of a group', async () => {
  await by('alice', 'bob owes me 20 for secrets');
  const eve = await signIn('eve');
  for (const url of ['/iou/1', '/?group=flat', '/history?group=flat', '/export?grp=flat'])
    expect([url, (await eve.get(url)).statusCode]).toEqual([url, 404]);
  for (const url of ['/', '/history?q=secret', '/export']) expect((await eve.get(url)).body).not.toContain('secrets');
});

it('turns away someone who asks for pages without pause', async () => {
  const statuses = [];
  for (let count = 0; count <= 600; count++) statuses.push((await get('/')).statusCode);
  expect(statuses.slice(-2)).toEqual([200, 429]);
});

describe("an alert's link", () => {
  it('changes nothing when it is opened, and signs nobody in', async () => {
    const link = await alertLinkFor('bob owes me 20 for tea');
    const before = await everything();
    const { body, headers } = await get(link);
    expect([body.includes('You owe Alice $20.00 for tea'), headers['set-cookie'], await everything()]).toEqual([
      true,
      undefined,
      before,
    ]);
  });

  it('acts on its own IOU and its edits, and on no other', async () => {
    const link = await alertLinkFor('bob owes me 20 for tea');
    await by('alice', 'bob owes me 7 for jam');
    await by('alice', 'change 1 to 25');
    expect((await get(link)).body).toMatch(/^(?!.*jam).*Alice changed #1 to #3/);
    expect((await send(link, { do: 'repudiate', iou: 2 })).statusCode).toBe(403);
    expect((await send(link, { do: 'change', iou: 3, amount: 1, reason: 'tea' })).body).toContain(
      'Only whoever recorded #1',
    );
    expect((await send(link, { do: 'change', iou: 3, amount: 30, reason: 'tea' })).statusCode).toBe(200);
    expect(await world.nets('bob')).toEqual({ alice: 37, bob: -37 });
  });

  it('is refused once it is altered or a month old', async () => {
    const link = await alertLinkFor('bob owes me 20');
    for (const forged of [
      link.replace(/1$/, '2'),
      `${link}-2`,
      link.replace(/\/a\/./, '/a/!'),
      '/a/x.zz-zzzz-1',
      '/a/x',
    ])
      expect([forged, (await get(forged)).statusCode]).toEqual([forged, 404]);
    world.now += 31 * DAY;
    expect((await send(link, { do: 'repudiate', iou: 1 })).statusCode).toBe(404);
  });

  it('stops alerts, until "unmute" there', async () => {
    await send(await alertLinkFor('bob owes me 20'), { do: 'stop' });
    post.start();
    await by('alice', 'bob owes me 1');
    expect(await post.messages()).toEqual([]);
    await by('bob', 'unmute', null);
    await by('alice', 'bob owes me 2');
    expect(await post.messages()).toHaveLength(1);
  });

  it('claims an invited account only when that is pressed', async () => {
    post.start({ channels: [post.channel({ name: 'email' })] });
    await by('alice', 'dan@example.com owes me 5', null);
    const link = pathIn((await post.messages('email'))[0].text);
    for (const wish of ['stop', 'resume']) expect((await send(link, { do: wish })).body).toContain('Claim my account');
    expect((await send(link, { do: 'claim' })).body).not.toContain('Claim my account');
    expect(await post.messages('email')).toMatchObject([{ to: 'dan@example.com', subject: 'Sign in to Yootles' }]);
  });
});

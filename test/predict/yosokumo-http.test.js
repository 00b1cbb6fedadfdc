import { deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateSync } from 'node:zlib';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { signature } from '../../src/client/signature.ts';
import { StoreUnavailable } from '../../src/store/connection.ts';
import { unix, useWorld } from '../support/world.js';
import { FORMAT_NAMES, FULL, hmac, md5, textOf, useService } from '../support/yosokumo.js';
import { FORMATS } from '../support/yosokumo-formats.js';

const world = useWorld();
const service = useService(world);
const MAX_BODY = 4 * 1024 * 1024;
const ASN1 = 'application/yosokumo+asn1';

let alice;
let bob;
let nobody;
let study;
const speaking = (format) =>
  beforeEach(async () => {
    ({ alice, bob, nobody } = service.speaking(format));
    study = await alice.create();
  });
const statusesOf = async (answers) => (await Promise.all(answers)).map(({ status }) => status);
const dateIn = (seconds) => new Date((world.now + seconds) * 1000).toUTCString();
function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.each(FORMAT_NAMES)('in %s', (format) => {
  speaking(format);

  /** Each request that has a document, and one that it would take. */
  const sendEach = (options) =>
    [
      ['POST', '/', { study: {} }],
      ['POST', `/user.${alice.identifier}/catalog`, { study: {} }],
      ['POST', study.table, { block: { specimen: [{}] } }],
      ['POST', study.model, { block: { specimen: [{}] } }],
      ['PUT', study.study_name, { control: { study_name: 'New' } }],
      ['POST', study.roster, { role: { roleholder: { user_identifier: bob.identifier } } }],
      ['PUT', study.role, { role: { privileges: { put_role: true } } }],
    ].map(([method, location, document]) =>
      alice.send(method, location, options(Buffer.from(FORMATS[format].write(document)))),
    );
  const TAKEN = [201, 201, 202, 200, 204, 201, 200];
  const encoded = (encoding, body) => ({ body, headers: { 'content-encoding': encoding, 'content-md5': md5(body) } });

  it.each([
    ['a right Content-MD5', (body) => ({ body, headers: { 'content-md5': md5(body) } })],
    [
      'no Content-Length',
      (body) => ({ body, headers: { 'content-length': undefined, 'transfer-encoding': 'chunked' } }),
    ],
    ['gzip', (body) => encoded('gzip', gzipSync(body))],
    ['deflate', (body) => encoded('Deflate', deflateSync(body))],
    ['deflate with no header', (body) => encoded('deflate', deflateRawSync(body))],
    ['identity', (body) => encoded('identity', body)],
  ])('every document is taken with %s', async (_, options) =>
    expect(await statusesOf(sendEach(options))).toEqual(TAKEN),
  );

  it.each([
    ['a wrong Content-MD5', 400, (body) => ({ body, headers: { 'content-md5': md5('other') } })],
    ['a body that cannot be read', 400, () => ({ body: Buffer.from([0x0a, 0xff]) })],
    ['gzip that is none', 400, (body) => encoded('gzip', body)],
    ['a body that inflates past the limit', 413, () => encoded('gzip', gzipSync(Buffer.alloc(MAX_BODY + 1)))],
    [
      'a length past the limit, before any of the body',
      413,
      (body) => ({ body, headers: { 'content-length': MAX_BODY + 1 }, ends: false }),
    ],
    [
      'chunks past the limit',
      413,
      () => ({
        body: Buffer.alloc(2 * MAX_BODY),
        headers: { 'content-length': undefined, 'transfer-encoding': 'chunked' },
      }),
    ],
    ['ASN.1', 415, (body) => ({ body, headers: { 'content-type': ASN1 } })],
    ['a Content-Type of text', 415, (body) => ({ body, headers: { 'content-type': 'text/plain; note=xml' } })],
    ['no Content-Type', 415, (body) => ({ body, headers: { 'content-type': undefined } })],
    ['an unknown encoding', 415, (body) => encoded('br', body)],
  ])('every document is refused for %s', async (_, status, options) => {
    for (const answer of await Promise.all(sendEach(options)))
      expect(answer).toMatchObject({ status, message: { type: 'error' } });
    expect(await alice.controls(study)).toMatchObject({ study_name: '', block_count: '0', prospect_count: '0' });
  });

  it.each([{ accept: ASN1 }, { accept: 'text/html' }, { 'accept-encoding': 'br, identity;q=0' }])(
    'with %j a read is a 406, and a write is made without its document',
    async (headers) => {
      const reads = ['/', study.location, study.panel, study.status, study.roster, study.role, `${study.model}?1=1`];
      const answers = await Promise.all([
        ...reads.map((location) => alice.get(location, headers)),
        ...sendEach((body) => ({ body, headers })),
      ]);
      expect(await statusesOf(answers)).toEqual([...reads.map(() => 406), 201, 201, 202, 406, 204, 201, 200]);
      expect(answers.filter(({ bytes }) => bytes.length > 0)).toEqual([]);
      expect(await statusesOf([alice.get(study.model, headers), bob.get(study.location, headers)])).toEqual([204, 403]);
      expect((await alice.get('/')).catalog.study).toHaveLength(3);
      expect(await alice.controls(study)).toMatchObject({ block_count: '1', prospect_count: '0' });
    },
  );

  it.each([
    ['gzip', 'gzip', gunzipSync],
    ['gzip;q=0.5, deflate', 'deflate', inflateSync],
    ['gzip;q=0.5, identity', undefined, (bytes) => bytes],
    ['br', undefined, (bytes) => bytes],
  ])('answers Accept-Encoding: %s with %s', async (accepted, encoding, decode) => {
    const { headers, bytes } = await alice.get(study.location, { 'accept-encoding': accepted });
    expect([headers['content-encoding'], decode(bytes)]).toEqual([encoding, (await alice.get(study.location)).bytes]);
  });

  it('answers a wrong method with 405 and Allow', async () => {
    const allowed = [
      ['/', 'GET, POST'],
      ['/yosokumo.ws', 'GET, POST'],
      [(await alice.get('/')).catalog.location, 'GET, POST'],
      [study.location, 'GET, DELETE'],
      [study.table, 'POST'],
      [study.model, 'GET, POST'],
      [study.panel, 'GET'],
      [study.visibility, 'GET, PUT'],
      [study.roster, 'GET, POST'],
      [study.role, 'GET, PUT, DELETE'],
    ];
    for (const [location, allow] of allowed)
      for (const method of ['GET', 'POST', 'PUT', 'DELETE', 'HEAD', 'OPTIONS', 'PATCH', 'PROPFIND'].filter(
        (each) => !allow.includes(each),
      ))
        expect(await alice.send(method, location), `${method} ${location}`).toMatchObject({
          status: 405,
          headers: { allow },
        });
  });

  it.each(['/nowhere', '/study.short', '/study.ABCDEF9876543211', '/yosokumoXws', '/%zz', '//'])(
    'answers %s with 404',
    async (path) => expect(await alice.get(path)).toMatchObject({ status: 404, message: { type: 'error' } }),
  );

  it.each([
    ['no Authorization', 401, () => ({ headers: { authorization: undefined } })],
    ['another scheme', 400, () => ({ headers: { authorization: 'Basic YTpi' } })],
    ['no digest', 400, () => ({ headers: { authorization: `yosokumo ${alice.identifier}` } })],
    ['a short digest', 400, () => ({ headers: { authorization: `yosokumo ${alice.identifier}:abc` } })],
    ['a username', 400, () => ({ headers: { authorization: `yosokumo alice:${hmac('', '')}` } })],
    ['no Date', 400, () => ({ headers: { date: undefined } })],
    ['a Date that is none', 400, () => ({ headers: { date: 'today' } })],
    ['an old Date', 400, () => ({ headers: { date: dateIn(-301) } })],
    ['a Date to come', 400, () => ({ headers: { date: dateIn(301) } })],
    ['an unknown user', 403, () => ({ headers: { authorization: `yosokumo ABCDEF9876543211:${hmac('', '')}` } })],
    [
      'a wrong digest',
      403,
      () => ({ headers: { authorization: `yosokumo ${alice.identifier}:${hmac('', alice.key)}` } }),
    ],
    ['a Date changed after signing', 403, () => ({ tampered: { date: dateIn(1) } })],
    ['a Host changed after signing', 403, () => ({ tampered: { host: 'other.example' } })],
    ['a Content-MD5 added after signing', 403, () => ({ tampered: { 'content-md5': md5('') } })],
  ])('refuses %s with %i, before any of the body', async (_, status, options) => {
    const answer = await alice.send('POST', '/', { body: 'never sent', ends: false, ...options() });
    expect(answer).toMatchObject({ status, message: { type: 'error' } });
    expect(answer.headers['www-authenticate']).toEqual(
      status === 401 ? expect.stringMatching(/^yosokumo /) : undefined,
    );
  });

  it('answers 503 while the store is away', async () => {
    spyOn(world.store, 'transact').mockRejectedValue(new StoreUnavailable('Redis is away'));
    expect(await alice.get('/')).toMatchObject({ status: 503, message: { text: 'Redis is away. Try again shortly.' } });
  });
});

describe('media types', () => {
  speaking('json');

  it.each([
    ['xml', ['text/xml', 'application/xml; charset=UTF-8', 'APPLICATION/YOSOKUMO+XML', 'xml']],
    ['json', ['application/json;charset=utf-8', 'text/x-json', 'application/vnd.yosokumo+json']],
    ['protobuf', ['application/x-protobuf', 'application/vnd.google.protobuf', 'application/protocol-buffers']],
  ])('takes %s under its other names', async (format, types) => {
    const body = FORMATS[format].write({ study: { study_name: 'Loose' } });
    for (const type of types)
      expect((await alice.send('POST', '/', { body, headers: { 'content-type': type } })).study.study_name, type).toBe(
        'Loose',
      );
  });

  it.each([
    [undefined, 'application/yosokumo+xml'],
    ['', 'application/yosokumo+xml'],
    ['*/*', 'application/yosokumo+xml'],
    ['application/*', 'application/yosokumo+xml'],
    ['application/json; charset=UTF-8', 'application/json'],
    ['application/x-protobuf', 'application/x-protobuf'],
    ['text/xml', 'text/xml; charset=utf-8'],
    ['application/yosokumo+xml;q=0.2, application/yosokumo+protobuf;q=0.9', 'application/yosokumo+protobuf'],
    ['application/yosokumo+xml;q=0, */*', 'application/yosokumo+json'],
    [`${ASN1}, text/plain, application/yosokumo+json;q=0.1`, 'application/yosokumo+json'],
    ['text/plain', undefined],
  ])('answers Accept: %s with %s', async (accept, type) => {
    const { status, headers } = await alice.get(study.location, { accept });
    expect([status, headers['content-type']]).toEqual([type ? 200 : 406, type]);
  });

  it('has plain text for Get Model alone', async () =>
    expect((await alice.post(study.model, { block: { specimen: [{}] } }, { accept: 'text/plain' })).status).toBe(406));
});

describe('signing', () => {
  speaking('json');

  it("follows the specification's two examples", async () => {
    const headers = { host: 'yosokumo.ws', date: 'Fri, 01 Jan 2010 01:04:16 GMT', accept: '*/*' };
    const get = 'GET+yosokumo.ws+/user.0123456789ABCDEF/catalog+Fri, 01 Jan 2010 01:04:16 GMT++++';
    expect(signature({ method: 'GET', target: '/user.0123456789ABCDEF/catalog', headers }, alice.key)).toBe(
      hmac(get, alice.key),
    );

    world.now = unix('2010-01-01T01:04:17Z');
    await world.store.transact(async ({ studies }) =>
      studies.putEnrolment({ ...(await studies.enrolment(alice.identifier)), identifier: '0123456789ABCDEF' }),
    );
    await service.change(study, { id: '0123456789ABCDEF', roles: { '0123456789ABCDEF': ['post_table'] } });
    const by = (text) => `yosokumo 0123456789ABCDEF:${hmac(text, alice.key)}`;
    expect(
      (await nobody.get('/user.0123456789ABCDEF/catalog', { ...headers, authorization: by(get) })).catalog.user_name,
    ).toBe('alice');

    const answer = await nobody.send('POST', '/study.0123456789ABCDEF/table', {
      body: '{"block":{}}'.padEnd(516),
      headers: {
        host: 'yosokumo.ws:80',
        date: 'Fri, 01 Jan 2010 01:04:16 +0000',
        'content-md5': 'NiBC4BRJvFTOstKYpsf/cw==',
        authorization: by(
          'POST+yosokumo.ws:80+/study.0123456789ABCDEF/table+Fri, 01 Jan 2010 01:04:16 +0000+application/yosokumo+json+516++NiBC4BRJvFTOstKYpsf/cw==',
        ),
      },
    });
    // The signature is good. The example does not show the body that its MD5 is of.
    expect(textOf(answer)).toContain('Content-MD5');
  });

  it('allows a clock to be five minutes out', async () =>
    expect(await statusesOf([-300, 300].map((seconds) => alice.get('/', { date: dateIn(seconds) })))).toEqual([
      200, 200,
    ]));

  it('takes a whole URL as the target', async () =>
    expect(
      await statusesOf(
        [service.url, study.location, `${study.model}?1=1`].map((target) => alice.send('GET', '', { target })),
      ),
    ).toEqual([200, 200, 200]));

  it('takes only the latest key', async () => {
    const { key } = await world.must('alice', 'enrol', { renew: 1 });
    const withKey = (given) => service.client({ ...service.users.alice, key: given }, 'json').get('/');
    expect(await statusesOf([key, alice.key].map(withKey))).toEqual([200, 403]);
  });

  it('is not needed for a public model, nor a Date, but must be right if it is there', async () => {
    await alice.put(study.visibility, { control: { visibility: 'public' } });
    const forger = service.client({ ...service.users.alice, key: 'wrong' }, 'json');
    const location = `${study.model}?1=1`;
    expect(await statusesOf([nobody.get(location, { date: undefined }), forger.get(location)])).toEqual([200, 403]);
  });

  it('reads no body from one who lacks the privilege', async () =>
    expect((await bob.send('POST', study.table, { body: 'never sent', ends: false })).status).toBe(403));
});

describe('locations', () => {
  speaking('json');

  it.each([
    [{}, { host: 'predict.example:8080' }, 'http://predict.example:8080'],
    [{}, { host: '[::1]:8080' }, 'http://[::1]:8080'],
    [{}, { host: 'predict.example', 'x-forwarded-proto': 'https' }, 'http://predict.example'],
    [{ proxies: 1 }, { host: 'predict.example', 'x-forwarded-proto': 'https' }, 'https://predict.example'],
    [{ publicUrl: 'https://predict.example:8443/' }, { host: 'predict.example' }, 'https://predict.example:8443'],
    [{ publicUrl: 'http://predict.example:8080' }, { host: 'other.example' }, 'http://predict.example:8080'],
    [{ publicUrl: 'http://predict.example:8080' }, { host: 'predict.example' }, 'http://predict.example'],
  ])('with %j and %j start with %s', async (options, headers, base) => {
    await service.start(options);
    expect((await alice.get('/', headers)).catalog.location).toBe(`${base}/user.${alice.identifier}/catalog`);
  });

  it.each(['a/b', 'a@b', 'a b', 'a"b', 'a:b'])('are not made from the Host %s', async (host) =>
    expect((await alice.get('/', { host })).status).toBe(400),
  );

  it('suit the published clients, which leave the port out of Host and add it to each location', async () => {
    const client = service.speaking('protobuf').alice;
    const headers = { host: '127.0.0.1' };
    function follow(location) {
      const url = new URL(location.replace('http://127.0.0.1', `http://127.0.0.1:${service.port}`));
      expect(url.origin).toBe(service.url);
      return url.pathname;
    }
    const [entry] = (await client.get('/', { ...headers, ...FULL })).catalog.study;
    const { control } = (await client.get(follow(entry.panel.location), headers)).panel;
    const block = { study_identifier: study.id, specimen: [{ key: 0, status: 'active', weight: 1, type: 'empty' }] };
    expect(
      await statusesOf([
        client.put(follow(control[0].location), { control: { study_name: 'New' } }, headers),
        client.post(follow(entry.table.location), { block }, headers),
        client.post(follow(entry.model.location), { block }, headers),
      ]),
    ).toEqual([204, 202, 200]);
  });
});

describe('the server', () => {
  speaking('json');
  async function inTurn(...calls) {
    const statuses = [];
    for (const call of calls) statuses.push((await call()).status);
    return statuses;
  }

  it('paces each identifier by itself', async () => {
    await service.start({ callsPerMinute: 2 });
    const [alices, bobs] = [() => alice.get('/'), () => bob.get('/')];
    expect(await inTurn(alices, alices, alices, bobs)).toEqual([200, 200, 429, 200]);
    expect((await alices()).headers['retry-after']).toBe('60');
    world.now += 60;
    expect(await inTurn(alices)).toEqual([200]);
  });

  it('paces the unsigned and the forged by address', async () => {
    await alice.put(study.visibility, { control: { visibility: 'public' } });
    await service.start({ callsPerMinute: 2, proxies: 1 });
    const from = (address) => () => nobody.get(`${study.model}?1=1`, { 'x-forwarded-for': address });
    expect(await inTurn(...['192.0.2.1', '192.0.2.1', '192.0.2.1', '192.0.2.2'].map(from))).toEqual([
      200, 200, 429, 200,
    ]);
    const forged = () => service.client({ ...service.users.alice, key: 'wrong' }, 'json').get('/');
    expect(await inTurn(forged, forged, forged, () => alice.get('/'))).toEqual([403, 403, 429, 200]);
  });

  it('confirms no write that the replicas lack', async () => {
    spyOn(world.store.redis, 'replicated').mockRejectedValue(new StoreUnavailable('No replica answered'));
    const role = study.role.replace(alice.identifier, bob.identifier);
    expect(
      await inTurn(
        () => alice.get(`${study.model}?1=1`),
        () => alice.post('/', { study: {} }),
        () => alice.post(study.table, { block: {} }),
        () => alice.put(study.status, { control: { status: 'paused' } }),
        () => alice.post(study.roster, { role: { roleholder: { user_identifier: bob.identifier } } }),
        () => alice.put(role, { role: {} }),
        () => alice.delete(role),
        () => alice.delete(study.location),
      ),
    ).toEqual([200, 503, 503, 503, 503, 503, 503, 503]);
  });

  it('reports a bug, and tells the client nothing of it', async () => {
    const onBug = vi.fn();
    await service.start({ onBug });
    spyOn(world.store, 'transact').mockRejectedValue(new Error('a secret'));
    const answer = await alice.get('/');
    expect([answer.status, textOf(answer)]).toEqual([500, expect.not.stringContaining('secret')]);
    expect(onBug.mock.calls).toEqual([[new Error('a secret')]]);
  });

  it('takes a body of exactly 4 MiB, and is still listening after one that is larger', async () => {
    const ofLength = (length) => () => alice.send('POST', study.table, { body: '{"block":{}}'.padEnd(length) });
    expect(await inTurn(ofLength(MAX_BODY), ofLength(MAX_BODY + 1), ofLength(4 * MAX_BODY), ofLength(20))).toEqual([
      202, 413, 413, 202,
    ]);
  });
});

import { createHash, createHmac } from 'node:crypto';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterEach, beforeEach, expect } from 'vitest';
import { analyse } from '../../src/predict/analysis.ts';
import { unpackBlock } from '../../src/predict/block.ts';
import { trainStudy } from '../../src/predict/training.ts';
import { createPredictServer } from '../../src/predict/yosokumo/server.ts';
import { FORMATS, PRIVILEGES } from './yosokumo-formats.js';

export const FORMAT_NAMES = Object.keys(FORMATS);
export const FULL = { 'x-yosokumo-full-entries': 'on' };
export const ECHO = { 'x-yosokumo-echo-prospects': 'on' };

export const md5 = (bytes) => createHash('md5').update(bytes).digest('base64');
export const hmac = (text, key) => createHmac('sha512', key).update(text).digest('base64');
export const granting = (...names) => Object.fromEntries(PRIVILEGES.map((name) => [name, names.includes(name)]));
export const textOf = ({ message }) => message.text;

/** The document that a location gives. */
function expectedOf(method, path, status) {
  if (status >= 400 || method === 'PUT') return 'message';
  const last = path.replace(/\?.*/, '').split('/').at(-1);
  if (['', 'yosokumo.ws', 'catalog'].includes(last)) return method === 'GET' ? 'catalog' : 'study';
  if (last === 'model') return method === 'GET' ? 'specimen' : 'block';
  if (last.startsWith('user.') || (last === 'roster' && method === 'POST')) return 'role';
  return last.replace(/\..*/, '');
}

/** A server for each test, with Alice, Bob and Eve enrolled. Every answer is held to what all must have. */
export function useService(world) {
  let server;
  let bugs;

  /** A header that is given as undefined is not sent. `body` is sent as it is, in place of a document. */
  async function send(
    user,
    format,
    method,
    location,
    { document, body, headers: more, target, tampered, ends = true } = {},
  ) {
    const path = target ?? location.replace(/^https?:\/\/[^/]*/, '');
    const sent = body ?? (document && FORMATS[format].write(document));
    const type = `application/yosokumo+${format}`;
    const given = {
      host: `127.0.0.1:${service.port}`,
      date: new Date(world.now * 1000).toUTCString(),
      accept: type,
      ...(sent !== undefined && { 'content-type': type, 'content-length': Buffer.byteLength(sent) }),
      ...more,
    };
    const signed = ['date', 'content-type', 'content-length', 'content-encoding', 'content-md5'].map(
      (name) => given[name],
    );
    const digest = user && hmac([method, given.host, path, ...signed].join('+'), user.key);
    const all = { authorization: user && `yosokumo ${user.identifier}:${digest}`, ...given, ...tampered };
    const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
    const outgoing = request({ host: '127.0.0.1', port: service.port, method, path, headers });
    const incoming = await new Promise((resolve, reject) => {
      outgoing.on('response', resolve).on('error', reject);
      if (ends) outgoing.end(sent);
      else outgoing.flushHeaders();
    });
    const answer = { status: incoming.statusCode, headers: incoming.headers, bytes: await buffer(incoming) };
    if (!ends) outgoing.destroy();

    expect(answer.headers.date).toBe(new Date(world.now * 1000).toUTCString());
    if (answer.bytes.length === 0) return answer;
    expect(answer.headers).toMatchObject({
      'content-md5': md5(answer.bytes),
      'content-length': String(answer.bytes.length),
    });
    const came = /xml|json|protobuf/.exec(answer.headers['content-type'])?.[0];
    if (!came || answer.headers['content-encoding']) return answer;
    if (given.accept === type) expect(answer.headers['content-type']).toBe(type);
    return { ...answer, ...FORMATS[came].read(answer.bytes, expectedOf(method, path, answer.status)) };
  }

  function client(user, format) {
    const self = {
      ...user,
      send: (...args) => send(user, format, ...args),
      get: (location, headers) => self.send('GET', location, { headers }),
      post: (location, document, headers) => self.send('POST', location, { document, headers }),
      put: (location, document, headers) => self.send('PUT', location, { document, headers }),
      delete: (location, headers) => self.send('DELETE', location, { headers }),

      /** Gives the study's identifier and all of its locations. */
      async create(settings = {}) {
        const { study } = await self.post('/', { study: settings });
        const { control } = (await self.get(study.panel.location)).panel;
        return {
          id: study.study_identifier,
          location: study.location,
          ...Object.fromEntries(['table', 'model', 'panel', 'roster'].map((name) => [name, study[name].location])),
          study_name: control[0].location,
          status: control[2].location,
          visibility: control[3].location,
          role: (await self.get(study.roster.location)).roster.role[0].location,
        };
      },

      /** Gives the role's location. */
      async grant(study, { identifier }, ...names) {
        const role = { roleholder: { user_identifier: identifier }, privileges: granting(...names) };
        return (await self.post(study.roster, { role })).role.location;
      },

      /** The panel's values, by name. */
      controls: async (study) => Object.assign({}, ...(await self.get(study.panel)).panel.control),
    };
    return self;
  }

  const service = {
    client,
    async start(options) {
      await server?.close();
      const onBug = (error) => bugs.push(error);
      server = createPredictServer({ store: world.store, policy: world.policy, onBug, proxies: 0, ...options });
      await server.listen({ host: '127.0.0.1', port: 0 });
      service.port = server.server.address().port;
      service.url = `http://127.0.0.1:${service.port}`;
    },
    /** Their clients, and one that signs nothing. */
    speaking: (format) => ({
      ...Object.fromEntries(Object.entries(service.users).map(([name, user]) => [name, client(user, format)])),
      nobody: client(undefined, format),
    }),
    train: ({ id }) => trainStudy(world.store, id, async (order) => analyse(order)),
    blocks: ({ id }) =>
      world.store.transact(async ({ studies }) => (await studies.blocks(await studies.find(id))).map(unpackBlock)),
    /** Changes what is stored, behind the protocol's back. */
    change: ({ id }, changes) =>
      world.store.transact(async ({ studies }) => studies.put({ ...(await studies.find(id)), ...changes })),
  };

  beforeEach(async () => {
    [bugs, service.users] = [[], {}];
    for (const name of ['alice', 'bob', 'eve']) {
      await world.register(name);
      const { identifier, key } = await world.must(name, 'enrol');
      service.users[name] = { identifier, key };
    }
    await service.start();
  });
  afterEach(async () => {
    await server.close();
    server = undefined;
    expect(bugs).toEqual([]);
  });
  return service;
}

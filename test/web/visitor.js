import { pathToFileURL } from 'node:url';
import { beforeEach, expect, onTestFinished } from 'vitest';
import { commands } from '../../src/gateway/say.ts';
import { createServer } from '../../src/http/server.ts';
import { serveSite } from '../../src/web/site.ts';

/** Never called. It stands for a proxy, with a path that the server does not see. */
const publicUrl = 'https://iou.example.test/ledger';

/** The site on a world's ledger, and ways to visit it with no browser. */
export function useSite(world, post) {
  const { by } = post;
  let server;

  beforeEach(() => {
    world.configure({ policy: { publicUrl, siteUrl: async () => publicUrl, reachable: ['test', 'email'] } });
    const shared = {
      store: world.store,
      policy: world.policy,
      dispatcher: world.dispatcher,
      onBug: (error) => expect.unreachable(error.stack),
    };
    server = createServer({ ...shared, commands, apps: [], proxies: 0 });
    serveSite(server, { ...shared, isLimited: true, assets: pathToFileURL('dist/web/') });
    onTestFinished(() => server.close());
  });

  const pathIn = (text) => new RegExp(`${publicUrl}(\\S+)`).exec(text)[1];
  const get = (url, headers) => server.inject({ url, headers });
  const send = (url, fields, headers) =>
    server.inject({
      method: 'POST',
      url,
      payload: String(new URLSearchParams(fields)),
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    });
  const everything = async () => {
    const keys = (await world.store.redis.send(['KEYS', '{yootles}:*']))
      .filter((key) => !key.includes(':tally:'))
      .sort();
    return Promise.all(keys.map(async (key) => [key, await world.store.redis.send(['DUMP', key])]));
  };

  async function signIn(name) {
    const { headers } = await send(pathIn(await by(name, 'web', null)), {});
    const cookie = headers['set-cookie'].split(';')[0];
    const [, token] = /name="token" value="(.*?)"/.exec((await get('/', { cookie })).body);
    return {
      headers,
      cookie,
      token,
      get: (url) => get(url, { cookie }),
      send: (url, fields) => send(url, { token, ...fields }, { cookie }),
    };
  }

  /** That of the alert which Bob gets, when Alice says a text or something else is done. */
  async function alertLinkFor(cause) {
    post.start();
    await (typeof cause === 'string' ? by('alice', cause) : cause());
    const { text: alert } = (await post.messages()).findLast(({ to }) => to === 'bob');
    await post.stop();
    return pathIn(alert);
  }

  return { pathIn, get, send, everything, signIn, alertLinkFor };
}

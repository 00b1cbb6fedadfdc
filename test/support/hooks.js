import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { configuredChannels } from '../../src/cli/channels.ts';
import { Environment } from '../../src/cli/environment.ts';
import { Gateway } from '../../src/gateway/gateway.ts';
import { commands } from '../../src/gateway/say.ts';
import { serveHooks } from '../../src/http/hooks.ts';
import { createServer } from '../../src/http/server.ts';
import { Notifier } from '../../src/notify/notifier.ts';
import { PUBLIC_URL } from './providers.js';

const NAMES = ['Alice', 'Bob', 'Carol'];
/** In place of a reply: the connection is cut, or the request is never answered. */
export const [DROP, HANG] = ['drop', 'hang'];

/** A provider's API on loopback. `next` holds replies for the coming sends, and `intercept` may answer any call. */
export async function standIn(provider) {
  const api = { calls: [], sent: [], next: [], intercept: () => undefined };
  const server = createHttpServer(async (request, response) => {
    const { pathname: path, searchParams: query } = new URL(request.url, api.url);
    const { headers } = request;
    const raw = await textOf(request);
    const body = raw.startsWith('{') ? JSON.parse(raw) : Object.fromEntries(new URLSearchParams(raw));
    const call = { path, query, headers, body };
    api.calls.push(call);
    const message = provider.sent(call);
    const odd = provider.isAuthorised(call)
      ? (api.intercept(call) ?? (message ? api.next.shift() : undefined))
      : provider.unauthorised;
    if (odd === DROP) request.socket.destroy();
    if (odd === DROP || odd === HANG) return;
    if (message && !odd) api.sent.push({ ...message, body });
    const [status, answer, more] = odd ?? [200, provider.api(call, api.calls)];
    response.writeHead(status, { 'content-type': 'application/json', ...more }).end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(api, { url: `http://127.0.0.1:${server.address().port}` });
}

/** Stand-ins by channel name, and the settings that point each client at its own. Twilio's two share one. */
export async function standIns(providers, token) {
  const [apis, settings] = [{}, { PUBLIC_URL }];
  const twilios = providers.filter(({ secretSetting }) => secretSetting === 'TWILIO_AUTH_TOKEN');
  const twilio =
    twilios.length > 0 &&
    (await standIn({ ...twilios[0], sent: (call) => twilios.map(({ sent }) => sent(call)).find(Boolean) }));
  for (const provider of providers) {
    apis[provider.name] = twilios.includes(provider) ? twilio : await standIn(provider);
    Object.assign(settings, provider.settings(apis[provider.name].url, token));
  }
  return { apis, settings };
}

/** Brings signed requests to a server, as the provider would. */
export function caller(provider, url, clock) {
  let id = 0;
  const hook = `/hooks/${provider.path ?? provider.name}`;
  const self = {
    url: url + hook,
    /** `who` is 0 for Alice, 1 for Bob or 2 for Carol. */
    speaker: (who) => ({ from: provider.people[who], name: NAMES[who], id: ++id, now: clock() }),
    message: (who, text, more) => provider.message({ ...self.speaker(who), text }, more),
    sign: (payload, { suffix = '', ...options } = {}) =>
      provider.sign(payload, { url: PUBLIC_URL + hook + suffix, now: clock(), ...options }),
    async bring(request, suffix = '') {
      const response = await fetch(self.url + suffix, { method: 'POST', ...request });
      return { status: response.status, text: await response.text() };
    },
    post: async (payload, options) => (await self.bring(self.sign(payload, options), options?.suffix)).status,
  };
  return self;
}

/** What `serve` wires up, but in this process and on the world's clock. Gives a handle for each provider. */
export async function openHooks(world, providers, moreSettings) {
  const { apis, settings } = await standIns(providers);
  const configured = configuredChannels(new Environment({ ...settings, ...moreSettings }));
  world.configure({ policy: { reachable: configured.map(({ name }) => name) } });
  const { store, policy, dispatcher } = world;
  const channels = await Promise.all(configured.map(({ open }) => open({ vault: policy.vault, clock: store.clock })));
  const troubles = [];
  const onTrouble = (trouble) => troubles.push(trouble.message);
  const server = createServer({ store, policy, dispatcher, commands, apps: [], proxies: 0, onBug: onTrouble });
  const gateway = new Gateway({ dispatcher, store, policy, onTrouble });
  serveHooks(server, channels, gateway, store.clock);
  const url = await server.listen({ host: '127.0.0.1', port: 0 });
  const notifier = new Notifier({ store, policy, channels, onTrouble, retryDelayMs: () => 1 });
  onTestFinished(() => Promise.all([server.close(), notifier.stop()]));

  // An alert that fails on one channel moves to another, perhaps to one that has been looked at already.
  async function settled() {
    for (const { name } of [...channels, ...channels]) await expect.poll(() => notifier.hasCaughtUp(name)).toBe(true);
  }
  return providers.map((provider) => {
    const api = apis[provider.name];
    const channel = channels.find(({ name }) => name === provider.name);
    const self = {
      ...caller(provider, url, store.clock),
      api,
      channel,
      troubles,
      inbox: gateway.inboxOf(channel),
      /** What the provider has taken since the last call, once nothing more is on its way. */
      delivered: () => settled().then(() => api.sent.splice(0)),
      async exchange(payload, options) {
        expect(await self.post(payload, options), troubles.join('\n')).toBe(200);
        return self.delivered();
      },
      say: async (...args) => (await self.exchange(self.message(...args))).map(({ text }) => text).join('\n'),
      alias: (who) => ({ type: provider.name, value: provider.people[who], app: provider.name }),
      hindrance: (who) => store.transact(({ directory }) => directory.hindrance(provider.name, provider.people[who])),
    };
    return self;
  });
}

/** Joins a person's two identities, as they would. */
export async function linked(who, first, second) {
  const [command] = /link \d+/.exec(await first.say(who, 'link'));
  expect(await second.say(who, command)).toContain('Linked.');
}

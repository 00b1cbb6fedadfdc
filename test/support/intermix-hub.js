import { afterEach, beforeEach, expect } from 'vitest';
import { serveIntermix } from '../../src/board/intermix/routes.ts';
import { commands } from '../../src/gateway/say.ts';
import { createServer } from '../../src/http/server.ts';
import { intermixClient } from './intermix.js';

export const PASSWORD = 'sesame123';

/** A server on the world's ledger for each test, which must meet no bug. */
export function useHub(world) {
  let server;
  const bugs = [];
  const hub = {
    async listen(options) {
      await server?.close();
      const { store, policy, dispatcher } = world;
      const shared = { store, policy, limitsFailures: true, onBug: (error) => bugs.push(error), ...options };
      server = createServer({ ...shared, dispatcher, commands, apps: [], allowsMd5: true, proxies: 0, version: '0' });
      serveIntermix(server, shared);
      hub.url = await server.listen({ host: '127.0.0.1', port: 0 });
    },
    client: () => intermixClient(hub.url, world.policy.vault),
    setPassword: (name, passwd = PASSWORD) => world.must({ type: 'username', value: name }, 'usr', { passwd }),
    async signIn(name) {
      await hub.setPassword(name);
      return hub.client().login(name, PASSWORD);
    },
  };
  beforeEach(() => {
    world.configure({ policy: { reachable: ['test', 'email'] } });
    return hub.listen();
  });
  afterEach(async () => {
    await server.close();
    expect(bugs.splice(0)).toEqual([]);
  });
  return hub;
}

import type { FastifyInstance } from 'fastify';
import { serveIntermix } from '../board/intermix/routes.ts';
import type { Dispatcher } from '../commands/dispatcher.ts';
import { commands } from '../gateway/say.ts';
import { createServer } from '../http/server.ts';
import { serveSite } from '../web/site.ts';
import type { OpenLedger } from './ledger.ts';
import type { Settings } from './settings.ts';
import { VERSION } from './version.ts';

interface Parts extends Pick<OpenLedger, 'store' | 'policy'> {
  readonly settings: Settings;
  readonly dispatcher: Dispatcher;
}

/** The APIs and the web page. */
export function createWebServer(
  { settings, store, policy, dispatcher }: Parts,
  onBug: (error: unknown) => void,
): FastifyInstance {
  const { apps, allowsMd5, callsPerMinute, proxies } = settings;
  const shared = { store, policy, dispatcher, onBug };
  const isLimited = callsPerMinute !== undefined;
  const server = createServer({
    ...shared,
    commands,
    apps,
    allowsMd5,
    limitsFailures: isLimited,
    proxies,
    version: VERSION,
  });
  serveIntermix(server, { store, policy, onBug, callsPerMinute, limitsFailures: isLimited });
  serveSite(server, { ...shared, isLimited, assets: new URL('web/', import.meta.url) });
  return server;
}

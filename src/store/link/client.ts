import { isIP } from 'node:net';
import { RedisClient } from 'redis';
import { notAnswering } from './trouble.ts';

export const TIMEOUT_MS = 2500;

/** The process id in the name lets the last user of a private Redis know that it is the last. */
export const CLIENT_NAME = `yootles-${process.pid}`;

/** `createClient` would add the commands of four modules that are not used. */
const createTemplate = () =>
  RedisClient.create({ RESP: 2, name: CLIENT_NAME, disableOfflineQueue: true, commandOptions: { timeout: undefined } });

/** One socket to one node. Once that breaks, the client is spent. */
export type Client = ReturnType<typeof createTemplate>;

/** Making a client builds a class of hundreds of methods, where `duplicate` uses the one that there is. */
let template: Client | undefined;

/** `place` is a URL, or the path of a Unix socket. */
function clientFor(place: string): Client {
  template ??= createTemplate();
  const once = { reconnectStrategy: false as const, connectTimeout: TIMEOUT_MS };
  if (!/^rediss?:/i.test(place)) return template.duplicate({ socket: { ...once, path: place, tls: false } });
  const { protocol, hostname } = new URL(place);
  // Node sends the server's name only if told to, and hosted services route by it.
  const isNamed = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
  return template.duplicate({ url: place, socket: isNamed ? { ...once, tls: true, servername: hostname } : once });
}

/** Connects and puts a question, in bounded time. The client is left open if it answers. */
export async function visit<Answer>(
  place: string,
  signal: AbortSignal,
  ask: (client: Client) => Promise<Answer>,
): Promise<[Client, Answer]> {
  signal.throwIfAborted();
  // A failure also rejects whatever was waiting on the client.
  const client = clientFor(place).on('error', () => {});
  let isLate = false;
  const hangUp = (): void => client.destroy();
  const timer = setTimeout(() => {
    isLate = true;
    hangUp();
  }, TIMEOUT_MS);
  signal.addEventListener('abort', hangUp);
  try {
    await client.connect();
    return [client, await ask(client)];
  } catch (error) {
    hangUp();
    throw isLate ? notAnswering() : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', hangUp);
  }
}

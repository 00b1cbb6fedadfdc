import { ErrorReply } from 'redis';
import type { OperatorsRedis, RedisAddress } from './address.ts';
import { type Client, visit } from './client.ts';
import { StoreUnavailable, unreachable } from './trouble.ts';

export interface Found {
  readonly place: string;
  readonly client: Client;
}

type SlotRange = [first: number, last: number, ...nodes: [host: string | null, port: number][]];

/** The nodes that each cluster last said it had. They outlive the one in its URL. */
const members = new WeakMap<OperatorsRedis, readonly string[]>();

/** Connects to the master that holds a key now. */
export async function locate(address: RedisAddress, key: string, signal: AbortSignal): Promise<Found> {
  if ('socket' in address) {
    const [client] = await visit(address.socket, signal, async () => {});
    return { place: address.socket, client };
  }
  const { url, sentinels, nodes = [] } = address;
  if (sentinels) return firstOf(sentinels, (sentinel) => masterNamedBy(sentinel, url, signal));
  const places = new Set([url, ...nodes.map((node) => withHost(url, node)), ...(members.get(address) ?? [])]);
  return firstOf([...places], (place) => holderKnownTo(place, address, key, signal));
}

async function firstOf(informants: readonly string[], ask: (informant: string) => Promise<Found>): Promise<Found> {
  const failures: unknown[] = [];
  for (const informant of informants) {
    try {
      return await ask(informant);
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0];
}

async function masterNamedBy(sentinel: string, url: string, signal: AbortSignal): Promise<Found> {
  const question = ['SENTINEL', 'GET-MASTER-ADDR-BY-NAME', new URL(url).hostname];
  const [informant, master] = await visit(sentinel, signal, (client) =>
    client.sendCommand<[host: string, port: string] | null>(question),
  ).catch((error) => Promise.reject(unreachable(error, 'Redis Sentinel')));
  informant.destroy();
  if (!master)
    throw new StoreUnavailable("Redis Sentinel knows no such master; the host in REDIS_URL must be the master's name");
  const place = atNode(url, ...master);
  const [client] = await visit(place, signal, async (client) => {
    const about = await client.sendCommand<unknown[]>(['HELLO']);
    if (about[about.indexOf('role') + 1] !== 'master') throw new StoreUnavailable('Redis is failing over');
  });
  return { place, client };
}

/** A lone Redis holds every key, and a cluster's node says who does. So no setting need tell which this is. */
async function holderKnownTo(place: string, address: OperatorsRedis, key: string, signal: AbortSignal): Promise<Found> {
  const ask = async (client: Client): Promise<string | undefined> => {
    const [redirection, peers] = await Promise.all([redirectionOf(client, place, key), peersOf(client, place)]);
    if (peers.length > 0) members.set(address, peers);
    return redirection;
  };
  const [informant, holder] = await visit(place, signal, ask);
  if (holder === undefined) return { place, client: informant };
  informant.destroy();
  const [client] = await visit(holder, signal, async (client) => {
    if (await ask(client)) throw new StoreUnavailable('Redis is moving the data to another node');
  });
  return { place: holder, client };
}

async function redirectionOf(client: Client, place: string, key: string): Promise<string | undefined> {
  try {
    await client.sendCommand(['EXISTS', key]);
    return undefined;
  } catch (error) {
    if (!(error instanceof ErrorReply) || error.message.startsWith('CLUSTERDOWN')) throw error;
    // Any other refusal, such as LOADING, comes from the right node.
    const [, host, port] = /^MOVED \d+ (.*):(\d+)$/.exec(error.message) ?? [];
    return port && atNode(place, host, port);
  }
}

async function peersOf(client: Client, place: string): Promise<string[]> {
  const ranges = await client.sendCommand<SlotRange[]>(['CLUSTER', 'SLOTS']).catch(() => []);
  return [...new Set(ranges.flatMap(([, , ...nodes]) => nodes.map(([host, port]) => atNode(place, host, port))))];
}

/** Redis gives no host for a node that is reached as the one asked was. */
function atNode(url: string, host: string | null | undefined, port: string | number): string {
  const name = !host || host === '?' ? new URL(url).hostname : host.includes(':') ? `[${host}]` : host;
  return withHost(url, `${name}:${port}`);
}

/** The scheme, the password and the database stay. */
const withHost = (url: string, host: string): string => Object.assign(new URL(url), { host }).href;

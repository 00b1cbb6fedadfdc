import { randomBytes } from 'node:crypto';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { boardExchange } from '../board/exchange/index.ts';
import type { Policy } from '../commands/context.ts';
import { Vault } from '../commands/vault.ts';
import type { Channel } from '../gateway/channel.ts';
import { PrivateRedis } from '../store/server/private-redis.ts';
import { type Clock, Store } from '../store/store.ts';
import type { Settings } from './settings.ts';

/** The store and the policy, for as long as one subcommand runs. */
export interface OpenLedger {
  readonly store: Store;
  readonly policy: Policy;
  /** Marks the start of a shutdown, in which Redis may well go first. */
  stopping(): void;
  close(): Promise<void>;
}

const localUrl = (host: string, port: number): string =>
  `http://${['0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host}:${port}`;

const systemClock: Clock = () => Math.floor(Date.now() / 1000);

/** Connects to the operator's Redis, or else starts a private one and keeps it running. */
export async function connect(
  settings: Settings,
  report: (trouble: unknown) => void,
  announce: (news: string) => void,
): Promise<OpenLedger> {
  const { redis, dataFolder, cacheFolder, zone, currency, signup, channels, publicUrl, host, port } = settings;
  const own = redis === undefined ? await PrivateRedis.in(dataFolder, { cacheFolder, announce }) : undefined;
  await own?.ensureRunning();
  const vault = new Vault(settings.secret ?? (await keptSecret(dataFolder)));
  let stopping = false;
  const store = new Store(redis ?? { socket: (own as PrivateRedis).socket }, systemClock, (error) => {
    if (stopping) return;
    report(error);
    own?.ensureRunning().catch(report);
  });
  return {
    store,
    policy: {
      zone,
      currency,
      signup,
      vault,
      board: boardExchange,
      reachable: ['terminal', ...channels.map(({ name }) => name)],
      publicUrl,
      siteUrl: async () => publicUrl ?? localUrl(host, port),
    },
    stopping() {
      stopping = true;
    },
    async close() {
      stopping = true;
      store.close();
      await own?.release();
    },
  };
}

export const openChannels = ({ channels }: Settings, { policy, store }: OpenLedger): Promise<Channel[]> =>
  Promise.all(channels.map(({ open }) => open({ vault: policy.vault, clock: store.clock })));

/** Linked into place once it is whole, so that of two first starts both come away with the same secret. */
async function keptSecret(folder: string): Promise<string> {
  const file = join(folder, 'secret');
  const kept = await readFile(file, 'utf8').catch(() => undefined);
  if (kept) return kept.trim();
  const draft = `${file}.${process.pid}`;
  await writeFile(draft, randomBytes(32).toString('hex'), { mode: 0o600, flush: true });
  await link(draft, file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
  await rm(draft);
  return (await readFile(file, 'utf8')).trim();
}

/** Runs a subcommand that has no use for a ledger that it cannot reach. */
export async function withLedger<Result>(
  settings: Settings,
  work: (ledger: OpenLedger) => Promise<Result>,
): Promise<Result> {
  const ledger = await connect(settings, () => {}, console.error);
  try {
    await ledger.store.open();
    // Whoever runs the command has the keys to the ledger already.
    return await work({ ...ledger, policy: { ...ledger.policy, signup: 'open' } });
  } finally {
    await ledger.close();
  }
}

export function onStopSignal(stop: () => void): void {
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.once(signal, stop);
}

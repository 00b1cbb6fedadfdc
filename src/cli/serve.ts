import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { followJournal } from '../board/indexer.ts';
import { Dispatcher } from '../commands/dispatcher.ts';
import type { Channel } from '../gateway/channel.ts';
import { Gateway } from '../gateway/gateway.ts';
import { commands } from '../gateway/say.ts';
import { StoreUnavailable } from '../store/connection.ts';
import { risksOf } from '../store/durability.ts';
import { underLease } from '../store/lease.ts';
import { type Environment, SetupError } from './environment.ts';
import { connect, type OpenLedger, onStopSignal, openChannels } from './ledger.ts';
import { log, onBug, troubleLog } from './log.ts';
import type { Metrics } from './metrics.ts';
import { secretRisks } from './secret-check.ts';
import type { Settings } from './settings.ts';

export type Role = 'web' | 'worker' | 'mail';
type Stop = () => Promise<unknown>;

interface Parts extends OpenLedger {
  readonly settings: Settings;
  readonly dispatcher: Dispatcher;
  readonly gateway: Gateway;
  readonly channels: readonly Channel[];
  readonly report: (trouble: unknown) => void;
}

const REDIS_RETRY_MS = 500;

export async function serve(settings: Settings, env: Environment, role: Role | undefined): Promise<void> {
  const metricsAddress = metricsAddressIn(env);
  const report = troubleLog();
  const signalled = new Promise<void>((resolve) => onStopSignal(resolve));
  const ledger = await connect(settings, report, (news) => log.info(news));
  const stops: Stop[] = [];
  let metrics: Metrics | undefined;
  try {
    // A Redis that is only late is waited for, with 503 as the answer meanwhile.
    await ledger.store
      .open()
      .catch((error) => (error instanceof StoreUnavailable ? report(error) : Promise.reject(error)));
    const { store, policy } = ledger;
    void warnOfRisks(ledger);
    metrics = metricsAddress && (await (await import('./metrics.ts')).serveMetrics(ledger, metricsAddress));
    const { callsPerMinute } = settings;
    const dispatcher = new Dispatcher({ store, policy, commands, callsPerMinute, onBug, onCall: metrics?.onCall });
    const gateway = new Gateway({ dispatcher, store, policy, onTrouble: report });
    const parts: Parts = {
      ...ledger,
      settings,
      dispatcher,
      gateway,
      channels: await openChannels(settings, ledger),
      report,
    };
    const plays = (part: Role): boolean => (role ?? part) === part;
    if (plays('worker')) stops.push(await startWorker(parts));
    if (plays('web')) stops.push(await startWeb(parts));
    if (plays('web') && settings.predict) stops.push(await startPredicting(parts, settings.predict));
    for (const channel of parts.channels) {
      if (channel.listen && plays(channel.name === 'email' ? 'mail' : 'worker'))
        stops.push(startListening(parts, channel));
    }
    // A process manager stops every role when one exits.
    if (stops.length === 0) log.info('Idle: with no IMAP_URL, there is no mailbox to read');
    await signalled;
    log.info('Stopping');
  } finally {
    ledger.stopping();
    await Promise.allSettled([...stops.map((stop) => stop()), metrics?.stop()]);
    await ledger.close();
  }
}

/** It is not `HOST`, so that opening the web port to the world does not open this one. */
function metricsAddressIn(env: Environment): { host: string; port: number } | undefined {
  if (env.get('YOOTLES_METRICS_PORT') === undefined) return undefined;
  return {
    host: env.get('YOOTLES_METRICS_HOST') ?? '127.0.0.1',
    port: env.integer('YOOTLES_METRICS_PORT', 0, 0, 65_535),
  };
}

/** As soon as Redis answers. */
async function warnOfRisks({ store: { redis }, policy }: OpenLedger): Promise<void> {
  for (;;) {
    const risks = await Promise.all([risksOf(redis), secretRisks(redis, policy.vault)]).catch(() => undefined);
    for (const risk of risks?.flat() ?? []) log.warn(risk);
    if (risks) return;
    await sleep(REDIS_RETRY_MS, undefined, { ref: false });
  }
}

async function startWorker({ settings: { gapSeconds }, store, policy, channels, report }: Parts): Promise<Stop> {
  const [{ Notifier }, { startTrainer }] = await Promise.all([
    import('../notify/notifier.ts'),
    import('./training.ts'),
  ]);
  const notifier = new Notifier({ store, policy, channels, gapSeconds, onTrouble: report });
  log.info({ channels: channels.map(({ name }) => name) }, 'Delivering alerts');
  const stop = new AbortController();
  const trainer = startTrainer(store, report);
  const following = followJournal(store, stop.signal, report);
  return () => {
    stop.abort();
    return Promise.all([notifier.stop(), trainer.stop(), following]);
  };
}

async function startWeb(parts: Parts): Promise<Stop> {
  const { settings, store, gateway, channels, report } = parts;
  const [{ createWebServer }, { serveHooks }] = await Promise.all([import('./web.ts'), import('../http/hooks.ts')]);
  const { host, port } = settings;
  const server = createWebServer(parts, onBug);
  serveHooks(server, channels, gateway, store.clock);
  log.info({ url: await listen(server, host, port, 'PORT') }, 'Listening');
  for (const channel of channels)
    channel.register?.().catch(({ message }) => report(`The ${channel.name} webhook could not be set: ${message}`));
  return () => server.close();
}

async function startPredicting(
  { settings, store, policy }: Parts,
  { port, publicUrl }: NonNullable<Settings['predict']>,
): Promise<Stop> {
  const { createPredictServer } = await import('../predict/yosokumo/server.ts');
  const { host, callsPerMinute, proxies } = settings;
  const server = createPredictServer({ store, policy, onBug, callsPerMinute, proxies, publicUrl });
  log.info({ url: await listen(server, host, port, 'YOOTLES_PREDICT_PORT') }, 'Serving predictions');
  return () => server.close();
}

function listen(server: FastifyInstance, host: string, port: number, setting: string): Promise<string> {
  return server.listen({ host, port }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new SetupError(`Cannot listen on ${host}:${port} (${code}). Set HOST or ${setting} to another.`);
  });
}

function startListening({ store, gateway, report }: Parts, channel: Channel): Stop {
  const stop = new AbortController();
  const inbox = gateway.inboxOf(channel);
  const ended = underLease(
    store.redis,
    channel.name,
    stop.signal,
    async (signal) => channel.listen?.(inbox, signal),
    report,
  );
  log.info({ channel: channel.name }, 'Fetching messages');
  return () => {
    stop.abort();
    return ended;
  };
}

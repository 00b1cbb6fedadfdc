import { pino } from 'pino';
import { Dispatcher } from '../commands/dispatcher.ts';
import { commands } from '../gateway/say.ts';
import { StoreUnavailable } from '../store/connection.ts';
import { configuredChannels, connect, type OpenLedger, onStopSignal } from './ledger.ts';
import { type Settings, SetupError } from './settings.ts';
import { VERSION } from './version.ts';

export type Role = 'web' | 'worker';
type Stop = () => Promise<unknown>;

const log = pino();
const QUIET_MS = 10_000;

/** A Redis that is down is tried several times a second, and once in a while is often enough to hear of it. */
function troubleLog(): (trouble: unknown) => void {
  let recent = new Set<string>();
  setInterval(() => (recent = new Set()), QUIET_MS).unref();
  return (trouble) => {
    const message =
      trouble instanceof Error ? trouble.message || String((trouble as NodeJS.ErrnoException).code) : String(trouble);
    if (!recent.has(message)) log.warn(message);
    recent.add(message);
  };
}

export async function serve(settings: Settings, role: Role | undefined): Promise<void> {
  const report = troubleLog();
  const signalled = new Promise<void>((resolve) => onStopSignal(resolve));
  const ledger = await connect(settings, report, (news) => log.info(news));
  const stops: Stop[] = [];
  try {
    // A Redis that is only late is waited for, with 503 as the answer meanwhile.
    await ledger.store
      .open()
      .catch((error) => (error instanceof StoreUnavailable ? report(error) : Promise.reject(error)));
    if (role !== 'web') stops.push(await startWorker(settings, ledger, report));
    if (role !== 'worker') stops.push(await startWeb(settings, ledger));
    await signalled;
    log.info('Stopping');
  } finally {
    ledger.stopping();
    await Promise.allSettled(stops.map((stop) => stop()));
    await ledger.close();
  }
}

async function startWorker(
  settings: Settings,
  { store, policy }: OpenLedger,
  onTrouble: (trouble: unknown) => void,
): Promise<Stop> {
  const { Notifier } = await import('../notify/notifier.ts');
  const channels = await configuredChannels(settings);
  const notifier = new Notifier({ store, policy, channels, onTrouble });
  log.info({ channels: channels.map(({ name }) => name) }, 'Delivering alerts');
  return async () => {
    await notifier.stop();
    for (const channel of channels) channel.close?.();
  };
}

async function startWeb(settings: Settings, { store, policy }: OpenLedger): Promise<Stop> {
  const { createServer } = await import('../http/server.ts');
  const { host, port, apps, allowsMd5, callsPerMinute, proxies } = settings;
  const onBug = (error: unknown): void => log.error({ stack: (error as Error).stack }, 'A call failed');
  const dispatcher = new Dispatcher({ store, policy, commands, callsPerMinute, onBug });
  const server = createServer({
    store,
    policy,
    dispatcher,
    commands,
    apps,
    allowsMd5,
    limitsFailures: callsPerMinute !== undefined,
    proxies,
    version: VERSION,
    onBug,
  });
  const url = await server.listen({ host, port }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new SetupError(`Cannot listen on ${host}:${port} (${code}). Set HOST or PORT to another.`);
  });
  log.info({ url }, 'Listening');
  return () => server.close();
}

import { pino } from 'pino';
import { Dispatcher } from '../commands/dispatcher.ts';
import type { Channel } from '../gateway/channel.ts';
import { Gateway } from '../gateway/gateway.ts';
import { commands } from '../gateway/say.ts';
import { StoreUnavailable } from '../store/connection.ts';
import { underLease } from '../store/lease.ts';
import { SetupError } from './environment.ts';
import { connect, type OpenLedger, onStopSignal, openChannels } from './ledger.ts';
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

const log = pino();
const onBug = (error: unknown): void => log.error({ stack: (error as Error).stack }, 'A call failed');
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
    const { store, policy } = ledger;
    const dispatcher = new Dispatcher({ store, policy, commands, callsPerMinute: settings.callsPerMinute, onBug });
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
    for (const channel of parts.channels) {
      if (channel.listen && plays(channel.name === 'email' ? 'mail' : 'worker'))
        stops.push(startListening(parts, channel));
    }
    if (stops.length === 0) throw new SetupError('The mail role needs IMAP_URL.');
    await signalled;
    log.info('Stopping');
  } finally {
    ledger.stopping();
    await Promise.allSettled(stops.map((stop) => stop()));
    await ledger.close();
  }
}

async function startWorker({ settings: { gapSeconds }, store, policy, channels, report }: Parts): Promise<Stop> {
  const { Notifier } = await import('../notify/notifier.ts');
  const notifier = new Notifier({ store, policy, channels, gapSeconds, onTrouble: report });
  log.info({ channels: channels.map(({ name }) => name) }, 'Delivering alerts');
  return () => notifier.stop();
}

async function startWeb(parts: Parts): Promise<Stop> {
  const { settings, store, gateway, channels, report } = parts;
  const [{ createWebServer }, { serveHooks }] = await Promise.all([import('./web.ts'), import('../http/hooks.ts')]);
  const { host, port } = settings;
  const server = createWebServer(parts, onBug);
  serveHooks(server, channels, gateway, store.clock);
  const url = await server.listen({ host, port }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new SetupError(`Cannot listen on ${host}:${port} (${code}). Set HOST or PORT to another.`);
  });
  log.info({ url }, 'Listening');
  for (const channel of channels)
    channel.register?.().catch(({ message }) => report(`The ${channel.name} webhook could not be set: ${message}`));
  return () => server.close();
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

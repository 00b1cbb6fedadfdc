import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { DispatcherOptions } from '../commands/dispatcher.ts';
import { QUEUE as TRAINING } from '../predict/training-jobs.ts';
import { outboxLag } from '../store/outbox-lag.ts';
import { Queues } from '../store/queues.ts';
import type { OpenLedger } from './ledger.ts';
import { log } from './log.ts';

export interface Metrics {
  readonly onCall: DispatcherOptions['onCall'];
  stop(): Promise<void>;
}

const LATENCY_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const JOB_STATES = ['waiting', 'prioritized', 'active', 'delayed', 'failed'] as const;
/** The queues' client waits for ever for a Redis that is away. */
const TIMEOUT_MS = 3000;

/** Serves Prometheus on a port of its own. If that is taken, the ledger runs without. */
export async function serveMetrics(
  ledger: OpenLedger,
  { host, port }: { host: string; port: number },
): Promise<Metrics> {
  const queues = new Queues(ledger.store.address, () => {});
  const ofProcess = new Registry();
  collectDefaultMetrics({ register: ofProcess });
  const onCall = measureCalls(ofProcess);
  const up = new Gauge({ name: 'yootles_redis_up', help: 'Whether Redis answered.', registers: [ofProcess] });

  async function scrape(): Promise<string> {
    const ofLedger = await Promise.race([
      measureLedger(ledger, queues).catch(() => undefined),
      sleep(TIMEOUT_MS, undefined, { ref: false }),
    ]);
    up.set(ofLedger ? 1 : 0);
    return Registry.merge(ofLedger ? [ofProcess, ofLedger] : [ofProcess]).metrics();
  }

  const server = createServer(async ({ url }, response) => {
    if (url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
    response.setHeader('content-type', ofProcess.contentType).end(await scrape());
  });
  await once(server.listen(port, host), 'listening').then(
    () => log.info({ host, port: (server.address() as AddressInfo).port }, 'Serving metrics'),
    ({ code }) => log.warn(`No metrics on port ${port} (${code}). Give each process its own YOOTLES_METRICS_PORT.`),
  );
  return {
    onCall,
    async stop() {
      server.close().closeAllConnections();
      await queues.close();
    },
  };
}

function measureCalls(registry: Registry): Metrics['onCall'] {
  const calls = new Counter({
    name: 'yootles_commands_total',
    help: 'Calls that this process has answered.',
    labelNames: ['command', 'status'],
    registers: [registry],
  });
  const latency = new Histogram({
    name: 'yootles_command_duration_seconds',
    help: 'How long they took.',
    labelNames: ['command'],
    buckets: LATENCY_BUCKETS,
    registers: [registry],
  });
  return (command, status, seconds) => {
    calls.inc({ command, status });
    latency.observe({ command }, seconds);
  };
}

/** Made afresh for each scrape, so that a Redis that is away leaves a gap, and no stale figure. */
async function measureLedger({ store, policy }: OpenLedger, queues: Queues<unknown>): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name, help, labelNames, registers: [registry] });
  const { events, ageSeconds } = await outboxLag(store.redis, Date.now());
  gauge('yootles_outbox_events', 'Events that no worker has queued yet.').set(events);
  gauge('yootles_outbox_age_seconds', 'How long the oldest of them has waited.').set(ageSeconds);
  const jobs = gauge('yootles_queue_jobs', "Jobs in each channel's queue, and in that for training.", 'queue', 'state');
  for (const queue of [...policy.reachable, TRAINING]) {
    const counts = await queues.queue(queue).getJobCounts(...JOB_STATES);
    for (const state of JOB_STATES) jobs.set({ queue, state }, counts[state] ?? 0);
  }
  return registry;
}

import { DelayedError, type IRedisClient, type Job, type JobsOptions, Queue, Worker } from 'bullmq';
import type { RedisAddress } from './connection.ts';
import { keys } from './keys.ts';
import { bullmqConnection } from './link/bullmq.ts';
import { FailoverConnection } from './link/failover-connection.ts';
import { Replicas } from './link/replicas.ts';

export interface Consumer<Data> {
  readonly concurrency: number;
  /** A job that cannot be done yet gives the milliseconds to wait. That does not count as a try. */
  handle(job: Job<Data>): Promise<number | undefined>;
  /** Milliseconds until the next try. */
  backoff(attemptsMade: number, error: Error | undefined): number;
}

const CLOSE_TIMEOUT_MS = 3000;
/** A worker that dies leaves its job stalled. That is no fault of the job's, however often it happens. */
const MAX_STALLS = 1000;
/** Another worker takes such a job up within 15 s. */
const STALLS = { lockDuration: 10_000, stalledInterval: 2500, maxStalledCount: MAX_STALLS };

/** The way to one queue's node, which in a cluster may be any. */
interface Lane {
  readonly link: FailoverConnection;
  readonly replicas: Replicas | undefined;
  readonly options: { readonly connection: IRedisClient; readonly prefix: string };
  readonly queue: Queue;
}

/** BullMQ's queues on the ledger's Redis, each under a hash tag of its own. */
export class Queues<Data> {
  readonly #address: RedisAddress;
  readonly #lanes = new Map<string, Lane>();
  readonly #workers: { link: FailoverConnection; worker: Worker<Data> }[] = [];
  readonly #onError: (error: Error) => void;

  constructor(address: RedisAddress, onError: (error: Error) => void) {
    this.#address = address;
    this.#onError = onError;
  }

  queue(name: string): Queue {
    return this.#lane(name).queue;
  }

  async add<Its = Data>(name: string, jobs: readonly { id: string; data: Its; options: JobsOptions }[]): Promise<void> {
    const { queue, replicas } = this.#lane(name);
    const bulk = jobs.map(({ id, data, options }) => ({ name, data, opts: { ...options, jobId: id } }));
    try {
      await queue.addBulk(bulk);
    } catch (error) {
      // A Redis that has restarted or taken over lacks BullMQ's scripts, and only a single add sends them again.
      if (!(error as Error).message.startsWith('NOSCRIPT')) throw error;
      for (const { data, opts } of bulk) await queue.add(name, data, opts);
    }
    await replicas?.confirm();
  }

  consume(name: string, { concurrency, handle, backoff }: Consumer<Data>): void {
    const settings = {
      backoffStrategy: (attempts: number, _?: string, error?: Error): number => backoff(attempts, error),
    };
    async function run(job: Job<Data>, token?: string): Promise<void> {
      const delay = await handle(job);
      if (delay === undefined) return;
      await job.moveToDelayed((job.processedOn as number) + delay, token);
      throw new DelayedError();
    }
    const { link, options } = this.#lane(name);
    const worker = new Worker<Data>(name, run, { ...options, ...STALLS, concurrency, settings, runRetryDelay: 500 });
    this.#workers.push({ link, worker: worker.on('error', this.#onError) });
  }

  /** Lets running jobs finish, unless Redis is gone and they cannot. */
  async close(): Promise<void> {
    const closing = Promise.allSettled([
      ...this.#workers.map(({ link, worker }) => worker.close(!link.isReady)),
      ...[...this.#lanes.values()].map(({ queue }) => queue.close()),
    ]);
    await Promise.race([closing, new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS).unref())]);
    for (const { options } of this.#lanes.values()) options.connection.disconnect();
  }

  #lane(name: string): Lane {
    const known = this.#lanes.get(name);
    if (known) return known;
    const prefix = keys.queuePrefix(name);
    const link = new FailoverConnection(this.#address, prefix).on('trouble', this.#onError);
    const options = { connection: bullmqConnection(link), prefix };
    const queue = new Queue(name, options).on('error', this.#onError);
    const lane = { link, replicas: Replicas.of(link), options, queue };
    this.#lanes.set(name, lane);
    return lane;
  }
}

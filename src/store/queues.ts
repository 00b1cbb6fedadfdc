import { createNodeRedisClient, DelayedError, type Job, type JobsOptions, Queue, Worker } from 'bullmq';
import { createRedisClient, type RedisAddress } from './connection.ts';
import { keys } from './keys.ts';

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

/** BullMQ's queues on the ledger's Redis, each under a hash tag of its own. */
export class Queues<Data> {
  readonly #client: ReturnType<typeof createRedisClient>;
  readonly #connection: ReturnType<typeof createNodeRedisClient>;
  readonly #queues = new Map<string, Queue>();
  readonly #workers: Worker<Data>[] = [];
  readonly #onError: (error: Error) => void;

  constructor(address: RedisAddress, onError: (error: Error) => void) {
    this.#client = createRedisClient(address, { failFast: false });
    this.#connection = createNodeRedisClient(this.#client);
    this.#connection.on('error', onError);
    this.#onError = onError;
  }

  queue(name: string): Queue {
    if (!this.#queues.has(name))
      this.#queues.set(name, new Queue(name, this.#options(name)).on('error', this.#onError));
    return this.#queues.get(name) as Queue;
  }

  async add(name: string, jobs: readonly { id: string; data: Data; options: JobsOptions }[]): Promise<void> {
    await this.queue(name).addBulk(
      jobs.map(({ id, data, options }) => ({ name, data, opts: { ...options, jobId: id } })),
    );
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
    const options = { ...this.#options(name), ...STALLS, concurrency, settings, runRetryDelay: 500 };
    this.#workers.push(new Worker<Data>(name, run, options).on('error', this.#onError));
  }

  /** Lets running jobs finish, unless Redis is gone and they cannot. */
  async close(): Promise<void> {
    const closing = Promise.allSettled(
      [...this.#workers, ...this.#queues.values()].map((each) => each.close(!this.#client.isReady)),
    );
    await Promise.race([closing, new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS).unref())]);
    this.#connection.disconnect();
  }

  #options(name: string) {
    return { connection: this.#connection, prefix: keys.queuePrefix(name) };
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { UnrecoverableError } from 'bullmq';
import type { Policy } from '../commands/context.ts';
import { type Channel, Throttled, Undeliverable } from '../gateway/channel.ts';
import { lessonsFor, QUEUE, type Subject } from '../predict/training-jobs.ts';
import { backfillSchedule } from '../store/backfill-schedule.ts';
import { Outbox } from '../store/outbox.ts';
import { Queues } from '../store/queues.ts';
import { tasksDue } from '../store/scheduler.ts';
import type { Store } from '../store/store.ts';
import { DeliveryWorker } from './delivery-worker.ts';
import { runDueTasks } from './due-tasks.ts';
import { ATTEMPTS, addressOf, backoffMs, type Delivery, type Job, optionsFor } from './jobs.ts';
import { Router } from './router.ts';
import { Sender } from './sender.ts';

export interface NotifierOptions {
  readonly store: Store;
  readonly policy: Policy;
  /** Those that this process delivers to. Alerts for any other that is reachable wait for a process that does. */
  readonly channels: readonly Channel[];
  /** The least time between two alerts to one person. Those that come within it go together. */
  readonly gapSeconds?: number;
  /** The time between two looks for reminders and digests that have fallen due. */
  readonly duePollMs?: number;
  /** Returns the time until the next try of a send that has failed so often. */
  readonly retryDelayMs?: (attempts: number) => number;
  readonly onTrouble: (error: unknown) => void;
}

const PAUSE_MS = 500;
const DUE_POLL_MS = 250;
/** Messages on their way to one provider from one worker. Most of a send is waiting for its answer. */
export const CONCURRENCY = 8;

/** Moves what is committed or falls due to the queues, and from the queues to people. */
export class Notifier {
  readonly #options: NotifierOptions;
  readonly #outbox: Outbox;
  readonly #router: Router;
  readonly #deliveryWorker: DeliveryWorker;
  readonly #queues: Queues<Delivery>;
  readonly #loops: Promise<unknown>;
  readonly #lastFor = new Map<string, Promise<unknown>>();
  readonly #stopping = new AbortController();
  #surveyed = false;

  constructor(options: NotifierOptions) {
    const { store, policy, channels, gapSeconds = 0, retryDelayMs = backoffMs, onTrouble } = options;
    this.#options = options;
    this.#outbox = new Outbox(store);
    this.#router = new Router(store, policy, this.#outbox);
    this.#deliveryWorker = new DeliveryWorker(new Sender(store, policy, this.#outbox), 1000 * gapSeconds);
    this.#queues = new Queues(store.address, (error) => this.#stopped || onTrouble(error));
    for (const channel of channels) {
      this.#queues.consume(channel.name, {
        concurrency: channel.isSerial ? 1 : CONCURRENCY,
        handle: ({ id, data, attemptsMade }) =>
          this.#inTurn(`${channel.name}:${addressOf(data)}`, () =>
            this.#deliver(channel, { channel: channel.name, id: id as string, data }, attemptsMade + 1 >= ATTEMPTS),
          ),
        backoff: (attempts, error) => (error instanceof Throttled ? 1000 * error.seconds : retryDelayMs(attempts)),
      });
    }
    this.#loops = Promise.all([this.#repeat(() => this.#relay()), this.#repeat(() => this.#watchTheClock())]);
  }

  /** Whether all that is committed or due has reached this channel, or is waiting for a later moment. */
  async hasCaughtUp(channel: string): Promise<boolean> {
    const { store } = this.#options;
    return (
      this.#surveyed &&
      (await tasksDue(store.redis, store.clock())).length === 0 &&
      (await this.#outbox.isEmpty()) &&
      (await this.#queues.queue(channel).getJobCountByTypes('waiting', 'prioritized', 'active')) === 0
    );
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#outbox.close();
    await this.#queues.close();
    await Promise.race([this.#loops, sleep(PAUSE_MS, undefined, { ref: false })]);
  }

  get #stopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  /** Waits for so long, or until the notifier is stopped. */
  #pause(milliseconds: number, { ref = true } = {}): Promise<void> {
    return sleep(milliseconds, undefined, { ref, signal: this.#stopping.signal }).catch(() => {});
  }

  async #repeat(work: () => Promise<void>): Promise<void> {
    while (!this.#stopped) {
      await work().catch(async (error) => {
        if (this.#stopped) return;
        this.#options.onTrouble(error);
        await this.#pause(PAUSE_MS);
      });
    }
  }

  /** An event is cleared only once its jobs are queued. One that cannot be routed stays, and holds no other up. */
  async #relay(): Promise<void> {
    const events = await this.#outbox.oldest();
    const routed = await Promise.allSettled(events.map((event) => this.#router.jobsFor(event)));
    await this.#enqueue(routed.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : [])));
    const done = events.filter((_, index) => routed[index]?.status === 'fulfilled');
    const lessons = lessonsFor(done);
    if (lessons.length > 0) await this.#queues.add<Subject>(QUEUE, lessons);
    await this.#outbox.clear(done);
    for (const outcome of routed) if (outcome.status === 'rejected') throw outcome.reason;
  }

  async #watchTheClock(): Promise<void> {
    const { store, duePollMs = DUE_POLL_MS } = this.#options;
    if (!this.#surveyed) await backfillSchedule(store);
    this.#surveyed = true;
    if (!(await runDueTasks(store))) await this.#pause(duePollMs, { ref: false });
  }

  async #enqueue(jobs: readonly Job[]): Promise<void> {
    for (const name of new Set(jobs.map(({ channel }) => channel))) {
      const its = jobs.filter(({ channel }) => channel === name);
      await this.#queues.add(
        name,
        its.map((job) => ({ ...job, options: optionsFor(job.data) })),
      );
    }
  }

  /** What goes to one address goes in the order in which it was queued. */
  #inTurn<Outcome>(address: string, work: () => Promise<Outcome>): Promise<Outcome> {
    const done = (this.#lastFor.get(address) ?? Promise.resolve()).then(work, work).finally(() => {
      if (this.#lastFor.get(address) === done) this.#lastFor.delete(address);
    });
    this.#lastFor.set(address, done);
    return done;
  }

  /** A job that its channel refuses, or has run out of tries on, goes to the next. With none it is kept as failed. */
  async #deliver(channel: Channel, job: Job, isLastTry: boolean): Promise<number | undefined> {
    try {
      return await this.#deliveryWorker.deliver(channel, job);
    } catch (error) {
      const { message } = error as Error;
      this.#options.onTrouble(new Error(`${channel.name}: ${message}`));
      if (!(error instanceof Undeliverable || isLastTry)) throw error;
      await this.#deliveryWorker.withdraw(job);
      const next = await this.#router.elsewhere(job);
      if (next.length === 0) throw new UnrecoverableError(message);
      return void (await this.#enqueue(next));
    }
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { UnrecoverableError } from 'bullmq';
import type { Policy } from '../commands/context.ts';
import { type Channel, Throttled, Undeliverable } from '../gateway/channel.ts';
import type { UserId } from '../ledger/entry.ts';
import { Outbox, type OutboxEvent } from '../store/outbox.ts';
import { Queues } from '../store/queues.ts';
import type { Alias, MoneyWrite } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { audienceOf } from './alerts.ts';
import { type Alert, Courier, type Delivery } from './courier.ts';

export interface NotifierOptions {
  readonly store: Store;
  readonly policy: Policy;
  /** Those that this process delivers to. Alerts for any other that is reachable wait for a process that does. */
  readonly channels: readonly Channel[];
  readonly onTrouble: (error: unknown) => void;
}

interface Addressed {
  readonly channel: string;
  readonly id: string;
  readonly data: Delivery;
}

const RETRY_MS = 500;
const LONGEST_BACKOFF_MS = 3_600_000;
/** About two days of tries. */
const JOB_OPTIONS = {
  attempts: 60,
  backoff: { type: 'custom' },
  removeOnComplete: true,
  removeOnFail: { count: 10_000 },
};

/** Moves committed writes from the outbox to the queues, and from the queues to people. */
export class Notifier {
  readonly #options: NotifierOptions;
  readonly #outbox: Outbox;
  readonly #courier: Courier;
  readonly #queues: Queues<Delivery>;
  readonly #relaying: Promise<void>;
  #stopped = false;

  constructor(options: NotifierOptions) {
    this.#options = options;
    this.#outbox = new Outbox(options.store);
    this.#courier = new Courier(options.store, options.policy, this.#outbox);
    this.#queues = new Queues(options.store.address, (error) => this.#stopped || options.onTrouble(error));
    for (const channel of options.channels) {
      this.#queues.consume(channel.name, {
        concurrency: 1,
        handle: ({ id, data }) => this.#deliver(channel, id as string, data),
        backoff: (attempts, error) =>
          error instanceof Throttled ? 1000 * error.seconds : Math.min(1000 * 2 ** (attempts - 1), LONGEST_BACKOFF_MS),
      });
    }
    this.#relaying = this.#relay();
  }

  /** Whether all that has been committed has reached this channel. */
  async hasCaughtUp(channel: string): Promise<boolean> {
    return (
      (await this.#outbox.isEmpty()) &&
      (await this.#queues.queue(channel).getJobCountByTypes('waiting', 'active')) === 0
    );
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#outbox.close();
    await this.#queues.close();
    await Promise.race([this.#relaying, sleep(RETRY_MS, undefined, { ref: false })]);
  }

  /** An event is cleared only once its jobs are queued. Their ids are fixed, so queueing them twice does no harm. */
  async #relay(): Promise<void> {
    while (!this.#stopped) {
      try {
        const events = await this.#outbox.oldest();
        await this.#enqueue((await Promise.all(events.map((event) => this.#jobsFor(event)))).flat());
        await this.#outbox.clear(events);
      } catch (error) {
        if (this.#stopped) return;
        this.#options.onTrouble(error);
        await sleep(RETRY_MS);
      }
    }
  }

  async #jobsFor(event: OutboxEvent): Promise<Addressed[]> {
    if ('letter' in event)
      return [{ channel: event.letter.type, id: `letter-${event.id}`, data: { letter: event.letter } }];
    return this.#options.store.transact(async (transaction) => {
      const jobs: Addressed[] = [];
      for (const [user, steps] of await audienceOf(transaction, event.money)) {
        if (await sawReply(transaction, user, event.money, this.#options.policy.reachable)) continue;
        jobs.push(...(await this.#route(transaction, { user, money: { ...event.money, steps }, tried: [] })));
      }
      return jobs;
    });
  }

  /** The job for the person's chosen address, or for their next that has not been tried. None, if there is no such. */
  async #route({ directory }: Transaction, alert: Omit<Alert, 'address'>): Promise<Addressed[]> {
    const { aliases, preferences } = await directory.currentUser(alert.user);
    const usable = aliases.filter(
      ({ type, value, status }) =>
        status !== 'unverified' &&
        this.#options.policy.reachable.includes(type) &&
        !alert.tried.includes(`${type}:${value}`),
    );
    for (const { type, value } of usable.toSorted(
      (a, b) => rank(a, preferences.channel) - rank(b, preferences.channel),
    )) {
      if (await directory.hindrance(type, value)) continue;
      const id = `alert-${alert.money.steps[0]?.join('-')}-${alert.user}-${alert.tried.length}`;
      return [{ channel: type, id, data: { ...alert, address: value } }];
    }
    return [];
  }

  async #enqueue(jobs: readonly Addressed[]): Promise<void> {
    for (const name of new Set(jobs.map(({ channel }) => channel))) {
      await this.#queues.add(
        name,
        jobs.filter(({ channel }) => channel === name),
        JOB_OPTIONS,
      );
    }
  }

  async #deliver(channel: Channel, id: string, delivery: Delivery): Promise<void> {
    try {
      await this.#courier.deliver(channel, id, delivery);
    } catch (error) {
      this.#options.onTrouble(new Error(`${channel.name}: ${(error as Error).message}`));
      if (!(error instanceof Undeliverable)) throw error;
      const tried =
        'letter' in delivery
          ? undefined
          : { ...delivery, tried: [...delivery.tried, `${channel.name}:${delivery.address}`] };
      const next = tried ? await this.#options.store.transact((transaction) => this.#route(transaction, tried)) : [];
      if (next.length === 0) throw new UnrecoverableError(error.message);
      await this.#enqueue(next);
    }
  }
}

/** An alert can wait in the terminal for weeks, so that is the last resort. */
const rank = ({ type }: Alias, chosen: string | undefined): number =>
  type === chosen ? 0 : type === 'terminal' ? 2 : 1;

/** In the terminal, alerts are what stands for the other people's screens. */
async function sawReply(
  { directory }: Transaction,
  id: UserId,
  { conversation = '' }: MoneyWrite,
  channels: readonly string[],
): Promise<boolean> {
  const [channel = ''] = conversation.split(':');
  const room =
    channel === 'terminal' || !channels.includes(channel) ? undefined : await directory.groupByRoom(conversation);
  if (!room) return false;
  const user = await directory.currentUser(id);
  // Someone who was added by their address is not in the chat, whatever else they use.
  const joined = (await directory.accountsHeldBy(user.id, room.id)).some(
    ({ creator }) => creator === user.id || user.formerIds?.includes(creator),
  );
  return joined && user.aliases.some(({ type }) => type === channel);
}

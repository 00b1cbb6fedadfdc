import { setTimeout as sleep } from 'node:timers/promises';
import { UnrecoverableError } from 'bullmq';
import { Context, type Policy } from '../commands/context.ts';
import { type Channel, type Outgoing, Undeliverable } from '../gateway/channel.ts';
import type { UserId } from '../ledger/entry.ts';
import { Outbox, type OutboxEvent } from '../store/outbox.ts';
import { Queues } from '../store/queues.ts';
import type { Alias, Letter, MoneyWrite, User } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { alertText, audienceOf } from './alerts.ts';

export interface NotifierOptions {
  readonly store: Store;
  readonly policy: Policy;
  /** Those that this process delivers to. Alerts for any other that is reachable wait for a process that does. */
  readonly channels: readonly Channel[];
  readonly onTrouble: (error: unknown) => void;
}

/** An alert is put into words when it is sent, so that its balance is current and no text waits in a queue. */
type Delivery =
  { readonly address: string; readonly user: UserId; readonly money: MoneyWrite } | { readonly letter: Letter };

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
  readonly #queues: Queues<Delivery>;
  readonly #relaying: Promise<void>;
  #stopped = false;

  constructor(options: NotifierOptions) {
    this.#options = options;
    this.#outbox = new Outbox(options.store);
    this.#queues = new Queues(options.store.address, (error) => this.#stopped || options.onTrouble(error));
    for (const channel of options.channels) {
      this.#queues.consume(channel.name, {
        concurrency: 1,
        handle: ({ id, data }) => this.#deliver(channel, id as string, data),
        backoff: (attempts) => Math.min(1000 * 2 ** (attempts - 1), LONGEST_BACKOFF_MS),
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
        const jobs = (await Promise.all(events.map((event) => this.#jobsFor(event)))).flat();
        for (const name of new Set(jobs.map(({ channel }) => channel))) {
          await this.#queues.add(
            name,
            jobs.filter(({ channel }) => channel === name),
            JOB_OPTIONS,
          );
        }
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
        const alias = this.#addressOf(await transaction.directory.currentUser(user));
        const data = alias && { address: alias.value, user, money: { ...event.money, steps } };
        if (alias && data) jobs.push({ channel: alias.type, id: `alert-${steps[0]?.join('-')}-${user}`, data });
      }
      return jobs;
    });
  }

  #addressOf({ aliases, preferences }: User): Alias | undefined {
    const usable = aliases.filter(
      ({ type, status }) => status === 'verified' && this.#options.policy.reachable.includes(type),
    );
    return usable.find(({ type }) => type === preferences.channel) ?? usable[0];
  }

  async #deliver(channel: Channel, id: string, delivery: Delivery): Promise<void> {
    if (await this.#outbox.wasSent(id)) return;
    try {
      await channel.send(
        'letter' in delivery ? delivery.letter.address : delivery.address,
        await this.#compose(delivery),
      );
    } catch (error) {
      this.#options.onTrouble(error);
      throw error instanceof Undeliverable ? new UnrecoverableError(error.message) : error;
    }
    await this.#outbox.markSent(id);
  }

  async #compose(delivery: Delivery): Promise<Outgoing> {
    const { store, policy } = this.#options;
    if ('letter' in delivery)
      return { subject: delivery.letter.subject, text: policy.vault.open(delivery.letter.sealed) };
    const text = await store.transact(async (transaction) => {
      const user = await transaction.directory.currentUser(delivery.user);
      return alertText(new Context(transaction, policy, { type: 'username', value: user.name }, user), delivery.money);
    });
    return { subject: text.split(/[:.]\s/)[0] as string, text };
  }
}

import { Context, type Policy } from '../commands/context.ts';
import { type Channel, type Outgoing, Undeliverable } from '../gateway/channel.ts';
import { issueToken, NOTHING } from '../gateway/tokens.ts';
import { endOfHours } from '../ledger/daytime.ts';
import type { Time } from '../ledger/time.ts';
import { Backlog, type Waiting } from '../store/backlog.ts';
import type { Outbox } from '../store/outbox.ts';
import type { Letter, Preferences, User } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { composeAlert } from './alerts.ts';
import { composeDigest } from './digest.ts';
import { type Alert, addressOf, type DigestOrder, type Interval, isAlert, type Job } from './jobs.ts';
import { changesFor } from './router.ts';
import { Sender } from './sender.ts';

/** Milliseconds until a job is to be looked at again. Nothing, once it is done. */
type Wait = number | undefined;

const MAX_FOLDED = 200;
const MAX_DIGESTED = 1000;
/** Quiet hours may be called off, and then what they held should not wait for morning. */
const QUIET_RECHECK_MS = 600_000;
const TURN_RECHECK_MS = 250;

/** Takes one job to its channel. Each alert keeps a job of its own until it is sent, by that job or by another. */
export class Courier {
  readonly #sender: Sender;

  constructor(
    readonly store: Store,
    readonly policy: Policy,
    readonly outbox: Outbox,
    readonly gapMs: number,
  ) {
    this.#sender = new Sender(store, policy, outbox);
  }

  /** Throws `Undeliverable` if this address will not do, whether by its owner's wish or the provider's. */
  async deliver(channel: Channel, { id, data }: Job): Promise<Wait> {
    const backlog = isAlert(data) ? this.#backlog(channel.name, data) : undefined;
    const [isUntold, paused] = await Promise.all([
      backlog?.add({ id, item: data as Alert }) ?? true,
      this.outbox.pausedMs(`${channel.name}:${addressOf(data)}`),
    ]);
    // One that has been sent may have been by this very job, in a worker that died holding the turn.
    if (!isUntold) return void (await backlog?.release(id));
    if (paused > 0) return paused;
    if ('letter' in data) return void (await this.#letter(channel, id, data.letter));
    return 'digest' in data ? this.#digest(channel, id, data) : this.#alert(channel, id, data);
  }

  /** Keeps an alert that is going another way from being folded into the next at this address. */
  async withdraw({ channel, id, data }: Job): Promise<void> {
    if (isAlert(data)) await this.#backlog(channel, data).withdraw({ id, item: data });
  }

  async #letter(channel: Channel, id: string, { type, address, asked, sealed }: Letter): Promise<void> {
    const { store, outbox } = this;
    const { vault } = this.policy;
    if (await outbox.wasSent(id)) return;
    if (!asked && (await store.transact(({ directory }) => directory.hindrance(type, address)))) return;
    const token = issueToken(vault, address, NOTHING, store.clock());
    await this.#sender.send(channel, id, address, { token, ...JSON.parse(vault.open(sealed)) });
    await outbox.markSent(id);
  }

  async #alert(channel: Channel, id: string, alert: Alert): Promise<Wait> {
    const { store, outbox } = this;
    const backlog = this.#backlog(channel.name, alert);
    const user = await store.transact((transaction) => this.#reader(transaction, channel, alert));
    const quiet = quietMs(user.preferences, store.clock());
    if (quiet) return quiet;

    const gapMs = channel.isLocal ? 0 : this.gapMs;
    const claim = await backlog.claim(id, MAX_FOLDED);
    if (typeof claim === 'number') return Math.min(claim, gapMs || TURN_RECHECK_MS);
    const { waiting } = claim;
    let restMs = 0;
    try {
      const news = waiting.map(({ item }) => item);
      const message = await this.#compose(channel, alert, (context) => composeAlert(context, news, channel));
      if (message) {
        await this.#sender.send(channel, id, alert.address, message);
        restMs = gapMs;
        if (message.kind === 'invitation') await outbox.markInvited(this.policy.vault.sign(alert.address));
        await this.#keepForBounce(channel, user, waiting);
      }
      await backlog.settle(waiting);
    } finally {
      await backlog.release(id, restMs);
    }
    return waiting.some((each) => each.id === id) ? undefined : restMs;
  }

  async #digest(channel: Channel, id: string, order: DigestOrder): Promise<Wait> {
    const { store } = this;
    const user = await store.transact((transaction) => this.#reader(transaction, channel, order));
    // One that was asked for within quiet hours is wanted then. One that is merely late is not.
    const quiet = quietMs(user.preferences, order.digest) ? undefined : quietMs(user.preferences, store.clock());
    if (quiet) return quiet;

    if (order.again) return void (await this.#digestAgain(channel, id, order, order.again));

    const backlogs = [user.id, ...(user.formerIds ?? [])].map((each) => changesFor(store, each));
    try {
      const claims = [];
      for (const backlog of backlogs) {
        const claim = await backlog.claim(id, MAX_DIGESTED);
        if (typeof claim === 'number') return Math.min(claim, TURN_RECHECK_MS);
        claims.push({ backlog, ...claim });
      }
      const writes = claims.flatMap(({ waiting }) => waiting.map(({ item }) => item));
      const unread = claims.reduce((count, { behind }) => count + behind, 0);
      const last = await store.transact(({ agenda }) => agenda.lastDigest(user.id));
      const [interval, through] = [{ since: last ?? order.digest - 1, writes, unread }, store.clock()];
      // After an outage, the first of several to go has told of them all.
      if (interval.since >= order.digest || !(await this.#sendDigest(channel, id, order, interval))) return undefined;
      await this.#keepForBounce(channel, user, [{ id, item: { ...order, again: interval } }]);
      await store.transact(async ({ agenda }) => agenda.noteDigest(user.id, through));
      for (const { backlog, waiting, behind } of claims) await backlog.settle(waiting, behind);
      return undefined;
    } finally {
      await Promise.all(backlogs.map((backlog) => backlog.release(id)));
    }
  }

  async #digestAgain(channel: Channel, id: string, order: DigestOrder, interval: Interval): Promise<void> {
    if (await this.outbox.wasSent(id)) return;
    await this.#sendDigest(channel, id, order, interval);
    await this.outbox.markSent(id);
  }

  /** Says whether there was anything to send. */
  async #sendDigest(channel: Channel, id: string, order: DigestOrder, interval: Interval): Promise<boolean> {
    const message = await this.#compose(channel, order, (context) =>
      composeDigest(context, interval, channel.maxLength),
    );
    if (message) await this.#sender.send(channel, id, order.address, message);
    return message !== undefined;
  }

  async #keepForBounce(
    { name, mayBounce }: Channel,
    { aliases }: User,
    sent: readonly Waiting<Alert | DigestOrder>[],
  ): Promise<void> {
    const jobs = sent.map(({ id, item }): Job => ({ channel: name, id, data: item }));
    if (mayBounce && aliases.length > 1)
      await this.outbox.keepForBounce(
        `${name}:${sent[0]?.item.address}`,
        jobs.map((job) => ({ ...job, at: this.store.clock() })),
      );
  }

  #backlog(channel: string, { user, address }: Alert): Backlog<Alert> {
    return new Backlog(this.store.redis, `${user}:${channel}:${address}`);
  }

  /** The user, if they can still be written to at this address. */
  async #reader(transaction: Transaction, { name, window }: Channel, to: Alert | DigestOrder): Promise<User> {
    const { directory, now } = transaction;
    const [user, hindrance] = await Promise.all([
      directory.currentUser(to.user),
      directory.hindrance(name, to.address),
    ]);
    if (hindrance) throw new Undeliverable(`The address is ${hindrance}`);
    if (!user.aliases.some(({ type, value }) => type === name && value === to.address))
      throw new Undeliverable('The address is no longer theirs');
    if (window && !(Number(await transaction.note('heard', `${name}:${to.address}`)) + window > now))
      throw new Undeliverable("The provider's window for writing has closed");
    return user;
  }

  #compose(
    { name }: Channel,
    { user, address }: Alert | DigestOrder,
    write: (context: Context) => Promise<Outgoing | undefined>,
  ): Promise<Outgoing | undefined> {
    const { store, policy } = this;
    return store.transact(async (transaction) => {
      const reader = await transaction.directory.currentUser(user);
      const message = await write(new Context(transaction, policy, { type: name, value: address }, reader));
      const token = issueToken(policy.vault, address, NOTHING, transaction.now);
      const stopToken = issueToken(policy.vault, address, { kind: 'stop', ids: ['0'] }, transaction.now);
      return message && { token, stopToken, ...message };
    });
  }
}

function quietMs({ quiet, zone }: Preferences, time: Time): Wait {
  const end = quiet && endOfHours(quiet, zone, time);
  return end && Math.min(1000 * (end - time), QUIET_RECHECK_MS);
}

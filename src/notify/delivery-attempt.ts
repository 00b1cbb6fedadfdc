import { Context } from '../commands/context.ts';
import { takeAlerted } from '../gateway/alerted.ts';
import { type Channel, type Outgoing, Undeliverable } from '../gateway/channel.ts';
import { issueToken, NOTHING } from '../gateway/tokens.ts';
import { endOfHours } from '../ledger/daytime.ts';
import type { Time } from '../ledger/time.ts';
import type { Waiting } from '../store/backlog.ts';
import type { Preferences, User } from '../store/records.ts';
import type { Alert, DigestOrder } from './jobs.ts';
import type { Sender } from './sender.ts';

/** Milliseconds until a job is to be looked at again. Nothing, once it is done. */
export type Wait = number | undefined;

export const TURN_RECHECK_MS = 250;
/** Quiet hours may be called off, and then what they held should not wait for morning. */
const QUIET_RECHECK_MS = 600_000;

export function quietMs({ quiet, zone }: Preferences, time: Time): Wait {
  const end = quiet && endOfHours(quiet, zone, time);
  return end && Math.min(1000 * (end - time), QUIET_RECHECK_MS);
}

/** One try at one job that writes to a user unasked. */
export class DeliveryAttempt<Order extends Alert | DigestOrder> {
  constructor(
    readonly sender: Sender,
    readonly channel: Channel,
    readonly id: string,
    readonly order: Order,
  ) {}

  /** The user, if they can still be written to at this address. */
  reader(): Promise<User> {
    const [{ name, window }, { user: id, address }] = [this.channel, this.order];
    return this.sender.store.transact(async (transaction) => {
      const { directory, now } = transaction;
      const [user, hindrance] = await Promise.all([directory.currentUser(id), directory.hindrance(name, address)]);
      if (hindrance) throw new Undeliverable(`The address is ${hindrance}`);
      if (!user.aliases.some(({ type, value }) => type === name && value === address))
        throw new Undeliverable('The address is no longer theirs');
      if (window && !(Number(await transaction.note('heard', `${name}:${address}`)) + window > now))
        throw new Undeliverable("The provider's window for writing has closed");
      return user;
    });
  }

  /** Sends what `compose` makes of the ledger as the reader sees it, if anything, and gives that. */
  async send(compose: (context: Context) => Promise<Outgoing | undefined>): Promise<Outgoing | undefined> {
    const [{ store, policy }, { user, address }] = [this.sender, this.order];
    const asReader = <Result>(work: (context: Context) => Promise<Result>): Promise<Result> =>
      store.transact(async (transaction) => {
        const reader = await transaction.directory.currentUser(user);
        return work(new Context(transaction, policy, { type: this.channel.name, value: address }, reader));
      });
    const message = await asReader(compose);
    if (!message) return undefined;
    const token = message.token ?? issueToken(policy.vault, address, NOTHING, store.clock());
    const stopToken = issueToken(policy.vault, address, { kind: 'stop', ids: ['0'] }, store.clock());
    try {
      await this.sender.send(this.channel, this.id, address, { ...message, token, stopToken });
    } catch (error) {
      // A bare "no" must not refuse an IOU whose alert never arrived.
      await asReader(takeAlerted);
      throw error;
    }
    return message;
  }

  /** Only someone with another address has a use for that. */
  async keepForBounce({ aliases }: User, sent: readonly Waiting<Order>[]): Promise<void> {
    const [{ store, outbox }, { name: channel, mayBounce }] = [this.sender, this.channel];
    if (!mayBounce || aliases.length < 2) return;
    const jobs = sent.map(({ id, item: data }) => ({ channel, id, data, at: store.clock() }));
    await outbox.keepForBounce(`${channel}:${this.order.address}`, jobs);
  }
}

import type { Policy } from '../commands/context.ts';
import { type Channel, type Outgoing, Throttled, Undeliverable } from '../gateway/channel.ts';
import { DAY } from '../ledger/time.ts';
import type { Outbox } from '../store/outbox.ts';
import { RateLimiter } from '../store/rate-limiter.ts';
import type { Store } from '../store/store.ts';
import { inParts } from './parts.ts';

/** Hands finished messages to providers, within their limits, and notes what they say of an address. */
export class Sender {
  constructor(
    readonly store: Store,
    readonly policy: Policy,
    readonly outbox: Outbox,
  ) {}

  /** A try that follows a failed one sends only the parts that have not gone, or whose words have changed. */
  async send(channel: Channel, id: string, address: string, message: Outgoing): Promise<void> {
    const parts = inParts(message.text, channel.maxLength);
    for (const [index, text] of parts.entries()) {
      if (index === parts.length - 1) return this.#hand(channel, address, { ...message, text });
      const mark = `${id}-${index}-${this.policy.vault.sign(text)}`;
      if (await this.outbox.wasSent(mark)) continue;
      await this.#hand(channel, address, { ...message, text, buttons: undefined });
      await this.outbox.markSent(mark);
    }
  }

  async #hand(channel: Channel, address: string, message: Outgoing): Promise<void> {
    const now = this.store.clock();
    const tally = new RateLimiter(this.store.redis, now);
    const allowance = channel.dailyLimit && { name: 'sent', most: channel.dailyLimit, seconds: DAY };
    if (allowance && !(await tally.take(allowance, channel.name))) throw new Throttled(DAY - (now % DAY));
    try {
      await channel.send(address, message);
    } catch (error) {
      // An outage must not use the day's messages up.
      if (allowance) await tally.giveBack(allowance, channel.name);
      if (error instanceof Undeliverable && error.addressIsDead) await this.#markDead(channel.name, address);
      if (error instanceof Throttled) await this.outbox.pause(`${channel.name}:${address}`, error.seconds);
      throw error;
    }
  }

  #markDead(type: string, value: string): Promise<void> {
    return this.store.transact(async (transaction) => {
      if (!(await transaction.directory.hindrance(type, value)))
        await transaction.record({ address: { type, value, hindrance: 'unreachable' } });
    });
  }
}

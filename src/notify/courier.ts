import { Context, type Policy } from '../commands/context.ts';
import { noteAlerted } from '../gateway/alerted.ts';
import { type Channel, type Outgoing, Throttled, Undeliverable } from '../gateway/channel.ts';
import { issueToken, NOTHING } from '../gateway/tokens.ts';
import type { UserId } from '../ledger/entry.ts';
import { DAY } from '../ledger/time.ts';
import type { Outbox } from '../store/outbox.ts';
import type { Letter, MoneyWrite } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { Tally } from '../store/tally.ts';
import { composeAlert } from './alerts.ts';
import { inParts } from './parts.ts';

/** An alert is put into words when it is sent, so that its balance is current and no text waits in a queue. */
export interface Alert {
  readonly user: UserId;
  readonly money: MoneyWrite;
  readonly address: string;
  /** The `type:address` of each that has failed it. */
  readonly tried: readonly string[];
}

export type Delivery = Alert | { readonly letter: Letter };

/** Takes one job to its channel. */
export class Courier {
  constructor(
    readonly store: Store,
    readonly policy: Policy,
    readonly outbox: Outbox,
  ) {}

  /** Throws `Undeliverable` if this address will not do, whether by its owner's wish or the provider's. */
  async deliver(channel: Channel, id: string, delivery: Delivery): Promise<void> {
    const address = 'letter' in delivery ? delivery.letter.address : delivery.address;
    const message =
      'letter' in delivery ? await this.#letter(delivery.letter) : await this.#alert(channel, id, delivery);
    if (!message) return;
    const parts = inParts(message.text, channel.maxLength);
    for (const [index, text] of parts.entries()) {
      if (await this.outbox.wasSent(`${id}-${index}`)) continue;
      await this.#withinDailyLimit(channel);
      try {
        await channel.send(address, {
          ...message,
          text,
          buttons: index === parts.length - 1 ? message.buttons : undefined,
        });
      } catch (error) {
        if (error instanceof Undeliverable && error.addressIsDead) await this.#markDead(channel.name, address);
        throw error;
      }
      await this.outbox.markSent(`${id}-${index}`);
    }
  }

  async #letter({ type, address, asked, sealed }: Letter): Promise<Outgoing | undefined> {
    const hindrance = asked
      ? undefined
      : await this.store.transact(({ directory }) => directory.hindrance(type, address));
    if (hindrance) return undefined;
    const { vault } = this.policy;
    return { token: issueToken(vault, address, NOTHING, this.store.clock()), ...JSON.parse(vault.open(sealed)) };
  }

  #alert(channel: Channel, id: string, { user: userId, address, money }: Alert): Promise<Outgoing | undefined> {
    const { policy, outbox } = this;
    return this.store.transact(async (transaction) => {
      const { directory, now } = transaction;
      const user = await directory.currentUser(userId);
      const hindrance = await directory.hindrance(channel.name, address);
      if (hindrance) throw new Undeliverable(`The address is ${hindrance}`);
      if (
        channel.window &&
        !(Number(await transaction.note('heard', `${channel.name}:${address}`)) + channel.window > now)
      ) {
        throw new Undeliverable("The provider's window for writing has closed");
      }
      const isInvited = user.aliases.some(
        ({ type, value, status }) => type === channel.name && value === address && status === 'invited',
      );
      if (isInvited && !(await outbox.claimInvitation(policy.vault.sign(address), id))) return undefined;

      const context = new Context(transaction, policy, { type: channel.name, value: address }, user);
      const { text, refusable } = await composeAlert(context, money);
      await noteAlerted(context, refusable);
      return {
        kind: isInvited ? 'invitation' : 'alert',
        subject: text.split(/[:.]\s/)[0] as string,
        text: isInvited
          ? `${text}\nThis is Yootles, an IOU ledger. Reply "balance" to take up your account; until you do, we won't write again.`
          : text,
        buttons: refusable
          .slice(0, 5)
          .map((number) => ({ label: `Repudiate #${number}`, says: `repudiate ${number}` })),
        token: issueToken(
          policy.vault,
          address,
          refusable.length > 0 ? { kind: 'iou', ids: refusable.map(String) } : NOTHING,
          now,
        ),
        stopToken: issueToken(policy.vault, address, { kind: 'stop', ids: ['0'] }, now),
      };
    });
  }

  async #withinDailyLimit({ name, dailyLimit }: Channel): Promise<void> {
    const now = this.store.clock();
    const allowed =
      dailyLimit === undefined ||
      (await new Tally(this.store.redis, now).take({ name: 'sent', most: dailyLimit, seconds: DAY }, name));
    if (!allowed) throw new Throttled(DAY - (now % DAY));
  }

  #markDead(type: string, value: string): Promise<void> {
    return this.store.transact(async (transaction) => {
      if (!(await transaction.directory.hindrance(type, value)))
        await transaction.record({ address: { type, value, hindrance: 'unreachable' } });
    });
  }
}

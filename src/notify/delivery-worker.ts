import type { Channel } from '../gateway/channel.ts';
import { issueToken, NOTHING } from '../gateway/tokens.ts';
import { Backlog } from '../store/backlog.ts';
import type { SealedMessage } from '../store/records.ts';
import { composeAlert } from './alerts.ts';
import { deliverDigest } from './deliver-digest.ts';
import { DeliveryAttempt, quietMs, TURN_RECHECK_MS, type Wait } from './delivery-attempt.ts';
import { type Alert, addressOf, isAlert, type Job } from './jobs.ts';
import type { Sender } from './sender.ts';

const MAX_FOLDED = 200;

/** Takes one job to its channel. Each alert keeps a job of its own until it is sent, by that job or by another. */
export class DeliveryWorker {
  constructor(
    readonly sender: Sender,
    readonly gapMs: number,
  ) {}

  /** Throws `Undeliverable` if this address will not do, whether by its owner's wish or the provider's. */
  async deliver(channel: Channel, { id, data }: Job): Promise<Wait> {
    const [wasSent, paused] = await Promise.all([
      isAlert(data) && this.#join(channel, id, data),
      this.sender.outbox.pausedMs(`${channel.name}:${addressOf(data)}`),
    ]);
    if (wasSent) return undefined;
    if (paused > 0) return paused;
    if ('letter' in data) return void (await this.#letter(channel, id, data.letter));
    return 'digest' in data
      ? deliverDigest(new DeliveryAttempt(this.sender, channel, id, data))
      : this.#alert(new DeliveryAttempt(this.sender, channel, id, data));
  }

  /** Keeps an alert that is going another way from being folded into the next at this address. */
  async withdraw({ channel, id, data }: Job): Promise<void> {
    if (isAlert(data)) await this.#backlog(channel, data).withdraw({ id, item: data });
  }

  async #letter(channel: Channel, id: string, { type, address, asked, sealed }: SealedMessage): Promise<void> {
    const { store, outbox, policy } = this.sender;
    if (await outbox.wasSent(id)) return;
    if (!asked && (await store.transact(({ directory }) => directory.hindrance(type, address)))) return;
    const token = issueToken(policy.vault, address, NOTHING, store.clock());
    await this.sender.send(channel, id, address, { token, ...JSON.parse(policy.vault.open(sealed)) });
    await outbox.markSent(id);
  }

  /** Puts an alert in its reader's backlog, or says that it has been sent. */
  async #join({ name }: Channel, id: string, alert: Alert): Promise<boolean> {
    const backlog = this.#backlog(name, alert);
    if (await backlog.add({ id, item: alert })) return false;
    // It may have been by this very job, in a worker that died holding the turn.
    await backlog.release(id);
    return true;
  }

  async #alert(attempt: DeliveryAttempt<Alert>): Promise<Wait> {
    const { id, order, channel } = attempt;
    const { store, outbox, policy } = this.sender;
    const user = await attempt.reader();
    const quiet = quietMs(user.preferences, store.clock());
    if (quiet) return quiet;

    const [backlog, gapMs] = [this.#backlog(channel.name, order), channel.isLocal ? 0 : this.gapMs];
    const claim = await backlog.claim(id, MAX_FOLDED);
    if (typeof claim === 'number') return Math.min(claim, gapMs || TURN_RECHECK_MS);
    const { waiting } = claim;
    let restMs = 0;
    try {
      const news = waiting.map(({ item }) => item);
      const message = await attempt.send((context) => composeAlert(context, news, channel));
      if (message) {
        restMs = gapMs;
        if (message.kind === 'invitation') await outbox.markInvited(policy.vault.sign(order.address));
        await attempt.keepForBounce(user, waiting);
      }
      await backlog.settle(waiting);
    } finally {
      await backlog.release(id, restMs);
    }
    return waiting.some((each) => each.id === id) ? undefined : restMs;
  }

  #backlog(channel: string, { user, address }: Alert): Backlog<Alert> {
    return new Backlog(this.sender.store.redis, `${user}:${channel}:${address}`);
  }
}

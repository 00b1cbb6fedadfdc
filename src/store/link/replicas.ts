import { randomUUID } from 'node:crypto';
import { FailoverConnection } from './failover-connection.ts';
import { StoreUnavailable } from './trouble.ts';

const WAIT_MS = 1000;
const MARK_SECONDS = '60';

/**
 * Confirms that replicas have all that a link has written or read.
 *
 * WAIT blocks its socket, so it has one of its own, and there it vouches only for that socket's writes. So the link
 * writes a mark, and the other socket deletes it and waits. Replication keeps order, so a replica that has the
 * deletion has all that came before the mark.
 */
export class Replicas {
  readonly #link: FailoverConnection;
  readonly #waiter: FailoverConnection;
  readonly #wanted: number;
  #lastRound: Promise<unknown> = Promise.resolve();
  #nextRound: Promise<void> | undefined;

  /** Undefined if the operator asks for none. */
  static of(link: FailoverConnection): Replicas | undefined {
    const wanted = 'url' in link.address ? link.address.replicas : 0;
    return wanted ? new Replicas(link, wanted) : undefined;
  }

  private constructor(link: FailoverConnection, wanted: number) {
    this.#link = link;
    this.#wanted = wanted;
    this.#waiter = new FailoverConnection(link.address, link.key);
    link.on('ready', () => this.#waiter.reconsider()).on('end', () => this.#waiter.close());
  }

  /** All who ask during one round share the next. */
  confirm(): Promise<void> {
    if (this.#nextRound) return this.#nextRound;
    const { epoch } = this.#link;
    const round = this.#lastRound.then(() => {
      this.#nextRound = undefined;
      return this.#round(epoch);
    });
    this.#nextRound = round;
    this.#lastRound = round.catch(() => {});
    return round;
  }

  async #round(epoch: number): Promise<void> {
    // A master that took over meanwhile may never have had the write.
    if (this.#link.epoch !== epoch) throw new StoreUnavailable('Redis was lost before a replica had the write');
    const mark = `${this.#link.key}:mark:${randomUUID()}`;
    await this.#link.call((client) => client.sendCommand(['SET', mark, '1', 'EX', MARK_SECONDS]));
    if (this.#link.isOpen && !this.#waiter.isOpen) await this.#waiter.open();
    const wait = ['WAIT', String(this.#wanted), String(WAIT_MS)];
    const [deleted, reached] = await this.#waiter.call(
      (client) => Promise.all([client.sendCommand<number>(['DEL', mark]), client.sendCommand<number>(wait)]),
      WAIT_MS,
    );
    if (deleted === 1 && reached >= this.#wanted) return;
    // A master that has been replaced without knowing it has lost its replicas.
    this.#link.reconsider();
    this.#waiter.reconsider();
    throw new StoreUnavailable(
      deleted === 1
        ? `The write reached ${reached} of the ${this.#wanted} replicas that YOOTLES_REPLICAS asks for`
        : 'Redis is failing over',
    );
  }
}

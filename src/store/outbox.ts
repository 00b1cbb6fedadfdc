import { DAY } from '../ledger/time.ts';
import { Connection } from './connection.ts';
import { keys } from './keys.ts';
import type { Letter, MoneyWrite } from './records.ts';
import type { Store } from './store.ts';

export type OutboxEvent = { readonly id: string } & ({ readonly money: MoneyWrite } | { readonly letter: Letter });

type StreamReply = [stream: string, events: [id: string, fields: [name: string, json: string]][]][] | null;

const BATCH = 200;
const WAIT_MS = 1000;
const SENT_MARK_SECONDS = 7 * DAY;

/** Committed writes that people have yet to be told of. An event stays until it is cleared. */
export class Outbox {
  readonly #redis: Connection;
  /** Waiting blocks a connection, so it has its own. */
  readonly #listener: Connection;

  constructor(store: Store) {
    this.#redis = store.redis;
    this.#listener = new Connection(store.address);
  }

  /** The oldest events. With none, it waits a moment for one. */
  async oldest(): Promise<OutboxEvent[]> {
    await this.#listener.attempted;
    const read = ['XREAD', 'COUNT', String(BATCH), 'BLOCK', String(WAIT_MS), 'STREAMS', keys.outbox, '0'];
    const reply = await this.#listener.send<StreamReply>(read, WAIT_MS);
    return (reply?.[0]?.[1] ?? []).map(([id, [kind, json]]) => ({ id, [kind]: JSON.parse(json) }) as OutboxEvent);
  }

  async clear(events: readonly OutboxEvent[]): Promise<void> {
    if (events.length > 0) await this.#redis.send(['XDEL', keys.outbox, ...events.map(({ id }) => id)]);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.#redis.send<number>(['XLEN', keys.outbox])) === 0;
  }

  async wasSent(alert: string): Promise<boolean> {
    return (await this.#redis.send<number>(['EXISTS', keys.note('sent', alert)])) === 1;
  }

  /** The mark outlives the job, in case a relay that died before clearing an event queues it again. */
  async markSent(alert: string): Promise<void> {
    await this.#redis.send(['SET', keys.note('sent', alert), '1', 'EX', String(SENT_MARK_SECONDS)]);
  }

  /** An address is invited once. Says whether this alert is the one, as it still is when it is tried again. */
  async claimInvitation(address: string, alert: string): Promise<boolean> {
    const key = keys.note('invited', address);
    const [, first] = await this.#redis.together([
      ['SET', key, alert, 'NX'],
      ['GET', key],
    ]);
    return first === alert;
  }

  close(): void {
    this.#listener.close();
  }
}

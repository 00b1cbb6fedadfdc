import { DAY } from '../ledger/time.ts';
import { Connection } from './connection.ts';
import { keys } from './keys.ts';
import type { Post } from './records.ts';
import type { Store } from './store.ts';

export type OutboxEvent = { readonly id: string } & Post;

type StreamReply = [stream: string, events: [id: string, fields: [name: string, json: string]][]][] | null;

const BATCH = 200;
const WAIT_MS = 1000;
export const SENT_MARK_SECONDS = 7 * DAY;
const BOUNCE_SECONDS = DAY;
const MAX_KEPT_FOR_BOUNCE = 200;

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

  /** An address is invited once. */
  async markInvited(signedAddress: string): Promise<void> {
    await this.#redis.send(['SET', keys.note('invited', signedAddress), '1']);
  }

  /** Nothing is sent to the address for so long, as its provider has asked. */
  async pause(address: string, seconds: number): Promise<void> {
    await this.#redis.send(['SET', keys.note('pause', address), '1', 'PX', String(Math.ceil(1000 * seconds) || 1)]);
  }

  async pausedMs(address: string): Promise<number> {
    return Math.max(0, await this.#redis.send<number>(['PTTL', keys.note('pause', address)]));
  }

  /** A provider may take a message, and say only later that it could not be delivered. */
  async keepForBounce(address: string, sent: readonly object[]): Promise<void> {
    const key = keys.note('lately', address);
    await this.#redis.together([
      ['RPUSH', key, ...sent.map((each) => JSON.stringify(each))],
      ['LTRIM', key, String(-MAX_KEPT_FOR_BOUNCE), '-1'],
      ['EXPIRE', key, String(BOUNCE_SECONDS)],
    ]);
  }

  async keptForBounce<Sent>(address: string): Promise<Sent[]> {
    const kept = await this.#redis.send<string[]>(['LRANGE', keys.note('lately', address), '0', '-1']);
    return kept.map((json) => JSON.parse(json));
  }

  close(): void {
    this.#listener.close();
  }
}

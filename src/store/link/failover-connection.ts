import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RedisAddress } from './address.ts';
import { type Client, TIMEOUT_MS } from './client.ts';
import { type Found, locate } from './locate.ts';
import { classify, NodeInDoubt, notAnswering, StoreUnavailable, unreachable } from './trouble.ts';
import { Watchdog } from './watchdog.ts';

const SEARCH_GAP_MS = 200;

/** One socket to whichever master holds a hash tag's keys. It follows them for ever, and sends no command twice. */
export class FailoverConnection extends EventEmitter<{ ready: []; trouble: [Error]; end: [] }> {
  /** Goes up with each new socket. */
  epoch = 0;
  readonly #watchdog = new Watchdog(() => this.#heed(notAnswering()));
  #node: Found | undefined;
  #opening: AbortController | undefined;
  #isSearching = false;
  #trouble = 'Redis is unreachable (not connected yet)';

  constructor(
    readonly address: RedisAddress,
    /** Any key with the tag. */
    readonly key: string,
  ) {
    super();
    this.setMaxListeners(0);
  }

  get isOpen(): boolean {
    return this.#opening !== undefined;
  }

  get isReady(): boolean {
    return this.#node?.client.isReady ?? false;
  }

  /** Settles once it is ready, or an attempt at that has failed. */
  open(): Promise<void> {
    if (this.isReady) return Promise.resolve();
    this.#opening ??= new AbortController();
    this.reconsider();
    return new Promise((resolve) => {
      const settle = (): void => {
        this.off('ready', settle).off('trouble', settle).off('end', settle);
        resolve();
      };
      this.on('ready', settle).on('trouble', settle).on('end', settle);
    });
  }

  /** Answers or fails soon. */
  call<Reply>(ask: (client: Client) => Promise<Reply>, blocksForMs = 0): Promise<Reply> {
    const client = this.#node?.client;
    if (!client?.isReady) return Promise.reject(new StoreUnavailable(this.#trouble));
    return new Promise((resolve, reject) => {
      const watched = this.#watchdog.watch(TIMEOUT_MS + blocksForMs, reject);
      ask(client).then(
        (reply) => {
          this.#watchdog.release(watched);
          resolve(reply);
        },
        (error: Error) => {
          this.#watchdog.release(watched);
          reject(this.#heed(classify(error)));
        },
      );
    });
  }

  /** Asks where the keys are, and goes there if that is somewhere else. */
  reconsider(): void {
    if (!this.#isSearching) void this.#search();
  }

  close(): void {
    if (!this.#opening) return;
    this.#opening.abort();
    this.#opening = undefined;
    this.#node?.client.destroy();
    this.#node = undefined;
    this.emit('end');
  }

  #heed(error: Error): Error {
    if (error instanceof NodeInDoubt) this.reconsider();
    return error;
  }

  async #search(): Promise<void> {
    this.#isSearching = true;
    while (this.#opening) {
      const { signal } = this.#opening;
      await locate(this.address, this.key, signal).then(
        (found) => (signal.aborted ? found.client.destroy() : this.#moveTo(found)),
        (error) => signal.aborted || this.#report(error),
      );
      await sleep(SEARCH_GAP_MS, undefined, { signal }).catch(() => {});
      if (this.isReady) break;
    }
    this.#isSearching = false;
  }

  #moveTo(found: Found): void {
    const isThere = this.isReady && this.#node?.place === found.place;
    (isThere ? found : this.#node)?.client.destroy();
    if (isThere) return;
    this.#node = found;
    this.epoch++;
    found.client.on('error', (error: Error) => {
      if (this.#node !== found) return;
      this.#report(error);
      this.reconsider();
    });
    this.emit('ready');
  }

  #report(cause: Error): void {
    const error = unreachable(cause);
    this.#trouble = error.message;
    this.emit('trouble', error);
  }
}

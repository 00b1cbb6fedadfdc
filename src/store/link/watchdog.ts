export interface Watched {
  readonly lastTick: number;
  readonly reject: (error: Error) => void;
}

const TICK_MS = 100;

/** One timer for all the calls that are in flight. It counts ticks, so a busy event loop makes no call late. */
export class Watchdog {
  readonly #watched = new Set<Watched>();
  readonly #onLate: () => Error;
  #timer: NodeJS.Timeout | undefined;
  #tick = 0;

  /** `onLate` gives the error for a call that has run out of time. */
  constructor(onLate: () => Error) {
    this.#onLate = onLate;
  }

  watch(milliseconds: number, reject: Watched['reject']): Watched {
    const call = { lastTick: this.#tick + milliseconds / TICK_MS, reject };
    this.#watched.add(call);
    this.#timer ??= setInterval(() => this.#patrol(), TICK_MS).unref();
    return call;
  }

  release(call: Watched): void {
    this.#watched.delete(call);
  }

  #patrol(): void {
    this.#tick++;
    for (const call of this.#watched) {
      if (call.lastTick >= this.#tick) continue;
      this.release(call);
      call.reject(this.#onLate());
    }
    if (this.#watched.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

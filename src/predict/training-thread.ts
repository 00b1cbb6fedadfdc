import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Analyse } from './analysis.ts';

const MAX_HEAP_MB = 1024;
const DEADLINE_MS = 120_000;
const IDLE_MS = 60_000;

/** Analyses one table at a time, in a thread that is there only while it is needed. The ledger's calls go on meanwhile. */
export class TrainingThread {
  #thread: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;

  /** `program` is the built `thread.ts`. */
  constructor(readonly program: URL) {}

  readonly analyse: Analyse = async (order) => {
    clearTimeout(this.#idle);
    this.#thread ??= new Worker(this.program, { resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB } });
    const [thread, settled] = [this.#thread, new AbortController()];
    const deadline = setTimeout(() => this.stop(), DEADLINE_MS);
    thread.postMessage(order);
    try {
      const [analysis] = await Promise.race([
        once(thread, 'message', settled),
        once(thread, 'exit', settled).then(() => Promise.reject(new Error('Training was stopped before it was done'))),
      ]);
      this.#idle = setTimeout(() => this.stop(), IDLE_MS).unref();
      return analysis;
    } catch (error) {
      await this.stop();
      throw error;
    } finally {
      clearTimeout(deadline);
      settled.abort();
    }
  };

  async stop(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.terminate();
  }
}

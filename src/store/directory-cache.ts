import { keys } from './keys.ts';
import type { RedisBatcher } from './redis-batcher.ts';

/** What has been read of the directory since it was last changed. Each change gives it a new random `revision`. */
export class DirectoryCache {
  readonly fields = new Map<string, Map<string, string | undefined>>();
  readonly hashes = new Map<string, ReadonlyMap<string, string>>();
  readonly takenAt = performance.now();

  constructor(readonly revision: string) {}
}

/** It bounds the snapshot's size, and the harm of a writer that knows nothing of revisions, such as an older Yootles. */
const LIFETIME_MS = 1000;

/** Gives each transaction a snapshot that was current when it began. */
export class DirectoryCaches {
  #latest: DirectoryCache | undefined;

  constructor(readonly line: RedisBatcher) {}

  async current(): Promise<DirectoryCache | undefined> {
    const revision = await this.line.get(keys.revision);
    if (revision === undefined) return undefined;
    if (this.#latest?.revision !== revision || performance.now() - this.#latest.takenAt > LIFETIME_MS)
      this.#latest = new DirectoryCache(revision);
    return this.#latest;
  }
}

import { LRUCache } from 'lru-cache';

/** In characters of the JSON that they were read from. */
const MAX_LENGTH = 16_000_000;
const MAX_KEPT = 1000;

/** Keeps the latest version of what was lately read and parsed, such as a model. */
export class ModelCache<Value> {
  readonly #kept = new LRUCache<string, { version: string; value: Value }>({ max: MAX_KEPT, maxSize: MAX_LENGTH });

  async get(id: string, version: string, load: () => Promise<{ value: Value; length: number }>): Promise<Value> {
    const kept = this.#kept.get(id);
    if (kept?.version === version) return kept.value;
    const { value, length } = await load();
    this.#kept.set(id, { version, value }, { size: length + 1 });
    return value;
  }
}

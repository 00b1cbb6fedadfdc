import type { UserId } from '../ledger/entry.ts';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';

export interface ImportProgress {
  readonly stage: 'reading' | 'recording' | 'storing';
  readonly done: number;
  readonly total?: number;
}

const KEPT_SECONDS = '5';

/** How far a user's import has come. It stands apart from transactions, so that it can be read meanwhile. */
export class Progress {
  readonly #redis: Connection;

  constructor(redis: Connection) {
    this.#redis = redis;
  }

  /** It also lets the process answer others. */
  async tell(user: UserId, headway: ImportProgress): Promise<void> {
    await this.#redis.send(['SET', keys.note('progress', String(user)), JSON.stringify(headway), 'EX', KEPT_SECONDS]);
  }

  async of(user: UserId): Promise<ImportProgress | undefined> {
    return (
      JSON.parse((await this.#redis.send<string | null>(['GET', keys.note('progress', String(user))])) ?? 'null') ??
      undefined
    );
  }
}

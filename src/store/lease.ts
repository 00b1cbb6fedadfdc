import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';
import { defineScript } from './script.ts';

const LEASE_MS = 15_000;
const RENEWAL_MS = 2000;

/** Sets the lease's remaining time if it is free or ours. A time of 0 gives it up. */
const renew = defineScript<number>(`
local holder = redis.call('GET', KEYS[1])
if holder and holder ~= ARGV[1] then return 0 end
if ARGV[2] == '0' then redis.call('DEL', KEYS[1]) else redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2]) end
return 1
`);

/** Keeps `work` running in one process at a time, until `stop` aborts. Work that ends or fails is started again. */
export async function underLease(
  redis: Connection,
  name: string,
  stop: AbortSignal,
  work: (signal: AbortSignal) => Promise<void>,
  onTrouble: (trouble: unknown) => void,
): Promise<void> {
  const holder = randomUUID();
  const hold = (milliseconds: number): Promise<boolean> =>
    renew(redis, [keys.note('lease', name)], [holder, String(milliseconds)]).then(Boolean, () => false);
  let running: { abort: AbortController; ended: Promise<void> } | undefined;
  while (!stop.aborted) {
    if (!(await hold(LEASE_MS))) {
      running?.abort.abort();
    } else if (!running) {
      const abort = new AbortController();
      const ended = work(abort.signal)
        .catch((error) => abort.signal.aborted || onTrouble(error))
        .then(() => (running = undefined));
      running = { abort, ended };
    }
    await sleep(RENEWAL_MS, undefined, { signal: stop }).catch(() => {});
  }
  running?.abort.abort();
  await Promise.race([running?.ended, sleep(RENEWAL_MS, undefined, { ref: false })]);
  await hold(0);
}

import { createHash } from 'node:crypto';
import type { Connection } from './connection.ts';
import { keys as ledgerKeys } from './keys.ts';

export type Script<Reply> = (
  redis: Connection,
  keys: readonly string[],
  args: readonly string[],
  takesMs?: number,
) => Promise<Reply>;

/**
 * While a slot moves, a cluster starts a script whose keys all exist, but breaks it off if it then touches one that it
 * has emptied. A key that never exists has it refused whole instead.
 */
const ABSENT_KEY = ledgerKeys.note('never', 'set');

/** A Lua script that is sent whole only to a Redis that does not have it yet. */
export function defineScript<Reply>(source: string): Script<Reply> {
  const digest = createHash('sha1').update(source).digest('hex');
  return (redis, keys, args, takesMs) => {
    const rest = [String(keys.length + 1), ...keys, ABSENT_KEY, ...args];
    return redis.send<Reply>(['EVALSHA', digest, ...rest], takesMs).catch((error: Error) => {
      if (!error.message.startsWith('NOSCRIPT')) throw error;
      return redis.send<Reply>(['EVAL', source, ...rest], takesMs);
    });
  };
}

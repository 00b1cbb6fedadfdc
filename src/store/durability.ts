import { type Connection, StoreUnavailable } from './connection.ts';

/** The ways in which this Redis is set up to lose what it has acknowledged, each with its mend. */
export async function risksOf(redis: Connection): Promise<string[]> {
  const [info, config] = await Promise.all([
    redis.send<string>(['INFO']).catch(forbidden),
    // Hosted ones mostly forbid CONFIG.
    redis.send<string[]>(['CONFIG', 'GET', 'appendfsync']).catch(forbidden),
  ]);
  if (info === undefined)
    return ['Redis forbids INFO. See for yourself that it has "appendonly yes" and "maxmemory-policy noeviction".'];
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const [policy = 'noeviction', sync = 'always'] = [field('maxmemory_policy'), config?.[1]];
  const risks: string[] = [];
  if (policy !== 'noeviction')
    risks.push(
      `Redis evicts keys when it is full (${policy}), and so may lose IOUs. Set "maxmemory-policy noeviction".`,
    );
  if (field('aof_enabled') === '0')
    risks.push('Redis does not persist each write, so a crash loses IOUs. Set "appendonly yes".');
  else if (sync !== 'always')
    risks.push(`Redis syncs late (${sync}), so a crash can lose the latest IOUs. Set "appendfsync always".`);
  return risks;
}

function forbidden(error: unknown): undefined {
  if (error instanceof StoreUnavailable) throw error;
  return undefined;
}

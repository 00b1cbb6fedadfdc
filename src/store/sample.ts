import type { Connection } from './connection.ts';
import { keys } from './keys.ts';
import type { User } from './records.ts';

/** Returns up to `size` users, chosen at random. */
export async function sampleUsers(redis: Connection, size: number): Promise<User[]> {
  const ids = await redis.send<string[]>(['HRANDFIELD', keys.users, String(size)]);
  const users = ids.length > 0 ? await redis.send<string[]>(['HMGET', keys.users, ...ids]) : [];
  return users.map((json) => JSON.parse(json));
}

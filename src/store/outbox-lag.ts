import type { Connection } from './connection.ts';
import { keys } from './keys.ts';

export interface OutboxLag {
  readonly events: number;
  /** Of the oldest. With none, it is 0. */
  readonly ageSeconds: number;
}

/** An event's id begins with the millisecond at which Redis took it. */
export async function outboxLag(redis: Connection, nowMs: number): Promise<OutboxLag> {
  const [events, [oldest]] = await Promise.all([
    redis.send<number>(['XLEN', keys.outbox]),
    redis.send<[id: string][]>(['XRANGE', keys.outbox, '-', '+', 'COUNT', '1']),
  ]);
  return { events, ageSeconds: oldest ? Math.max(0, nowMs - Number.parseInt(oldest[0], 10)) / 1000 : 0 };
}

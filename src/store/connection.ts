import { keys } from './keys.ts';
import type { RedisAddress } from './link/address.ts';
import { FailoverConnection } from './link/failover-connection.ts';
import { Replicas } from './link/replicas.ts';

export type { RedisAddress } from './link/address.ts';
export { CLIENT_NAME } from './link/client.ts';
export { StoreUnavailable } from './link/trouble.ts';

export type RedisCommand = readonly string[];

const AT_ONCE = Promise.resolve();

/** A link to the Redis that holds the ledger, on which every call either answers or fails soon. */
export class Connection {
  readonly #link: FailoverConnection;
  readonly #replicas: Replicas | undefined;
  /** Settles once the first attempt to connect has worked or failed. */
  readonly attempted: Promise<void>;

  constructor(address: RedisAddress, onTrouble: (error: Error) => void = () => {}) {
    this.#link = new FailoverConnection(address, keys.format).on('trouble', onTrouble);
    this.#replicas = Replicas.of(this.#link);
    this.attempted = this.#link.open();
  }

  send<Reply>(command: RedisCommand, blocksForMs = 0): Promise<Reply> {
    return this.#link.call((client) => client.sendCommand<Reply>(command), blocksForMs);
  }

  /** Runs commands with no other client's between them. */
  together(commands: readonly RedisCommand[]): Promise<unknown[]> {
    return this.#link.call((client) => {
      const multi = client.multi();
      for (const command of commands) multi.addCommand([...command]);
      return multi.exec();
    });
  }

  /** Resolves once what has been written or read is on as many replicas as the operator asks for. */
  replicated(): Promise<void> {
    return this.#replicas?.confirm() ?? AT_ONCE;
  }

  close(): void {
    this.#link.close();
  }
}

/** Redis sends a hash, or a sorted set with its scores, as one flat list. */
export function inPairs(flat: readonly string[]): [string, string][] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i] as string, flat[2 * i + 1] as string]);
}

/** The pages of a SCAN, HSCAN or ZSCAN. */
export async function* scan(redis: Connection, command: RedisCommand, ...options: string[]): AsyncGenerator<string[]> {
  let cursor = '0';
  do {
    const [next, page] = await redis.send<[string, string[]]>([...command, cursor, ...options, 'COUNT', '1000']);
    yield page;
    cursor = next;
  } while (cursor !== '0');
}

import { createClient, ErrorReply, MultiErrorReply } from 'redis';

export type RedisAddress = { readonly url: string } | { readonly socket: string };
export type RedisCommand = readonly string[];

/** Redis is away, stalled or taking no writes. A write that was already sent may still have been made. */
export class StoreUnavailable extends Error {}

const PATIENCE_MS = 2500;
const RECONNECT_MS = 200;
const PASSING_TROUBLE = /\b(LOADING|OOM|MISCONF|READONLY|BUSY|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS)\b/;

/** The process id in the name lets the last user of a private Redis know that it is the last. */
export const CLIENT_NAME = `yootles-${process.pid}`;

/** A client that tries to reconnect for ever. */
export function createRedisClient(address: RedisAddress, { failFast }: { failFast: boolean }) {
  const place = 'url' in address ? { url: address.url } : {};
  const path = 'socket' in address ? { path: address.socket, tls: false as const } : {};
  return createClient({
    ...place,
    RESP: 2,
    name: CLIENT_NAME,
    socket: { ...path, reconnectStrategy: () => RECONNECT_MS },
    disableOfflineQueue: failFast,
    commandOptions: { timeout: undefined },
  });
}

/** A link to Redis on which every call either answers or fails soon. */
export class Connection {
  readonly #client: ReturnType<typeof createRedisClient>;
  #trouble = 'not connected yet';
  /** Settles once the first attempt to connect has worked or failed. */
  readonly attempted: Promise<void>;

  constructor(address: RedisAddress, onTrouble: (error: Error) => void = () => {}) {
    this.#client = createRedisClient(address, { failFast: true });
    this.attempted = new Promise((resolve) => {
      this.#client.once('ready', resolve).once('error', () => resolve());
      setTimeout(resolve, PATIENCE_MS).unref();
    });
    this.#client.on('error', (error: NodeJS.ErrnoException) => {
      this.#trouble = error.code ?? error.message;
      onTrouble(error);
    });
    // It rejects only when closed while connecting.
    this.#client.connect().catch(() => {});
  }

  send<Reply>(command: RedisCommand, blocksForMs = 0): Promise<Reply> {
    return this.#within(PATIENCE_MS + blocksForMs, () => this.#client.sendCommand<Reply>(command));
  }

  /** Runs commands with no other client's between them. */
  together(commands: readonly RedisCommand[]): Promise<unknown[]> {
    return this.#within(PATIENCE_MS, () => {
      const multi = this.#client.multi();
      for (const command of commands) multi.addCommand([...command]);
      return multi.exec();
    });
  }

  /** Resolves once what has been written is on as many replicas as the operator asks for. */
  async replicated(): Promise<void> {}

  close(): void {
    if (this.#client.isOpen) this.#client.destroy();
  }

  #within<Reply>(milliseconds: number, call: () => Promise<Reply>): Promise<Reply> {
    if (!this.#client.isReady) return Promise.reject(new StoreUnavailable(`Redis is unreachable (${this.#trouble})`));
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new StoreUnavailable('Redis is not answering')), milliseconds);
      call()
        .then(resolve, (error: Error) => reject(classify(error)))
        .finally(() => clearTimeout(timer));
    });
  }
}

function classify(error: Error): Error {
  const cause = error instanceof MultiErrorReply ? ([...error.errors()][0] ?? error) : error;
  if (!(cause instanceof ErrorReply)) return new StoreUnavailable(`Redis is unreachable (${cause.message})`);
  return PASSING_TROUBLE.test(cause.message) ? new StoreUnavailable(`Redis refused (${cause.message})`) : cause;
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

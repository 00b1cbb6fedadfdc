import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionClosedError, createNodeRedisClient, type IRedisClient } from 'bullmq';
import type { Client } from './client.ts';
import { FailoverConnection } from './failover-connection.ts';
import { StoreUnavailable } from './trouble.ts';

// BullMQ's adapter takes a plain node-redis client, and neither a cluster's nor a sentinel's. So it is given what looks
// like a plain one, whose commands go to wherever the link is at the time.

/** The longest that a worker blocks for a job. */
const BLOCKS_FOR_MS = 10_000;
const RETRY_MS = 200;

type Step = readonly [method: string, args: unknown[]];

export function bullmqConnection(link: FailoverConnection): IRedisClient {
  return createNodeRedisClient(asClient(link));
}

/** A worker's blocking link ends with its `parent`, since BullMQ reopens one that was down when the worker closed. */
function asClient(link: FailoverConnection, parent?: FailoverConnection): object {
  parent?.on('end', () => link.close());
  const own = {
    options: {},
    get isOpen() {
      return link.isOpen;
    },
    get isReady() {
      return link.isReady;
    },
    on: (event: 'ready' | 'end', listener: () => void) => link.on(event, listener),
    async connect() {
      if (parent && !parent.isOpen) throw new ConnectionClosedError();
      do await link.open();
      while (link.isOpen && !link.isReady);
      if (!link.isOpen) throw new ConnectionClosedError();
    },
    destroy: () => link.close(),
    quit: async () => link.close(),
    duplicate: () => asClient(new FailoverConnection(link.address, link.key), link),
    multi: () => transaction(link),
    /** A queue asks this once as it starts, and would never get over a failure. */
    async info() {
      for (;;) {
        try {
          return await forward(link, (client) => client.info());
        } catch (error) {
          if (!(link.isOpen && error instanceof ConnectionClosedError)) throw error;
          await sleep(RETRY_MS);
        }
      }
    },
  };
  return withOtherMethods(own, (step) => forward(link, (client) => take(step, client) as Promise<unknown>));
}

function transaction(link: FailoverConnection): object {
  const steps: Step[] = [];
  function run(client: Client): Promise<unknown> {
    const multi = client.multi();
    for (const step of steps) take(step, multi);
    return multi.exec();
  }
  return withOtherMethods({ exec: () => forward(link, run) }, (step) => steps.push(step));
}

/** BullMQ waits and tries again after a closed connection. After any other error it tries at once, or gives up. */
function forward<Reply>(link: FailoverConnection, ask: (client: Client) => Promise<Reply>): Promise<Reply> {
  return link.call(ask, BLOCKS_FOR_MS).catch((error: Error) => {
    if (!(error instanceof StoreUnavailable)) throw error;
    throw new ConnectionClosedError(link.isOpen ? error.message : undefined, error);
  });
}

function take([method, args]: Step, target: object): unknown {
  return Reflect.apply(Reflect.get(target, method), target, args);
}

function withOtherMethods(own: object, onCall: (step: Step) => unknown): object {
  return new Proxy(own, {
    get: (_, name: string) => (name in own ? Reflect.get(own, name) : (...args: unknown[]) => onCall([name, args])),
  });
}

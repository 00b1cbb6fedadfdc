import { afterEach, beforeEach, expect } from 'vitest';
import { Notifier } from '../../src/notify/notifier.ts';
import { Queues } from '../../src/store/queues.ts';

/** The notifier sees at once that the clock has moved. A send that failed waits until the test wakes it. */
const TIMERS = { duePollMs: 5, retryDelayMs: () => 3_600_000 };

/** Workers for a world, on channels that keep what they are given. Alice, Bob and Carol have joined the room "flat". */
export function usePost(world) {
  let running;
  const post = {
    // Through an app, since those who saw the reply in a room of the channel's own are not alerted.
    by: async (name, text, room = 'flat') =>
      (await world.must({ type: 'test', value: name, app: 'app' }, 'say', { text, name, ...(room && { room }) }))
        .message,
    channel: (more) => ({
      name: 'test',
      maxLength: 4000,
      send: async (to, message) => void post.sent.push({ to, ...message }),
      ...more,
    }),
    start({ channels = [post.channel()], ...options } = {}) {
      const onTrouble = ({ message }) => post.troubles.push(message);
      running.push(
        new Notifier({ store: world.store, policy: world.policy, channels, onTrouble, ...TIMERS, ...options }),
      );
    },
    stop: () => Promise.all(running.splice(0).map((notifier) => notifier.stop())),
    /** What has been sent since the last call, once nothing more is on its way. */
    async messages(channel = 'test') {
      await expect.poll(() => running[0].hasCaughtUp(channel)).toBe(true);
      return post.sent.splice(0);
    },
    delivered: async () => (await post.messages()).map(({ to, text }) => `${to}: ${text}`).sort(),
    async withQueue(work, name = 'test') {
      const queues = new Queues(world.store.address, () => {});
      return work(queues.queue(name)).finally(() => queues.close());
    },
    /** BullMQ's delays run on the real clock, so jobs that wait are woken by hand. */
    wake: (name) => post.withQueue((queue) => queue.promoteJobs(), name),
    /** Ends the gaps after alerts and the pauses that providers asked for, which are on the real clock too. */
    async endGaps(name) {
      for (const kind of ['turn', 'pause'])
        for (const key of await world.store.redis.send(['KEYS', `{yootles}:${kind}:*`]))
          await world.store.redis.send(['DEL', key]);
      await post.wake(name);
    },
  };
  beforeEach(async () => {
    [post.sent, post.troubles, running] = [[], [], []];
    for (const name of ['alice', 'bob', 'carol']) await post.by(name, 'join');
  });
  afterEach(post.stop);
  return post;
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CONCURRENCY } from '../../src/notify/notifier.ts';
import { operatorsRedis, phoneOf, teaFor, texting } from '../support/operator.js';
import { launch, serve, yootles } from '../support/product.js';

/** A web process on a Redis of its own, with Twilio's client pointed at a stand-in, and people who have texted. */
async function setUp(people, more) {
  const [redis, twilio] = [await operatorsRedis(), await texting()];
  const settings = { ...twilio.settings, ...redis.settings, ...more };
  const { url } = await serve(settings, ['--role', 'web']);
  for (let person = 0; person <= people; person++) await twilio.as(url, person).call('reg', { username: `p${person}` });
  return {
    ...twilio,
    settings,
    worker: () => launch(['serve', '--role', 'worker'], settings),
    charge: (person) => twilio.as(url, 0).call('owe', teaFor(person, randomUUID())),
  };
}

it('loses none of 1,000 alerts to workers that are killed and a provider that fails one call in five', {
  timeout: 240_000,
}, async () => {
  const [ALERTS, PEOPLE, KILLS] = [1000, 200, 8];
  const { api, heard, settings, worker, charge } = await setUp(PEOPLE, { YOOTLES_ALERT_GAP: '1' });
  const dice = fc.sample(fc.noBias(fc.integer({ min: 0, max: 999 })), 5000);
  const roll = () => dice.push(dice.shift()) && dice.at(-1);
  const moments = Array.from({ length: KILLS }, () => ({ afterCalls: 1 + (roll() % 60), afterMs: roll() % 20 }));
  let failed = 0;
  api.intercept = () =>
    roll() < 200 && ++failed ? [500, { code: 20500, message: 'Internal Server Error' }] : undefined;

  const workers = [worker(), worker()];
  const expected = [];
  for (const [round, { afterCalls, afterMs }] of moments.entries()) {
    const calls = api.calls.length;
    const killed = (async () => {
      while (api.calls.length < calls + afterCalls) await sleep(1);
      await sleep(afterMs);
      workers[round % 2].kill('SIGKILL');
      workers[round % 2] = worker();
    })();
    for (let count = 0; count < ALERTS / KILLS; count++) {
      const person = 1 + (expected.length % PEOPLE);
      expected.push(`${phoneOf(person)} #${(await charge(person)).iou}`);
    }
    await killed;
  }

  await expect.poll(() => new Set(heard()).size, { timeout: 180_000, interval: 250 }).toBe(ALERTS);
  const isDrained = async () => (await yootles(['jobs'], settings)).stdout;
  await expect.poll(isDrained, { timeout: 120_000 }).toContain('phone: 0 waiting, 0 for later, 0 failed');
  expect([...new Set(heard())].sort()).toEqual(expected.sort());
  const doubledMessages = api.sent.length - new Set(api.sent.map(({ to, text }) => `${to} ${/#\d+/.exec(text)}`)).size;
  console.log(
    `${ALERTS} alerts in ${api.sent.length} messages, with ${KILLS} kills and ${failed} failed calls: none lost, ${heard().length - ALERTS} doubled`,
  );
  expect(doubledMessages).toBeLessThanOrEqual(KILLS * CONCURRENCY);
});

it('keeps a failed job, lists it, and sends or drops it from the command line', async () => {
  const { api, settings, worker, charge } = await setUp(2);
  const jobs = async (...args) => Object.values(await yootles(['jobs', ...args], settings)).join(' ');
  api.next.push(...Array(2).fill([400, { code: 21408, message: 'Region not enabled' }]));
  worker();
  for (const person of [1, 2]) await charge(person);
  await expect.poll(jobs).toContain('phone: 0 waiting, 0 for later, 2 failed');
  const [, id] = /(alert-\S+) +\S+Z +\+14155551001 +Twilio gave error 21408/.exec(await jobs());

  expect(await jobs('retry', id, 'nonsense')).toMatch(/^1 .*"nonsense" is no failed job or channel/);
  expect(await jobs('retry', id)).toContain('Queued 1 again');
  await expect.poll(() => api.sent).toMatchObject([{ to: phoneOf(1), text: expect.stringContaining('recorded #1') }]);
  expect(await jobs('drop', 'phone')).toContain('Dropped 1.');
  await expect.poll(jobs).toContain('phone: 0 waiting, 0 for later, 0 failed');
});

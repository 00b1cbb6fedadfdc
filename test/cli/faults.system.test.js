import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { operatorsRedis, phoneOf, teaFor, texting } from '../support/operator.js';
import { freePort, launch, yootles } from '../support/product.js';

// SEED picks the victims and the moments, and FAULT_ROUNDS makes the run longer.
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 2);
const VICTIMS = ['web0', 'web1', 'worker0', 'worker1', 'redis'];
const [PEOPLE, CALLERS, IOUS_BETWEEN_KILLS] = [100, 8, 60];

const delays = fc.sample(fc.noBias(fc.nat(150)), ROUNDS * VICTIMS.length);
/** Each round kills all five in some order, each so many milliseconds into a burst of IOUs. */
const kills = fc
  .sample(fc.shuffledSubarray(VICTIMS, { minLength: VICTIMS.length }), ROUNDS)
  .flat()
  .map((victim, index) => ({ victim, afterMs: delays[index] }));

it('loses and doubles no IOU, and loses no alert, as processes and Redis are killed under load', {
  timeout: 120_000 + ROUNDS * 60_000,
}, async () => {
  const [redis, texts, ports] = [await operatorsRedis(), await texting(), [await freePort(), await freePort()]];
  const settings = { ...redis.settings, ...texts.settings, YOOTLES_RATE_LIMIT: 'off' };
  const urls = ports.map((port) => `http://127.0.0.1:${port}`);
  const [running, everyProcess] = [{}, []];
  function begin(name) {
    const [, role, index] = /(\D+)(\d)/.exec(name);
    running[name] = launch(['serve', '--role', role], { ...settings, PORT: ports[index] });
    everyProcess.push(running[name]);
  }
  const isUp = (name) => expect.poll(() => running[name].stdout).toMatch(/Listening|Delivering/);

  async function killAndRestart(victim) {
    if (victim === 'redis') return redis.kill().then(() => redis.start());
    running[victim].kill('SIGKILL');
    await running[victim].ended;
    begin(victim);
  }

  let retries = 0;
  /** Tries each web process in turn, for as long as there is no answer or a 503. */
  async function insist(person, command, args, first = 0) {
    for (let attempt = first; ; attempt++, retries++) {
      try {
        return await texts.as(urls[attempt % 2], person).call(command, args);
      } catch (error) {
        if (error.status !== undefined && error.status !== 503) throw error;
        await sleep(20);
      }
    }
  }

  const processes = VICTIMS.filter((name) => name !== 'redis');
  for (const name of processes) begin(name);
  for (const name of processes) await isUp(name);
  for (let person = 0; person <= PEOPLE; person++) await insist(person, 'reg', { username: `p${person}` });

  retries = 0;
  const acknowledged = [];
  let sent = 0;
  async function caller(until) {
    while (sent < until) {
      const serial = sent++;
      const person = 1 + (serial % PEOPLE);
      const tea = teaFor(person, `k${serial}`);
      acknowledged.push({ person, why: tea.why, iou: (await insist(0, 'owe', tea, serial)).iou });
    }
  }
  for (const { victim, afterMs } of kills) {
    if (victim !== 'redis') await isUp(victim);
    const until = sent + IOUS_BETWEEN_KILLS;
    const callers = Array.from({ length: CALLERS }, () => caller(until));
    await Promise.all([...callers, sleep(afterMs).then(() => killAndRestart(victim))]);
  }

  const recorded = [];
  for (let page; page?.length !== 0; recorded.push(...page))
    page = (await insist(0, 'tran', { limit: 200, offset: recorded.length })).rtran;
  const listed = (ious) => ious.map(({ iou, why }) => `#${iou} ${why}`).sort();
  expect(listed(recorded)).toEqual(listed(acknowledged));
  expect(recorded).toHaveLength(kills.length * IOUS_BETWEEN_KILLS);

  const owed = acknowledged.map(({ person, iou }) => `${phoneOf(person)} #${iou}`);
  function unheard() {
    const heard = new Set(texts.heard());
    return owed.filter((alert) => !heard.has(alert));
  }
  await expect.poll(unheard, { timeout: 60_000 + ROUNDS * 5000, interval: 250 }).toEqual([]);
  expect(new Set(texts.heard()).size).toBe(owed.length);
  expect(await yootles(['check'], settings)).toMatchObject({ code: 0 });
  expect(everyProcess.map(({ stdout }) => stdout).join('')).not.toContain('A call failed');
  expect(processes.filter((name) => running[name].child.exitCode !== null)).toEqual([]);
  console.log(
    `${owed.length} IOUs, ${kills.length} kills, ${retries} retries: no IOU lost or doubled, no alert lost, ${texts.heard().length - owed.length} alerts doubled`,
  );
});

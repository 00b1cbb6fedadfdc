import { expect, inject, onTestFinished } from 'vitest';
import { createClient } from '../../src/client/index.ts';
import { Connection } from '../../src/store/connection.ts';
import { standIns } from './hooks.js';
import { freePort, scratchFolder, start } from './product.js';
import { sms } from './providers.js';

export const SECRET = 'a secret for the tests';

export const statusOf = (call) =>
  call.then(
    ({ status }) => status,
    ({ status }) => status,
  );

/** A Redis on loopback that can be started again on the same files. `shell` runs before it, to set limits. */
export async function operatorsRedis(options = [], shell = '') {
  const [folder, port] = [scratchFolder(), await freePort()];
  const { path, env } = inject('redis');
  const url = `redis://127.0.0.1:${port}`;
  const durably = ['--appendonly', 'yes', '--appendfsync', 'always', '--save', ''];
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', folder, ...durably, ...options];
  const connection = new Connection({ url });
  onTestFinished(() => connection.close());
  const redis = {
    settings: { REDIS_URL: url, YOOTLES_SECRET: SECRET },
    send: (...command) => connection.send(command),
    async start(before = '') {
      redis.process = start('/bin/sh', ['-c', `${before}\nexec "$@"`, 'sh', path, ...args], env);
      await expect.poll(() => redis.send('PING')).toBe('PONG');
    },
    async kill() {
      redis.process.kill('SIGKILL');
      await redis.process.ended;
    },
  };
  await redis.start(shell);
  return redis;
}

export const phoneOf = (person) => `+1415555${1000 + person}`;

/** Twilio's stand-in, and an app that speaks for people by their phone numbers. */
export async function texting() {
  const { apis, settings } = await standIns([sms]);
  return {
    api: apis.phone,
    settings: { ...settings, YOOTLES_APPS: 'texts:phone:a-key-for-texts', SMS_DAILY_LIMIT: '1000000' },
    as: (url, person) =>
      createClient(url, { app: 'texts', key: 'a-key-for-texts', invoker: `phone:${phoneOf(person)}` }),
    /** Each `PHONE #NUMBER` that an alert has told of, in full or among "And 3 more: #4-#6". */
    heard: () => apis.phone.sent.flatMap(({ to, text }) => numbersIn(text).map((number) => `${to} #${number}`)),
  };
}

function numbersIn(text) {
  const runs = /And \d+ more: (.*?)\. Say/.exec(text)?.[1].split(', ') ?? [];
  return [
    ...(text.match(/(?<=recorded #)\d+/g) ?? []).map(Number),
    ...runs.flatMap((run) => {
      const [first, last = first] = run.match(/\d+/g).map(Number);
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    }),
  ];
}

export const teaFor = (person, idem) => ({ amt: 1, from: `[p${person}]`, to: '[p0]', why: `tea ${idem}`, idem });

import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import envPaths from 'env-paths';
import { createClient } from 'redis';
import { findRedisBinary } from '../src/store/server/binary.ts';

const KEY = 'a-key-for-the-benchmark';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
export const SECRET = 'a secret for the benchmark';

const children = new Set();
const folder = mkdtempSync(join(tmpdir(), 'yootles-bench-'));
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

export const scratch = () => mkdtempSync(join(folder, 'run-'));

/** Starts a program, and waits until it prints something that matches. */
export async function started(program, args, env, ready) {
  const child = spawn(program, args, {
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  children.add(child.on('exit', () => children.delete(child)));
  const stop = () => Promise.all([once(child, 'exit'), child.kill('SIGTERM')]);
  const printed = new Promise((resolve, reject) => {
    let text = '';
    child.stdout.on('data', (chunk) => {
      text += chunk;
      if (ready.test(text)) resolve(ready.exec(text));
    });
    child.on('exit', () => reject(new Error(`${program} ended early: ${text}`)));
  });
  return { child, stop, printed };
}

export async function freePort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await new Promise((done) => listener.close(done));
  return port;
}

/** On loopback, syncing every write to disk. */
export async function startRedis() {
  const port = await freePort();
  const { path, env } = await findRedisBinary({
    cacheFolder: envPaths('yootles', { suffix: '' }).cache,
    announce: console.error,
  });
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--dir',
    scratch(),
    '--save',
    '',
    '--appendonly',
    'yes',
    '--appendfsync',
    'always',
  ];
  const { printed, stop, child } = await started(path, args, env, /Ready to accept/);
  await printed;
  const url = `redis://127.0.0.1:${port}`;
  const client = await createClient({ url, RESP: 2 }).connect();
  return { url, child, send: (...command) => client.sendCommand(command), stop: () => client.close().then(stop) };
}

/** A server, and ways to call it as a trusted app would. */
export async function startServer(args, redis, settings) {
  const env = {
    REDIS_URL: redis.url,
    YOOTLES_SECRET: SECRET,
    YOOTLES_TZ: 'UTC',
    YOOTLES_APPS: `bench:bench:${KEY}`,
    YOOTLES_RATE_LIMIT: 'off',
    PORT: '0',
    ...settings,
  };
  const { printed, stop, child } = await started(process.execPath, args, env, /"(http:[^"]+)"/);
  const url = `${(await printed)[1]}/api`;
  function form(name, cmd, fields) {
    const timestamp = Math.floor(Date.now() / 1000);
    const key = createHash('md5').update(`${name}${KEY}${timestamp}`).digest('hex');
    return String(
      new URLSearchParams({ cmd, app: 'bench', invoker: `bench:${name}`, timestamp, key, output: 'json', ...fields }),
    );
  }
  async function call(name, cmd, fields) {
    const [response] = await once(
      request(url, { method: 'POST', headers: FORM }).end(form(name, cmd, fields)),
      'response',
    );
    const result = await json(response);
    if (result.status !== 200) throw new Error(`${cmd} gave ${result.status}: ${result.message}`);
    return result;
  }
  /** Calls a second from 64 callers. Each call has an idempotency key of its own, and must succeed. */
  async function rate(calls, seconds, expected = '"status":200') {
    const [bodies, run] = [calls.map((each) => form(...each)), randomUUID()];
    let sent = 0;
    const setupRequest = (request) => ({ ...request, body: `${bodies[sent % bodies.length]}&idem=${run}${sent++}` });
    const verifyBody = (body) => body.includes(expected);
    const result = await autocannon({
      url,
      method: 'POST',
      headers: FORM,
      connections: 64,
      duration: seconds,
      requests: [{ setupRequest }],
      verifyBody,
    });
    if (result.errors + result.mismatches + result.non2xx > 0)
      throw new Error(`${result.errors + result.mismatches + result.non2xx} calls failed`);
    // Calls that were cut off at the end are still being answered.
    await sleep(200);
    return result.requests.total / result.duration;
  }
  return { child, stop, call, rate };
}

export const serve = (redis, ...args) => startServer(['dist/yootles.js', 'serve', ...args], redis);

export const HOUSE = ['alice', 'bob', 'carol', 'dan'];

export async function moveIn(server, room = 'flat') {
  for (const name of HOUSE) await server.call(name, 'say', { text: 'join', room, name });
}

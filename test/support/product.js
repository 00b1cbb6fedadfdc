import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { createClient } from '../../src/client/index.ts';

const APP_KEY = 'a-key-for-the-tests';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'yootles-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

// The system gives out ports from 32768 up, to anyone. Below that each worker has a range of its own, so that no other
// worker's test takes a port before its server has started, or while it is down.
const [FIRST_PORT, PORTS_PER_WORKER, RANGES] = [20_000, 750, 16];
/** It starts anywhere in the range, in case another run is going on. */
let portsTried = randomInt(PORTS_PER_WORKER);

/** Returns a port on loopback that nothing listens on. */
export async function freePort() {
  const first = FIRST_PORT + (Number(process.env.VITEST_POOL_ID) % RANGES) * PORTS_PER_WORKER;
  for (let tries = 0; tries < PORTS_PER_WORKER; tries++) {
    const port = first + (portsTried++ % PORTS_PER_WORKER);
    const server = createServer().listen(port, '127.0.0.1');
    try {
      await once(server, 'listening');
    } catch (error) {
      if (error.code === 'EADDRINUSE') continue;
      throw error;
    }
    await new Promise((done) => server.close(done));
    return port;
  }
  throw new Error(`The ${PORTS_PER_WORKER} ports from ${first} are all in use`);
}

/** Starts a program in a process group of its own, which is killed when the test ends. */
export function start(program, args, env) {
  const child = spawn(program, args, { env, detached: true });
  const process_ = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([code]) => code) };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (chunk) => (process_[name] += chunk));
  process_.kill = (signal) => {
    try {
      process.kill(-child.pid, signal);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  };
  onTestFinished(() => process_.kill('SIGKILL'));
  return process_;
}

export const BIN = resolve('dist/yootles.js');

export function environment(settings) {
  const { PATH, HOME, XDG_CACHE_HOME } = process.env;
  return {
    PATH,
    HOME,
    XDG_CACHE_HOME,
    YOOTLES_TZ: 'UTC',
    YOOTLES_ALERT_GAP: '0',
    YOOTLES_APPS: `test:test:${APP_KEY}`,
    ...settings,
  };
}

export const launch = (args, settings) => start(process.execPath, [BIN, ...args], environment(settings));

/** Runs the built command to its end. */
export async function yootles(args, settings, input = '') {
  const running = launch(args, settings);
  running.child.stdin.end(input);
  const code = await running.ended;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

export async function serve(settings, args = []) {
  const running = launch(['serve', ...args], { PORT: '0', YOOTLES_RATE_LIMIT: 'off', ...settings });
  await expect.poll(() => running.stdout + running.stderr).toContain('Listening');
  const [url] = /http:\/\/[^"]+/.exec(running.stdout);
  return Object.assign(running, {
    url,
    health: async () => (await fetch(`${url}/health`)).status,
    as: (name) => createClient(url, { app: 'test', key: APP_KEY, invoker: `test:${name}` }),
  });
}

/** A Redis on loopback that the test starts and stops, as an operator's would be. */
export function startRedis(folder, port) {
  const { path, env } = inject('redis');
  return start(
    path,
    ['--bind', '127.0.0.1', '--port', port, '--dir', folder, '--appendonly', 'yes', '--appendfsync', 'always'],
    env,
  );
}

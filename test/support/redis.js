import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Connection } from '../../src/store/connection.ts';
import { PrivateRedis } from '../../src/store/server/private-redis.ts';
import { cacheFolder } from './programs.js';

// Each worker has one Redis, for all the files that it runs. A worker is not told of its end, so the run stops them.

const redisIn = (folder) => PrivateRedis.in(folder, { cacheFolder, announce: console.log });

let started;

/** Returns the socket of this worker's Redis, which the first call starts under `parent`. */
export function ensureWorkerRedis(parent) {
  started ??= redisIn(mkdtempSync(join(parent, 'worker-'))).then(async (redis) => {
    await redis.ensureRunning();
    return redis.socket;
  });
  return started;
}

/** Makes the folder for the workers' servers. `stopAll` stops them and removes it. */
export function prepareRedisFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'yootles-test-'));
  async function stop(name) {
    const connection = new Connection({ socket: (await redisIn(join(folder, name))).socket });
    await connection.attempted;
    // A Redis that shuts down hangs up instead of answering.
    await connection.send(['SHUTDOWN', 'NOSAVE']).catch(() => {});
    connection.close();
  }
  async function stopAll() {
    await Promise.all(readdirSync(folder).map(stop));
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  return { folder, stopAll };
}

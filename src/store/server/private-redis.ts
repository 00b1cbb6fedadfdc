import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { lstat, mkdir, readFile, realpath } from 'node:fs/promises';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { CLIENT_NAME, Connection, StoreUnavailable } from '../connection.ts';
import { type BinarySearch, findRedisBinary, RedisSetupError } from './binary.ts';

const MAX_SOCKET_PATH_BYTES = 100;
const START_TIMEOUT_MS = 30_000;
const POLL_MS = 10;

/** A Redis for one data folder, on a Unix socket. Processes share it: the first starts it, and the last stops it. */
export class PrivateRedis {
  #starting: Promise<void> | undefined;
  /** Made under the lock, so that a process which is leaving sees this one before it has connected its store. */
  #presence: Connection | undefined;
  #released = false;

  private constructor(
    readonly folder: string,
    readonly socket: string,
    readonly search: BinarySearch,
  ) {}

  static async in(dataFolder: string, search: BinarySearch): Promise<PrivateRedis> {
    try {
      await mkdir(join(dataFolder, 'redis'), { recursive: true, mode: 0o700 });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new RedisSetupError(`The data folder ${dataFolder} cannot be made (${code}). Set YOOTLES_DATA to another.`);
    }
    const folder = await realpath(join(dataFolder, 'redis'));
    return new PrivateRedis(folder, await socketFor(folder), search);
  }

  /** Starts it unless it is running. It is safe to call at any time, from any number of processes. */
  ensureRunning(): Promise<void> {
    if (this.#released) return Promise.resolve();
    this.#starting ??= this.#start().finally(() => {
      this.#starting = undefined;
    });
    return this.#starting;
  }

  /** Stops it, unless another process is still using it. */
  async release(): Promise<void> {
    this.#released = true;
    await this.#starting?.catch(() => {});
    this.#presence?.close();
    await this.#exclusively(async () => {
      const redis = new Connection({ socket: this.socket });
      try {
        await redis.attempted;
        const names = (await redis.send<string>(['CLIENT', 'LIST'])).match(/(?<= name=)yootles-\d+/g) ?? [];
        if (names.every((name) => name === CLIENT_NAME)) await redis.send(['SHUTDOWN']);
      } catch (error) {
        // A Redis that shuts down hangs up instead of answering.
        if (!(error instanceof StoreUnavailable)) throw error;
      } finally {
        redis.close();
      }
    });
  }

  async #start(): Promise<void> {
    // Fetching a binary can take longer than others would wait for the lock.
    if (!(await listens(this.socket))) await findRedisBinary(this.search);
    await this.#exclusively(async () => {
      let failure: (() => string | undefined) | undefined;
      for (const deadline = performance.now() + START_TIMEOUT_MS; !(await serves(this.socket)); await sleep(POLL_MS)) {
        if (!failure && !(await listens(this.socket))) failure = await this.#spawn();
        if (failure?.() === undefined && performance.now() < deadline) continue;
        const lastWords = (await readFile(this.#log, 'utf8').catch(() => '')).trim().split('\n').at(-1);
        throw new RedisSetupError(
          `Redis did not start (${failure?.() ?? 'it is still loading'}). ${this.#log} ends: ${lastWords}`,
        );
      }
      this.#presence ??= new Connection({ socket: this.socket });
      await this.#presence.attempted;
    });
  }

  get #log(): string {
    return join(this.folder, 'redis.log');
  }

  /** Gives a function that says why the server has gone, if it has. */
  async #spawn(): Promise<() => string | undefined> {
    const { path, env } = await findRedisBinary(this.search);
    const settings = {
      port: '0',
      unixsocket: this.socket,
      unixsocketperm: '700',
      dir: this.folder,
      logfile: this.#log,
      loglevel: 'warning',
      save: '',
      appendonly: 'yes',
      appendfsync: 'always',
      'maxmemory-policy': 'noeviction',
    };
    const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
    const server = spawn(path, args, { env, stdio: 'ignore' });
    let failure: string | undefined;
    server.once('error', (error) => (failure = error.message)).once('exit', () => (failure ??= 'it exited'));
    server.unref();
    return () => failure;
  }

  /** Two servers on one folder would both append to its file, and ruin it. */
  async #exclusively(work: () => Promise<void>): Promise<void> {
    const retries = { retries: 800, factor: 1, minTimeout: 50 };
    const unlock = await lockfile.lock(this.folder, { retries, stale: 5000 });
    await work().finally(unlock);
  }
}

const listens = (path: string): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = createConnection(path, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });

/** Redis listens before it has loaded its data, and until then answers a ping with an error. */
const serves = (path: string): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = createConnection(path, () => socket.write('PING\r\n'));
    socket.once('data', (reply) => {
      resolve(String(reply).startsWith('+PONG'));
      socket.destroy();
    });
    socket.setTimeout(1000, () => socket.destroy());
    socket.on('error', () => {}).on('close', () => resolve(false));
  });

/** A socket's path is limited to about a hundred bytes, so a deep data folder has its socket elsewhere. */
async function socketFor(folder: string): Promise<string> {
  const beside = join(folder, 'redis.sock');
  if (Buffer.byteLength(beside) <= MAX_SOCKET_PATH_BYTES) return beside;
  // Not TMPDIR: every process on the folder must come to the same path.
  const elsewhere = `/tmp/yootles-${createHash('sha256').update(folder).digest('hex').slice(0, 24)}`;
  await mkdir(elsewhere, { recursive: true, mode: 0o700 });
  const found = await lstat(elsewhere);
  if (!found.isDirectory() || found.uid !== process.getuid?.()) {
    throw new RedisSetupError(`${elsewhere} belongs to someone else. Set YOOTLES_DATA to a shorter path.`);
  }
  return join(elsewhere, 'redis.sock');
}

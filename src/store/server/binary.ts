import { execFile } from 'node:child_process';
import { constants } from 'node:fs';
import { access, mkdir, mkdtemp, readdir, readFile, rename, rm, symlink } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

export interface RedisBinary {
  readonly path: string;
  /** What it needs added to its environment. */
  readonly env: Readonly<Record<string, string>>;
}

export interface BinarySearch {
  readonly cacheFolder: string;
  readonly announce: (news: string) => void;
}

export class RedisSetupError extends Error {}

const FETCH_TIMEOUT_MS = 180_000;

/** A Redis server from PATH, or else from the cache, or else fetched into the cache. None of it needs root. */
export async function findRedisBinary({ cacheFolder, announce }: BinarySearch): Promise<RedisBinary> {
  const installed = (await onPath('redis-server')) ?? (await onPath('valkey-server'));
  if (installed) return { path: installed, env: {} };

  const folder = join(cacheFolder, 'redis');
  if (await isExecutable(join(folder, 'redis-server'))) return unpackedIn(folder);
  if (!(await onPath('apt-get'))) throw new RedisSetupError(`Redis is not installed. ${await installAdvice()}`);

  announce(`Redis is not installed. Fetching your system's package of it into ${folder} (once, without root)...`);
  try {
    await fetchInto(folder, cacheFolder);
  } catch (error) {
    const cause = (error as Error).message.trim().split('\n').at(-1);
    throw new RedisSetupError(`Redis could not be fetched (${cause}). ${await installAdvice()}`);
  }
  return unpackedIn(folder);
}

async function fetchInto(folder: string, cacheFolder: string): Promise<void> {
  await mkdir(cacheFolder, { recursive: true });
  const scratch = await mkdtemp(join(cacheFolder, 'fetch-'));
  const [lists, archives, root] = [join(scratch, 'lists'), join(scratch, 'archives'), join(scratch, 'root')];
  const settings = [`Dir::State::Lists=${lists}`, `Dir::Cache=${scratch}`, 'Debug::NoLocking=1'];
  const apt = (...args: string[]): Promise<unknown> =>
    run('apt-get', [...settings.flatMap((setting) => ['-o', setting]), '-qq', ...args], { timeout: FETCH_TIMEOUT_MS });
  try {
    for (const each of [lists, archives]) await mkdir(join(each, 'partial'), { recursive: true });
    // One unreachable source fails the update, though the source that has Redis may have answered.
    await apt('update').catch(() => {});
    await apt('install', '--download-only', '--reinstall', '--no-install-recommends', 'redis-tools');
    for (const file of await readdir(archives)) {
      if (file.endsWith('.deb')) await run('dpkg-deb', ['-x', join(archives, file), root]);
    }
    // Debian ships one program, which is the server when it is called by that name.
    await symlink('usr/bin/redis-check-rdb', join(root, 'redis-server'));
    const { path, env } = await unpackedIn(root);
    await run(path, ['--version'], { env });
    await rename(root, folder).catch(async (error: Error) => {
      const fetchedByAnother = await isExecutable(join(folder, 'redis-server'));
      if (!fetchedByAnother) throw error;
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function unpackedIn(root: string): Promise<RedisBinary> {
  const libraries: string[] = [];
  for (const parent of [join(root, 'usr/lib'), join(root, 'lib')]) {
    const architectures = await readdir(parent).catch(() => []);
    libraries.push(...architectures.map((architecture) => join(parent, architecture)));
  }
  return { path: join(root, 'redis-server'), env: { LD_LIBRARY_PATH: libraries.join(delimiter) } };
}

const isExecutable = (path: string): Promise<boolean> =>
  access(path, constants.X_OK).then(
    () => true,
    () => false,
  );

async function onPath(program: string): Promise<string | undefined> {
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    if (await isExecutable(join(folder, program))) return join(folder, program);
  }
  return undefined;
}

const INSTALL_COMMANDS: [system: RegExp, command: string][] = [
  [/darwin/, 'brew install redis'],
  [/win32/, 'wsl --install'],
  [/debian|ubuntu/, 'sudo apt-get install redis-server'],
  [/fedora|rhel|centos/, 'sudo dnf install valkey'],
  [/alpine/, 'sudo apk add redis'],
  [/suse/, 'sudo zypper install redis'],
  [/\barch\b/, 'sudo pacman -S valkey'],
];

async function installAdvice(): Promise<string> {
  const system = `${process.platform} ${await readFile('/etc/os-release', 'utf8').catch(() => '')}`;
  const command = INSTALL_COMMANDS.find(([pattern]) => pattern.test(system))?.[1];
  return `${command ? `Run "${command}"` : 'Install redis-server'}, or set REDIS_URL to a Redis that you have.`;
}

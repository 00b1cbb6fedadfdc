import { readFile, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { isExecutable, libraryEnvironment, onPath, run, unpackPackages } from './debian.ts';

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

/** A Redis server from PATH, or else from the cache, or else fetched into the cache. None of it needs root. */
export async function findRedisBinary({ cacheFolder, announce }: BinarySearch): Promise<RedisBinary> {
  const installed = (await onPath('redis-server')) ?? (await onPath('valkey-server'));
  if (installed) return { path: installed, env: {} };

  const folder = join(cacheFolder, 'redis');
  if (await isExecutable(join(folder, 'redis-server'))) return unpackedIn(folder);
  if (!(await onPath('apt-get'))) throw new RedisSetupError(`Redis is not installed. ${await installAdvice()}`);

  announce(`Redis is not installed. Fetching your system's package of it into ${folder} (once, without root)...`);
  try {
    await unpackPackages(['redis-tools'], folder, async (root) => {
      // Debian ships one program, which is the server when it is called by that name.
      await symlink('usr/bin/redis-check-rdb', join(root, 'redis-server'));
      const { path, env } = await unpackedIn(root);
      await run(path, ['--version'], { env });
    });
  } catch (error) {
    const cause = (error as Error).message.trim().split('\n').at(-1);
    throw new RedisSetupError(`Redis could not be fetched (${cause}). ${await installAdvice()}`);
  }
  return unpackedIn(folder);
}

const unpackedIn = async (root: string): Promise<RedisBinary> => ({
  path: join(root, 'redis-server'),
  env: await libraryEnvironment(root),
});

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

import { execFile } from 'node:child_process';
import { constants } from 'node:fs';
import { access, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

export const run = promisify(execFile);

const TIMEOUT_MS = 300_000;

export const isExecutable = (path: string): Promise<boolean> =>
  access(path, constants.X_OK).then(
    () => true,
    () => false,
  );

export async function onPath(program: string): Promise<string | undefined> {
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    if (await isExecutable(join(folder, program))) return join(folder, program);
  }
  return undefined;
}

/**
 * Unpacks the system's own packages, and whatever they need that is not installed, into a folder. It takes no root.
 * The folder appears whole or not at all, once `prepare` has passed it.
 */
export async function unpackPackages(
  packages: readonly string[],
  folder: string,
  prepare?: (root: string) => Promise<void>,
): Promise<void> {
  await mkdir(dirname(folder), { recursive: true });
  const scratch = await mkdtemp(`${folder}-`);
  const [lists, archives, root] = [join(scratch, 'lists'), join(scratch, 'archives'), join(scratch, 'root')];
  const settings = [
    `Dir::State::Lists=${lists}`,
    `Dir::Cache=${scratch}`,
    `Dir::Cache::Archives=${archives}`,
    'Debug::NoLocking=1',
  ];
  const apt = (...args: string[]): Promise<unknown> =>
    run('apt-get', [...settings.flatMap((setting) => ['-o', setting]), '-qq', ...args], { timeout: TIMEOUT_MS });
  try {
    for (const each of [lists, archives]) await mkdir(join(each, 'partial'), { recursive: true });
    // One unreachable source fails the update, though the source that has these may have answered.
    await apt('update').catch(() => {});
    await apt('install', '--download-only', '--reinstall', '--no-install-recommends', ...packages);
    for (const file of await readdir(archives)) {
      if (file.endsWith('.deb')) await run('dpkg-deb', ['-x', join(archives, file), root]);
    }
    await prepare?.(root);
    await rename(root, folder).catch(async (error: Error) => {
      const unpackedByAnother = await isExecutable(join(folder, 'usr'));
      if (!unpackedByAnother) throw error;
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** What a program unpacked there needs in its environment to find its libraries. */
export async function libraryEnvironment(root: string): Promise<Record<string, string>> {
  const libraries: string[] = [];
  for (const parent of [join(root, 'usr/lib'), join(root, 'lib')]) {
    const architectures = await readdir(parent).catch(() => []);
    libraries.push(...architectures.map((architecture) => join(parent, architecture)));
  }
  return { LD_LIBRARY_PATH: libraries.join(delimiter) };
}

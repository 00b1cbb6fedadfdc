import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import { libraryEnvironment, onPath, unpackPackages } from '../../src/store/server/debian.ts';

export const cacheFolder = envPaths('yootles', { suffix: '' }).cache;

/** Real readers of the formats that we write: each one's Debian package, and how to run it once unpacked. */
const READERS = {
  hledger: { packages: ['hledger'], path: 'usr/bin/hledger' },
  perl: { packages: ['perl-base'], path: 'usr/bin/perl' },
  php: { packages: ['php-cli'], path: 'usr/bin/php.default' },
  sbcl: { packages: ['sbcl'], path: 'usr/bin/sbcl', env: (root) => ({ SBCL_HOME: join(root, 'usr/lib/sbcl') }) },
  xmllint: { packages: ['libxml2-utils'], path: 'usr/bin/xmllint' },
};

/** Finds or fetches each. Off Debian, and outside CI, one that is missing is left out and its test is skipped. */
export async function findReaders(names) {
  const found = {};
  const missing = [];
  for (const name of names) {
    const path = await onPath(name);
    if (path) found[name] = { path, env: {} };
    else missing.push(name);
  }
  if (missing.length === 0 || !(process.env.CI || (await onPath('apt-get')))) return found;
  const root = join(cacheFolder, `test-${missing.join('-')}`);
  if (!existsSync(root))
    await unpackPackages(
      missing.flatMap((name) => READERS[name].packages),
      root,
    );
  for (const name of missing) {
    found[name] = {
      path: join(root, READERS[name].path),
      env: { ...(await libraryEnvironment(root)), ...READERS[name].env?.(root) },
    };
  }
  return found;
}

/** No setting moves the folder of its TLS module, so the path in our copy is made relative: `.usr` for `/usr`. */
function relocateDovecot(root) {
  const library = realpathSync(join(root, 'usr/lib/dovecot/libdovecot.so.0'));
  const bytes = readFileSync(library, 'latin1');
  writeFileSync(library, bytes.replaceAll('/usr/lib/dovecot/modules\0', '.usr/lib/dovecot/modules\0'), 'latin1');
}

/** The folder that Dovecot is unpacked in. An installed one is passed over, so that every machine starts it alike. */
export async function findDovecot() {
  const root = join(cacheFolder, 'test-dovecot');
  if (existsSync(root)) return root;
  if (!(await onPath('apt-get'))) return undefined;
  await unpackPackages(['dovecot-core', 'dovecot-imapd'], root, relocateDovecot);
  return root;
}

export const runProgram = ({ path, env }, args, input) =>
  execFileSync(path, args, { input, env: { ...env, LC_ALL: 'C.UTF-8' }, encoding: 'utf8' });

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { caller, standIns } from '../support/hooks.js';
import { environment, scratchFolder, start } from '../support/product.js';
import { telegram } from '../support/providers.js';

/** A new one must be read first. This one is optional, and finds its binary in another package of the registry. */
const WITH_INSTALL_SCRIPTS = ['msgpackr-extract'];

async function npm(folder, ...args) {
  const running = start('npm', [...args, '--prefix', folder, '--ignore-scripts=false'], process.env);
  expect(await running.ended, running.stderr).toBe(0);
  return running.stdout;
}

/** Packing builds, and so is done in a copy, away from the `dist` that other tests are running. */
async function tarball() {
  const copy = scratchFolder();
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(copy, file));
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  const printed = await npm(copy, 'pack', copy, '--pack-destination', copy);
  return join(copy, printed.trim().split('\n').at(-1));
}

const SOURCES = { tarball, git: () => `git+${pathToFileURL('.')}` };
const source = process.env.INSTALL_FROM ?? 'tarball';

it(`installs from ${source} into an empty folder, and chats and serves there`, { timeout: 600_000 }, async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  await npm(folder, 'install', await SOURCES[source](), '--prefer-offline', '--no-audit', '--no-fund');
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  const others = Object.entries(packages).filter(([path]) => !['', 'node_modules/yootles'].includes(path));
  const those = (test) => others.filter(([, each]) => test(each)).map(([path]) => path.split('node_modules/').at(-1));
  expect(those(({ hasInstallScript }) => hasInstallScript)).toEqual(WITH_INSTALL_SCRIPTS);
  expect(those(({ resolved }) => resolved && !/^https?:.*\/-\/.*\.tgz$/.test(resolved))).toEqual([]);

  const { apis, settings } = await standIns([telegram]);
  const env = environment({ ...settings, YOOTLES_DATA: join(folder, 'data'), PORT: '0' });
  const installed = (command) =>
    start('sh', ['-c', `cd "$0" && exec node_modules/.bin/yootles ${command}`, folder], env);
  const chat = installed('chat');
  chat.child.stdin.end('alice: join\nbob: join\nalice: I paid 60 for dinner\n');
  expect([await chat.ended, chat.stdout]).toEqual([0, expect.stringContaining('In all, Bob owes Alice $30.00')]);

  const server = installed('serve');
  await expect.poll(() => server.stdout + server.stderr).toContain('Listening');
  const [url] = /http:\/\/[^"]+/.exec(server.stdout);
  const page = await fetch(url);
  const assets = [...(await page.text()).matchAll(/"([^"]*assets\/[^"]+)"/g)];
  const types = assets.map(async ([, path]) => (await fetch(new URL(path, page.url))).headers.get('content-type'));
  expect(new Set(await Promise.all(types))).toEqual(new Set(['image/svg+xml', 'text/css', 'text/javascript']));

  const hook = caller(telegram, url, () => Math.floor(Date.now() / 1000));
  expect(await hook.post(hook.message(0, 'Dan owes me 12 for lunch'))).toBe(200);
  await expect.poll(() => apis.telegram.sent).toMatchObject([{ text: expect.stringContaining('#2 Dan owes you $12') }]);
});

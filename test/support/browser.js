import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { libraryEnvironment, onPath, unpackPackages } from '../../src/store/server/debian.ts';
import { cacheFolder } from './programs.js';

/** The system's Chromium, or else Debian's, unpacked with a font. */
export async function findChromium() {
  for (const name of ['chromium', 'google-chrome']) {
    const path = await onPath(name);
    if (path) return { path, env: {} };
  }
  const root = join(cacheFolder, 'test-chromium');
  if (!existsSync(root)) {
    if (!(await onPath('apt-get'))) return undefined;
    await unpackPackages(['chromium', 'fonts-roboto-unhinted'], root);
  }
  const fonts = join(root, 'fonts.conf');
  mkdirSync(join(root, 'font-cache'), { recursive: true });
  writeFileSync(
    fonts,
    `<fontconfig><dir>${root}/usr/share/fonts</dir><dir>/usr/share/fonts</dir><alias binding="strong"><family>sans</family><prefer><family>Roboto</family></prefer></alias><include ignore_missing="yes">/etc/fonts/conf.d</include><cachedir>${root}/font-cache</cachedir></fontconfig>`,
  );
  const libraries = (await libraryEnvironment(root)).LD_LIBRARY_PATH.split(delimiter);
  const LD_LIBRARY_PATH = libraries.flatMap((folder) => [folder, join(folder, 'pulseaudio')]).join(delimiter);
  return { path: join(root, 'usr/lib/chromium/chromium'), env: { LD_LIBRARY_PATH, FONTCONFIG_FILE: fonts } };
}

export async function launchChromium({ path, env }) {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: path,
    env: { ...process.env, ...env },
    args: ['--disable-gpu', '--disable-quic'],
  });
}

import { findChromium } from './browser.js';
import { findDovecot, findReaders } from './programs.js';

/** Fetches the programs that only the system tests use. It runs after `global-setup.js`. */
export default async function setup(project) {
  const readers = await findReaders(['hledger', 'perl', 'php', 'sbcl']);
  project.provide('readers', { ...project.getProvidedContext().readers, ...readers });
  project.provide('chromium', await findChromium());
  project.provide('dovecot', await findDovecot());
}

import { findRedisBinary } from '../../src/store/server/binary.ts';
import { findChromium } from './browser.js';
import { cacheFolder, findDovecot, findReaders } from './programs.js';

/** Fetches what the machine lacks, once, before any test's clock is running. */
export default async function setup(project) {
  project.provide('redis', await findRedisBinary({ cacheFolder, announce: console.log }));
  project.provide('readers', await findReaders());
  project.provide('chromium', await findChromium());
  project.provide('dovecot', await findDovecot());
}

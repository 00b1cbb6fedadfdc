import { findRedisBinary } from '../../src/store/server/binary.ts';
import { cacheFolder, findReaders } from './programs.js';
import { prepareRedisFolder } from './redis.js';

/** Fetches what every test may need and the machine lacks, once, before any test's clock is running. */
export default async function setup(project) {
  project.provide('redis', await findRedisBinary({ cacheFolder, announce: console.log }));
  project.provide('readers', await findReaders(['xmllint']));
  const { folder, stopAll } = prepareRedisFolder();
  project.provide('redisFolder', folder);
  return stopAll;
}

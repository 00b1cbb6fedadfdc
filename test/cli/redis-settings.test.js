import { expect, it } from 'vitest';
import { Environment } from '../../src/cli/environment.ts';
import { readSettings } from '../../src/cli/settings.ts';

const REDIS_URL = 'redis://main';
const read = (settings) => readSettings(new Environment({ YOOTLES_SECRET: 'a secret for the tests', ...settings }));

it.each([
  [{ REDIS_SENTINELS: 'redis://a:26379' }, "REDIS_SENTINELS needs REDIS_URL as well, with the master's name"],
  [{ REDIS_CLUSTER: 'a:6379' }, 'REDIS_CLUSTER needs REDIS_URL'],
  [{ YOOTLES_REPLICAS: '1' }, 'YOOTLES_REPLICAS needs REDIS_URL'],
  [{ REDIS_URL, YOOTLES_REPLICAS: 'all' }, 'YOOTLES_REPLICAS must be a whole number'],
  [{ REDIS_URL, REDIS_SENTINELS: 'a:26379' }, 'REDIS_SENTINELS must list URLs'],
  [{ REDIS_URL, REDIS_CLUSTER: 'on' }, 'REDIS_CLUSTER must list nodes as host:port'],
  [{ REDIS_URL, REDIS_CLUSTER: 'a:6379,redis://b:6379' }, 'REDIS_CLUSTER must list nodes as host:port'],
  [{ REDIS_URL, REDIS_CLUSTER: 'a:6379', REDIS_SENTINELS: 'redis://a:26379' }, 'cannot go with REDIS_CLUSTER'],
])('refuses %j', (settings, complaint) => expect(() => read(settings)).toThrow(complaint));

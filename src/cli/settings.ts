import { resolve } from 'node:path';
import envPaths from 'env-paths';
import type { TrustedApp } from '../http/authentication.ts';
import { BUILT_IN_CURRENCIES } from '../ledger/currency.ts';
import { quote } from '../ledger/refusal.ts';
import { parseZone } from '../ledger/time.ts';
import type { OperatorsRedis } from '../store/link/address.ts';
import { type ConfiguredChannel, configuredChannels } from './channels.ts';
import { type Environment, wrong } from './environment.ts';

export interface Settings {
  readonly host: string;
  readonly port: number;
  readonly publicUrl?: string;
  readonly proxies: number;
  /** Where the prediction service is served, if it is. */
  readonly predict?: { readonly port: number; readonly publicUrl?: string };
  /** Absent for a private one. */
  readonly redis?: OperatorsRedis;
  readonly dataFolder: string;
  readonly cacheFolder: string;
  readonly secret?: string;
  /** Who is at the terminal. */
  readonly login: string;
  readonly zone: string;
  readonly currency: string;
  readonly apps: readonly TrustedApp[];
  readonly signup: 'open' | 'invite';
  readonly callsPerMinute?: number;
  readonly gapSeconds: number;
  readonly allowsMd5: boolean;
  readonly channels: readonly ConfiguredChannel[];
}

const MIN_SECRET_LENGTH = 16;
const DEFAULT_CALLS_PER_MINUTE = 120;
/** A trusted app with one of these names would share a channel's rooms, or a user's own way of calling. */
const RESERVED_APPS = ['raw', 'terminal'];

export function readSettings(env: Environment): Settings {
  const folders = envPaths('yootles', { suffix: '' });
  const [redis, secret] = [redisFrom(env), env.get('YOOTLES_SECRET')];
  if (redis && !secret)
    wrong('REDIS_URL', 'needs YOOTLES_SECRET as well. Make one with "openssl rand -hex 32", and keep it');
  if (secret && secret.length < MIN_SECRET_LENGTH)
    wrong('YOOTLES_SECRET', `must be ${MIN_SECRET_LENGTH} characters or more`);
  const currency = env.get('YOOTLES_CURRENCY')?.toLowerCase() ?? 'usd';
  if (!BUILT_IN_CURRENCIES.has(currency))
    wrong('YOOTLES_CURRENCY', `must be an ISO 4217 code or ytl; it is ${quote(currency)}`);
  return {
    host: env.get('HOST') ?? '127.0.0.1',
    port: env.integer('PORT', 3000, 0, 65_535),
    publicUrl: env.webUrl('PUBLIC_URL'),
    proxies: env.integer('YOOTLES_PROXIES', 0, 0, 10),
    predict: predictFrom(env),
    redis,
    dataFolder: resolve(env.get('YOOTLES_DATA') ?? folders.data),
    cacheFolder: folders.cache,
    secret,
    login: env.get('USER') ?? env.get('USERNAME') ?? 'guest',
    zone: zoneFrom(env.get('YOOTLES_TZ')),
    currency,
    apps: appsFrom(env.get('YOOTLES_APPS')),
    signup: env.oneOf('YOOTLES_SIGNUP', 'open', 'invite'),
    callsPerMinute:
      env.get('YOOTLES_RATE_LIMIT')?.toLowerCase() === 'off'
        ? undefined
        : env.integer('YOOTLES_RATE_LIMIT', DEFAULT_CALLS_PER_MINUTE, 1, 1e9),
    gapSeconds: env.integer('YOOTLES_ALERT_GAP', 10, 0, 3600),
    allowsMd5: env.oneOf('YOOTLES_MD5_AUTH', 'on', 'off') === 'on',
    channels: configuredChannels(env),
  };
}

function predictFrom(env: Environment): Settings['predict'] {
  const publicUrl = env.webUrl('YOOTLES_PREDICT_URL');
  if (env.get('YOOTLES_PREDICT_PORT') !== undefined)
    return { port: env.integer('YOOTLES_PREDICT_PORT', 0, 0, 65_535), publicUrl };
  return publicUrl === undefined ? undefined : wrong('YOOTLES_PREDICT_URL', 'needs YOOTLES_PREDICT_PORT as well');
}

function redisFrom(env: Environment): OperatorsRedis | undefined {
  const url = env.url('REDIS_URL', 'redis', 'rediss');
  const listIn = (name: string): string[] | undefined => env.get(name)?.split(/\s*,\s*/);
  const [sentinels, nodes] = [listIn('REDIS_SENTINELS'), listIn('REDIS_CLUSTER')];
  const replicas = env.integer('YOOTLES_REPLICAS', 0, 0, 10);
  if (sentinels?.some((sentinel) => !/^rediss?:\/\/./.test(sentinel) || !URL.canParse(sentinel)))
    wrong('REDIS_SENTINELS', 'must list URLs such as redis://:password@host:26379, with commas between');
  if (nodes?.some((node) => !/^[^@/]+:\d+$/.test(node) || !URL.canParse(`redis://${node}`)))
    wrong('REDIS_CLUSTER', 'must list nodes as host:port, with commas between');
  if (sentinels && nodes) wrong('REDIS_SENTINELS', 'cannot go with REDIS_CLUSTER. Unset one of them');
  if (url) return { url, sentinels, nodes, replicas };
  if (sentinels) wrong('REDIS_SENTINELS', "needs REDIS_URL as well, with the master's name as its host");
  if (nodes) wrong('REDIS_CLUSTER', 'needs REDIS_URL as well, for any one node');
  if (replicas > 0) wrong('YOOTLES_REPLICAS', 'needs REDIS_URL as well, since the private Redis has no replica');
  return undefined;
}

function zoneFrom(setting: string | undefined): string {
  try {
    return parseZone(setting ?? Intl.DateTimeFormat().resolvedOptions().timeZone);
  } catch {
    return setting === undefined
      ? 'UTC'
      : wrong('YOOTLES_TZ', `must be a time zone such as Europe/Berlin; it is ${quote(setting)}`);
  }
}

function appsFrom(setting: string | undefined): TrustedApp[] {
  const apps = (setting?.split(',') ?? []).map((entry, index): TrustedApp => {
    const [, name, aliasType, key] = /^([\w-]+):([a-z0-9]\w*):(.+)$/i.exec(entry.trim()) ?? [];
    if (!name || !aliasType || !key)
      return wrong(
        'YOOTLES_APPS',
        `must list name:aliastype:key with commas between, and entry ${index + 1} is not that`,
      );
    if (RESERVED_APPS.includes(name.toLowerCase())) wrong('YOOTLES_APPS', `cannot have an app named ${name}`);
    return { name: name.toLowerCase(), aliasType: aliasType.toLowerCase(), key };
  });
  if (new Set(apps.map(({ name }) => name)).size < apps.length) wrong('YOOTLES_APPS', 'names an app twice');
  return apps;
}

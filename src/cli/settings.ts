import { resolve } from 'node:path';
import envPaths from 'env-paths';
import type { MailSettings } from '../../bots/mail/sender.ts';
import type { TrustedApp } from '../http/authentication.ts';
import { BUILT_IN_CURRENCIES } from '../ledger/currency.ts';
import { quote } from '../ledger/refusal.ts';
import { parseZone } from '../ledger/time.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Settings {
  readonly host: string;
  readonly port: number;
  readonly proxies: number;
  readonly redisUrl?: string;
  readonly dataFolder: string;
  readonly cacheFolder: string;
  readonly secret?: string;
  readonly zone: string;
  readonly currency: string;
  readonly apps: readonly TrustedApp[];
  readonly signup: 'open' | 'invite';
  readonly callsPerMinute?: number;
  readonly allowsMd5: boolean;
  readonly mail?: MailSettings;
}

/** Something that the operator must mend before Yootles can run. */
export class SetupError extends Error {}

const MIN_SECRET_LENGTH = 16;
const DEFAULT_CALLS_PER_MINUTE = 120;
/** A trusted app with one of these names would share a channel's rooms, or a user's own way of calling. */
const RESERVED_APPS = ['raw', 'terminal'];

function wrong(name: string, complaint: string): never {
  throw new SetupError(`${name} ${complaint}.`);
}

export function readSettings(environment: Environment): Settings {
  const get = (name: string): string | undefined => environment[name]?.trim() || undefined;
  function integer(name: string, fallback: number, least: number, most: number): number {
    const value = Number(get(name) ?? fallback);
    return Number.isInteger(value) && value >= least && value <= most
      ? value
      : wrong(name, `must be a whole number from ${least} to ${most}; it is ${quote(get(name) ?? '')}`);
  }
  function oneOf<const Option extends string>(name: string, ...options: [Option, ...Option[]]): Option {
    const value = get(name)?.toLowerCase() ?? options[0];
    return (
      options.find((option) => option === value) ??
      wrong(name, `must be ${options.join(' or ')}; it is ${quote(value)}`)
    );
  }
  /** The value is never repeated, since it may hold a password. */
  function url(name: string, ...schemes: string[]): string | undefined {
    const value = get(name);
    const fits = value === undefined || (URL.canParse(value) && schemes.includes(new URL(value).protocol.slice(0, -1)));
    return fits
      ? value
      : wrong(name, `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`);
  }
  /** Whether a channel is on. Half of one stops the start. */
  function present(...names: string[]): boolean {
    const missing = names.filter((name) => get(name) === undefined);
    if (missing.length > 0 && missing.length < names.length)
      wrong(names.find(get) as string, `needs ${missing.join(' and ')} as well`);
    return missing.length === 0;
  }

  const folders = envPaths('yootles', { suffix: '' });
  const [redisUrl, secret] = [url('REDIS_URL', 'redis', 'rediss'), get('YOOTLES_SECRET')];
  if (redisUrl && !secret)
    wrong('REDIS_URL', 'needs YOOTLES_SECRET as well. Make one with "openssl rand -hex 32", and keep it');
  if (secret && secret.length < MIN_SECRET_LENGTH)
    wrong('YOOTLES_SECRET', `must be ${MIN_SECRET_LENGTH} characters or more`);
  const currency = get('YOOTLES_CURRENCY')?.toLowerCase() ?? 'usd';
  if (!BUILT_IN_CURRENCIES.has(currency))
    wrong('YOOTLES_CURRENCY', `must be an ISO 4217 code or ytl; it is ${quote(currency)}`);
  return {
    host: get('HOST') ?? '127.0.0.1',
    port: integer('PORT', 3000, 0, 65_535),
    proxies: integer('YOOTLES_PROXIES', 0, 0, 10),
    redisUrl,
    dataFolder: resolve(get('YOOTLES_DATA') ?? folders.data),
    cacheFolder: folders.cache,
    secret,
    zone: zoneFrom(get('YOOTLES_TZ')),
    currency,
    apps: appsFrom(get('YOOTLES_APPS')),
    signup: oneOf('YOOTLES_SIGNUP', 'open', 'invite'),
    callsPerMinute:
      get('YOOTLES_RATE_LIMIT')?.toLowerCase() === 'off'
        ? undefined
        : integer('YOOTLES_RATE_LIMIT', DEFAULT_CALLS_PER_MINUTE, 1, 1e9),
    allowsMd5: oneOf('YOOTLES_MD5_AUTH', 'on', 'off') === 'on',
    mail: present('SMTP_URL', 'MAIL_FROM')
      ? { smtpUrl: url('SMTP_URL', 'smtp', 'smtps') as string, from: get('MAIL_FROM') as string }
      : undefined,
  };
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

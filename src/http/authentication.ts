import { hash } from 'node:crypto';
import querystring from 'node:querystring';
import type { Signable } from '../client/signature.ts';
import { type AliasName, parseAlias } from '../commands/aliases.ts';
import type { Caller } from '../commands/context.ts';
import { passwordOf } from '../commands/users.ts';
import { sameSecret } from '../commands/vault.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import { type FailureOptions, limitingFailures } from './failures.ts';
import { isTimely, matchesMd5, readSigned } from './signed-request.ts';

export interface TrustedApp {
  readonly name: string;
  /** The one type of alias that it may act for. */
  readonly aliasType: string;
  readonly key: string;
}

export interface AuthenticationOptions extends FailureOptions {
  readonly apps: readonly TrustedApp[];
  readonly allowsMd5: boolean;
}

export interface Attempt extends Signable {
  readonly source: string;
  readonly body: Buffer | undefined;
  readonly credentials: Partial<Record<'invoker' | 'app' | 'timestamp' | 'key', string>>;
}

/** Who a request says it is from, and how to tell whether a secret is the one it was made with. */
interface Claim {
  readonly invoker: string;
  readonly app: string | undefined;
  madeWith(secret: string, alias: string): boolean;
}

const denied = (message: string): Refusal => new Refusal('unauthenticated', message);

export async function authenticate(attempt: Attempt, options: AuthenticationOptions): Promise<Caller> {
  const now = options.store.clock();
  const claim =
    attempt.headers.authorization === undefined ? keyClaim(attempt, now, options) : signedClaim(attempt, now, options);
  const caller = await limitingFailures(options, { ...claim, source: attempt.source }, () => verified(claim, options));
  if (caller) return caller;
  throw denied('The key or signature is wrong for that invoker and app. An app acts only for aliases of its own type.');
}

async function verified(
  { invoker, app: appName, madeWith }: Claim,
  { apps, store, policy }: AuthenticationOptions,
): Promise<Caller | undefined> {
  const typed = invoker.slice(invoker.indexOf(':') + 1);
  const alias: AliasName = parseAlias(invoker.includes(':') ? invoker : `username:${invoker}`);
  if (appName !== undefined) {
    const app = apps.find(({ name }) => name === appName);
    return app?.aliasType === alias.type && madeWith(app.key, typed) ? { ...alias, app: app.name } : undefined;
  }
  const user = await store.transact(({ directory }) => directory.userByAlias(alias.type, alias.value));
  const password = user && passwordOf({ policy }, user.password);
  return user && password !== undefined && madeWith(password, typed)
    ? { type: 'username', value: user.name }
    : undefined;
}

const appOf = (name: string | undefined): string | undefined =>
  name?.toLowerCase() === 'raw' ? undefined : name?.toLowerCase();

function keyClaim(
  { credentials: { invoker, app, timestamp, key } }: Attempt,
  now: Time,
  { allowsMd5 }: AuthenticationOptions,
): Claim {
  if (!allowsMd5) throw denied('This server takes no MD5 key. Sign the request with an Authorization header.');
  if (!invoker || !timestamp || !key)
    throw denied('A call needs invoker, timestamp and key, or an Authorization header.');
  if (!isTimely(Number(timestamp), now)) throw denied(`timestamp must be within five minutes of now, which is ${now}.`);
  const expected = (secret: string, alias: string): string => hash('md5', alias + secret + timestamp);
  return {
    invoker,
    app: appOf(app),
    madeWith: (secret, alias) => sameSecret(key.toLowerCase(), expected(secret, alias)),
  };
}

function signedClaim(attempt: Attempt, now: Time, { apps }: AuthenticationOptions): Claim {
  const { body, credentials } = attempt;
  const { signer: encoded, madeWith } = readSigned(attempt, now, 'unauthenticated');
  if (body?.length && !matchesMd5(attempt, body))
    throw denied('A signed body needs a Content-MD5 header that matches it.');
  const signer = querystring.unescape(encoded);
  const { invoker = signer } = credentials;
  const app = appOf(
    credentials.app ?? (invoker === signer ? undefined : apps.find(({ name }) => name === signer)?.name),
  );
  if (![app, invoker, invoker.replace(/^username:/, '')].includes(signer))
    throw denied('Authorization must name the app, or else the invoker.');
  return { invoker, app, madeWith };
}

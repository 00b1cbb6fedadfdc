import { randomBytes } from 'node:crypto';
import type { UserId } from '../ledger/entry.ts';
import { DAY } from '../ledger/time.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Site, Viewer } from './page-request.ts';

// The cookie is a random secret. Redis holds only its signature, so a copy of Redis signs nobody in.

const COOKIE = 'yootles';
const SESSION_SECONDS = 30 * DAY;

export function openSession(transaction: Transaction, { policy }: Site, user: UserId): string {
  const session = randomBytes(24).toString('hex');
  const value = JSON.stringify({ user, expires: transaction.now + SESSION_SECONDS });
  transaction.setNote('session', policy.vault.sign(session), { value, seconds: SESSION_SECONDS });
  return session;
}

export const closeSession = ({ store, policy }: Site, session: string): Promise<void> =>
  store.transact(async (transaction) => transaction.setNote('session', policy.vault.sign(session), undefined));

export function viewerOf({ store, policy }: Site, session: string): Promise<Viewer | undefined> {
  return store.transact(async (transaction) => {
    const { user: id, expires } = JSON.parse((await transaction.note('session', policy.vault.sign(session))) ?? '{}');
    if (!(expires > transaction.now)) return undefined;
    const user = await transaction.directory.currentUser(id);
    return { user, caller: { type: 'username', value: user.name } };
  });
}

export const sessionIn = (cookies = ''): string | undefined =>
  new RegExp(`(?:^|; )${COOKIE}=(\\w+)`).exec(cookies)?.[1];

export const cookieFor = (session: string, path: string, isSecure: boolean): string =>
  `${COOKIE}=${session}; Path=${path}; Max-Age=${session ? SESSION_SECONDS : 0}; HttpOnly; SameSite=Lax${isSecure ? '; Secure' : ''}`;

/** What each of a session's forms carries, and no other site can know. */
export const formToken = ({ policy }: Site, session: string): string => policy.vault.sign(`form ${session}`);

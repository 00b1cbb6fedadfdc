import { randomBytes } from 'node:crypto';
import type { Context, Policy } from '../commands/context.ts';
import { sameSecret } from '../commands/vault.ts';
import type { EntryNumber } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import { DAY } from '../ledger/time.ts';
import type { Alias, User } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';

// The links that lead from a message to the web page.

export const SIGN_IN_MINUTES = 15;
const ALERT_LINK_DAYS = 30;
const MAX_IOUS = 10;

/** Whoever has it can sign in as the invoker, once, and is then shown `page`. */
export async function signInLink({ transaction, policy, invoker, now }: Context, page = ''): Promise<string> {
  if (!policy.siteUrl) throw new Refusal('impossible', 'This server has no web page.');
  const [code, seconds] = [randomBytes(16).toString('hex'), 60 * SIGN_IN_MINUTES];
  const value = JSON.stringify({ user: invoker, page, expires: now + seconds });
  transaction.setNote('sign-in', policy.vault.sign(code), { value, seconds });
  return `${await policy.siteUrl()}/in/${code}`;
}

export async function readSignIn(
  transaction: Transaction,
  { vault }: Policy,
  code: string,
): Promise<{ user: User; page: string; useUp(): void } | undefined> {
  const id = vault.sign(code);
  const { user, page, expires } = JSON.parse((await transaction.note('sign-in', id)) ?? '{}');
  if (!(expires > transaction.now)) return undefined;
  const useUp = (): void => transaction.setNote('sign-in', id, undefined);
  return { user: await transaction.directory.currentUser(user), page, useUp };
}

/** It lets the caller's address act on these IOUs alone. It is short, for a text message, and nothing is stored for it. */
export function alertLink({ policy, caller, invoker, now }: Context, ious: readonly EntryNumber[]): string | undefined {
  const lastDay = Math.floor(now / DAY) + ALERT_LINK_DAYS;
  const claim = [invoker, lastDay, ...ious.slice(0, MAX_IOUS)].map((number) => number.toString(36)).join('-');
  return policy.publicUrl && `${policy.publicUrl}/a/${signatureOf(policy, caller, claim)}.${claim}`;
}

export interface Alerted {
  readonly user: User;
  readonly alias: Alias;
  readonly ious: readonly EntryNumber[];
}

/** Nothing, if it is forged, has expired, or was for an address that is no longer theirs. */
export async function readAlertLink(
  { directory, now }: Transaction,
  policy: Policy,
  token: string,
): Promise<Alerted | undefined> {
  const [signature = '', claim = ''] = token.split('.');
  const [id = 0, lastDay = 0, ...ious] = claim.split('-').map((digits) => Number.parseInt(digits, 36));
  if (!(lastDay >= Math.floor(now / DAY) && (await directory.hasUser(id)))) return undefined;
  const user = await directory.currentUser(id);
  const alias = user.aliases.find(
    (each) => each.status !== 'unverified' && sameSecret(signature, signatureOf(policy, each, claim)),
  );
  return alias && { user, alias, ious };
}

const signatureOf = ({ vault }: Policy, { type, value }: Pick<Alias, 'type' | 'value'>, claim: string): string =>
  vault.sign(`alert link ${type}:${value} ${claim}`);

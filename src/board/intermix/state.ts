import { type Vault, WrongSecret } from '../../commands/vault.ts';
import type { UserId } from '../../ledger/entry.ts';
import type { Time } from '../../ledger/time.ts';
import type { Directory } from '../../store/directory.ts';
import type { User } from '../../store/records.ts';
import type { Sort } from '../order.ts';
import { type Fault, fault } from './messages.ts';

// A stateID is the state itself, sealed. So nothing is stored, and each earlier one still has its own place in a list.

const STATE_MINUTES = 90;
export const STATE_SECONDS = STATE_MINUTES * 60;
/** Other things are sealed under the same secret. */
const LABEL = 'intermix state ';

export interface Login {
  readonly user: UserId;
  /** It changes with the user's password. */
  readonly stamp: string;
}

export interface Challenge {
  readonly id: string;
  readonly answer: string;
  readonly expires: Time;
}

export interface ListPosition {
  readonly query: string;
  readonly sort: Sort;
  readonly length: number;
  /** The places of the first and last items of the page that was given. */
  readonly first?: string;
  readonly last?: string;
}

export interface State {
  readonly login?: Login;
  readonly challenge?: Challenge;
  readonly list?: ListPosition;
}

export const invalidState = (): Fault =>
  fault('invalid stateID', 'The stateID is invalid or timed out. Begin again with RequestRegistrationLoginAccess.');

export const sealState = (vault: Vault, state: State, now: Time): string =>
  vault.seal(LABEL + JSON.stringify({ state, expires: now + STATE_SECONDS }));

/** Nothing, if it is invalid or has timed out. */
export function openState(vault: Vault, stateID: string, now: Time): State | undefined {
  try {
    const opened = vault.open(stateID);
    if (!opened.startsWith(LABEL)) return undefined;
    const { state, expires }: { state: State; expires: Time } = JSON.parse(opened.slice(LABEL.length));
    return now < expires ? state : undefined;
  } catch (error) {
    if (error instanceof WrongSecret) return undefined;
    throw error;
  }
}

export const loginOf = (vault: Vault, { id, password }: User): Login => ({
  user: id,
  stamp: vault.sign(LABEL + password),
});

/** Who they are now. Nobody, if their password has changed. */
export async function userOf(directory: Directory, vault: Vault, { user, stamp }: Login): Promise<User | undefined> {
  const holds = (await directory.hasUser(user)) && loginOf(vault, await directory.user(user)).stamp === stamp;
  return holds ? directory.currentUser(user) : undefined;
}

import { checkAddress, parseAlias } from '../../commands/aliases.ts';
import type { Context } from '../../commands/context.ts';
import type { Directory } from '../../store/directory.ts';
import type { User } from '../../store/records.ts';
import { categoriesOf } from '../categories.ts';
import { hubMixId, userMixId } from './mix-id.ts';
import type { Fields } from './reply.ts';
import { categoryFields } from './view/names.ts';

// The protocol's users are the ledger's.

/** The protocol allows spaces and hyphens in a username, and the ledger has `_` for both. */
export const usernameFrom = (typed: string): string =>
  typed.trim().replace(/[ -]/g, '_').toLowerCase().normalize('NFC');

export function parseEmail(typed: string): string {
  const alias = parseAlias(`email:${typed}`);
  checkAddress(alias);
  return alias.value;
}

/** Whoever has proved the address or was invited at it. Failing that, whoever registered with it and still lists it. */
export async function userWithEmail(directory: Directory, address: string): Promise<User | undefined> {
  const user = (await directory.userByAlias('email', address)) ?? (await directory.userClaiming(address));
  return user?.aliases.some(({ type, value }) => type === 'email' && value === address) ? user : undefined;
}

export const WELCOME_OUTPUTS = {
  username: 'as the ledger spells it',
  userID: "the user's MixID",
  hubID: "this hub's MixID",
  category: "one for each of the user's groups, and each category within them",
};

/** What a user is told on signing in. */
export async function welcome(context: Context): Promise<Fields> {
  const { vault } = context.policy;
  const { id, name } = await context.find.invoker();
  const category = (await categoriesOf(context)).map((each) => categoryFields(context, each));
  return { username: name, userID: userMixId(vault, id), hubID: hubMixId(vault), category };
}

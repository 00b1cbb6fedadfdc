import type { Context } from '../../commands/context.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import type { Group, User } from '../../store/records.ts';
import { fault } from './messages.ts';
import { usernameFrom } from './users.ts';

export interface Addressees {
  readonly users: readonly User[];
  readonly groups: readonly Group[];
}

async function groupNamed({ find }: Context, name: string): Promise<Group | undefined> {
  try {
    return await find.group(name);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Each is `user:name`, `group:name`, or a bare name. A user comes first, since each has a group of their own name. */
export async function addresseesNamed(context: Context, names: readonly string[]): Promise<Addressees> {
  const [users, groups] = [[] as User[], [] as Group[]];
  for (const typed of names) {
    const [, kind, name = ''] = /^(?:(user|group):)?(.*)$/s.exec(typed.toLowerCase()) ?? [];
    const user = kind === 'group' ? undefined : await context.directory.userByAlias('username', usernameFrom(name));
    const group = user || kind === 'user' ? undefined : await groupNamed(context, name);
    if (user) users.push(user);
    else if (group) groups.push(group);
    else throw fault('addressee not found', `There is no user or group ${quote(typed)}, or none that you may see.`);
  }
  return { users, groups };
}

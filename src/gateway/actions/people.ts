import { ownersOf } from '../../commands/access.ts';
import { acct } from '../../commands/acct.ts';
import { merge } from '../../commands/merge.ts';
import { freeName } from '../../commands/provisioning.ts';
import { addusr, usr } from '../../commands/users.ts';
import { accountNames } from '../../commands/wire.ts';
import { isReserved } from '../../language/english/words/vocabulary.ts';
import { fold } from '../../language/english/words/word-set.ts';
import type { Someone } from '../../language/people.ts';
import { labelFrom, nameFrom } from '../../ledger/names.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import type { Account, Group, User } from '../../store/records.ts';
import { titled } from '../../text/format.ts';
import { listOf, t } from '../../text/message.ts';
import { openAccount } from '../inbound/ensure-member.ts';
import type { Actions, Turn } from '../turn.ts';
import { asMember, offerToResplit } from './repeats-offer.ts';

const nameOf = async ({ context }: Turn, { id }: Account): Promise<string> =>
  (await accountNames(context.directory, [id]))(id);

async function ownAccounts({ context }: Turn, group?: number): Promise<Account[]> {
  return (await context.access.ownAccounts(group)).filter(({ successor }) => !successor);
}

async function sharers({ context }: Turn, group: number): Promise<string> {
  const accounts = (await context.directory.accountsIn(group)).filter(
    ({ sharing, successor }) => sharing && !successor,
  );
  const labels = accounts.map(({ label }) => titled(label));
  return labels.length > 12 ? `${labels.length} people` : listOf(labels);
}

async function userAt(turn: Turn, address: string, label: string): Promise<User> {
  const { find, directory } = turn.context;
  const known = await find
    .user(address)
    .catch((error) => (error instanceof Refusal && error.kind === 'missing' ? undefined : Promise.reject(error)));
  if (known) return known;
  const username = await freeName(turn.context, nameFrom(label, 'friend'), (name) =>
    directory.userByAlias('username', name),
  );
  return turn.call(addusr, { username, alias: address });
}

async function addMember(
  turn: Turn,
  group: string,
  who: Someone,
  given?: string,
): Promise<{ label: string; address?: string }> {
  const address = given ?? (who.kind === 'address' ? who.account : undefined);
  const label = who.kind === 'address' ? who.label.replace(/@.*/, '') : who.label;
  const name = who.kind === 'address' ? `${group}:${nameFrom(label, `friend${label.slice(-4)}`)}` : who.account;
  await turn.call(acct, {
    acct: name,
    sharing: 1,
    label: who.kind === 'member' || who.kind === 'speaker' ? undefined : label,
  });
  if (address !== undefined) {
    const user = await userAt(turn, address, label);
    await turn.call(acct, { acct: name, user: user.name, mine: 1, ntfy: 1, root: 1 });
  }
  return { label, address };
}

async function usersBehind(turn: Turn, who: Someone, group: string): Promise<User[]> {
  const { find, directory } = turn.context;
  if (who.kind === 'address') return [await find.user(who.account)];
  if (who.kind === 'new') return [await find.user(nameFrom(who.label, 'nobody'))];
  const owners = ownersOf(await turn.account(who, group));
  if (owners.length === 0) throw new Refusal('impossible', `${who.label} has not joined, and so records nothing.`);
  return Promise.all(owners.map(directory.user));
}

async function setBlock(turn: Turn, who: Someone, group: string, blocked: boolean): Promise<void> {
  if (who.kind === 'speaker') throw new Refusal('impossible', 'You cannot block yourself.');
  const accounts = (await ownAccounts(turn, turn.room?.id)).filter(
    (account) => turn.context.access.grantOn(account).root,
  );
  for (const user of await usersBehind(turn, who, group)) {
    for (const account of accounts) {
      await turn.call(acct, {
        acct: await nameOf(turn, account),
        user: user.name,
        ...(blocked ? { ctrl: 0 } : { reset: 'ctrl' }),
      });
    }
  }
}

const withRepeats = async (
  turn: Turn,
  told: string,
  ...change: [Group, Someone[], isJoining: boolean]
): Promise<string> => [told, await offerToResplit(turn, ...change)].filter(Boolean).join('\n');

/** Has the speaker's account share a group's expenses, and returns the reply. */
export async function welcome(turn: Turn, group: Group, account: Account, notice: string): Promise<string> {
  await turn.call(acct, { acct: await nameOf(turn, account), sharing: 1 });
  const told = `Welcome, ${titled(account.label)}. Sharing expenses: ${await sharers(turn, group.id)}. ${notice}`;
  return withRepeats(turn, told.trim(), group, [await asMember(turn, account)], true);
}

export const peopleActions: Actions<'join' | 'leave' | 'add' | 'remove' | 'rename' | 'merge' | 'block' | 'unblock'> = {
  async join(turn) {
    const { context } = turn;
    const group = await turn.group();
    if (group.access === 'personal')
      return 'Welcome! Tell me who owes what, like "bob owes me 12 for lunch", or say "help".';
    let [account] = await ownAccounts(turn, group.id);
    let notice = '';
    if (!account) {
      await context.access.requireNewAccountIn(group, 'you');
      ({ account, notice = '' } = await openAccount(context, group));
    } else if (account.sharing && !turn.membership.isNewHere) {
      return `You are already in. Sharing expenses: ${await sharers(turn, group.id)}.`;
    }
    return welcome(turn, group, account, notice);
  },

  async leave(turn) {
    const group = await turn.group();
    const accounts = group.access === 'personal' ? [] : await ownAccounts(turn, group.id);
    if (accounts.length === 0)
      throw new Refusal('impossible', 'You are in no group here. Say "use" and its name first.');
    const { directory, transaction } = turn.context;
    for (const account of accounts) {
      await turn.call(acct, { acct: await nameOf(turn, account), sharing: 0 });
      await transaction.record({ account: { ...(await directory.account(account.id)), hasLeft: true } });
    }
    const people = await Promise.all(accounts.map((account) => asMember(turn, account)));
    const told = t('people.left', { name: turn.room !== undefined && people[0]?.label, group: group.name });
    return withRepeats(turn, told, group, people, false);
  },

  async add(turn, { group, people, address: given }) {
    const { find, policy } = turn.context;
    const added: { label: string; address?: string }[] = [];
    for (const who of people) added.push(await addMember(turn, group, who, given));
    const home = await find.group(group);
    const { id, access } = home;
    const reached = added.flatMap(({ address }) =>
      address && policy.reachable.some((type) => address.startsWith(`${type}:`)) ? address.replace(/^\w+:/, '') : [],
    );
    const told = t('people.added', {
      names: added.map(({ label }) => titled(label)),
      count: added.length,
      addresses: reached.length > 0 && reached,
      sharers: access !== 'personal' && (await sharers(turn, id)),
    });
    return withRepeats(
      turn,
      told,
      home,
      people.filter(({ kind }) => kind !== 'address'),
      true,
    );
  },

  async remove(turn, { who, group, staysMember }) {
    const [home, account] = await Promise.all([turn.context.find.group(group), turn.account(who, group)]);
    const isShutOut = !staysMember && who.kind !== 'speaker' && ownersOf(account).length > 0;
    await turn.call(acct, { acct: await turn.reference(who, group), ...(isShutOut ? { removed: 1 } : { sharing: 0 }) });
    return withRepeats(turn, t('people.removed', { name: who.label, group, isShutOut }), home, [who], false);
  },

  async rename(turn, { text }) {
    const { directory } = turn.context;
    const label = labelFrom(text);
    if (!/^\p{L}/u.test(label) || isReserved(fold(label)))
      throw new Refusal('malformed', `${quote(text)} would not work as a name. Choose another.`);
    for (const account of await ownAccounts(turn, turn.room?.id)) {
      await turn.call(acct, { acct: await nameOf(turn, account), label });
    }
    const username = nameFrom(label, 'user');
    if (!turn.room && !(await directory.userByAlias('username', username))) await turn.call(usr, { username });
    return `You are now ${titled(label)}.`;
  },

  async merge(turn, { old, into }) {
    const group = old.account.split(':')[0] as string;
    const entries = await turn.call(merge, {
      old: await turn.reference(old, group),
      new: await turn.reference(into, group),
    });
    turn.written.push(...entries);
    return `#${entries[0]?.number} ${old.label} is merged into ${into.label}.`;
  },

  async block(turn, { who, group }) {
    await setBlock(turn, who, group, true);
    return `${who.label} can no longer record IOUs with you${turn.room ? ' here' : ''}. Say "unblock" and the name to allow it again.`;
  },

  async unblock(turn, { who, group }) {
    await setBlock(turn, who, group, false);
    return `${who.label} can record IOUs with you again.`;
  },
};

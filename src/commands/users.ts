import * as z from 'zod';
import { parseName } from '../ledger/names.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { DAY } from '../ledger/time.ts';
import type { User } from '../store/records.ts';
import { isAddress, parseAlias } from './aliases.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { enqueueMessage } from './enqueue-message.ts';
import { text, word } from './params.ts';
import { createUser, invite } from './provisioning.ts';
import { newPassword, WrongSecret } from './vault.ts';

const MIN_PASSWORD_LENGTH = 6;
const PASSWORD_MAILS = { name: 'password-mails', most: 5, seconds: DAY };

async function unusedName({ directory }: Context, typed: string, owner?: number): Promise<string> {
  const name = parseName(typed, 'username');
  const holder = await directory.userByAlias('username', name);
  if (holder && (holder.id !== owner || holder.name !== name))
    throw new Refusal('impossible', `User ${name} already exists.`);
  return name;
}

/** Nothing, if it was sealed under a secret that the server no longer has. A new one can still be set. */
export function passwordOf({ policy }: Pick<Context, 'policy'>, sealed: string): string | undefined {
  try {
    return policy.vault.open(sealed);
  } catch (error) {
    if (error instanceof WrongSecret) return undefined;
    throw error;
  }
}

/** Whatever was signed in to as a user since merged into this one rests on that user's password, so it changes too. */
export async function setPassword(
  { transaction, directory, policy }: Context,
  user: User,
  password: string,
): Promise<void> {
  const sealed = policy.vault.seal(password);
  for (const id of [user.id, ...(user.formerIds ?? [])])
    await transaction.record({ user: { ...(await directory.user(id)), password: sealed } });
}

export async function mailPassword(
  context: Context,
  user: User,
  to: { address: string; asked: boolean },
): Promise<void> {
  const { policy, transaction } = context;
  if (!policy.reachable.includes('email')) throw new Refusal('impossible', 'This server is not set up to send mail.');
  if (!(await transaction.tally.take(PASSWORD_MAILS, String(user.id)))) {
    throw new Refusal('tooFast', `Your password can be mailed ${PASSWORD_MAILS.most} times a day.`);
  }
  const known = passwordOf(context, user.password);
  const password = known ?? newPassword();
  if (known === undefined) await setPassword(context, user, password);
  const text = `Your Yootles username: ${user.name}\nYour password: ${password}\n\nThey are for programs that call the API.`;
  enqueueMessage(
    transaction,
    policy.vault,
    { type: 'email', ...to },
    { kind: 'notice', subject: 'Your Yootles password', text },
  );
}

export const usr = defineCommand({
  name: 'usr',
  summary:
    "Gives the invoker's username, or the username with an alias. Changes the username or password, returning the previous one.",
  writes: true,
  hasSecretResult: true,
  params: z.object({
    username: word('a new username').optional(),
    passwd: text(`a new password, of ${MIN_PASSWORD_LENGTH} characters or more; not for apps`).optional(),
    alias: word('a `type:alias` to look up').optional(),
  }),
  returns: z.object({ username: z.string().optional(), passwd: z.string().optional() }),

  async run(context, { username, passwd, alias }) {
    const user = await context.find.invoker();
    const changes = username !== undefined || passwd !== undefined;
    if (alias !== undefined) {
      if (changes) throw new Refusal('malformed', 'alias looks a user up, and does not go with username or passwd.');
      const { type, value } = parseAlias(alias);
      const { name } = await context.find.user(`${type}:${value}`);
      return { message: `User ${name} has the ${type} alias ${quote(value)}.`, username: name };
    }
    if (!changes) return { message: `Your username is ${user.name}.`, username: user.name };
    if (passwd !== undefined && context.caller.app !== undefined)
      throw new Refusal('forbidden', "An app may not set a user's password.");
    if (passwd !== undefined && passwd.length < MIN_PASSWORD_LENGTH) {
      throw new Refusal('malformed', `A password needs ${MIN_PASSWORD_LENGTH} characters or more.`);
    }
    const name = username === undefined ? user.name : await unusedName(context, username, user.id);
    if (username !== undefined) await context.transaction.record({ user: { ...user, name } });
    if (passwd !== undefined) await setPassword(context, user, passwd);
    const news = [
      username !== undefined && `Your username has been changed from ${user.name} to ${name}.`,
      passwd !== undefined && 'Your password has been changed.',
    ];
    return {
      message: news.filter(Boolean).join(' '),
      username: username === undefined ? undefined : user.name,
      passwd: passwd === undefined ? undefined : (passwordOf(context, user.password) ?? ''),
    };
  },

  present: async (result) => result,
});

export const addusr = defineCommand({
  name: 'addusr',
  summary: 'Creates a user with a generated password. With an address, the user is invited and gets a main account.',
  writes: true,
  params: z.object({
    username: word('the name wanted'),
    alias: word('an `email:` or `phone:` address to invite').optional(),
  }),
  returns: z.object({ username: z.string() }),

  async run(context, { username, alias: typed }) {
    const name = await unusedName(context, username);
    if (typed === undefined) return createUser(context, name, []);
    const alias = parseAlias(typed);
    if (!isAddress(alias))
      throw new Refusal(
        'malformed',
        'Only an email: or phone: alias can be invited. An app registers its own with reg.',
      );
    if (await context.directory.userByAlias(alias.type, alias.value))
      throw new Refusal('impossible', `${typed} already belongs to a user.`);
    return (await invite(context, alias, { label: username.replaceAll('_', ' '), username: name })).user;
  },

  present: async ({ name }) => ({
    message: `User ${name} has been created. They can get their password with request.`,
    username: name,
  }),
});

export const request = defineCommand({
  name: 'request',
  summary: "Mails the invoker's username and password to their verified address.",
  writes: true,
  params: z.object({}),
  returns: z.object({ email: z.string() }),

  async run(context) {
    const user = await context.find.invoker();
    const address = user.aliases.find(({ type, status }) => type === 'email' && status !== 'unverified')?.value;
    if (address === undefined)
      throw new Refusal('impossible', 'You have no verified e-mail address. Add one with alias.');
    await mailPassword(context, user, { address, asked: true });
    return address;
  },

  present: async (address) => ({
    message: `Your username and password are on their way to ${address}.`,
    email: address,
  }),
});

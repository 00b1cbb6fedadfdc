import * as z from 'zod';
import { parseName } from '../ledger/names.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Alias, User } from '../store/records.ts';
import { ownersOf } from './access.ts';
import { parseAlias } from './aliases.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { flag, word } from './params.ts';
import { createMainAccount, createUser, freeName, makeMain, requireOpenSignup, spawnAccount } from './provisioning.ts';
import { accountNames } from './wire.ts';

export const reg = defineCommand({
  name: 'reg',
  summary: 'Registers a user, with a personal group and a main account.',
  writes: true,
  allowAnonymous: true,
  params: z.object({
    username: word('the name wanted'),
    alias: word("the user's `type:alias`; an app's own is the default").optional(),
    force: flag('take a variant of the name if it is in use').optional(),
    acct: word('the main account, if not `username:username`').optional(),
  }),
  returns: z.object({ username: z.string(), acct: z.string() }),

  async run(context, { username, alias, force, acct }) {
    const { directory } = context;
    if (force && acct) throw new Refusal('malformed', 'force and acct cannot be given together.');
    if (context.isStranger) requireOpenSignup(context);
    const wanted = parseName(username, 'username');
    const aliases = await aliasesFor(context, alias);
    const name = await freeName(context, wanted, (each) => directory.userByAlias('username', each));
    if (name !== wanted && !force) throw new Refusal('impossible', `User ${wanted} already exists.`);

    const user = await createUser(context, name, aliases);
    if (context.isStranger) context.actAs(user);
    if (acct === undefined) await createMainAccount(context, user, name, username.replaceAll('_', ' '));
    else await claimMain(context, user, acct);
    return directory.user(user.id);
  },

  async present({ name, main = 0 }, { directory }) {
    const acct = (await accountNames(directory, [main]))(main);
    return { message: `User ${name} has been created, with the main account ${acct}.`, username: name, acct };
  },
});

/** An app vouches for aliases of its own type. Any other has still to be proved. */
async function aliasesFor({ caller, directory, isStranger }: Context, text: string | undefined): Promise<Alias[]> {
  const given = text === undefined ? [] : [parseAlias(text)];
  if (
    isStranger &&
    caller.app !== undefined &&
    !given.some(({ type, value }) => type === caller.type && value === caller.value)
  ) {
    given.push({ type: caller.type, value: caller.value });
  }
  for (const { type, value } of given) {
    if (type === 'username') throw new Refusal('malformed', 'The username goes in username, not in alias.');
    if (await directory.userByAlias(type, value))
      throw new Refusal('impossible', `${type}:${value} is already registered.`);
  }
  return given.map(({ type, value }) => ({
    type,
    value,
    status: caller.app !== undefined && type === caller.type ? 'verified' : 'unverified',
  }));
}

async function claimMain(context: Context, user: User, acct: string): Promise<void> {
  const asUser = context.as(user);
  const name = await asUser.find.accountName(acct, undefined);
  const account = (await asUser.find.accountNamed(name)) ?? (await spawnAccount(asUser, name));
  await asUser.access.requireClaim(account);
  if (ownersOf(account).length > 0) throw new Refusal('impossible', `${acct} already belongs to someone.`);
  await makeMain(asUser, user, account);
}

import * as z from 'zod';
import { toAmount, toDecimal, UNIT } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { appearanceOf, labelFrom } from '../ledger/names.ts';
import { Refusal } from '../ledger/refusal.ts';
import { type Account, type Grant, owns, type User } from '../store/records.ts';
import { titled } from '../text/format.ts';
import { isOverOwned } from './account-merge.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { setRemoved } from './membership.ts';
import { arithmetic, choice, flag, text, word } from './params.ts';
import { spawnAccount } from './provisioning.ts';
import { accountNames } from './wire.ts';

const FLAGS = ['view', 'ctrl', 'root', 'mine', 'main', 'ntfy'] as const;
type Flags = Record<(typeof FLAGS)[number], number>;

const params = z.object({
  acct: word('the account').optional(),
  user: word('the user (the invoker)').optional(),
  view: flag("sees the account's IOUs and balances").optional(),
  ctrl: flag('issues IOUs to and from it').optional(),
  root: flag("changes other users' flags on it").optional(),
  mine: arithmetic("the fraction of it, 0 to 1, that is the user's").optional(),
  main: flag("it is the user's main account").optional(),
  ntfy: flag('is alerted to its IOUs').optional(),
  reset: choice("return a flag to its group's default", ['view', 'ctrl']).optional(),
  label: text('the name that it is shown by', 100).optional(),
  sharing: flag('whether it is among "everyone" in messages; 1 creates it if need be').optional(),
  removed: flag('its owners are out of the group, and see only what touches them').optional(),
  grp: word('the group of an account with no prefix').optional(),
});
type Wanted = Pick<z.output<typeof params>, (typeof FLAGS)[number] | 'reset'>;

const field = z.union([z.number(), z.string(), z.array(z.string())]).optional();
const returns = z.object({ view: field, ctrl: field, root: field, mine: field, main: field, ntfy: field });

export const acct = defineCommand({
  name: 'acct',
  summary:
    "Lists a user's accounts or an account's users, or shows or sets one user's flags on one account. Setting returns the previous flags.",
  writes: true,
  params,
  returns,

  async run(
    context,
    { acct: typed, user: username, label, sharing, removed, grp, ...wanted },
  ): Promise<z.output<typeof returns> & { message: string }> {
    const { find, access } = context;
    const sets = Object.keys(wanted).length > 0;
    const describes = (label ?? sharing ?? removed) !== undefined;
    const user = username === undefined ? await find.invoker() : await find.user(username);
    if (typed === undefined) {
      if (sets || describes) throw new Refusal('malformed', 'acct needs the parameter acct.');
      return accountsOfUser(context, user);
    }

    const name = await find.accountName(typed, grp);
    const found = (await find.accountNamed(name)) ?? (sharing ? await spawnAccount(context, name) : undefined);
    // Someone may have ctrl or root on an account without view, and still see and lower their own flags.
    const held =
      found &&
      context.isInvoker(user.id) &&
      (sets || username !== undefined) &&
      Object.values(access.grantOn(found)).some(Boolean);
    let [account] = (found && (held || access.grantOn(found).root) ? [found] : await find.accounts([typed], grp)) as [
      Account,
    ];
    if (removed !== undefined || sharing) await setRemoved(context, account, removed ?? false);
    if (describes) account = await describe(context, account, label, removed ? false : sharing);
    if (!sets && !describes && username === undefined) return usersOfAccount(context, account);

    const before = await flagsOf(context, user, account);
    if (sets) await setFlags(context, user, account, before, wanted);
    const listed = FLAGS.map((each) => `${each}=${before[each]}`).join(', ');
    return {
      message: `${user.name}'s flags on ${name.group}:${name.name} ${sets ? 'were' : 'are'} ${listed}.`,
      ...before,
    };
  },

  present: async (result) => result,
});

async function flagsOf(context: Context, user: User, account: Account): Promise<Flags> {
  const { access } = context.as(user);
  const { root, mine, notify } = access.grantOn(account);
  const [view, ctrl] = [await access.mayView(account), await access.mayControl(account)];
  return {
    view: +view,
    ctrl: +ctrl,
    root: root ? 1 : 0,
    mine: Number(mine ?? 0),
    main: +(user.main === account.id),
    ntfy: notify ? 1 : 0,
  };
}

async function accountsOfUser(
  { directory, access, invoker }: Context,
  user: User,
): Promise<z.output<typeof returns> & { message: string }> {
  const held = await directory.accountsHeldBy(user.id);
  const viewable = await access.viewable(held.map(({ id }) => id));
  const shown = held.filter(({ id }) => user.id === invoker || id === user.main || viewable.has(id));
  const nameOf = await accountNames(
    directory,
    shown.map(({ id }) => id),
  );
  const having = (test: (grant: Grant) => unknown): string[] =>
    shown.filter(({ grants }) => test(grants[user.id] ?? {})).map(({ id }) => nameOf(id));
  const main = user.main === undefined ? '' : nameOf(user.main);
  const message = main ? `${user.name}'s main account is ${main}.` : `${user.name} has no main account.`;
  return { message, main, mine: having(owns), ntfy: having(({ notify }) => notify), root: having(({ root }) => root) };
}

async function usersOfAccount(
  context: Context,
  account: Account,
): Promise<z.output<typeof returns> & { message: string }> {
  const users = await Promise.all(Object.keys(account.grants).map(Number).map(context.directory.user));
  const flags = await Promise.all(users.map((user) => flagsOf(context, user, account)));
  const lists = FLAGS.map((each) => [each, users.filter((_, index) => flags[index]?.[each]).map(({ name }) => name)]);
  return {
    message: `These users have flags set on ${account.name}. Others have its group's defaults.`,
    ...Object.fromEntries(lists),
  };
}

async function describe(
  context: Context,
  account: Account,
  label: string | undefined,
  sharing: boolean | undefined,
): Promise<Account> {
  await context.access.requireSayOver(account);
  if (label !== undefined && labelFrom(label) === '') throw new Refusal('malformed', 'label must not be empty.');
  if (label !== undefined) await requireFreeLabel(context, account, label);
  const described = {
    ...account,
    label: labelFrom(label ?? account.label),
    sharing: sharing ?? account.sharing,
    hasLeft: sharing ? undefined : account.hasLeft,
  };
  await context.transaction.record({ account: described });
  return described;
}

/** A message finds people by their labels, so nobody may have one that looks like another's. */
async function requireFreeLabel({ directory }: Context, account: Account, label: string): Promise<void> {
  const wanted = appearanceOf(label);
  if (wanted === appearanceOf(account.label)) return;
  const others = (await directory.accountsIn(account.group)).filter(
    ({ id, successor }) => id !== account.id && !successor,
  );
  const namesake = others.find((other) => [other.label, other.name].some((each) => appearanceOf(each) === wanted));
  if (namesake) throw new Refusal('impossible', `There is already a ${titled(namesake.label)} in your group.`);
}

/** Fills in what the wanted flags imply, and refuses what they contradict. */
function settleFlags(old: Grant, wasMain: boolean, wanted: Wanted): { grant: Grant; main: boolean } {
  const fraction = wanted.mine === undefined ? undefined : toAmount(evaluate(wanted.mine));
  if (fraction !== undefined && (fraction < 0n || fraction > UNIT))
    throw new Refusal('malformed', 'mine must be from 0 to 1.');
  const main = wanted.main ?? wasMain;
  const mine = fraction === undefined ? (main ? '1' : old.mine) : toDecimal(fraction);
  const notify = wanted.ntfy ?? old.notify;
  const grant: Grant = {
    view: wanted.reset === 'view' ? undefined : (wanted.view ?? old.view),
    control: wanted.reset === 'ctrl' ? undefined : (wanted.ctrl ?? old.control),
    root: wanted.root ?? old.root,
    mine,
    notify,
    givenBy: Number(mine ?? 0) > 0 ? old.givenBy : undefined,
  };
  const broken =
    (main && mine !== '1' && 'main implies mine=1') ||
    (owns(grant) && (wanted.view === false || wanted.ctrl === false) && 'mine>0 implies view and ctrl') ||
    (notify && wanted.view === false && 'ntfy implies view');
  if (broken) throw new Refusal('impossible', `${broken}, so those flags cannot go together. Lower both in one call.`);
  return { grant, main };
}

/** An account brings its debts with it, so its new owner is told, and a block keeps it from them. */
async function announceGift(context: Context, user: User, account: Account): Promise<void> {
  const theirs = await context.as(user).access.ownAccounts();
  if (theirs.some((each) => context.access.isBlockedFrom(each)))
    throw new Refusal('forbidden', `You may not give ${user.name} an account.`);
  context.transaction.post({ given: { by: context.invoker, user: user.id, account: account.id } });
}

async function setFlags(context: Context, user: User, account: Account, before: Flags, wanted: Wanted): Promise<void> {
  const { access, transaction } = context;
  const { grant, main } = settleFlags(account.grants[user.id] ?? {}, before.main === 1, wanted);
  if (!context.isInvoker(user.id)) {
    await access.requireRoot(account);
    if (main && user.main !== undefined && !before.main)
      throw new Refusal('forbidden', `Only ${user.name} can change their main account.`);
  } else if ((grant.root && !before.root) || Number(grant.mine ?? 0) > before.mine) {
    await access.requireClaim(account);
  } else if (((wanted.view || wanted.ntfy) && !before.view) || (wanted.ctrl && !before.ctrl) || wanted.reset) {
    await access.requireRoot(account);
  } else if (!access.grantOn(account).root) {
    // A flag that holds only by default must not be made to outlast that default.
    Object.assign(grant, {
      view: wanted.view ? account.grants[user.id]?.view : grant.view,
      control: wanted.ctrl ? account.grants[user.id]?.control : grant.control,
    });
  }

  const isGiven = !context.isInvoker(user.id) && Number(grant.mine ?? 0) > before.mine;
  if (isGiven) await announceGift(context, user, account);
  const givenBy = isGiven && before.mine === 0 && !main ? context.invoker : grant.givenBy;
  const grants = { ...account.grants, [user.id]: { ...grant, givenBy } };
  if (isOverOwned(grants))
    throw new Refusal('impossible', `The mine fractions of ${account.name} would add up to more than 1.`);
  await transaction.record({ account: { ...account, grants } });
  if (main !== (before.main === 1))
    await transaction.record({ user: { ...user, main: main ? account.id : undefined } });
}

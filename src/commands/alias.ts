import * as z from 'zod';
import { Refusal } from '../ledger/refusal.ts';
import type { Alias, User } from '../store/records.ts';
import { type AliasName, checkAddress, parseAlias, sameAlias } from './aliases.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { CODE_MINUTES, redeem, sendCode } from './link.ts';
import { text, word } from './params.ts';

const MAX_ALIASES = 30;

const TYPE_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    username: 'Yootles username',
    realname: 'Real name',
    email: 'E-mail address',
    phone: 'Phone number',
    yahoo: 'Yahoo Messenger ID',
    aol: 'AOL screen name',
    msn: 'MSN ID',
    icq: 'ICQ number',
    google: 'Google ID',
    facebook: 'Facebook ID',
    '4info': '4INFO number',
  }),
);

const returns = z.object({
  aliases: z.record(z.string(), z.string()).optional().describe('the first of each type'),
  all: z.array(z.object({ aliastype: z.string(), alias: z.string(), status: z.string() })).optional(),
  aliastype: z.string().optional(),
  alias: z.string().optional(),
  aname: z.string().optional(),
});
type Told = z.output<typeof returns> & { message: string };

const aliasesOf = (user: User): Alias[] => [
  { type: 'username', value: user.name, status: 'verified' },
  ...user.aliases,
];
const typeNameOf = (type: string, aliases: readonly Alias[]): string | undefined =>
  aliases.find((each) => each.type === type && each.typeName)?.typeName ?? TYPE_NAMES.get(type);

export const alias = defineCommand({
  name: 'alias',
  summary:
    "Lists the invoker's aliases, shows one type's, or sets one and returns the previous. A typed alias finds nobody until its code comes back.",
  writes: true,
  params: z.object({
    aliastype: word('the type to show').optional(),
    alias: word('the `type:alias` to set').optional(),
    aname: text('what to call that type', 60).optional(),
    code: word('the code that was sent to that alias').optional(),
  }),
  returns,

  async run(context, { aliastype, alias: typed, aname, code }): Promise<Told> {
    const user = await context.find.invoker();
    const all = aliasesOf(user);
    if (typed !== undefined && aliastype === undefined) {
      return code === undefined
        ? set(context, user, parseAlias(typed), aname)
        : verify(context, parseAlias(typed), code);
    }
    if (typed !== undefined || aname !== undefined || code !== undefined)
      throw new Refusal('malformed', 'aname and code go with alias, and aliastype stands alone.');
    if (aliastype === undefined) {
      return {
        message: `Your aliases: ${all.map(({ type, value }) => `${type} = ${value}`).join(', ')}.`,
        aliases: Object.fromEntries(all.map(({ type }) => [type, all.find((each) => each.type === type)?.value ?? ''])),
        all: all.map(({ type, value, status }) => ({ aliastype: type, alias: value, status })),
      };
    }
    const type = aliastype.toLowerCase();
    const value = all.find((each) => each.type === type)?.value ?? '';
    return {
      message: value ? `Your ${type} alias is ${value}.` : `You have no ${type} alias.`,
      alias: value,
      aname: typeNameOf(type, all) ?? (value && type),
    };
  },

  present: async (told) => told,
});

async function set(context: Context, user: User, name: AliasName, typeName: string | undefined): Promise<Told> {
  const { caller, directory, transaction } = context;
  if (name.type === 'username') throw new Refusal('malformed', 'Change your username with usr.');
  checkAddress(name);
  const previous = user.aliases.find(({ type }) => type === name.type);
  const held = user.aliases.find((each) => sameAlias(each, name));
  const vouched = name.type === 'realname' || (caller.app !== undefined && name.type === caller.type);
  const holder = vouched ? await directory.userByAlias(name.type, name.value) : undefined;
  if (holder && holder.id !== user.id)
    throw new Refusal('impossible', `${name.type}:${name.value} belongs to another user.`);

  const status = vouched ? 'verified' : (held?.status ?? 'unverified');
  // A working alias is not given up for one that has yet to be proved.
  const replaces = (each: Alias): boolean =>
    each === held || (each === previous && !held && (status === 'verified' || each.status === 'unverified'));
  const aliases = [
    { ...name, status, typeName: typeName ?? previous?.typeName },
    ...user.aliases.filter((each) => !replaces(each)),
  ];
  if (aliases.length > MAX_ALIASES) throw new Refusal('tooLarge', `A user may have ${MAX_ALIASES} aliases at most.`);
  await transaction.record({ user: { ...user, aliases } });

  const sent = status === 'unverified' && (await sendCode(context, name));
  const proof = sent
    ? ` Give back the code that was sent to it within ${CODE_MINUTES} minutes.`
    : ' This server cannot send it a code.';
  return {
    message: `Your ${name.type} alias is now ${name.value}${status === 'unverified' ? `, unverified.${proof}` : '.'}`,
    aliastype: previous?.type ?? '',
    alias: previous?.value ?? '',
    aname: previous ? (typeNameOf(name.type, user.aliases) ?? name.type) : '',
  };
}

async function verify(context: Context, name: AliasName, code: string): Promise<Told> {
  await redeem(context, code, name);
  return { message: `${name.value} is verified.`, aliastype: name.type, alias: name.value };
}

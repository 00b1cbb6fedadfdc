import * as z from 'zod';
import { parseName } from '../ledger/names.ts';
import { Refusal } from '../ledger/refusal.ts';
import { parseZone } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import { requireSettled } from './archive.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { choice, flag, text, word } from './params.ts';
import { createGroup } from './provisioning.ts';
import { accountNames, plural } from './wire.ts';

const MAX_RENAMES = 10;

const row = z.object({
  grp: z.string(),
  desc: z.string(),
  access: z.string(),
  cur: z.string(),
  tz: z.string(),
  hints: z.int(),
  archived: z.literal(1).optional(),
});
const rowOf = ({ name, description, access, currency, zone, noHints, isArchived }: Group): z.output<typeof row> => ({
  grp: name,
  desc: description,
  access,
  cur: currency,
  tz: zone,
  hints: Number(!noHints),
  ...(isArchived && { archived: 1 }),
});

/** The groups that the invoker made, manages, or has an account in. */
export async function groupsOf({ directory, access, invoker }: Context): Promise<Group[]> {
  const [managed, held] = await Promise.all([directory.groupsManagedBy(invoker), directory.accountsHeldBy(invoker)]);
  const viewable = await access.viewable(held.map(({ id }) => id));
  const ids = new Set([
    ...managed.map(({ id }) => id),
    ...held.filter(({ id }) => viewable.has(id)).map(({ group }) => group),
  ]);
  return Promise.all([...ids].sort((a, b) => a - b).map(directory.group));
}

export const grp = defineCommand({
  name: 'grp',
  summary: "Lists the invoker's groups, shows one, or with any other parameter creates or changes one.",
  writes: true,
  params: z.object({
    grp: word("the group's name").optional(),
    name: word('a new name for it; the old one still finds it').optional(),
    desc: text('what it is', 500).optional(),
    access: choice('who may see and use it', ['open', 'members', 'personal']).optional(),
    cur: word('its usual currency').optional(),
    managers: text('the users, with commas between, who may change it besides its creator', 2000).optional(),
    tz: word('its time zone, such as `Europe/Berlin`').optional(),
    archived: flag('it is read-only, and catches no names in messages; it must be settled first').optional(),
    hints: flag('learn from its IOUs, to suggest tags and point out odd amounts').optional(),
  }),
  returns: row.partial().extend({ accounts: z.array(z.string()).optional(), groups: z.array(row).optional() }),

  async run(context, { grp: typed, ...settings }): Promise<Group | Group[]> {
    const { find, directory, access, transaction } = context;
    if (Object.keys(settings).length === 0) return typed === undefined ? groupsOf(context) : find.group(typed);
    if (typed === undefined) throw new Refusal('malformed', 'grp needs the parameter grp.');

    const name = await find.groupName(typed);
    const old = await directory.groupByName(name);
    if (old) access.requireManager(old);
    if (settings.access && (settings.access === 'personal') !== (old?.access === 'personal')) {
      throw new Refusal('impossible', 'Each user has one personal group, made by reg, and it stays personal.');
    }
    const base = old ?? (await createGroup(context, { name }));
    if (settings.archived) await requireSettled(context, base);
    const group: Group = {
      ...(settings.name === undefined ? base : await renamed(context, base, settings.name)),
      managers: settings.managers === undefined ? base.managers : await managersFrom(context, base, settings.managers),
      description: settings.desc ?? base.description,
      access: settings.access ?? base.access,
      currency: settings.cur === undefined ? base.currency : (await find.currency(settings.cur)).code,
      isCurrencySet: settings.cur === undefined ? base.isCurrencySet : true,
      zone: settings.tz === undefined ? base.zone : parseZone(settings.tz),
      isArchived: (settings.archived ?? base.isArchived) || undefined,
      noHints: (settings.hints === undefined ? base.noHints : !settings.hints) || undefined,
    };
    await transaction.record({ group });
    if (group.noHints !== base.noHints) transaction.post({ habits: [group.id] });
    return group;
  },

  async present(outcome, { access, directory }) {
    if (Array.isArray(outcome))
      return { message: `You have ${plural(outcome.length, 'group')}.`, groups: outcome.map(rowOf) };
    const ids = [...(await access.viewIn(outcome)).accounts];
    const accounts = ids.map(await accountNames(directory, ids));
    return { message: `${outcome.name} has ${plural(ids.length, 'account')}.`, ...rowOf(outcome), accounts };
  },
});

async function renamed({ directory }: Context, group: Group, typed: string): Promise<Group> {
  const name = parseName(typed, 'group name');
  if (group.access === 'personal') throw new Refusal('impossible', 'A personal group keeps its name.');
  if (((await directory.groupByName(name)) ?? group).id !== group.id)
    throw new Refusal('impossible', `The name ${name} is taken. Choose another.`);
  const formerNames = [...(group.formerNames ?? []), group.name].filter((each) => each !== name);
  if (formerNames.length > MAX_RENAMES) throw new Refusal('tooLarge', `A group may be renamed ${MAX_RENAMES} times.`);
  return { ...group, name, formerNames };
}

async function managersFrom({ find }: Context, group: Group, list: string): Promise<number[]> {
  if (group.access === 'personal')
    throw new Refusal('impossible', 'A personal group is for its owner alone to manage.');
  const named = await Promise.all(
    list
      .split(',')
      .filter((name) => name.trim() !== '')
      .map((name) => find.user(name)),
  );
  return [...new Set([...group.managers.slice(0, 1), ...named.map(({ id }) => id)])];
}

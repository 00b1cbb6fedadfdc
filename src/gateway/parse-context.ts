import type { Context } from '../commands/context.ts';
import { groupsOf } from '../commands/grp.ts';
import { isActiveIn } from '../commands/membership.ts';
import { accountNames } from '../commands/wire.ts';
import type { GroupContext, Member, ParseContext } from '../language/context.ts';
import { isReserved } from '../language/english/words/vocabulary.ts';
import { fold } from '../language/english/words/word-set.ts';
import { toSomeone } from '../language/people.ts';
import { BUILT_IN_CURRENCIES, type Currency } from '../ledger/currency.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Scope } from '../store/keys.ts';
import type { Account, Group } from '../store/records.ts';
import type { PairSheet } from '../store/sheet.ts';
import { titled } from '../text/format.ts';
import type { Incoming } from './channel.ts';
import { loadMemory, type Memory, toConversation } from './dialogue/memory.ts';

/** In a direct message, names are looked up in this many of the speaker's groups, the newest first. */
const MAX_GROUPS = 20;

export interface ContextOptions extends Pick<Incoming, 'contacts' | 'sentAt' | 'within'> {
  readonly ignoresQuestion?: boolean;
}

/** Gathers what the language needs to know for one message, and what the gateway remembers of the conversation. */
export async function loadParseContext(
  context: Context,
  room: Group | undefined,
  { contacts = [], sentAt, within, ignoresQuestion }: ContextOptions,
): Promise<{ parseContext: ParseContext; memory: Memory }> {
  const { directory, transaction, access, find, now } = context;
  const user = await find.invoker();
  const usingId = room ? undefined : (within ?? user.using);
  const using = usingId === undefined ? undefined : await directory.group(usingId);
  const chosen =
    room ?? (using && (within !== undefined || !using.isArchived) && (await access.knowsOf(using)) ? using : undefined);
  const listed = room ? [room] : [...(chosen ? [chosen] : []), await find.home(), ...(await activeGroups(context))];
  const groups = [...new Map(listed.map((group) => [group.id, group])).values()].slice(0, MAX_GROUPS);

  const views = await Promise.all(groups.map((group) => access.viewIn(group)));
  const scopes = views.flatMap(({ whole, accounts }, index): Scope[] =>
    whole ? [{ group: (groups[index] as Group).id }] : [...accounts].slice(0, 1).map((account) => ({ account })),
  );
  const [sheets, remembered] = await Promise.all([
    Promise.all(groups.map(({ id }) => transaction.sheet(id))),
    loadMemory(context, scopes),
  ]);
  const [described, stored] = await Promise.all([
    Promise.all(
      groups.map((group, index) => loadGroupContext(context, group, views[index]?.accounts ?? [], sheets[index] ?? [])),
    ),
    directory.storedCurrencies(),
  ]);
  const used = new Set([
    ...groups.map(({ currency }) => currency),
    ...sheets.flat().flatMap(({ totals, series }) => [...totals.keys(), ...series.map(({ currency }) => currency)]),
  ]);
  const makers = new Set([user.id, ...described.flatMap(({ users }) => users)]);
  const familiar = ({ code, creator }: Currency): boolean =>
    used.has(code) || (creator !== undefined && makers.has(creator));
  const memory = ignoresQuestion ? { ...remembered, question: undefined } : remembered;
  const people = new Map(
    described.flatMap((group) =>
      group.ids.map((id, index) => [id, toSomeone(group, group.members[index] as Member)] as const),
    ),
  );
  const parseContext = {
    groups: withContacts(
      described.map((each, index) => ({ ...each, currency: usualCurrency(groups[index] as Group, memory) })),
      contacts,
      context.caller.type,
    ),
    chosen: chosen !== undefined,
    currencies: stored.filter(familiar),
    conversation: toConversation(context, memory, people, new Map(groups.map(({ id, name }) => [id, name]))),
    locale: user.preferences.locale,
    now: Math.min(now, sentAt ?? now),
  };
  return { parseContext, memory };
}

/** Returns the groups in which the names of a direct message may be looked up, the newest first. */
async function activeGroups(context: Context): Promise<Group[]> {
  const groups = (await groupsOf(context)).reverse();
  const active = await Promise.all(groups.map((group) => isActiveIn(context, group)));
  return groups.filter((_, index) => active[index]);
}

/** A group that has not set its currency, and has not used that one lately, goes by the one that it has used most. */
function usualCurrency({ id, currency, isCurrencySet }: Group, { recent }: Memory): string {
  const used = recent.flatMap(({ group, terms }) =>
    group === id && BUILT_IN_CURRENCIES.has(terms.currency) ? terms.currency : [],
  );
  if (isCurrencySet || used.includes(currency)) return currency;
  const count = (code: string): number => used.filter((each) => each === code).length;
  return used.toReversed().sort((a, b) => count(b) - count(a))[0] ?? currency;
}

async function loadGroupContext(
  context: Context,
  group: Group,
  viewable: Iterable<AccountId>,
  sheet: readonly PairSheet[],
): Promise<GroupContext & { users: number[]; ids: AccountId[] }> {
  const { directory, access, find } = context;
  const [own, user] = await Promise.all([access.ownAccounts(group.id), find.invoker()]);
  const me = own.find(({ id }) => id === user.main) ?? own.find(({ successor }) => successor === undefined);
  // Outside a shared group, the people one knows are those one has dealt with.
  const dealtWith =
    (group.access === 'personal' || access.isRemovedFrom(group)) && me
      ? sheet.flatMap(({ pair }) => (pair.includes(me.id) ? pair : []))
      : [];
  const accounts = (await directory.accounts([...new Set([...viewable, ...dealtWith])])).filter(
    ({ successor }) => successor === undefined,
  );
  const nameOf = await accountNames(
    directory,
    accounts.map(({ id }) => id),
  );
  const members = accounts.map(
    (account): Member => ({
      account: nameOf(account.id),
      label: titled(account.label),
      names: namesOf(account),
      sharing: account.sharing && account.group === group.id,
    }),
  );
  return {
    name: group.name,
    personal: group.access === 'personal',
    currency: group.currency,
    zone: group.zone,
    members,
    speaker: members[accounts.findIndex(({ id }) => id === me?.id)],
    ids: accounts.map(({ id }) => id),
    users: accounts.flatMap(({ grants }) => Object.keys(grants).map(Number)),
  };
}

/** "Mary Jane 🌸" answers to "mary jane", "mary", "mary_jane" and "maryjane". */
function namesOf({ label, name, nicknames = [] }: Pick<Account, 'label' | 'name' | 'nicknames'>): string[] {
  const words = fold(label).match(/\p{L}[\p{L}\p{M}\p{N}'-]*/gu) ?? [];
  const names = [
    words.join(' '),
    fold(name),
    words[0],
    words.join(''),
    words.join(' ').replaceAll('-', ' '),
    ...nicknames,
  ];
  // Someone who calls themselves "me" or "everyone" must not catch what is meant for others.
  return [...new Set(names)].filter((each): each is string => Boolean(each) && !isReserved(each as string));
}

/** Someone on a mail's Cc is who that name means, whoever else has it. */
function withContacts(
  groups: readonly GroupContext[],
  contacts: NonNullable<Incoming['contacts']>,
  type: string,
): readonly GroupContext[] {
  if (contacts.length === 0) return groups;
  const added = contacts.map(({ name, address }): Member => {
    const mailbox = address.replace(/@.*/, '');
    const label = name || mailbox.replace(/[._]/g, ' ');
    return {
      account: `${type}:${address}`,
      label: titled(label),
      names: namesOf({ label, name: mailbox }),
      sharing: false,
      isAddress: true,
    };
  });
  const taken = new Set(added.flatMap(({ names }) => names));
  return groups.map((group, index) => {
    const members = group.members.map((member) =>
      member === group.speaker ? member : { ...member, names: member.names.filter((name) => !taken.has(name)) },
    );
    return { ...group, members: index === 0 ? [...members, ...added] : members };
  });
}

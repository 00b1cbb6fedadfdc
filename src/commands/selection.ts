import type { GroupId } from '../ledger/entry.ts';
import { pairOf } from '../ledger/pair.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Scope } from '../store/keys.ts';
import type { Account, Group } from '../store/records.ts';
import type { Context } from './context.ts';
import { groupsOf } from './grp.ts';
import { word } from './params.ts';

/** The part of the ledger that a query is about, cut down to what the invoker may view. */
export interface Selection {
  readonly scopes: readonly Scope[];
  readonly groups: readonly GroupId[];
  readonly covers: (a: AccountId, b: AccountId) => boolean;
  /** In which the query's dates are read. */
  readonly zone: string;
}

export const selectionParams = {
  acct1: word('only what touches this account').optional(),
  acct2: word('and this one').optional(),
  grp: word(
    "only what touches this group, which is also that of accounts with no prefix (all the invoker's)",
  ).optional(),
};

export async function select(
  context: Context,
  { acct1, acct2, grp }: { acct1?: string; acct2?: string; grp?: string },
): Promise<Selection> {
  const { find, directory } = context;
  const named = [acct1, acct2].filter((text) => text !== undefined);
  const group = grp === undefined ? undefined : await find.group(grp);
  if (named.length === 0) {
    return selectGroups(context, group ? [group] : await groupsOf(context), (group ?? (await find.home())).zone);
  }

  const [first, second] = (await find.accounts(named, grp)) as [Account, Account?];
  const { zone } = group ?? (await directory.group(first.group));
  const touchesFirst = (a: AccountId, b: AccountId): boolean => a === first.id || b === first.id;
  const elsewhere = group && group.id !== first.group ? await directory.accountIdsIn(group.id) : undefined;
  const others = second && second.id !== first.id ? [second.id] : elsewhere;
  if (!others) return { scopes: [{ account: first.id }], groups: [first.group], covers: touchesFirst, zone };
  return {
    scopes: others.map((other) => ({ pair: pairOf(first.id, other) })),
    groups: [first.group],
    covers: (a, b) => touchesFirst(a, b) && (others.includes(a) || others.includes(b)),
    zone,
  };
}

async function selectGroups({ access }: Context, groups: readonly Group[], zone: string): Promise<Selection> {
  const views = await Promise.all(groups.map(async (group) => ({ group: group.id, ...(await access.viewIn(group)) })));
  const viewable = new Set(views.flatMap(({ accounts }) => [...accounts]));
  return {
    scopes: views.flatMap(({ group, whole, accounts }): Scope[] =>
      whole ? [{ group }] : [...accounts].map((account) => ({ account })),
    ),
    groups: groups.map(({ id }) => id),
    covers: (a, b) => viewable.has(a) || viewable.has(b),
    zone,
  };
}

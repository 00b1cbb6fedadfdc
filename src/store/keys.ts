import type { GroupId, UserId } from '../ledger/entry.ts';
import type { Pair } from '../ledger/pair.ts';
import type { AccountId } from '../ledger/shares.ts';

/** The braces are a hash tag: they keep the whole ledger in one slot of a Redis Cluster. */
const LEDGER = '{yootles}';
/** Every key under this prefix follows from the journal. */
const VIEW = `${LEDGER}:view`;

export const FORMAT = '1';
/** What stands in the format's place while a backup is being restored begins with this. */
export const UNFINISHED = 'unfinished-restore';

/** A set of IOUs that can be listed by date. */
export type Scope = { readonly group: GroupId } | { readonly account: AccountId } | { readonly pair: Pair };

export const pairName = ([first, second]: Pair): string => `${first}:${second}`;

function scopeName(scope: Scope): string {
  if ('group' in scope) return `group:${scope.group}`;
  return 'account' in scope ? `account:${scope.account}` : `pair:${pairName(scope.pair)}`;
}

/** `docs/storage.md` says what each key holds. */
export const keys = {
  format: `${LEDGER}:format`,
  journal: `${LEDGER}:journal`,
  entries: `${LEDGER}:entries`,
  counters: `${LEDGER}:counters`,
  revision: `${LEDGER}:revision`,
  outbox: `${LEDGER}:outbox`,
  agenda: `${LEDGER}:agenda`,
  staging: `${LEDGER}:staging`,
  staged: (id: number, key: string): string => `${LEDGER}:staged:${id}${key.slice(VIEW.length)}`,
  surveyed: `${LEDGER}:surveyed`,

  allViews: `${VIEW}:*`,
  users: `${VIEW}:users`,
  aliases: `${VIEW}:aliases`,
  groups: `${VIEW}:groups`,
  groupNames: `${VIEW}:group-names`,
  rooms: `${VIEW}:rooms`,
  accounts: `${VIEW}:accounts`,
  currencies: `${VIEW}:currencies`,
  amendments: `${VIEW}:amendments`,
  hindrances: `${VIEW}:hindrances`,
  batches: `${VIEW}:batches`,
  imports: `${VIEW}:imports`,
  importedRows: (group: GroupId): string => `${VIEW}:imported-rows:${group}`,
  credit: (account: AccountId): string => `${VIEW}:credit:${account}`,
  accountNames: (group: GroupId): string => `${VIEW}:account-names:${group}`,
  holdings: (user: UserId): string => `${VIEW}:holdings:${user}`,
  managedGroups: (user: UserId): string => `${VIEW}:managed-groups:${user}`,
  recentWrites: (user: UserId): string => `${VIEW}:recent-writes:${user}`,
  sheet: (group: GroupId): string => `${VIEW}:sheet:${group}`,
  timeline: (scope: Scope): string => `${VIEW}:timeline:${scopeName(scope)}`,
  retired: (scope: Scope): string => `${VIEW}:retired:${scopeName(scope)}`,
  writings: `${VIEW}:writings`,
  marks: `${VIEW}:marks`,
  highlights: `${VIEW}:highlights`,
  posted: (group: GroupId): string => `${VIEW}:posted:${group}`,
  categories: (group: GroupId): string => `${VIEW}:categories:${group}`,

  cataloguePosition: `${LEDGER}:catalogue:position`,
  catalogueCards: `${LEDGER}:catalogue:cards`,
  catalogueTotals: `${LEDGER}:catalogue:totals`,
  allShelves: `${LEDGER}:catalogue:shelf:*`,
  shelf: (group: GroupId): string => `${LEDGER}:catalogue:shelf:${group}`,

  enrolments: `${LEDGER}:predict:enrolments`,
  identifiers: `${LEDGER}:predict:identifiers`,
  study: (id: string): string => `${LEDGER}:predict:study:${id}`,
  catalog: (identifier: string): string => `${LEDGER}:predict:catalog:${identifier}`,
  glossaries: `${LEDGER}:predict:glossaries`,
  habitsVersion: (group: GroupId): string => `${LEDGER}:predict:habits:${group}`,

  checkpoints: (pair: Pair, revision: string): string => `${LEDGER}:checkpoints:${pairName(pair)}:${revision}`,
  note: (kind: string, id: string): string => `${LEDGER}:${kind}:${id}`,
  queuePrefix: (queue: string): string => `{yootles-${queue}}`,
} as const;

const DIRECTORY = new RegExp(
  `^.{${VIEW.length}}:(?:users|aliases|groups|group-names|rooms|accounts|currencies|hindrances|account-names|holdings|managed-groups)(?::|$)`,
);

/** Whether a key is one of those that `Directory` keeps. */
export const isDirectory = (key: string): boolean => DIRECTORY.test(key);

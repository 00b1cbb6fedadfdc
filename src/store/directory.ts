import { BUILT_IN_CURRENCIES, type Currency } from '../ledger/currency.ts';
import type { GroupId, UserId } from '../ledger/entry.ts';
import type { AccountId } from '../ledger/shares.ts';
import { keys } from './keys.ts';
import type { Account, Address, Group, User } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

/** No alias that is typed has a space in its type, so nothing else finds a user by an unproved address. */
const CLAIMED_EMAIL = 'claimed email';

/** Many people share a real name, so it is no way to find one. */
const findableAliases = (user: User): string[] => [
  `username:${user.name}`,
  ...user.aliases
    .filter(({ type, status }) => type !== 'realname' && status !== 'unverified')
    .map(({ type, value }) => `${type}:${value}`),
  ...(user.claimedEmail === undefined ? [] : [`${CLAIMED_EMAIL}:${user.claimedEmail}`]),
];

const MAX_PARSED = 10_000;
const parsed = new Map<string, unknown>();

/** One call reads the same few records dozens of times. They are shared, and so are frozen. */
function parse<Record>(json: string): Record {
  if (parsed.size >= MAX_PARSED) parsed.clear();
  if (!parsed.has(json))
    parsed.set(
      json,
      JSON.parse(json, (_, value) => Object.freeze(value)),
    );
  return parsed.get(json) as Record;
}

/** Who and what there is: users, groups, accounts and currencies, with the indexes that find them. */
export class Directory {
  readonly #draft: UnitOfWork;

  constructor(draft: UnitOfWork) {
    this.#draft = draft;
  }

  user = (id: UserId): Promise<User> => this.#one(keys.users, id);
  group = (id: GroupId): Promise<Group> => this.#one(keys.groups, id);
  account = (id: AccountId): Promise<Account> => this.#one(keys.accounts, id);
  accounts = (ids: readonly AccountId[]): Promise<Account[]> => this.#many(keys.accounts, ids);

  hasUser = async (id: UserId): Promise<boolean> => (await this.#draft.field(keys.users, String(id))) !== undefined;

  hasGroup = async (id: GroupId): Promise<boolean> => (await this.#draft.field(keys.groups, String(id))) !== undefined;

  /** Who a user is now, if they have been merged into another. */
  currentUser = async (id: UserId): Promise<User> => {
    const user = await this.user(id);
    return user.mergedInto === undefined ? user : this.currentUser(user.mergedInto);
  };

  /** The account that stands for this one now. */
  async heirOf(account: Account): Promise<Account> {
    return account.successor ? this.heirOf(await this.account(account.successor.account)) : account;
  }

  userByAlias = (type: string, value: string): Promise<User | undefined> =>
    this.#follow(keys.aliases, `${type}:${value}`, this.currentUser);
  userClaiming = (email: string): Promise<User | undefined> => this.userByAlias(CLAIMED_EMAIL, email);
  groupByName = (name: string): Promise<Group | undefined> => this.#follow(keys.groupNames, name, this.group);
  groupByRoom = (room: string): Promise<Group | undefined> => this.#follow(keys.rooms, room, this.group);
  accountByName = (group: GroupId, name: string): Promise<Account | undefined> =>
    this.#follow(keys.accountNames(group), name, this.account);

  /** Oldest first. */
  async accountIdsIn(group: GroupId): Promise<AccountId[]> {
    return ascending((await this.#draft.hash(keys.accountNames(group))).values());
  }

  accountsIn = async (group: GroupId): Promise<Account[]> => this.accounts(await this.accountIdsIn(group));

  /** The accounts on which the user has any flag set, in one group or in all. */
  async accountsHeldBy(user: UserId, group?: GroupId): Promise<Account[]> {
    const holdings = [...(await this.#draft.hash(keys.holdings(user)))];
    const wanted = holdings.filter(([, itsGroup]) => group === undefined || Number(itsGroup) === group);
    return this.accounts(ascending(wanted.map(([account]) => account)));
  }

  async groupsManagedBy(user: UserId): Promise<Group[]> {
    return this.#many(keys.groups, ascending((await this.#draft.hash(keys.managedGroups(user))).keys()));
  }

  async currency(code: string): Promise<Currency | undefined> {
    return (await this.storedCurrency(code)) ?? BUILT_IN_CURRENCIES.get(code);
  }

  storedCurrency = (code: string): Promise<Currency | undefined> => this.#find(keys.currencies, code);

  /** Those that someone has made or used. */
  async storedCurrencies(): Promise<Currency[]> {
    return [...(await this.#draft.hash(keys.currencies)).values()].map(parse<Currency>);
  }

  async currencies(): Promise<Currency[]> {
    const stored = (await this.storedCurrencies()).map((currency) => [currency.code, currency] as const);
    return [...new Map([...BUILT_IN_CURRENCIES, ...stored]).values()];
  }

  async putUser(user: User): Promise<void> {
    const old = await this.#find<User>(keys.users, user.id);
    const { changes } = this.#draft;
    for (const alias of old ? findableAliases(old) : []) changes.setField(keys.aliases, alias, undefined);
    for (const alias of findableAliases(user)) changes.setField(keys.aliases, alias, String(user.id));
    changes.setField(keys.users, String(user.id), JSON.stringify(user));
  }

  async putGroup(group: Group): Promise<void> {
    const index = ({ id, name, formerNames = [], room, managers }: Group, value: string | undefined): void => {
      const { changes } = this.#draft;
      for (const each of [name, ...formerNames]) changes.setField(keys.groupNames, each, value);
      if (room !== undefined) changes.setField(keys.rooms, room, value);
      for (const manager of managers) changes.setField(keys.managedGroups(manager), String(id), value);
    };
    const old = await this.#find<Group>(keys.groups, group.id);
    if (old) index(old, undefined);
    index(group, String(group.id));
    this.#draft.changes.setField(keys.groups, String(group.id), JSON.stringify(group));
  }

  async putAccount(account: Account): Promise<void> {
    const index = ({ id, group, name, grants }: Account, present: boolean): void => {
      const { changes } = this.#draft;
      changes.setField(keys.accountNames(group), name, present ? String(id) : undefined);
      for (const user of Object.keys(grants)) {
        changes.setField(keys.holdings(Number(user)), String(id), present ? String(group) : undefined);
      }
    };
    const old = await this.#find<Account>(keys.accounts, account.id);
    if (old) index(old, false);
    index(account, true);
    this.#draft.changes.setField(keys.accounts, String(account.id), JSON.stringify(account));
  }

  async hindrance(type: string, value: string): Promise<Address['hindrance']> {
    return (await this.#draft.field(keys.hindrances, `${type}:${value}`)) as Address['hindrance'];
  }

  putAddress({ type, value, hindrance }: Address): void {
    this.#draft.changes.setField(keys.hindrances, `${type}:${value}`, hindrance);
  }

  putCurrency(currency: Currency): void {
    this.#draft.changes.setField(keys.currencies, currency.code, JSON.stringify(currency));
  }

  async #find<Found>(table: string, id: string | number): Promise<Found | undefined> {
    const json = await this.#draft.field(table, String(id));
    return json === undefined ? undefined : parse(json);
  }

  async #one<Found>(table: string, id: number): Promise<Found> {
    const json = this.#draft.field(table, String(id));
    return parse(present(table, id, json instanceof Promise ? await json : json));
  }

  async #many<Found>(table: string, ids: readonly number[]): Promise<Found[]> {
    const found = this.#draft.fields(table, ids.map(String));
    return (found instanceof Promise ? await found : found).map((json, index) =>
      parse(present(table, ids[index], json)),
    );
  }

  async #follow<Found>(index: string, name: string, load: (id: number) => Promise<Found>): Promise<Found | undefined> {
    const id = await this.#draft.field(index, name);
    return id === undefined ? undefined : load(Number(id));
  }
}

const ascending = (ids: Iterable<string>): number[] => [...ids].map(Number).sort((a, b) => a - b);

function present(table: string, id: number | undefined, json: string | undefined): string {
  if (json === undefined) throw new Error(`${table} lacks ${id}`);
  return json;
}

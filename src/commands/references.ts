import type { Currency } from '../ledger/currency.ts';
import type { Entry, EntryNumber } from '../ledger/entry.ts';
import { parseName } from '../ledger/names.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { Account, Group, User } from '../store/records.ts';
import { parseAlias } from './aliases.ts';
import type { Context } from './context.ts';

/** An account as a call names it, whether or not it exists. */
export interface AccountName {
  readonly group: string;
  readonly name: string;
  readonly label: string;
}

const missing = (what: string): Refusal => new Refusal('missing', `There is no ${what}, or none that you may see.`);

/** Turns the names in a call into records, expanding `$INVOKER`, `type:alias` and `[user]`. */
export class References {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  invoker(): Promise<User> {
    return this.#context.directory.user(this.#context.invoker);
  }

  async home(): Promise<Group> {
    return this.#context.directory.group((await this.invoker()).home);
  }

  async user(text: string): Promise<User> {
    const expanded = await this.#expand(text);
    const { type, value } = parseAlias(expanded.includes(':') ? expanded : `username:${expanded}`);
    const user = await this.#context.directory.userByAlias(type, value);
    if (!user) throw new Refusal('missing', `There is no user ${quote(expanded)}.`);
    return user;
  }

  async groupName(text: string): Promise<string> {
    // A user keeps their personal group's name when they change their own.
    return text.trim() === '$INVOKER' ? (await this.home()).name : parseName(await this.#expand(text), 'group name');
  }

  /** A group that the invoker has some view of. */
  async group(text: string): Promise<Group> {
    const name = await this.groupName(text);
    const group = await this.#context.directory.groupByName(name);
    if (!group || !(await this.#context.access.knowsOf(group))) throw missing(`group ${name}`);
    return group;
  }

  async accountName(text: string, defaultGroup: string | undefined): Promise<AccountName> {
    const [, bracketed] = /^\s*\[(.*)\]\s*$/s.exec(text) ?? [];
    if (bracketed !== undefined) return this.#mainAccountName(await this.user(bracketed));
    const colon = text.indexOf(':');
    const group = await this.groupName(colon < 0 ? (defaultGroup ?? '$INVOKER') : text.slice(0, colon));
    const name = (await this.#expand(text.slice(colon + 1))).trim();
    return { group, name: parseName(name, 'account name'), label: name.replaceAll('_', ' ') };
  }

  async accountNamed({ group, name }: AccountName): Promise<Account | undefined> {
    const { directory } = this.#context;
    const found = await directory.groupByName(group);
    return found && directory.accountByName(found.id, name);
  }

  /** Accounts of which the invoker may view at least one. Beside that one, the others need only be known of. */
  async accounts(texts: readonly string[], defaultGroup: string | undefined): Promise<Account[]> {
    const { access, directory, transaction } = this.#context;
    const names = await Promise.all(texts.map((text) => this.accountName(text, defaultGroup)));
    const found = await Promise.all(names.map((name) => this.accountNamed(name)));
    const viewable = await access.viewable(found.flatMap((account) => account?.id ?? []));
    for (const [index, account] of found.entries()) {
      if (account && viewable.has(account.id)) continue;
      if (account && viewable.size > 0) {
        const sheet = await transaction.sheet(account.group);
        const dealtWith = sheet.some(({ pair }) => pair.includes(account.id) && pair.some((id) => viewable.has(id)));
        if (
          dealtWith ||
          (await access.isMain(account)) ||
          (await access.isInside(await directory.group(account.group)))
        )
          continue;
      }
      throw missing(`account ${names[index]?.group}:${names[index]?.name}`);
    }
    return found as Account[];
  }

  async currency(text: string): Promise<Currency> {
    const code = parseName(text, 'currency code');
    const currency = await this.#context.directory.currency(code);
    if (!currency) throw new Refusal('missing', `There is no currency ${code}. Make it with cur(code, name).`);
    return currency;
  }

  async entry(number: EntryNumber): Promise<Entry> {
    const entry = await this.#context.transaction.entries.find(number);
    if (!entry || !(await this.#context.access.sees(entry))) throw missing(`IOU #${number}`);
    return entry;
  }

  async #mainAccountName(user: User): Promise<AccountName> {
    const { directory } = this.#context;
    if (user.main === undefined) throw new Refusal('missing', `The user ${user.name} has no main account.`);
    const { group, name, label } = await directory.account(user.main);
    return { group: (await directory.group(group)).name, name, label };
  }

  async #expand(text: string): Promise<string> {
    return text.includes('$INVOKER') ? text.replaceAll('$INVOKER', (await this.invoker()).name) : text;
  }
}

import { sum, UNIT } from '../ledger/amount.ts';
import { netsOf } from '../ledger/debts.ts';
import { accountsOf, type Entry, type GroupId, type Iou } from '../ledger/entry.ts';
import { atomsOf, type Flow, liveFlows } from '../ledger/flow.ts';
import { type Lineage, standingOf } from '../ledger/lineage.ts';
import { type Pair, type Rate, samePair } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { AccountId, Atom } from '../ledger/shares.ts';
import { worseOff } from '../ledger/worse-off.ts';
import { type Account, type Grant, type Group, owns } from '../store/records.ts';
import type { Context } from './context.ts';
import { accountNames, endsOf } from './wire.ts';

export const ownersOf = (account: Account): number[] =>
  Object.entries(account.grants).flatMap(([user, grant]) => (owns(grant) ? [Number(user)] : []));

/** Every decision on what the invoker may see or do is made here. */
export class Access {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  grantOn(account: Account): Grant {
    return account.grants[this.#context.invoker] ?? {};
  }

  owns(account: Account): boolean {
    return owns(this.grantOn(account));
  }

  async ownAccounts(group?: GroupId): Promise<Account[]> {
    const { directory, invoker } = this.#context;
    return (await directory.accountsHeldBy(invoker, group)).filter((account) => this.owns(account));
  }

  async ownIds(): Promise<Set<AccountId>> {
    return new Set((await this.ownAccounts()).map(({ id }) => id));
  }

  /** Whether `view` and `ctrl` default to 1 for the invoker. */
  async isInside(group: Group): Promise<boolean> {
    if (group.access === 'open' || group.managers[0] === this.#context.invoker) return true;
    return group.access === 'members' && !this.isRemovedFrom(group) && (await this.ownAccounts(group.id)).length > 0;
  }

  isRemovedFrom({ removed = [] }: Group): boolean {
    return removed.some((id) => this.#context.isInvoker(id));
  }

  async mayView(account: Account): Promise<boolean> {
    const { view, notify } = this.grantOn(account);
    return this.owns(account) || notify || (view ?? this.#isInsideGroupOf(account));
  }

  async mayControl(account: Account): Promise<boolean> {
    return this.owns(account) || (this.grantOn(account).control ?? this.#isInsideGroupOf(account));
  }

  async viewable(ids: readonly AccountId[]): Promise<Set<AccountId>> {
    const accounts = await this.#context.directory.accounts([...new Set(ids)]);
    const allowed = await Promise.all(accounts.map((account) => this.mayView(account)));
    return new Set(accounts.filter((_, index) => allowed[index]).map(({ id }) => id));
  }

  /** The accounts of the group that the invoker may view, and whether that is every one. */
  async viewIn(group: Group): Promise<{ accounts: Set<AccountId>; whole: boolean }> {
    const { directory, invoker } = this.#context;
    const [inside, all, held] = await Promise.all([
      this.isInside(group),
      directory.accountIdsIn(group.id),
      directory.accountsHeldBy(invoker, group.id),
    ]);
    const accounts = new Set(inside ? all : []);
    for (const account of held) {
      if (await this.mayView(account)) accounts.add(account.id);
      else accounts.delete(account.id);
    }
    return { accounts, whole: inside && accounts.size === all.length };
  }

  async knowsOf(group: Group): Promise<boolean> {
    return this.manages(group) || (await this.isInside(group)) || (await this.viewIn(group)).accounts.size > 0;
  }

  /** What a group says among itself. A view of one of its accounts is not enough for that. */
  async mayOverhear(group: Group): Promise<boolean> {
    return this.manages(group) || this.isInside(group);
  }

  /** An atom is seen by whoever may view either of its accounts, and an entry whole by its author. */
  async visibleAtoms<Piece extends Pick<Atom, 'from' | 'to'>>(entry: Entry, atoms: readonly Piece[]): Promise<Piece[]> {
    if (this.#wroteOpenly(entry)) return [...atoms];
    const viewable = await this.viewable(endsOf(atoms));
    return atoms.filter(({ from, to }) => viewable.has(from) || viewable.has(to));
  }

  async seesWhole(iou: Iou): Promise<boolean> {
    const atoms = atomsOf(iou.terms);
    return (await this.visibleAtoms(iou, atoms)).length === atoms.length;
  }

  async sees(entry: Entry): Promise<boolean> {
    return this.#wroteOpenly(entry) || (await this.viewable(accountsOf(entry))).size > 0;
  }

  manages(group: Group): boolean {
    return group.managers.includes(this.#context.invoker);
  }

  requireManager(group: Group): void {
    if (!this.manages(group))
      throw forbidden(`Only the creator of ${group.name}, or someone they named, can change it.`);
  }

  async requireNewAccountIn(group: Group, name: string): Promise<void> {
    if (!(await this.isInside(group))) throw noControl(`${group.name}:${name}`);
  }

  async requireControl(accounts: readonly Account[]): Promise<void> {
    for (const account of accounts) if (!(await this.mayControl(account))) throw noControl(await this.#name(account));
  }

  /** Each atom needs `ctrl` at both ends, or runs between the invoker's own account and someone's main one. */
  async requireIssue(atoms: readonly Atom[]): Promise<void> {
    const accounts = await this.#context.directory.accounts([...new Set(endsOf(atoms))]);
    const own = new Set(accounts.filter((account) => this.owns(account)).map(({ id }) => id));
    for (const account of accounts) {
      if (await this.mayControl(account)) continue;
      const others = endsOf(atoms.filter(({ from, to }) => from === account.id || to === account.id));
      const counterparts = others.filter((id) => id !== account.id);
      const onlyWithInvoker = counterparts.length > 0 && counterparts.every((id) => own.has(id));
      const isAllowed =
        onlyWithInvoker && ((await this.isMain(account)) || (await this.#onlySettles(atoms, account, own)));
      if (!isAllowed || this.isBlockedFrom(account)) throw noControl(await this.#name(account));
    }
  }

  /** Interest needs `ctrl` at both ends, or is between the invoker's own account and someone's main one. */
  async requireRate(first: Account, second: Account): Promise<void> {
    const [own, other] = this.owns(second) ? [second, first] : [first, second];
    if (!this.owns(own) || this.isBlockedFrom(other) || !(await this.isMain(other)))
      await this.requireControl([first, second]);
  }

  /** Someone who was removed from a group may still pay its members, up to what they owe there. */
  async #onlySettles(atoms: readonly Atom[], { group }: Account, own: ReadonlySet<AccountId>): Promise<boolean> {
    const { directory, transaction, now } = this.#context;
    if (!this.isRemovedFrom(await directory.group(group))) return false;
    const paid = sum(atoms.flatMap(({ to, amount }) => (own.has(to) ? amount : [])));
    const debts = (await transaction.debts({ group, asOf: now })).filter(({ from }) => own.has(from));
    // What people are shown is rounded, and may be a little more than the exact debt.
    return paid === 0n || netsOf(debts).some(({ amount }) => amount < 0n && paid < UNIT / 100n - amount);
  }

  /** Whether a change to a lineage leaves one of the invoker's own accounts worse off. */
  async losesBy(before: Lineage, after: Lineage): Promise<boolean> {
    const losers = await this.#losers([before], [after], (lineage) => liveFlows(standingOf(lineage)));
    return losers.some((account) => this.owns(account));
  }

  /** Speaking for an account, as in giving credit or merging it away. Once it has an owner, `ctrl` is not enough. */
  async requireAuthority(account: Account): Promise<void> {
    if (ownersOf(account).length === 0) return this.requireControl([account]);
    if (!this.owns(account) && !this.grantOn(account).root)
      throw forbidden(`Only an owner of ${await this.#name(account)} can do that.`);
  }

  /** To void or edit, one must have made the IOU, or own every owned account that the change leaves worse off. */
  async requireChange(before: readonly Lineage[], after: readonly Lineage[]): Promise<void> {
    const { origin } = before[0] as Lineage;
    await this.requireNotBlocked(before, after);
    if (this.#context.isInvoker(origin.by)) return;
    // A repudiated share still counts here: it is its owner's to accept again.
    const losers = await this.#losers(before, after, (lineage) =>
      liveFlows({ ...standingOf(lineage), repudiations: [] }),
    );
    const harmsOthers = losers.some((account) => ownersOf(account).length > 0 && !this.owns(account));
    if (harmsOthers || origin.batch !== undefined || origin.kind === 'rate') {
      throw forbidden(`Only whoever recorded #${origin.number} can do that. If it is wrong about you, repudiate it.`);
    }
    // Being able to watch an account is no licence to change its IOUs.
    const accounts = await this.#context.directory.accounts(
      before.flatMap((lineage) => [lineage.origin, ...lineage.edits]).flatMap(accountsOf),
    );
    await this.requireControl(accounts.some((account) => this.owns(account)) ? losers : accounts);
  }

  /** Refuses a change that would cost an account which has blocked the invoker. */
  async requireNotBlocked(before: readonly Lineage[], after: readonly Lineage[]): Promise<void> {
    const parties = await this.#heirsOf(after.flatMap(({ origin, edits }) => [origin, ...edits]).flatMap(accountsOf));
    if (!parties.some((account) => this.isBlockedFrom(account))) return;
    // A rate that is brought back or taken away may cost either side, as their balance swings.
    const losers = after.some(({ origin }) => origin.kind === 'rate')
      ? parties
      : await this.#losers(before, after, (lineage) => liveFlows(standingOf(lineage)));
    const blocking = losers.find((account) => this.isBlockedFrom(account));
    if (blocking) throw noControl(await this.#name(blocking));
  }

  async #losers(
    before: readonly Lineage[],
    after: readonly Lineage[],
    flowsOf: (lineage: Lineage) => Flow[],
  ): Promise<Account[]> {
    const { directory, transaction, now } = this.#context;
    const [was, is] = [before.flatMap(flowsOf), after.flatMap(flowsOf)];
    const groups = new Set((await directory.accounts(endsOf([...was, ...is]))).map(({ group }) => group));
    const sheets = (await Promise.all([...groups].map((group) => transaction.sheet(group)))).flat();
    const ratesOf = (pair: Pair): Rate[] => sheets.find((sheet) => samePair(sheet.pair, pair))?.rates ?? [];
    return this.#heirsOf([...worseOff(was, is, ratesOf, now)]);
  }

  async #heirsOf(ids: readonly AccountId[]): Promise<Account[]> {
    const { directory } = this.#context;
    return Promise.all((await directory.accounts([...new Set(ids)])).map((account) => directory.heirOf(account)));
  }

  /** Changing another user's flags: for `root`, or for the account's creator until someone has that. */
  async requireRoot(account: Account): Promise<void> {
    if (this.grantOn(account).root) return;
    if (!hasRoot(account) && this.#context.isInvoker(account.creator) && (await this.mayControl(account))) return;
    throw forbidden(`Only someone with root on ${await this.#name(account)} can change that.`);
  }

  /** Says who shares the group's expenses, and what an account is called. */
  async requireSayOver(account: Account): Promise<void> {
    if (this.manages(await this.#context.directory.group(account.group))) return;
    await this.requireAuthority(account);
  }

  /** Taking `mine` or `root` for oneself. */
  async requireClaim(account: Account): Promise<void> {
    const group = await this.#context.directory.group(account.group);
    const entitled = group.access === 'open' || this.#context.isInvoker(account.creator);
    if (this.grantOn(account).root || (!hasRoot(account) && entitled && (await this.mayControl(account)))) return;
    throw forbidden(`You may not claim ${await this.#name(account)}. Ask whoever made it or has root on it.`);
  }

  /** Whoever routes a payment writes its every hop, and has no business seeing the far ones. */
  #wroteOpenly({ by, batch }: Entry): boolean {
    return this.#context.isInvoker(by) && batch === undefined;
  }

  isBlockedFrom(account: Account): boolean {
    return this.grantOn(account).control === false && !this.owns(account);
  }

  async #isInsideGroupOf(account: Account): Promise<boolean> {
    return this.isInside(await this.#context.directory.group(account.group));
  }

  async isMain(account: Account): Promise<boolean> {
    const owners = await Promise.all(ownersOf(account).map(this.#context.directory.user));
    return owners.some(({ main }) => main === account.id);
  }

  async #name({ id }: Account): Promise<string> {
    return (await accountNames(this.#context.directory, [id]))(id);
  }
}

const hasRoot = ({ grants }: Account): boolean => Object.values(grants).some(({ root }) => root);

const forbidden = (message: string): Refusal => new Refusal('forbidden', message);

/** The same words whether or not the account exists, so that they give nothing away. */
const noControl = (name: string): Refusal => forbidden(`You may not issue IOUs to or from ${name}.`);

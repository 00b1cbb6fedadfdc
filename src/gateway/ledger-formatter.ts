import type { Context } from '../commands/context.ts';
import { currenciesIn, outstanding } from '../commands/outstanding.ts';
import { endsOf } from '../commands/wire.ts';
import { type Authored, accountsOf, type Entry, type Iou, type UserId } from '../ledger/entry.ts';
import { atomsOf, dueRange } from '../ledger/flow.ts';
import { type Standing, standingOf, versionIn } from '../ledger/lineage.ts';
import { labelFrom } from '../ledger/names.ts';
import { pairOf } from '../ledger/pair.ts';
import { dueAt, repeats } from '../ledger/schedule.ts';
import type { AccountId, Atom } from '../ledger/shares.ts';
import { owns } from '../store/records.ts';
import { balanceSummary, netSummary } from '../text/debts.ts';
import { DEFAULT_LOCALE, type Reader, titled } from '../text/format.ts';
import { describeChange, describeIou, describeRate, type Framing } from '../text/ious.ts';

type Ends = Pick<Atom, 'from' | 'to'>;

const pairsIn = (entry: Entry): Ends[] =>
  entry.kind === 'rate'
    ? [{ from: entry.accounts[0], to: entry.accounts[1] }]
    : atomsOf(entry.terms).filter(({ from, to }) => from !== to);

const pairKey = ({ from, to }: Ends): string => String(pairOf(from, to));

/** Puts the ledger into words for the context's invoker, telling them only what they may see. */
export class LedgerFormatter {
  readonly #context: Context;
  readonly #isRoom: boolean;

  /** In a room, the invoker is called by name like everyone else. */
  constructor(context: Context, { isRoom = false } = {}) {
    this.#context = context;
    this.#isRoom = isRoom;
  }

  async reader(ids: readonly AccountId[] = [], priced: readonly { currency: string }[] = []): Promise<Reader> {
    const { directory, access, find, now } = this.#context;
    const [{ preferences }, accounts, currency] = await Promise.all([
      find.invoker(),
      directory.accounts([...new Set(ids)]),
      currenciesIn(this.#context, priced),
    ]);
    const byId = new Map(accounts.map((account) => [account.id, account]));
    // With two accounts of one's own in a sentence, "you owe you" would say nothing.
    const own = accounts.filter((account) => access.grantOn(account).mine === '1');
    const yours = new Set(
      (own.length > new Set(own.map(({ group }) => group)).size
        ? own.filter(({ successor }) => successor === undefined).slice(0, 1)
        : own
      ).map(({ id }) => id),
    );
    return {
      locale: preferences.locale ?? DEFAULT_LOCALE,
      zone: preferences.zone,
      now,
      isRoom: this.#isRoom,
      isReader: (id) => !this.#isRoom && yours.has(id),
      labelOf: (id) => titled(byId.get(id)?.label ?? ''),
      currency,
    };
  }

  /** With `own`, only the reader's part of it, if they have one. */
  async describe(
    entry: Entry,
    { own = false, shows = () => true, ...framing }: Framing & { own?: boolean } = {},
  ): Promise<string> {
    if (entry.kind === 'rate') return describeRate(await this.reader(entry.accounts), entry);
    const shown = new Set((await this.pairsOf([entry], own)).map(pairKey));
    return describeIou(await this.reader(accountsOf(entry), [entry.terms]), await this.#asCounted(entry), {
      ...framing,
      shows: (atom) => shown.has(pairKey(atom)) && shows(atom),
    });
  }

  /** As `describe`, without the parts that have been repudiated outright. */
  describeStanding(
    entry: Entry,
    { repudiations }: Standing,
    { shows = () => true, ...framing }: Framing = {},
  ): Promise<string> {
    const dropped = repudiations.flatMap(({ accounts, effective }) => (effective === undefined ? accounts : []));
    return this.describe(entry, {
      ...framing,
      shows: (atom) => !dropped.includes(atom.from) && !dropped.includes(atom.to) && shows(atom),
    });
  }

  /** Today's balances between the people of these entries. */
  async balanceSummary(entries: readonly Entry[], own = false): Promise<string> {
    const pairs = await this.pairsOf(entries, own);
    if (!this.#isRoom || pairs.length === 0) return this.balanceBetween(pairs);
    // A room hears one line: that of the speaker, or else of whoever paid.
    const mine = await this.#context.access.ownIds();
    const id = endsOf(pairs).find((each) => mine.has(each)) ?? (pairs[0] as Ends).to;
    const { group } = await this.#context.directory.account(id);
    const debts = (await outstanding(this.#context, [group])).shown.filter(({ from, to }) => from === id || to === id);
    const keys = new Set([...pairs, ...debts].map(pairKey));
    return keys.size < 2 ? this.balanceBetween(pairs) : netSummary(await this.reader([id], debts), id, debts);
  }

  /** Returns what an edit has changed, as it was before. */
  async describeChange(before: Iou, after: Iou): Promise<string> {
    return describeChange(await this.reader(accountsOf(before), [before.terms]), before, after);
  }

  async balanceBetween(pairs: readonly Ends[]): Promise<string> {
    const { directory, access } = this.#context;
    const viewable = await access.viewable(endsOf(pairs));
    const visible = pairs.filter(({ from, to }) => viewable.has(from) || viewable.has(to));
    const keys = new Set(visible.map(pairKey));
    const groups = (await directory.accounts([...viewable])).map(({ group }) => group);
    const debts = (await outstanding(this.#context, groups)).shown.filter((debt) => keys.has(pairKey(debt)));
    const parties = [...new Set(endsOf(visible))];
    return balanceSummary(await this.reader(parties, debts), debts, parties);
  }

  /** The pairs of accounts in these entries that the reader may see. With `own`, those that concern them. */
  async pairsOf(entries: readonly Entry[], own: boolean): Promise<Ends[]> {
    const { access } = this.#context;
    const visible = (await Promise.all(entries.map((entry) => access.visibleAtoms(entry, pairsIn(entry))))).flat();
    return own ? this.concerning(visible) : visible;
  }

  /** Those with an account of the reader's at one end, or all of them for someone who only watches. */
  async concerning<Piece extends Ends>(pieces: Piece[]): Promise<Piece[]> {
    const mine = await this.#context.access.ownIds();
    const theirs = pieces.filter(({ from, to }) => mine.has(from) || mine.has(to));
    return theirs.length > 0 ? theirs : pieces;
  }

  async nameOfAuthor({ by, signed }: Authored, near: readonly AccountId[]): Promise<string> {
    const name = await this.nameOfUser(by, near);
    return signed === undefined ? name : `${titled(labelFrom(signed))} (imported by ${name})`;
  }

  /** What the reader calls a user: by their account among these, or in the same group, or else by their main one. */
  async nameOfUser(id: UserId, near: readonly AccountId[]): Promise<string> {
    const { directory, invoker } = this.#context;
    const user = await directory.currentUser(id);
    if (user.id === invoker && !this.#isRoom) return 'you';
    const [beside, held] = await Promise.all([directory.accounts(near), directory.accountsHeldBy(user.id)]);
    const theirs = held.filter(({ grants }) => owns(grants[user.id]));
    const account =
      theirs.find((each) => near.includes(each.id)) ??
      theirs.find((each) => beside.some(({ group }) => group === each.group)) ??
      theirs.find((each) => each.id === user.main);
    return titled(account?.label ?? user.name);
  }

  /** An edit from some date on keeps the old start, for its calendar. People are told of the first repeat that counts. */
  async #asCounted(iou: Iou): Promise<Iou> {
    const { terms, number } = iou;
    if (!repeats(terms.schedule)) return iou;
    const { window } = versionIn(standingOf(await this.#context.transaction.entries.lineage(number)), number);
    const { first } = dueRange({ schedule: terms.schedule, window }, iou.effective ?? -Infinity, Infinity);
    return { ...iou, terms: { ...terms, schedule: { ...terms.schedule, start: dueAt(terms.schedule, first) } } };
  }
}

import { accountsOf, type Entry, type Iou } from '../ledger/entry.ts';
import { amend, begin, type Lineage } from '../ledger/lineage.ts';
import { Board } from './board/board.ts';
import { CreditLines } from './credit.ts';
import { Directory } from './directory.ts';
import { Entries } from './entries.ts';
import { Imports } from './imports.ts';
import { moveFootprint } from './index-entries.ts';
import { keys } from './keys.ts';
import type { Commit, Fact, Import, MoneyWrite, StepId } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

/** The one way in which views change: by one commit's facts, whether they are new or replayed. */
export class Projection {
  readonly directory: Directory;
  readonly entries: Entries;
  readonly credit: CreditLines;
  readonly imports: Imports;
  readonly board: Board;
  steps: readonly StepId[] = [];
  /** What the commit makes or takes back, if that is an import. Its steps are too many to list. */
  import: Import | undefined;
  /** Undoing is not itself undone, and nor is whatever follows from it. */
  undoes = false;
  readonly #views: UnitOfWork;

  constructor(views: UnitOfWork, journal: UnitOfWork = views) {
    this.#views = views;
    this.directory = new Directory(views);
    this.credit = new CreditLines(views);
    this.imports = new Imports(views);
    this.board = new Board(views);
    this.entries = new Entries(views, journal);
  }

  /** Gives the lineage that the fact has begun or added to, if it is about money. */
  async apply(fact: Fact): Promise<Lineage | undefined> {
    if ('entry' in fact) {
      const [entry] = await this.entries.get([fact.entry]);
      return this.#advance(undefined, begin(entry as Entry));
    }
    if (!('amendment' in fact)) return void (await this.#put(fact));
    const before = await this.entries.lineage(fact.origin);
    const [edit] = fact.amendment.kind === 'edit' ? await this.entries.get([fact.amendment.entry]) : [];
    const after = amend(before, fact.amendment, edit as Iou | undefined);
    this.#views.changes.setField(keys.amendments, String(fact.origin), JSON.stringify(after.amendments));
    return this.#advance(before, after);
  }

  /** What the commit did with money, if anything. */
  get write(): MoneyWrite | undefined {
    if (this.import) return { steps: [], import: { id: this.import.id, undone: this.import.undone } };
    return this.steps.length > 0 ? { steps: this.steps } : undefined;
  }

  /** Follows the commit's last fact. */
  finish({ by, conversation }: Commit): void {
    const { write } = this;
    if (by === undefined || !write || this.undoes || this.import?.undone) return;
    this.#views.changes.prepend(keys.recentWrites(by), JSON.stringify({ conversation, ...write }));
  }

  async #put(fact: Exclude<Fact, { entry: unknown } | { amendment: unknown }>): Promise<void> {
    if ('user' in fact) return this.directory.putUser(fact.user);
    if ('group' in fact) return this.directory.putGroup(fact.group);
    if ('account' in fact) return this.directory.putAccount(fact.account);
    if ('currency' in fact) return this.directory.putCurrency(fact.currency);
    if ('address' in fact) return this.directory.putAddress(fact.address);
    if ('credit' in fact) return this.credit.put(fact.credit);
    if ('writing' in fact || 'mark' in fact) return this.board.apply(fact);
    if ('import' in fact) {
      this.import = fact.import;
      return this.imports.put(fact.import, fact.fingerprints);
    }
    this.#views.changes.setField(keys.batches, String(fact.batch.id), JSON.stringify(fact.batch));
  }

  async #advance(before: Lineage | undefined, after: Lineage): Promise<Lineage> {
    const accounts = await this.directory.accounts([after.origin, ...after.edits].flatMap(accountsOf));
    const groups = new Map(accounts.map(({ id, group }) => [id, group]));
    moveFootprint(this.#views.changes, before, after, (account) => groups.get(account) as number);

    if (this.import) return after;
    const step: StepId = [after.origin.number, after.amendments.length];
    this.steps = [...this.steps, step];
    if (this.steps.length === 1) this.undoes = after.amendments.at(-1)?.kind === 'undo';
    return after;
  }
}

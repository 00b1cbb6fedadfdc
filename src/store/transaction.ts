import type { Debt } from '../ledger/debts.ts';
import { type Amendment, type Entry, type EntryNumber, type GroupId, originOf, type UserId } from '../ledger/entry.ts';
import type { Pair } from '../ledger/pair.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';
import { Agenda } from './agenda.ts';
import { type BalanceQuery, BalanceReader } from './balances.ts';
import { commit } from './commit.ts';
import type { Connection, RedisCommand } from './connection.ts';
import type { CreditLines } from './credit.ts';
import type { Directory } from './directory.ts';
import { Draft } from './draft.ts';
import type { Entries } from './entries.ts';
import { encodeEntry } from './entry-codec.ts';
import { type HistoryPage, type HistoryQuery, readHistory } from './history.ts';
import type { Imports } from './imports.ts';
import { keys, type Scope } from './keys.ts';
import { Progress } from './progress.ts';
import { Projection } from './projection.ts';
import type { Commit, Fact, MoneyWrite, Post, StepId } from './records.ts';
import { balanceFields, type PairSheet, parseSheet } from './sheet.ts';
import { commitStaged, MAX_UNSTAGED } from './staging.ts';
import { Tally } from './tally.ts';

export type Counter = 'entry' | 'id';

/** Short-lived state that is no part of the journal. */
export type NoteKind =
  | 'idem'
  | 'question'
  | 'plan'
  | 'code'
  | 'held'
  | 'heard'
  | 'wording'
  | 'alerted'
  | 'reminded'
  | 'invited'
  | 'sign-in'
  | 'session';

/** A script is given longer to answer at this rate, which is well under Redis's. */
const WRITES_PER_MS = 20;

/** One attempt at a unit of work. It reads its own writes, and commits all of them or none. */
export class Transaction {
  readonly directory: Directory;
  readonly entries: Entries;
  readonly credit: CreditLines;
  readonly tally: Tally;
  readonly agenda: Agenda;
  readonly imports: Imports;
  readonly progress: Progress;
  /** Whose write this is, and in which conversation. `undo` goes by both. */
  author: Pick<Commit, 'by' | 'conversation'> = {};
  readonly #redis: Connection;
  readonly #draft: Draft;
  readonly #projection: Projection;
  readonly #sheetsRead = new Map<GroupId, BalanceReader['stored']>();
  readonly #facts: Fact[] = [];
  readonly #posted: Post[] = [];

  constructor(
    redis: Connection,
    readonly now: Time,
    /** Draws a number that nothing else has, or the first of so many. One drawn for work that fails is skipped. */
    readonly next: (counter: Counter, count?: number) => Promise<number>,
  ) {
    this.#redis = redis;
    this.#draft = new Draft(redis);
    this.#projection = new Projection(this.#draft);
    this.directory = this.#projection.directory;
    this.entries = this.#projection.entries;
    this.credit = this.#projection.credit;
    this.imports = this.#projection.imports;
    this.progress = new Progress(redis);
    this.tally = new Tally(redis, now);
    this.agenda = new Agenda(this.#draft, now);
  }

  async record(fact: Fact): Promise<void> {
    this.#facts.push(fact);
    const lineage = await this.#projection.apply(fact);
    if (lineage) await this.agenda.expectRepeats(lineage);
  }

  recordEntry(entry: Entry): Promise<void> {
    const { number, by, signed, at } = entry;
    this.#draft.guards.push({ read: ['HGET', keys.entries, String(number)], expected: undefined });
    this.#draft.changes.setField(keys.entries, String(number), encodeEntry(entry));
    const origin = originOf(entry);
    return origin === number
      ? this.record({ entry: number })
      : this.amend(origin, { kind: 'edit', by, signed, at, entry: number });
  }

  amend(origin: EntryNumber, amendment: Amendment): Promise<void> {
    return this.record({ origin, amendment });
  }

  async debts(query: BalanceQuery): Promise<Debt[]> {
    const reader = new BalanceReader(this.#redis, this.#draft.changes, query);
    const debts = await reader.read();
    if (!this.#sheetsRead.has(query.group)) this.#sheetsRead.set(query.group, reader.stored);
    return debts;
  }

  /** Makes the commit depend on a pair's balance being what it was when `debts` first read the group's. */
  relyOn(group: GroupId, pair: Pair, currency: string): void {
    const stored = this.#sheetsRead.get(group);
    if (!stored) throw new Error(`The balances of group ${group} have not been read`);
    for (const field of balanceFields(pair, currency)) {
      this.#draft.guards.push({
        read: ['HGET', keys.sheet(group), field],
        expected: stored.find(([name]) => name === field)?.[1],
      });
    }
  }

  /** Makes the commit depend on the account's gaining no IOU from now on. */
  relyOnHistoryOf(account: AccountId): Promise<void> {
    return this.#draft.relyOnSize(['ZCARD', keys.timeline({ account })]);
  }

  /** The lineages that it has added a step to so far. */
  get steps(): readonly StepId[] {
    return this.#projection.steps;
  }

  /** Sends it once this has been committed. */
  post(post: Post): void {
    this.#posted.push(post);
  }

  async sheet(group: GroupId): Promise<PairSheet[]> {
    return [...parseSheet(await this.#draft.hash(keys.sheet(group))).values()];
  }

  history(query: HistoryQuery): Promise<HistoryPage> {
    return readHistory(this.#redis, this.#draft.changes, query);
  }

  /** Of the earliest live IOU. With none, it is infinitely far off. */
  async firstDate(scope: Scope): Promise<Time> {
    const [, date] = await this.#redis.send<string[]>(['ZRANGE', keys.timeline(scope), '0', '0', 'WITHSCORES']);
    return Number(date ?? Infinity);
  }

  /** The user's last hundred, newest first, whether or not they have been undone. */
  async recentWrites(user: UserId): Promise<MoneyWrite[]> {
    const writes = await this.#redis.send<string[]>(['LRANGE', keys.recentWrites(user), '0', '-1']);
    return writes.map((json) => JSON.parse(json));
  }

  note(kind: NoteKind, id: string): Promise<string | undefined> {
    return this.#draft.note(keys.note(kind, id));
  }

  setNote(kind: NoteKind, id: string, note: { value: string; seconds: number } | undefined): void {
    this.#draft.changes.notes.set(keys.note(kind, id), note);
  }

  /** Gives a function that drops whatever is written from here on. */
  savepoint(): () => void {
    const [changes, facts, posted] = [this.#draft.changes.copy(), this.#facts.length, this.#posted.length];
    const { steps, undoes, import: imported } = this.#projection;
    return () => {
      this.#draft.changes = changes.copy();
      this.#facts.length = facts;
      this.#posted.length = posted;
      Object.assign(this.#projection, { steps, undoes, import: imported });
    };
  }

  /** Whether everything read so far is still as it was. */
  stillHolds(): Promise<boolean> {
    return commit(this.#redis, this.#draft.guards, []);
  }

  /** False if something that it read has changed since, and then nothing is written. */
  async commit(): Promise<boolean> {
    const { changes, guards } = this.#draft;
    const line: Commit = { at: this.now, ...this.author, facts: this.#facts };
    this.#projection.finish(line);
    const { write, import: record } = this.#projection;
    const posts: Post[] = write ? [{ money: { ...this.author, ...write } }, ...this.#posted] : this.#posted;
    const writes = (): RedisCommand[] => [
      ...(line.facts.length > 0 ? [['XADD', keys.journal, '*', 'commit', JSON.stringify(line)]] : []),
      ...changes.commands(),
      ...posts
        .flatMap(Object.entries)
        .map(([kind, content]) => ['XADD', keys.outbox, '*', kind, JSON.stringify(content)]),
    ];
    if (record && !record.undone && record.count > MAX_UNSTAGED) {
      const onProgress = (done: number, total: number): Promise<void> =>
        this.progress.tell(line.by as UserId, { stage: 'storing', done, total });
      return commitStaged(this.#redis, { record, now: this.now, changes, guards, writes, onProgress });
    }
    const all = writes();
    return all.length === 0 || commit(this.#redis, guards, all, all.length / WRITES_PER_MS);
  }
}

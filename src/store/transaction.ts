import { randomUUID } from 'node:crypto';
import type { Debt } from '../ledger/debts.ts';
import { type Amendment, type Entry, type EntryNumber, type GroupId, originOf, type UserId } from '../ledger/entry.ts';
import type { Pair } from '../ledger/pair.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';
import { type BalanceQuery, BalanceReader } from './balances.ts';
import type { Board } from './board/board.ts';
import type { SearchIndex } from './board/search-index.ts';
import type { Connection, RedisCommand } from './connection.ts';
import type { CreditLines } from './credit.ts';
import type { Directory } from './directory.ts';
import type { DirectoryCache } from './directory-cache.ts';
import type { Entries } from './entries.ts';
import { type HistoryPage, type HistoryQuery, readHistory } from './history.ts';
import type { Imports } from './imports.ts';
import { isDirectory, keys, type Scope } from './keys.ts';
import { Studies } from './predict/studies.ts';
import { Progress } from './progress.ts';
import { Projection } from './projection.ts';
import { RateLimiter } from './rate-limiter.ts';
import { readLatest } from './recent.ts';
import type { Commit, Fact, MoneyWrite, Post, StepId } from './records.ts';
import type { Counter, RedisBatcher } from './redis-batcher.ts';
import { Scheduler } from './scheduler.ts';
import { balanceFields, type PairSheet, parseSheet } from './sheet.ts';
import { commitStaged, MAX_UNSTAGED } from './staging.ts';
import { UnitOfWork } from './unit-of-work.ts';

/** Short-lived state that is no part of the journal. */
export type NoteKind =
  | 'idem'
  | 'dialogue'
  | 'topic'
  | 'plan-shown'
  | 'plan'
  | 'code'
  | 'held'
  | 'heard'
  | 'wording'
  | 'talked'
  | 'alerted'
  | 'reminded'
  | 'invited'
  | 'invitations'
  | 'clock'
  | 'movers'
  | 'reverted'
  | 'headcount'
  | 'sign-in'
  | 'session'
  | 'posted';

/** One attempt at a unit of work. It reads its own writes, and commits all of them or none. */
export class Transaction {
  readonly directory: Directory;
  readonly entries: Entries;
  readonly credit: CreditLines;
  readonly tally: RateLimiter;
  readonly agenda: Scheduler;
  readonly imports: Imports;
  readonly progress: Progress;
  readonly board: Board;
  readonly studies: Studies;
  /** Whose write this is, and in which conversation. `undo` goes by both. */
  author: Pick<Commit, 'by' | 'conversation'> = {};
  readonly #redis: Connection;
  readonly #line: RedisBatcher;
  readonly #draft: UnitOfWork;
  readonly #projection: Projection;
  readonly #sheetsRead = new Map<GroupId, BalanceReader['stored']>();
  readonly #facts: Fact[] = [];
  readonly #posted: Post[] = [];

  constructor(
    line: RedisBatcher,
    snapshot: DirectoryCache | undefined,
    /** It knows only what has been committed. */
    readonly catalogue: SearchIndex,
    readonly now: Time,
    /** Draws a number that nothing else has, or the first of so many. One drawn for work that fails is skipped. */
    readonly next: (counter: Counter, count?: number) => Promise<number>,
  ) {
    const { redis } = line;
    this.#redis = redis;
    this.#line = line;
    this.#draft = new UnitOfWork(line, snapshot);
    this.#projection = new Projection(this.#draft);
    this.directory = this.#projection.directory;
    this.entries = this.#projection.entries;
    this.credit = this.#projection.credit;
    this.imports = this.#projection.imports;
    this.board = this.#projection.board;
    this.studies = new Studies(this.#draft, line);
    this.progress = new Progress(redis);
    this.tally = new RateLimiter(redis, now);
    this.agenda = new Scheduler(this.#draft, now);
  }

  async record(fact: Fact): Promise<void> {
    this.#facts.push(fact);
    const lineage = await this.#projection.apply(fact);
    if (lineage) await this.agenda.expectRepeats(lineage);
  }

  recordEntry(entry: Entry): Promise<void> {
    const { number, by, signed, at } = entry;
    this.#draft.relyOn({ read: ['HGET', keys.entries, String(number)], expected: undefined });
    this.entries.put(entry);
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
      this.#draft.relyOn({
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

  latest(scopes: readonly Scope[], most: number): Promise<Entry[]> {
    return readLatest(this.#redis, scopes, most);
  }

  /** How many live IOUs have been committed. */
  countIn(scope: Scope): Promise<number> {
    return this.#redis.send(['ZCARD', keys.timeline(scope)]);
  }

  /** Of the earliest live IOU. With none, it is infinitely far off. */
  async firstDate(scope: Scope): Promise<Time> {
    const [, date] = await this.#redis.send<string[]>(['ZRANGE', keys.timeline(scope), '0', '0', 'WITHSCORES']);
    return Number(date ?? Infinity);
  }

  /** Of the latest live IOU. With none, it is infinitely long ago. */
  async lastDate(scope: Scope): Promise<Time> {
    const [, date] = await this.#redis.send<string[]>(['ZRANGE', keys.timeline(scope), '-1', '-1', 'WITHSCORES']);
    return Number(date ?? -Infinity);
  }

  /** The user's last hundred at most, newest first, whether or not they have been undone. */
  async recentWrites(user: UserId, most = 0): Promise<MoneyWrite[]> {
    const writes = await this.#redis.send<string[]>(['LRANGE', keys.recentWrites(user), '0', String(most - 1)]);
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
    return this.#line.commit({ guards: this.#draft.guards(), writes: [] });
  }

  /** False if something that it read has changed since, and then nothing is written. */
  async commit(): Promise<boolean> {
    const draft = this.#draft;
    const { changes } = draft;
    const talks = this.#posted.flatMap((post) => ('talk' in post ? post.talk : []));
    const line: Commit = { at: this.now, ...this.author, facts: this.#facts, ...(talks.length > 0 && { talks }) };
    this.#projection.finish(line);
    const { write, import: record } = this.#projection;
    const { by, conversation } = line;
    const posts: Post[] = write ? [{ money: { by, conversation, ...write } }, ...this.#posted] : this.#posted;
    const revises = [...changes.fields.keys()].some(isDirectory);
    function writes(): RedisCommand[] {
      const commands = changes.commands();
      if (line.facts.length > 0) commands.push(['XADD', keys.journal, '*', 'commit', JSON.stringify(line)]);
      if (revises) commands.push(['SET', keys.revision, randomUUID()]);
      for (const [kind, content] of posts.flatMap(Object.entries))
        commands.push(['XADD', keys.outbox, '*', kind, JSON.stringify(content)]);
      return commands;
    }
    if (record && !record.undone && record.count > MAX_UNSTAGED) {
      const onProgress = (done: number, total: number): Promise<void> =>
        this.progress.tell(line.by as UserId, { stage: 'storing', done, total });
      return commitStaged(this.#redis, { record, now: this.now, changes, guards: draft.guards(), writes, onProgress });
    }
    const all = writes();
    if (all.length === 0) return true;
    // If the directory has changed at all, it may still be as it was in every part that was read.
    const quickly =
      !revises && draft.hasSnapshot && (await this.#line.commit({ guards: draft.guards(true), writes: all }));
    return quickly || this.#line.commit({ guards: draft.guards(), writes: all });
  }
}

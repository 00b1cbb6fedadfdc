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
import { keys } from './keys.ts';
import { Projection } from './projection.ts';
import type { Commit, Fact, MoneyWrite, Post, StepId } from './records.ts';
import { balanceFields, type PairSheet, parseSheet } from './sheet.ts';
import { Tally } from './tally.ts';

export type Counter = 'entry' | 'id';

/** Short-lived state that is no part of the journal. */
export type NoteKind =
  'idem' | 'question' | 'plan' | 'code' | 'held' | 'heard' | 'wording' | 'alerted' | 'reminded' | 'invited';

/** One attempt at a unit of work. It reads its own writes, and commits all of them or none. */
export class Transaction {
  readonly directory: Directory;
  readonly entries: Entries;
  readonly credit: CreditLines;
  readonly tally: Tally;
  readonly agenda: Agenda;
  /** Whose write this is, and in which conversation. `undo` goes by both. */
  author: Pick<Commit, 'by' | 'conversation'> = {};
  readonly #redis: Connection;
  readonly #draft: Draft;
  readonly #projection: Projection;
  readonly #sheetsRead = new Map<GroupId, BalanceReader['stored']>();
  #facts: readonly Fact[] = [];
  #posted: readonly Post[] = [];

  constructor(
    redis: Connection,
    readonly now: Time,
    /** Draws a number that nothing else has. One drawn for work that fails is skipped. */
    readonly next: (counter: Counter) => Promise<number>,
  ) {
    this.#redis = redis;
    this.#draft = new Draft(redis);
    this.#projection = new Projection(this.#draft);
    this.directory = this.#projection.directory;
    this.entries = this.#projection.entries;
    this.credit = this.#projection.credit;
    this.tally = new Tally(redis, now);
    this.agenda = new Agenda(this.#draft, now);
  }

  async record(fact: Fact): Promise<void> {
    this.#facts = [...this.#facts, fact];
    const lineage = await this.#projection.apply(fact);
    if (lineage) await this.agenda.expectRepeats(lineage);
  }

  recordEntry(entry: Entry): Promise<void> {
    const { number, by, at } = entry;
    this.#draft.guards.push({ read: ['HGET', keys.entries, String(number)], expected: undefined });
    this.#draft.changes.setField(keys.entries, String(number), encodeEntry(entry));
    const origin = originOf(entry);
    return origin === number
      ? this.record({ entry: number })
      : this.amend(origin, { kind: 'edit', by, at, entry: number });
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
  async relyOnHistoryOf(account: AccountId): Promise<void> {
    const read = ['ZCARD', keys.timeline({ account })];
    this.#draft.guards.push({ read, expected: String(await this.#redis.send(read)) });
  }

  /** The lineages that it has added a step to so far. */
  get steps(): readonly StepId[] {
    return this.#projection.steps;
  }

  /** Sends it once this has been committed. */
  post(post: Post): void {
    this.#posted = [...this.#posted, post];
  }

  async sheet(group: GroupId): Promise<PairSheet[]> {
    return [...parseSheet(await this.#draft.hash(keys.sheet(group))).values()];
  }

  history(query: HistoryQuery): Promise<HistoryPage> {
    return readHistory(this.#redis, this.#draft.changes, query);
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
    const [changes, facts, posted] = [this.#draft.changes.copy(), this.#facts, this.#posted];
    const { steps, undoes } = this.#projection;
    return () => {
      this.#draft.changes = changes.copy();
      this.#facts = facts;
      this.#posted = posted;
      Object.assign(this.#projection, { steps, undoes });
    };
  }

  /** Whether everything read so far is still as it was. */
  stillHolds(): Promise<boolean> {
    return commit(this.#redis, this.#draft.guards, []);
  }

  /** False if something that it read has changed since, and then nothing is written. */
  async commit(): Promise<boolean> {
    const line: Commit = { at: this.now, ...this.author, facts: this.#facts };
    const event: MoneyWrite = { by: line.by, conversation: line.conversation, steps: this.#projection.steps };
    this.#projection.finish(line);
    const writes: RedisCommand[] = [...this.#draft.changes.commands()];
    if (line.facts.length > 0) writes.unshift(['XADD', keys.journal, '*', 'commit', JSON.stringify(line)]);
    for (const post of event.steps.length > 0 ? [{ money: event }, ...this.#posted] : this.#posted) {
      for (const [kind, content] of Object.entries(post))
        writes.push(['XADD', keys.outbox, '*', kind, JSON.stringify(content)]);
    }
    return writes.length === 0 || commit(this.#redis, this.#draft.guards, writes);
  }
}

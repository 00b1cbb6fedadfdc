import type { GroupId } from '../../ledger/entry.ts';
import { Changes, inner } from '../changes.ts';
import { commit } from '../commit.ts';
import { type Connection, StoreUnavailable, scan } from '../connection.ts';
import { keys } from '../keys.ts';
import { Projection } from '../projection.ts';
import type { Commit, Fact } from '../records.ts';
import type { RedisBatcher } from '../redis-batcher.ts';
import { inChunks } from '../staging.ts';
import { UnitOfWork } from '../unit-of-work.ts';
import { PostingList } from './posting-list.ts';
import type { ItemId } from './records.ts';

/** What the catalogue holds of one item. */
export interface IndexDocument {
  /** It has a line for each of its places, under each of these. */
  readonly headings: readonly (readonly [GroupId, string])[];
  readonly places: readonly string[];
  /** What it adds to each running total. */
  readonly totals: readonly (readonly [name: string, by: number])[];
}

export interface Filing {
  readonly id: ItemId;
  readonly card: IndexDocument;
  /** Its card before anything happened to it. Most items keep that one, so it is not stored. */
  readonly firstCard: IndexDocument;
}

export type Sources = Pick<Projection, 'entries' | 'directory' | 'board'>;

/** Gives the filings, as things stand now, of the items that these facts are about. */
export type Cataloguer = (sources: Sources, facts: readonly Fact[]) => Promise<Filing[]>;

type StreamItem = [id: string, fields: [name: string, json: string]];

const COMMITS_AT_A_TIME = '250';
const FACTS_AT_A_TIME = 250;
const TIMEOUT_MS = 20_000;

/** Whether a stream's id is the same as another, or later. */
function hasReached(id: string, goal: string): boolean {
  const [[ms = 0, count = 0], [goalMs = 0, goalCount = 0]] = [id.split('-').map(Number), goal.split('-').map(Number)];
  return ms > goalMs || (ms === goalMs && count >= goalCount);
}

/**
 * The board's keyword index and running totals. It follows the journal, so that recording an IOU pays nothing for it,
 * and it may be thrown away. Its position is the last commit that it has, and how many facts of those after it.
 */
export class SearchIndex {
  readonly #line: RedisBatcher;
  readonly #redis: Connection;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(line: RedisBatcher) {
    this.#line = line;
    this.#redis = line.redis;
  }

  shelf(group: GroupId): PostingList {
    return new PostingList(this.#redis, keys.shelf(group));
  }

  async totals(names: readonly string[]): Promise<number[]> {
    if (names.length === 0) return [];
    return (await this.#redis.send<(string | null)[]>(['HMGET', keys.catalogueTotals, ...names])).map(Number);
  }

  journalLength(): Promise<number> {
    return this.#redis.send(['XLEN', keys.journal]);
  }

  /** Takes in all that has been committed by now. If that takes too long, what is done stays done. */
  async requireCurrent(cataloguer: Cataloguer): Promise<void> {
    const deadline = performance.now() + TIMEOUT_MS;
    if (!(await this.catchUp(cataloguer, () => performance.now() < deadline)))
      throw new StoreUnavailable('The index for searches is still being built');
  }

  /** Says whether it got there before it was told to stop. In one process, callers take turns. */
  catchUp(cataloguer: Cataloguer, mayGoOn: () => boolean): Promise<boolean> {
    const outcome = this.#turn.then(() => this.#catchUp(cataloguer, mayGoOn));
    this.#turn = outcome.catch(() => {});
    return outcome;
  }

  async #catchUp(cataloguer: Cataloguer, mayGoOn: () => boolean): Promise<boolean> {
    for (let goal: string | undefined; ; ) {
      let position = await this.#line.get(keys.cataloguePosition);
      const [after = '0', skipped = '0'] = position?.split(' ') ?? [];
      if (goal !== undefined && hasReached(after, goal)) return true;
      const read = ['XRANGE', keys.journal, `(${after}`, '+', 'COUNT', COMMITS_AT_A_TIME];
      const commits = await this.#redis.send<StreamItem[]>(read, TIMEOUT_MS);
      const [last] = commits.at(-1) ?? [];
      if (last === undefined) return true;
      goal ??= commits.length < Number(COMMITS_AT_A_TIME) ? last : await this.#lastCommit();

      const facts = commits.flatMap(([, [, json]]) => (JSON.parse(json) as Commit).facts);
      for (let start = Number(skipped); ; start += FACTS_AT_A_TIME) {
        if (!mayGoOn()) return false;
        const end = start + FACTS_AT_A_TIME;
        const next: string = end < facts.length ? `${after} ${end}` : last;
        if (!(await this.#takeIn(cataloguer, facts.slice(start, end), position, next)) || next === last) break;
        position = next;
      }
    }
  }

  async #lastCommit(): Promise<string | undefined> {
    const read = ['XREVRANGE', keys.journal, '+', '-', 'COUNT', '1'];
    return (await this.#redis.send<StreamItem[]>(read, TIMEOUT_MS))[0]?.[0];
  }

  /** False if another process has moved the catalogue on meanwhile, and then nothing is written. */
  async #takeIn(cataloguer: Cataloguer, facts: Fact[], position: string | undefined, next: string): Promise<boolean> {
    const draft = new UnitOfWork(this.#line);
    const filings = await cataloguer(new Projection(draft), facts);
    const stored = await draft.fields(
      keys.catalogueCards,
      filings.map(({ id }) => id),
    );
    const [changes, shelves] = [new Changes(), new Map<string, Map<string, boolean>>()];
    function enter({ headings, places, totals }: IndexDocument, isPresent: boolean): void {
      for (const [group, heading] of headings) {
        const lines = inner(shelves, keys.shelf(group));
        for (const place of places) lines.set(`${heading} ${place}`, isPresent);
      }
      for (const [name, by] of totals) changes.increment(keys.catalogueTotals, name, BigInt(isPresent ? by : -by));
    }
    for (const [index, { id, card, firstCard }] of filings.entries()) {
      const old = stored[index];
      enter(old === undefined ? firstCard : JSON.parse(old), false);
      enter(card, true);
      if (card !== firstCard) changes.setField(keys.catalogueCards, id, JSON.stringify(card));
      else if (old !== undefined) changes.setField(keys.catalogueCards, id, undefined);
    }
    const pages = await Promise.all(
      [...shelves].map(([key, lines]) => new PostingList(this.#redis, key).writesFor(lines)),
    );
    return commit(
      this.#redis,
      [{ read: ['GET', keys.cataloguePosition], expected: position }],
      [...pages.flat(), ...changes.commands(), ['SET', keys.cataloguePosition, next]],
    );
  }
}

/** The next search, or a worker, builds it again. */
export async function discardCatalogue(redis: Connection): Promise<void> {
  const found = [keys.cataloguePosition, keys.catalogueCards, keys.catalogueTotals] as string[];
  for await (const page of scan(redis, ['SCAN'], 'MATCH', keys.allShelves)) found.push(...page);
  await redis.together([...inChunks(found)].map((chunk) => ['UNLINK', ...chunk]));
}

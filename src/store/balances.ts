import { type Debt, debtsOf } from '../ledger/debts.ts';
import type { GroupId } from '../ledger/entry.ts';
import { accrue, balancesOf, NOTHING_ACCRUED } from '../ledger/interest.ts';
import { add, addDue, type Balances, bearsInterest, type Pair, type Posting } from '../ledger/pair.ts';
import type { Time } from '../ledger/time.ts';
import type { Changes } from './changes.ts';
import { type Connection, inPairs, type RedisCommand, StoreUnavailable } from './connection.ts';
import { keys } from './keys.ts';
import { PairWalk } from './pair-walk.ts';
import { type PairSheet, parseSheet, revisionField } from './sheet.ts';
import { postingIn } from './timeline.ts';

export interface BalanceQuery {
  /** Every pair with an account in this group is considered. */
  readonly group: GroupId;
  readonly wanted?: (pair: Pair) => boolean;
  readonly asOf: Time;
}

/** Up to this many IOUs dated later are taken off a pair's total. With more, walking from a checkpoint is quicker. */
const MAX_LATER = 200;
const MAX_RESTARTS = 20;

/** What a pair needs read beside the sheet. */
interface Probe {
  readonly command: () => RedisCommand;
  readonly walk?: PairWalk;
  readonly revision?: string;
  readonly restarts: number;
}

/**
 * Reads who owes whom at one date. Most often the sheet suffices, and one round trip does it. A pair that needs its
 * timeline too adds a probe, and the read is made again, so that the answer always comes from a single moment.
 */
export class BalanceReader {
  readonly #redis: Connection;
  readonly #pending: Changes;
  readonly #query: BalanceQuery;
  /** The sheet as it was stored when the answer was read. */
  stored: readonly [field: string, value: string][] = [];
  readonly #probes = new Map<string, Probe>();

  constructor(redis: Connection, pending: Changes, query: BalanceQuery) {
    this.#redis = redis;
    this.#pending = pending;
    this.#query = query;
  }

  async read(): Promise<Debt[]> {
    const { group, wanted = () => true, asOf } = this.#query;
    for (;;) {
      const probed = [...this.#probes.keys()];
      const [stored, laterCount, ...replies] = await this.#redis.together([
        ['HGETALL', keys.sheet(group)],
        ['ZCOUNT', keys.timeline({ group }), `(${asOf}`, '+inf'],
        ...[...this.#probes.values()].map(({ command }) => command()),
      ]);
      this.stored = inPairs(stored as string[]);
      const fields = this.#pending.applyTo(keys.sheet(group), this.stored);
      const pages = new Map(probed.map((name, index) => [name, replies[index] as string[]]));

      const sheets = [...parseSheet(fields)].filter(([, { pair }]) => wanted(pair));
      const debts = await Promise.all(
        sheets.map(async ([name, sheet]) => {
          const balances = await this.#balancesOf(name, sheet, laterCount !== 0, pages.get(name));
          return balances && debtsOf(sheet.pair, balances);
        }),
      );
      if (debts.every((each) => each !== undefined)) return debts.flat().sort((a, b) => a.from - b.from || a.to - b.to);
    }
  }

  /** Nothing, when the pair needs another round. */
  async #balancesOf(name: string, sheet: PairSheet, anyLater: boolean, page?: string[]): Promise<Balances | undefined> {
    const { asOf } = this.#query;
    const probe = this.#probes.get(name);
    if (probe?.walk && probe.revision === sheet.revision && page) {
      const balances = await probe.walk.advance(sheet, page);
      return balances && this.#withPending(balances, sheet);
    }
    const later = inPairs(page ?? []);
    if (probe?.walk || bearsInterest(sheet.rates, asOf) || later.length > MAX_LATER) {
      await this.#startWalk(name, sheet, probe ? probe.restarts + 1 : 0);
      return undefined;
    }
    if (anyLater && !probe) {
      const timeline = keys.timeline({ pair: sheet.pair });
      const command = [
        'ZRANGEBYSCORE',
        timeline,
        `(${asOf}`,
        '+inf',
        'WITHSCORES',
        'LIMIT',
        '0',
        String(MAX_LATER + 1),
      ];
      this.#probes.set(name, { command: () => command, restarts: 0 });
      return undefined;
    }
    const balances = sheet.totals;
    for (const { when, currency, amount } of [...later.map(postingIn), ...this.#pendingPostings(sheet.pair)]) {
      if (when > asOf) add(balances, currency, -amount);
    }
    addDue(balances, sheet.series, -Infinity, asOf);
    return balances;
  }

  async #startWalk(name: string, sheet: PairSheet, restarts: number): Promise<void> {
    if (restarts > MAX_RESTARTS) throw new StoreUnavailable('These accounts are being corrected too fast to be read');
    const revised = [...this.#pending.increments.values()].some((fields) => fields.has(revisionField(sheet.pair)));
    const walk = new PairWalk(this.#redis, sheet, this.#query.asOf, !revised);
    await walk.rewindTo(this.#query.asOf);
    this.#probes.set(name, { command: () => walk.nextPage(), walk, revision: sheet.revision, restarts });
  }

  /** Interest is linear in the postings, so the transaction's own can be grown apart and added. */
  #withPending(balances: Balances, { pair, rates }: PairSheet): Balances {
    const { asOf } = this.#query;
    const postings = this.#pendingPostings(pair).filter(({ when }) => when <= asOf);
    if (postings.length === 0) return balances;
    const grown = balancesOf(accrue(NOTHING_ACCRUED, { postings, series: [], rates }, asOf));
    for (const [currency, amount] of grown) add(balances, currency, amount);
    return balances;
  }

  #pendingPostings(pair: Pair): Posting[] {
    return [...(this.#pending.members.get(keys.timeline({ pair })) ?? [])].map(([member, { score, added }]) => {
      const posting = postingIn([member, score]);
      return added ? posting : { ...posting, amount: -posting.amount };
    });
  }
}

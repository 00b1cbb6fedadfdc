import type { Amount } from '../../ledger/amount.ts';
import { dueBy, dueRange, type Flow, liveFlows } from '../../ledger/flow.ts';
import { accrue, NOTHING_ACCRUED } from '../../ledger/interest.ts';
import { type Lineage, standingOf } from '../../ledger/lineage.ts';
import {
  add,
  type Balances,
  inForceOrder,
  liveRateChange,
  type Pair,
  type Posting,
  pairOf,
  type Rate,
  signed,
} from '../../ledger/pair.ts';
import { countDue, dueAt, type Schedule } from '../../ledger/schedule.ts';
import type { AccountId, Atom } from '../../ledger/shares.ts';
import type { Time } from '../../ledger/time.ts';
import type { YieldFn } from '../book.ts';
import { MAX_INSTALMENTS } from '../limits.ts';
import { pacer, remembering } from '../pace.ts';

/** An atom that has fallen due, or interest. It may be negative. */
export interface Due extends Atom, Posting {}

interface Rated {
  readonly pair: Pair;
  readonly rates: Rate[];
  readonly flows: Flow[];
}

/** All that counts in some lineages, between different accounts. */
export interface Live {
  readonly flows: readonly Flow[];
  readonly rated: readonly Rated[];
}

/** A step on a calendar, or an exponential, takes about as long as this many rows. */
const SLOW_STEP = 10;
const EVENTS_AT_ONCE = 100;

const costOf = ({ schedule }: Flow): number => (schedule.every ? SLOW_STEP : 0.2);

export async function liveIn(lineages: readonly Lineage[], breathe: YieldFn): Promise<Live> {
  const pace = pacer(breathe);
  const flows: Flow[] = [];
  const rated = new Map<string, Rated>();
  for (const lineage of lineages) {
    const standing = standingOf(lineage);
    const own = liveFlows(standing);
    for (const flow of own) if (flow.from !== flow.to) flows.push(flow);
    const change = liveRateChange(standing);
    if (change) {
      const pair = pairOf(...change.accounts);
      const known = rated.get(String(pair)) ?? { pair, rates: [], flows: [] };
      known.rates.push({ entry: change.number, when: change.when, rate: change.rate });
      rated.set(String(pair), known);
    }
    await pace(1 + own.length / 5);
  }
  if (rated.size > 0) for (const flow of flows) rated.get(String(pairOf(flow.from, flow.to)))?.flows.push(flow);
  return { flows, rated: [...rated.values()] };
}

/** How many there are, without writing them out. It stops counting once they are too many. */
export async function countInstalments(flows: readonly Flow[], through: Time, breathe: YieldFn): Promise<number> {
  const pace = pacer(breathe);
  let count = 0;
  for (const flow of flows) {
    const { first, end } = dueRange(flow, -Infinity, through);
    count += end - first;
    if (count > MAX_INSTALMENTS) break;
    await pace(costOf(flow));
  }
  return count;
}

export async function eachInstalment(
  flows: readonly Flow[],
  through: Time,
  breathe: YieldFn,
  visit: (flow: Flow, when: Time, amount: Amount) => void,
): Promise<void> {
  const pace = pacer(breathe);
  // The atoms of an IOU share its schedule, and so its dates.
  const calendarOf = remembering((schedule: Schedule) => remembering((index: number) => dueAt(schedule, index)));
  for (const flow of flows) {
    const { schedule } = flow;
    const { first, end } = dueRange(flow, -Infinity, through);
    const last = countDue(schedule, Infinity) - 1;
    for (let index = first; index < end; index++) {
      const when = index === 0 ? schedule.start : calendarOf(schedule)(index);
      visit(flow, when, index === last ? flow.lastAmount : flow.amount);
      await pace();
    }
    await pace(costOf(flow));
  }
}

/** Every stretch's interest, or nothing if that would take too many steps. */
export async function interestIn({ rated }: Live, through: Time, breathe: YieldFn): Promise<Due[] | undefined> {
  let steps = 0;
  for (const { flows, rates } of rated) {
    const currencies = new Set(flows.map(({ currency }) => currency));
    steps += currencies.size * (rates.length + (await countInstalments(flows, through, breathe)));
    if (steps > MAX_INSTALMENTS) return undefined;
  }
  const pace = pacer(breathe);
  const interest: Due[] = [];
  for (const { pair, flows, rates } of rated) {
    const events: (Posting | Rate)[] = inForceOrder(rates).filter(({ when }) => when <= through);
    await eachInstalment(flows, through, breathe, (flow, when, amount) =>
      events.push({ when, currency: flow.currency, amount: signed(flow, amount) }),
    );
    events.sort((a, b) => a.when - b.when);
    let accrual = NOTHING_ACCRUED;
    let inForce: Rate[] = [];
    for (let start = 0; start < events.length; start += EVENTS_AT_ONCE) {
      const stretch = events.slice(start, start + EVENTS_AT_ONCE);
      const postings = stretch.filter((event) => 'currency' in event);
      inForce = [...inForce.slice(-1), ...stretch.filter((event) => 'rate' in event)];
      const goal = events[start + EVENTS_AT_ONCE]?.when ?? through;
      accrual = accrue(accrual, { postings, series: [], rates: inForce }, goal, (posting) =>
        interest.push({ ...posting, from: pair[0], to: pair[1] }),
      );
      await pace(stretch.length * SLOW_STEP);
    }
  }
  return interest;
}

/** What each account is owed at a time, or nothing if its interest would take too many steps. */
export async function totalsOf(
  lineages: readonly Lineage[],
  time: Time,
  breathe: YieldFn,
): Promise<Map<AccountId, Balances> | undefined> {
  const live = await liveIn(lineages, breathe);
  const interest = await interestIn(live, time, breathe);
  if (!interest) return undefined;
  const pace = pacer(breathe);
  const totals = new Map<AccountId, Balances>();
  const credit = (account: AccountId, currency: string, amount: Amount): void => {
    if (!totals.has(account)) totals.set(account, new Map());
    add(totals.get(account) as Balances, currency, amount);
  };
  for (const owed of [live.flows, interest]) {
    for (const each of owed) {
      const amount = 'schedule' in each ? dueBy(each, time) : each.amount;
      credit(each.from, each.currency, -amount);
      credit(each.to, each.currency, amount);
      await pace('schedule' in each ? costOf(each) : 1);
    }
  }
  return totals;
}

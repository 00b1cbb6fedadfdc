import { type Debt, debtsOf, offset } from '../ledger/debts.ts';
import type { EntryNumber, Iou } from '../ledger/entry.ts';
import { dueRange, flowsOf, instalmentsOf } from '../ledger/flow.ts';
import { accrualAt, accrue } from '../ledger/interest.ts';
import { isIou, type Standing, standingOf, type Version, versionIn } from '../ledger/lineage.ts';
import { bearsInterest, pairOf, type Rate, samePair, signed } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { EARLIEST, type Time } from '../ledger/time.ts';
import type { HistoryQuery } from '../store/history.ts';
import type { PairSheet } from '../store/sheet.ts';
import type { Context } from './context.ts';
import type { Selection } from './selection.ts';

/** An IOU, and where its lineage stands. */
export interface Listed {
  readonly version: Version<Iou>;
  readonly standing: Standing;
}

/** One movement between two accounts: an atom of one repeat, or a stretch of interest. */
export interface StatementLine extends Debt {
  readonly entry: EntryNumber;
  readonly when: Time;
  readonly reason: string;
  readonly state: Version['state'];
}

export type Period = Pick<HistoryQuery, 'start' | 'end' | 'withRetired'>;

const MAX_LINES = 50_000;
const tooLong = (): Refusal =>
  new Refusal('tooLarge', `That comes to over ${MAX_LINES} atoms. Narrow it with start and end.`);

export async function listed({ transaction }: Context, numbers: readonly EntryNumber[]): Promise<Listed[]> {
  return (await transaction.entries.lineages(numbers)).flatMap((lineage, index) => {
    const standing = standingOf(lineage);
    const version = versionIn(standing, numbers[index]);
    return isIou(version) ? [{ version, standing }] : [];
  });
}

/** With no end given, repeats are listed up to now, since they may have no last one. */
export async function linesOf(
  { access, now }: Context,
  ious: readonly Listed[],
  covers: Selection['covers'],
  { start = EARLIEST, end }: Period,
): Promise<StatementLine[]> {
  const lines: StatementLine[] = [];
  for (const { version, standing } of ious) {
    const { entry, state } = version;
    const through = end ?? Math.max(now, entry.terms.schedule.start);
    const flows = flowsOf(version, standing.repudiations).filter(({ from, to }) => covers(from, to));
    for (const flow of await access.visibleAtoms(entry, flows)) {
      const range = dueRange(flow, start, through);
      if (lines.length + range.end - range.first > MAX_LINES) throw tooLong();
      const { from, to, currency } = flow;
      for (const instalment of instalmentsOf(flow, start, through)) {
        lines.push({ ...instalment, from, to, currency, entry: entry.number, reason: entry.typed.reason, state });
      }
    }
  }
  return lines;
}

async function sheetsIn({ transaction }: Context, { groups, covers }: Omit<Selection, 'zone'>): Promise<PairSheet[]> {
  const all = (await Promise.all(groups.map((group) => transaction.sheet(group)))).flat();
  return [...new Map(all.map((sheet) => [String(sheet.pair), sheet])).values()].filter(({ pair }) => covers(...pair));
}

/** Those dated in a period, and those that repeat, which may have begun before it. */
export async function iousOver(
  context: Context,
  selection: Omit<Selection, 'zone'>,
  period: Period,
): Promise<Listed[]> {
  const repeating = (await sheetsIn(context, selection)).flatMap(({ series }) => series.map(({ entry }) => entry));
  const dated = await everyNumber(context, { scopes: selection.scopes, ...period });
  return listed(context, [...new Set([...dated, ...repeating])]);
}

/** Every movement in a period. Its live lines lead from the balance before `start` to the balance at `end`. */
export async function statement(
  context: Context,
  selection: Omit<Selection, 'zone'>,
  period: Period,
): Promise<StatementLine[]> {
  const lines = await linesOf(context, await iousOver(context, selection, period), selection.covers, period);
  const sheets = await sheetsIn(context, selection);
  const interest = await Promise.all(sheets.map((sheet) => interestLines(context, sheet, lines, period)));
  return [...lines, ...interest.flat()];
}

/** The interest that a pair's balances have gained over a period. */
export async function interestOn(context: Context, sheet: PairSheet, period: Period): Promise<Debt[]> {
  const { pair, rates } = sheet;
  if (!bearsInterest(rates, period.end ?? context.now)) return [];
  const { group } = await context.directory.account(pair[0]);
  const covers = (a: number, b: number): boolean => samePair(pairOf(a, b), pair);
  const lines = await statement(context, { scopes: [{ pair }], groups: [group], covers }, period);
  return offset(lines.filter((line) => rates.some(({ entry }) => entry === line.entry)));
}

async function everyNumber(
  context: Context,
  query: Omit<HistoryQuery, 'limit' | 'offset'>,
): Promise<readonly EntryNumber[]> {
  const { count, numbers } = await context.transaction.history({ ...query, limit: MAX_LINES, offset: 0 });
  if (count > MAX_LINES) throw tooLong();
  return numbers;
}

/** A line for each stretch between two movements of the pair, or changes of its rate. */
async function interestLines(
  { transaction, directory, now }: Context,
  { pair, rates }: PairSheet,
  movements: readonly StatementLine[],
  { start = EARLIEST, end = now }: Period,
): Promise<StatementLine[]> {
  if (start > end || !bearsInterest(rates, end)) return [];
  const { group } = await directory.account(pair[0]);
  const opening = await transaction.debts({ group, wanted: (each) => samePair(each, pair), asOf: start - 1 });
  const postings = movements
    .filter(({ from, to, state, when }) => state === 'live' && when <= end && samePair(pairOf(from, to), pair))
    .map((line) => ({ ...line, amount: signed(line, line.amount) }));
  const balances = new Map(opening.map((debt) => [debt.currency, signed(debt, debt.amount)]));

  const lines: StatementLine[] = [];
  accrue(accrualAt(start - 1, balances), { postings, series: [], rates }, end, ({ when, currency, amount }) => {
    const { entry } = rates.findLast((rate) => rate.when < when) as Rate;
    for (const debt of debtsOf(pair, new Map([[currency, amount]]))) {
      lines.push({ ...debt, entry, when, reason: 'interest', state: 'live' });
    }
  });
  return lines;
}

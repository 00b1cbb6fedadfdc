import type { Context } from '../commands/context.ts';
import { groupsOf } from '../commands/grp.ts';
import { outstanding } from '../commands/outstanding.ts';
import { paymentsIn } from '../commands/settle.ts';
import { endsOf } from '../commands/wire.ts';
import { byPerson } from '../gateway/by-person.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { abs, compare, sum } from '../ledger/amount.ts';
import { type Debt, netsOf } from '../ledger/debts.ts';
import { DAY, type Time } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import { groupBy } from '../text/debts.ts';
import { capitalised, day, money, nameOf } from '../text/format.ts';
import type { Bar, Figure, Point } from './charts.tsx';

export interface Payment {
  readonly group: Group;
  readonly debt: Debt;
  readonly sentence: string;
  readonly figure: string;
  readonly isOwn: boolean;
}

const POINTS = 40;
const MAX_CHARTS = 3;

/** The reader's groups that have anything to show, and the one that they have asked for. */
export async function groupsInView(
  context: Context,
  name: string | undefined,
): Promise<{ all: Group[]; chosen?: Group }> {
  const groups = await groupsOf(context);
  const sheets = await Promise.all(groups.map(({ id }) => context.transaction.sheet(id)));
  const all = groups.filter(({ access }, index) => access !== 'personal' || sheets[index]?.length);
  return { all, chosen: name ? await context.find.group(name) : all.length === 1 ? all[0] : undefined };
}

/** The figures of the front page, for one group or for all of the reader's. */
export class Overview {
  readonly #formatter: LedgerFormatter;

  constructor(
    readonly context: Context,
    readonly groups: readonly Group[],
  ) {
    this.#formatter = new LedgerFormatter(context);
  }

  /** What the reader is owed in all, in each currency, the largest first. */
  async totals(asOf?: Time): Promise<(Figure & { currency: string })[]> {
    const debts = await this.#own(asOf);
    const own = await this.context.access.ownIds();
    const reader = await this.#formatter.reader([], debts);
    return groupBy(debts, ({ currency }) => currency)
      .map((alike) => {
        const [{ currency }] = alike;
        const amount = sum(alike.map((debt) => (own.has(debt.to) ? debt.amount : -debt.amount)));
        return { currency, amount, text: money(reader, abs(amount), currency) };
      })
      .sort((a, b) => compare(abs(b.amount), abs(a.amount)));
  }

  /** For each currency: everyone's balance in a shared group, or else each person's with the reader. */
  async bars(): Promise<Bar[][]> {
    const { access } = this.context;
    const [group, ...more] = this.groups;
    const isWhole = group && more.length === 0 && group.access !== 'personal' && (await access.viewIn(group)).whole;
    const debts = isWhole ? (await outstanding(this.context, [group.id])).shown : await this.#own();
    const own = await access.ownIds();
    const reader = await this.#formatter.reader(endsOf(debts), debts);
    const nets = netsOf(debts).filter(({ account }) => isWhole || !own.has(account));
    return groupBy(nets, ({ currency }) => currency).map((alike) =>
      alike
        .map(({ account, amount, currency }): Bar => {
          const [name, text] = [nameOf(reader, account), money(reader, abs(amount), currency)];
          if (!isWhole)
            return { text, amount: -amount, sentence: amount < 0n ? `${name} owes you` : `You owe ${name}` };
          const [owed, owing] = reader.isReader(account) ? ['are owed', 'owe'] : ['is owed', 'owes'];
          return { text, amount, sentence: capitalised(`${name} ${amount > 0n ? owed : owing}`) };
        })
        .sort((a, b) => compare(b.amount, a.amount)),
    );
  }

  /** The reader's balance from before their first IOU until now, in the currencies that it has moved most in. */
  async charts(): Promise<Point[][]> {
    const { now } = this.context;
    const first = Math.min(...(await Promise.all(this.groups.map(({ id }) => this.#firstDate(id)))));
    if (first > now - DAY) return [];
    const times = Array.from({ length: POINTS }, (_, index) =>
      Math.round(first + ((now - first) * index) / (POINTS - 1)),
    );
    const samples: Awaited<ReturnType<Overview['totals']>>[] = [];
    // In order, so that each walk of a long history starts where the last one ended.
    for (const time of times) samples.push(await this.totals(time));
    const reader = await this.#formatter.reader([], samples.flat());
    return groupBy(samples.flat(), ({ currency }) => currency)
      .sort((a, b) => b.length - a.length)
      .slice(0, MAX_CHARTS)
      .map(([{ currency }]) =>
        times.map((time, index) => ({
          date: day(reader, time),
          ...(samples[index]?.find((each) => each.currency === currency) ?? {
            amount: 0n,
            text: money(reader, 0n, currency),
          }),
        })),
      );
  }

  /** One group's whole plan, or the reader's part of several. */
  async payments(): Promise<Payment[]> {
    const own = await this.context.access.ownIds();
    const payments = new Map<string, Payment>();
    for (const group of this.groups) {
      const debts = await paymentsIn(this.context, group);
      const reader = await this.#formatter.reader(endsOf(debts), debts);
      for (const debt of debts) {
        const { from, to, amount, currency } = debt;
        const isOwn = own.has(from) || own.has(to);
        const sentence = capitalised(
          `${nameOf(reader, from)} ${reader.isReader(from) ? 'pay' : 'pays'} ${nameOf(reader, to)}`,
        );
        if (isOwn || this.groups.length === 1)
          payments.set(`${from} ${to} ${currency}`, {
            group,
            debt,
            sentence,
            isOwn,
            figure: money(reader, amount, currency),
          });
      }
    }
    return [...payments.values()].sort((a, b) => Number(b.isOwn) - Number(a.isOwn));
  }

  async #own(asOf?: Time): Promise<Debt[]> {
    const { shown } = await outstanding(
      this.context,
      this.groups.map(({ id }) => id),
      asOf,
    );
    return byPerson(this.context, shown);
  }

  /** Of the IOUs of the reader's own accounts in a group. */
  async #firstDate(group: number): Promise<Time> {
    const accounts = await this.context.access.ownAccounts(group);
    return Math.min(
      ...(await Promise.all(accounts.map(({ id }) => this.context.transaction.firstDate({ account: id })))),
    );
  }
}

import { listItems } from '../board/list.ts';
import { OPEN_PROPOSALS } from '../board/query.ts';
import { ratingsOf } from '../board/ratings.ts';
import type { Context } from '../commands/context.ts';
import { outstanding } from '../commands/outstanding.ts';
import { paymentsIn } from '../commands/settle.ts';
import { interestOn } from '../commands/statement.ts';
import { endsOf } from '../commands/wire.ts';
import { byPerson } from '../gateway/by-person.ts';
import type { ReportRow } from '../gateway/channel.ts';
import { ItemFormatter, verdict } from '../gateway/item-formatter.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { minorUnit } from '../ledger/amount.ts';
import type { Debt } from '../ledger/debts.ts';
import type { Iou } from '../ledger/entry.ts';
import { repeatsBetween } from '../ledger/falling-due.ts';
import { liveInPlaceOf } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import type { PairSheet } from '../store/sheet.ts';
import { capitalised, day, excerpt, money, nameOf, paragraph } from '../text/format.ts';
import { alertItemsOf } from './alert-items.ts';
import { debtsOver } from './debts-over.ts';
import type { Interval } from './jobs.ts';

/** The rows of each section of one reader's digest. */
export class DigestRows {
  readonly #formatter: LedgerFormatter;

  private constructor(
    readonly context: Context,
    readonly groups: readonly Group[],
    /** Those of the pairs in which the reader has an account that they have not muted. */
    readonly sheets: readonly PairSheet[],
    readonly isOwn: (account: number) => boolean,
  ) {
    this.#formatter = new LedgerFormatter(context);
  }

  static async of(context: Context): Promise<DigestRows> {
    const { access, directory, transaction } = context;
    const own = await access.ownAccounts();
    const isOwn = (account: number): boolean => own.some(({ id }) => id === account);
    const groups = await Promise.all([...new Set(own.map(({ group }) => group))].map(directory.group));
    const sheets = (await Promise.all(groups.map(({ id }) => transaction.sheet(id)))).flat();
    const theirs = sheets
      .filter(({ pair }) => own.some((account) => pair.includes(account.id) && access.grantOn(account).notify))
      .map((sheet) => [String(sheet.pair), sheet] as const);
    return new DigestRows(context, groups, [...new Map(theirs).values()], isOwn);
  }

  async balances(): Promise<ReportRow[]> {
    const { shown } = await outstanding(
      this.context,
      this.groups.map(({ id }) => id),
    );
    const rows = await this.#rows(await byPerson(this.context, shown));
    return rows.sort((a, b) => Number(b.tone === 'owed') - Number(a.tone === 'owed'));
  }

  async changes({ writes, unread }: Interval, most: number): Promise<{ rows: ReportRow[]; note: string }> {
    const news = writes.map((change) => ('talk' in change ? change : { money: change }));
    const items = (await Promise.all(news.map((each) => alertItemsOf(this.context, each)))).flat();
    const shown = items.sort((a, b) => a.at - b.at || (a.number ?? 0) - (b.number ?? 0)).slice(0, most);
    const more = items.length - shown.length + unread;
    return {
      rows: await Promise.all(shown.map(async ({ sentence }) => ({ text: await sentence() }))),
      note: paragraph(
        more > 0 && `And ${more} more: say "history".`,
        news.some((each) => 'money' in each) && 'Wrong? Say "repudiate" and its number.',
      ),
    };
  }

  /** A row for each repeating IOU and person, with all that falls due between two times. */
  async repeats(from: Time, through: Time): Promise<ReportRow[]> {
    const { entries } = this.context.transaction;
    const numbers = new Set(this.sheets.flatMap(({ series }) => series.map(({ entry }) => entry)));
    const lineages = new Map((await entries.lineages([...numbers])).map((each) => [each.origin.number, each]));
    const reader = await this.#formatter.reader();
    const dated: { at: Time; rows: ReportRow[] }[] = [];
    for (const lineage of lineages.values()) {
      const stretches = repeatsBetween(lineage, from, through).filter(({ flow }) => endsOf([flow]).some(this.isOwn));
      const [first] = stretches;
      if (!first) continue;
      const { zone } = first.flow.schedule;
      const last = Math.max(...stretches.map((stretch) => stretch.through));
      const date = [...new Set([first.from, last])].map((time) => day(reader, time, zone)).join(' to ');
      const { number, typed } = liveInPlaceOf(lineage, first.flow.entry) as Iou;
      const aside = paragraph(`#${number}`, excerpt(typed.reason));
      const rows = await this.#rows(await debtsOver(this.context, stretches));
      dated.push({ at: first.from, rows: rows.map((row) => ({ ...row, date, aside })) });
    }
    return dated.sort((a, b) => a.at - b.at).flatMap(({ rows }) => rows);
  }

  async interest(start: Time): Promise<ReportRow[]> {
    const accrued = await Promise.all(this.sheets.map((sheet) => orNone(interestOn(this.context, sheet, { start }))));
    return this.#rows(accrued.flat());
  }

  async payments(): Promise<ReportRow[]> {
    const rows = new Map<string, ReportRow>();
    for (const group of this.groups) {
      for (const payment of await paymentsIn(this.context, group)) {
        if (!endsOf([payment]).some(this.isOwn)) continue;
        const [row] = await this.#rows([payment], 'pay');
        const aside = group.access === 'personal' ? undefined : `in ${group.name}`;
        // A pair that spans two groups is in the plans of both.
        if (row) rows.set(`${endsOf([payment])} ${payment.currency}`, { ...row, aside });
      }
    }
    return [...rows.values()];
  }

  /** The open ones of the groups that the reader has not muted, the best approved first. */
  async proposals(most: number): Promise<{ rows: ReportRow[]; note: string }> {
    const { access } = this.context;
    const heeded = (await access.ownAccounts()).filter((account) => access.grantOn(account).notify);
    const groups = this.groups.filter(({ id }) => heeded.some(({ group }) => group === id));
    const { items, hasMore } = await listItems(this.context, {
      query: OPEN_PROPOSALS,
      groups,
      sort: 'approval',
      limit: most,
    });
    const formatter = new ItemFormatter(this.context);
    const rows = items.map(async ({ current, marks }) => ({
      text: `#${current.id} ${excerpt(current.title)}`,
      figure: await formatter.price(current),
      aside: verdict(ratingsOf(marks)),
    }));
    return {
      rows: await Promise.all(rows),
      note: paragraph(hasMore && 'For the rest, say "proposals".', 'To rate one, say "rate", its number, and -1 to 3.'),
    };
  }

  /** "Bob owes you" and "$20.00". Less than can be paid is left out. */
  async #rows(debts: readonly Debt[], verb = 'owe'): Promise<ReportRow[]> {
    const reader = await this.#formatter.reader(endsOf(debts), debts);
    return debts
      .filter(({ amount, currency }) => amount >= minorUnit(reader.currency(currency).digits))
      .map(({ from, to, amount, currency }) => ({
        text: capitalised(`${nameOf(reader, from)} ${verb}${reader.isReader(from) ? '' : 's'} ${nameOf(reader, to)}`),
        figure: money(reader, amount, currency),
        tone: this.isOwn(to) ? 'owed' : 'owing',
      }));
  }
}

/** A part that is past a limit is left out, and the rest is still sent. */
const orNone = <Item>(items: Promise<Item[]>): Promise<Item[]> =>
  items.catch((error) => (error instanceof Refusal ? [] : Promise.reject(error)));

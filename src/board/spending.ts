import type Fraction from 'fraction.js';
import type { Context } from '../commands/context.ts';
import type { Selection } from '../commands/selection.ts';
import { iousOver, type Period } from '../commands/statement.ts';
import { type Amount, compare, scale, sum } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { dueBetween, flowsOf } from '../ledger/flow.ts';
import type { AccountId } from '../ledger/shares.ts';
import { EARLIEST } from '../ledger/time.ts';
import { inChunks } from '../store/staging.ts';
import { loadItems, tagsOf } from './item.ts';
import { asSeen } from './visibility.ts';

export interface Spent {
  readonly currency: string;
  /** What was spent in all, as far as the invoker may see. */
  readonly amount: Amount;
  /** The part of it that was spent on the invoker, whoever paid. */
  readonly share: Amount;
  readonly ious: number;
}

export interface Spending {
  /** By currency, the largest first. An IOU counts under each of its tags, or under none, which comes last. */
  readonly rows: readonly (Spent & { readonly tag?: string })[];
  /** Each IOU counts once. */
  readonly totals: readonly Spent[];
  /** What each account paid, and what was spent on it, the largest payer first. */
  readonly byAccount: readonly AccountSpending[];
}

export interface AccountSpending {
  readonly account: AccountId;
  readonly currency: string;
  readonly paid: Amount;
  readonly share: Amount;
}

/** Payments, plans, routes and merges move money that was spent before. Repudiated shares and interest are left out too. */
export async function spendingIn(
  context: Context,
  selection: Selection,
  period: Period,
  isWanted: (reason: string, tags: readonly string[]) => boolean = () => true,
): Promise<Spending> {
  const { access, transaction, now } = context;
  const { start = EARLIEST, end = now } = period;
  const parts = new Map(
    (await access.ownAccounts()).map((account) => [account.id, evaluate(access.grantOn(account).mine ?? '1')]),
  );
  const [rows, totals] = [new Map<string, Spent & { tag?: string }>(), new Map<string, Spent>()];
  const byAccount = new Map<string, AccountSpending>();
  function credit(account: AccountId, currency: string, part: 'paid' | 'share', amount: Amount): void {
    const row = byAccount.get(`${account} ${currency}`) ?? { account, currency, paid: 0n, share: 0n };
    byAccount.set(`${account} ${currency}`, { ...row, [part]: row[part] + amount });
  }
  const ious = (await iousOver(context, selection, { start, end })).filter(
    ({ version: { entry } }) => !entry.typed.payment && entry.batch === undefined,
  );
  for (const chunk of inChunks(ious)) {
    const items = await loadItems(
      transaction,
      chunk.map(({ version }) => String(version.entry.number)),
    );
    for (const [index, { version, standing }] of chunk.entries()) {
      const { entry } = version;
      const covered = flowsOf(version, standing.repudiations).filter(({ from, to }) => selection.covers(from, to));
      const dues = (await access.visibleAtoms(entry, covered)).map(
        (flow) => [flow.from, dueBetween(flow, start, end), flow.to] as const,
      );
      const amount = sum(dues.map(([, due]) => due));
      if (amount === 0n) continue;
      const share = sum(
        dues.map(([debtor, due]) => (parts.has(debtor) ? scale(due, parts.get(debtor) as Fraction) : 0n)),
      );
      const spent = { currency: entry.terms.currency, amount, share, ious: 1 };
      const seen = await asSeen(context, items[index], String(entry.number));
      const tags = seen ? tagsOf({ ...seen, current: seen.shown }).map(([tag]) => tag) : [];
      if (!isWanted(entry.typed.reason, tags)) continue;
      for (const [debtor, due, creditor] of dues) {
        credit(debtor, spent.currency, 'share', due);
        credit(creditor, spent.currency, 'paid', due);
      }
      gather(totals, spent.currency, spent);
      for (const tag of tags.length > 0 ? tags : [undefined])
        gather(rows, `${spent.currency} ${tag ?? ''}`, { ...spent, tag });
    }
  }
  const largestFirst = (a: Spending['rows'][number], b: Spending['rows'][number]): number =>
    a.currency.localeCompare(b.currency) ||
    Number(a.tag === undefined) - Number(b.tag === undefined) ||
    compare(b.amount, a.amount) ||
    (a.tag ?? '').localeCompare(b.tag ?? '');
  return {
    rows: [...rows.values()].sort(largestFirst),
    totals: [...totals.values()].sort(largestFirst),
    byAccount: [...byAccount.values()].sort((a, b) => a.currency.localeCompare(b.currency) || compare(b.paid, a.paid)),
  };
}

function gather<Row extends Spent>(rows: Map<string, Row>, key: string, row: Row): void {
  const { amount = 0n, share = 0n, ious = 0 } = rows.get(key) ?? {};
  rows.set(key, { ...row, amount: amount + row.amount, share: share + row.share, ious: ious + row.ious });
}

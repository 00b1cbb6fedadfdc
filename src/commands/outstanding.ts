import { abs, minorUnit } from '../ledger/amount.ts';
import type { Currency } from '../ledger/currency.ts';
import { type Debt, netsOf, paymentsFor } from '../ledger/debts.ts';
import type { GroupId } from '../ledger/entry.ts';
import { pairOf } from '../ledger/pair.ts';
import { roundDebts } from '../ledger/rounding.ts';
import type { Time } from '../ledger/time.ts';
import type { Context } from './context.ts';

export interface Outstanding {
  /** Exact. */
  readonly debts: readonly Debt[];
  /** As people are shown them: in whole minor units, and adding up. */
  readonly shown: readonly Debt[];
  /** Under a minor unit for each account, and all that is left in a currency where a group has settled. */
  readonly dust: readonly Debt[];
}

export async function currenciesIn(
  { find }: Context,
  items: readonly { currency: string }[],
): Promise<(code: string) => Currency> {
  const currencies = await Promise.all(
    [...new Set(items.map(({ currency }) => currency))].map((code) => find.currency(code)),
  );
  return (code) => currencies.find((currency) => currency.code === code) as Currency;
}

/** Who owes whom in these groups. Where a group's balances are all settled, a ring of debts behind them is gone too. */
export async function outstanding(
  context: Context,
  groups: readonly GroupId[],
  asOf: Time = context.now,
): Promise<Outstanding> {
  const parts = await Promise.all([...new Set(groups)].map((group) => outstandingIn(context, group, asOf)));
  // A pair that spans two groups is on the sheets of both.
  const key = ({ from, to, currency }: Debt): string => `${pairOf(from, to)} ${currency}`;
  const once = (kind: keyof Outstanding): Debt[] => [
    ...new Map(parts.flatMap((part) => part[kind]).map((debt) => [key(debt), debt])).values(),
  ];
  return { debts: once('debts'), shown: once('shown'), dust: once('dust') };
}

async function outstandingIn(context: Context, group: GroupId, asOf: Time): Promise<Outstanding> {
  const all = await context.transaction.debts({ group, asOf });
  const currency = await currenciesIn(context, all);
  const nets = netsOf(all);
  const unsettled = new Set(
    nets.filter((net) => abs(net.amount) >= minorUnit(currency(net.currency).digits)).map((net) => net.currency),
  );
  const debts = all.filter((debt) => unsettled.has(debt.currency));
  return {
    debts,
    shown: roundDebts(debts, (code) => currency(code).digits),
    dust: paymentsFor(nets.filter((net) => !unsettled.has(net.currency))),
  };
}

import { fromDecimal, minorUnit, toDecimal } from '../ledger/amount.ts';
import { type Debt, netsOf, offset, paymentsFor, reversed } from '../ledger/debts.ts';
import type { Entry, GroupId, Iou } from '../ledger/entry.ts';
import { atomsOf } from '../ledger/flow.ts';
import { pairOf, rateAt, samePair } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { roundDebts } from '../ledger/rounding.ts';
import { clears, settle } from '../ledger/settle.ts';
import { DAY } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import { addToBatch, newBatch } from './batch.ts';
import type { Context } from './context.ts';
import { endsOf } from './wire.ts';

/** How a group can settle in one currency. */
export interface Plan {
  readonly group: GroupId;
  readonly currency: string;
  readonly digits: number;
  /** The debts that it would clear. */
  readonly debts: readonly Debt[];
  readonly payments: readonly Debt[];
}

type StoredPayment = [from: number, to: number, amount: string];

const KEPT_SECONDS = 90 * DAY;

type Ends = Pick<Debt, 'from' | 'to'>;

export async function bearingIn({ transaction, now }: Context, group: GroupId): Promise<(ends: Ends) => boolean> {
  const bearing = (await transaction.sheet(group)).filter(({ rates }) => rateAt(rates, now) !== 0n);
  return ({ from, to }) => bearing.some(({ pair }) => samePair(pair, pairOf(from, to)));
}

/** A group's debts that bear no interest: those among its own accounts, and those with others. */
export async function settleable(context: Context, group: GroupId): Promise<{ within: Debt[]; outside: Debt[] }> {
  const { transaction, directory, now } = context;
  const [debts, bears, ids] = await Promise.all([
    transaction.debts({ group, asOf: now }),
    bearingIn(context, group),
    directory.accountIdsIn(group),
  ]);
  const free = debts.filter((debt) => !bears(debt));
  const members = new Set(ids);
  const isWithin = ({ from, to }: Debt): boolean => members.has(from) && members.has(to);
  return { within: free.filter(isWithin), outside: free.filter((debt) => !isWithin(debt)) };
}

/** A payment between a pair that bears interest would put a debt there, so it goes by way of someone else, if anyone will do. */
function detoured(
  payments: readonly Debt[],
  debts: readonly Debt[],
  bears: (ends: Ends) => boolean,
): Debt[] | undefined {
  const legs: Debt[] = [];
  for (const payment of payments) {
    if (!bears(payment)) {
      legs.push(payment);
      continue;
    }
    const via = endsOf(debts).find(
      (id) =>
        id !== payment.from && id !== payment.to && !bears({ ...payment, to: id }) && !bears({ ...payment, from: id }),
    );
    if (via === undefined) return undefined;
    legs.push({ ...payment, to: via }, { ...payment, from: via });
  }
  return offset(legs);
}

async function storedPayments({ transaction }: Context, group: GroupId, currency: string): Promise<Debt[]> {
  const stored: StoredPayment[] = JSON.parse((await transaction.note('plan', `${group}:${currency}`)) ?? '[]');
  return stored.map(([from, to, amount]) => ({ from, to, currency, amount: fromDecimal(amount) }));
}

function keep({ transaction }: Context, { group, currency }: Plan, payments: readonly Debt[]): void {
  const stored = payments.map(({ from, to, amount }): StoredPayment => [from, to, toDecimal(amount)]);
  transaction.setNote(
    'plan',
    `${group}:${currency}`,
    stored.length > 0 ? { value: JSON.stringify(stored), seconds: KEPT_SECONDS } : undefined,
  );
}

/** The plan that people were last shown, for as long as it still clears the group. Any other write spoils that. */
export async function planFor(
  context: Context,
  group: GroupId,
  currency: string,
  within: readonly Debt[],
): Promise<Plan> {
  const { digits } = await context.find.currency(currency);
  const debts = within.filter((debt) => debt.currency === currency);
  const kept = await storedPayments(context, group, currency);
  const bears = await bearingIn(context, group);
  if (clears(kept, debts, minorUnit(digits)) && !kept.some(bears))
    return { group, currency, digits, debts, payments: kept };
  const plan: Plan = {
    group,
    currency,
    digits,
    debts,
    payments: detoured(settle(debts, digits), debts, bears) ?? roundDebts(debts, () => digits),
  };
  keep(context, plan, plan.payments);
  return plan;
}

/** Returns the payments of the plan that people were last shown, in each currency that it still clears. */
export async function loadCurrentPlan(context: Context, group: Group): Promise<Debt[]> {
  if (!(await context.access.viewIn(group)).whole) return [];
  const { within } = await settleable(context, group.id);
  const plans = [...new Set(within.map(({ currency }) => currency))].map(async (code) => {
    const [{ digits }, kept] = await Promise.all([
      context.find.currency(code),
      storedPayments(context, group.id, code),
    ]);
    return clears(
      kept,
      within.filter(({ currency }) => currency === code),
      minorUnit(digits),
    )
      ? kept
      : [];
  });
  return (await Promise.all(plans)).flat();
}

/** The IOUs that would turn the pairwise debts into the plan's, and change no balance. */
export function rearrangement({ debts, payments, digits }: Plan): Debt[] {
  const roughly = offset([...payments, ...debts.map(reversed)]);
  if (roughly.every(({ amount }) => amount < minorUnit(digits))) return [];
  const dust = paymentsFor(netsOf(roughly.map(reversed)));
  return offset([...roughly, ...dust]);
}

export async function applyPlans(context: Context, plans: readonly Plan[]): Promise<Entry[]> {
  const changes = plans.flatMap((plan) => rearrangement(plan).map((change) => ({ change, group: plan.group })));
  if (changes.length === 0) return [];
  await context.access.requireIssue(changes.map(({ change }) => change));
  for (const { change, group } of changes)
    context.transaction.relyOn(group, pairOf(change.from, change.to), change.currency);
  return addToBatch(
    context,
    await newBatch(context, 'settle'),
    changes.map(({ change }) => change),
    'settling up',
  );
}

/** If an IOU about to be recorded is one of a plan's payments, gives what must follow it. */
export async function planPaidBy(
  context: Context,
  { terms, replaces }: Iou,
): Promise<(() => Promise<void>) | undefined> {
  const [atom, ...more] = atomsOf(terms);
  if (!atom || more.length > 0 || terms.schedule.every || terms.schedule.start > context.now || replaces !== undefined)
    return undefined;
  const { group } = await context.directory.account(atom.from);
  const isPaid = ({ from, to, amount }: Debt): boolean =>
    from === atom.to && to === atom.from && amount === atom.amount;
  if (!(await storedPayments(context, group, terms.currency)).some(isPaid)) return undefined;
  const plan = await planFor(context, group, terms.currency, (await settleable(context, group)).within);
  if (!plan.payments.some(isPaid)) return undefined;
  return async () => {
    keep(
      context,
      plan,
      plan.payments.filter((payment) => !isPaid(payment)),
    );
    await applyPlans(context, [plan]).catch((error) => {
      // Someone who may not rearrange the others' debts can still make their own payment.
      if (!(error instanceof Refusal)) throw error;
    });
  };
}

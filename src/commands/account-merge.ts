import { type Amount, abs, fromDecimal, min, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { debtsOf, reversed } from '../ledger/debts.ts';
import { accountsOf } from '../ledger/entry.ts';
import { dueRange, type Flow, flowsOf, holds } from '../ledger/flow.ts';
import type { Lineage } from '../ledger/lineage.ts';
import { pairOf, signed } from '../ledger/pair.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Time } from '../ledger/time.ts';
import type { Account, Batch, Credit, Grant, StepId, Succession } from '../store/records.ts';
import { ownersOf } from './access.ts';
import { addToBatch, type Transfer } from './batch.ts';
import type { Context } from './context.ts';
import { listed } from './statement.ts';

// What a merged account hands to its heir, at the merge and ever after.

/** Less than this is what interest makes of a rounding error. */
const NEGLIGIBLE: Amount = 1000n;
const MAX_FUTURE_IOUS = 10_000;

export const mergeReason = (old: Account, heir: Account): string =>
  old.name === heir.name ? `merging two accounts of ${heir.name}` : `merging ${old.name} into ${heir.name}`;

/**
 * For each thing that an account owed or was owed when it was merged, or would be later: an IOU that cancels it, and
 * the same for its heir. A correction is dated at the merge too, as if it had been known then.
 */
export async function mergeTransfers(context: Context, old: Account, heir: AccountId, at: Time): Promise<Transfer[]> {
  const { transaction, directory } = context;
  const owed = await transaction.debts({ group: old.group, wanted: (pair) => pair.includes(old.id), asOf: at });
  for (const { from, to, currency } of owed) transaction.relyOn(old.group, pairOf(from, to), currency);
  const { zone } = await directory.group(old.group);
  const debts = owed.map((debt) => ({ ...debt, schedule: { start: at, zone } }));
  const rename = (account: AccountId): AccountId => (account === old.id ? heir : account);
  return [...debts, ...(await stillToCome(context, old, at))]
    .filter(({ amount }) => amount > NEGLIGIBLE)
    .flatMap((debt) => [
      { ...debt, ...reversed(debt) },
      { ...debt, from: rename(debt.from), to: rename(debt.to) },
    ])
    .filter(({ from, to }) => from !== to);
}

/** Repeats and IOUs dated later, less those that an earlier transfer has cancelled. */
async function stillToCome(context: Context, { id, group }: Account, now: Time): Promise<Transfer[]> {
  const { transaction } = context;
  const later = await transaction.history({
    scopes: [{ account: id }],
    start: now + 1,
    limit: MAX_FUTURE_IOUS,
    offset: 0,
  });
  const series = (await transaction.sheet(group)).flatMap((sheet) => (sheet.pair.includes(id) ? sheet.series : []));
  const ious = await listed(context, [...new Set([...later.numbers, ...series.map(({ entry }) => entry)])]);
  const alike = new Map<string, { flow: Flow; amount: Amount }>();
  for (const flow of ious.flatMap(({ version, standing }) => flowsOf(version, standing.repudiations))) {
    const { first, end } = dueRange(flow, now + 1, Infinity);
    if (first === end || (flow.from === id) === (flow.to === id)) continue;
    const key = JSON.stringify([pairOf(flow.from, flow.to), flow.currency, flow.schedule, first, end]);
    alike.set(key, { flow, amount: (alike.get(key)?.amount ?? 0n) + signed(flow, flow.amount) });
  }
  return [...alike.values()].flatMap(({ flow: { from, to, currency, schedule, window }, amount }) =>
    debtsOf(pairOf(from, to), new Map([[currency, abs(amount) > NEGLIGIBLE ? amount : 0n]])).map((debt) => ({
      ...debt,
      schedule,
      window: { ...window, from: Math.max(now + 1, window.from ?? now) },
    })),
  );
}

export function combineGrants(a: Grant = {}, b: Grant = {}): Grant {
  const mine = Math.max(Number(a.mine ?? 0), Number(b.mine ?? 0)) === Number(a.mine) ? a.mine : b.mine;
  // A block on either stands.
  const stricter = (x?: boolean, y?: boolean): boolean | undefined => (x === false || y === false ? false : (x ?? y));
  return {
    view: stricter(a.view, b.view),
    control: stricter(a.control, b.control),
    root: a.root || b.root,
    mine,
    notify: a.notify || b.notify,
  };
}

export const isOverOwned = (grants: Account['grants']): boolean =>
  Object.values(grants)
    .reduce((sum, { mine = '0' }) => sum.add(evaluate(mine)), evaluate('0'))
    .gt(1);

/** The heir's flags once the old account's owners have joined it. */
export function grantsAfter(old: Account, heir: Account): Account['grants'] {
  const passed = Object.entries(old.grants).filter(
    ([, { mine, control }]) => Number(mine ?? 0) > 0 || (control === false && ownersOf(old).length > 0),
  );
  // Owning the old account is no way to gain root over an account that someone already has it on.
  const taken = Object.values(heir.grants).some(({ root }) => root);
  return {
    ...heir.grants,
    ...Object.fromEntries(
      passed.map(([user, grant]) => [
        user,
        combineGrants(heir.grants[Number(user)], { ...grant, root: grant.root && !taken }),
      ]),
    ),
  };
}

/** Passes on the owners and the credit limits, and notes what they were. */
export async function applyMerge(context: Context, batch: Batch, old: Account, heir: Account): Promise<void> {
  const { transaction, directory } = context;
  const joined = grantsAfter(old, heir);
  const grants = isOverOwned(joined) ? heir.grants : joined;
  const gainers = Object.keys(grants)
    .map(Number)
    .filter((user) => grants[user] !== heir.grants[user]);
  const mains = (await Promise.all(gainers.map(directory.user))).filter(
    ({ id, main }) => main === old.id && grants[id]?.mine === '1',
  );
  // Bob2 was so called only to tell him from this Bob.
  const label = heir.label.replace(/\d+$/, '').toLowerCase() === old.label.toLowerCase() ? old.label : heir.label;
  await transaction.record({ account: { ...old, successor: { account: heir.id, batch: batch.id } } });
  await transaction.record({
    account: { ...heir, grants, label, sharing: heir.sharing || (old.sharing && old.group === heir.group) },
  });
  for (const user of mains) await transaction.record({ user: { ...user, main: heir.id } });

  const credit: [Credit, Credit][] = [];
  for (const line of await transaction.credit.of(old.id)) {
    const moved = {
      ...line,
      creditor: line.creditor === old.id ? heir.id : line.creditor,
      debtor: line.debtor === old.id ? heir.id : line.debtor,
    };
    // Credit in the heir's name is for its owners to give.
    const mayGive =
      moved.creditor !== heir.id ||
      ownersOf(heir).every((user) => context.isInvoker(user) || ownersOf(old).includes(user));
    const limit = await transaction.credit.limit(moved);
    credit.push([line, { ...moved, limit }]);
    await transaction.record({ credit: { ...line, limit: '0' } });
    if (mayGive && moved.creditor !== moved.debtor && fromDecimal(moved.limit) > fromDecimal(limit))
      await transaction.record({ credit: moved });
  }
  const succession: Succession = {
    old: old.id,
    heir: heir.id,
    label: heir.label,
    sharing: heir.sharing,
    mains: mains.map(({ id }) => id),
    credit,
  };
  await transaction.record({ batch: { ...(await transaction.entries.batch(batch.id)), succession } });
}

/** The heir keeps its owners, and no credit that has been withdrawn since comes back. */
async function restore(
  { transaction, directory }: Context,
  { old, heir, label, sharing, mains, credit }: Succession,
): Promise<void> {
  const [former, successor] = (await directory.accounts([old, heir])) as [Account, Account];
  await transaction.record({ account: { ...former, successor: undefined } });
  await transaction.record({ account: { ...successor, label, sharing } });
  for (const user of await Promise.all(mains.map(directory.user))) {
    if (user.main === heir) await transaction.record({ user: { ...user, main: old } });
  }
  for (const lines of credit) {
    const current = fromDecimal(await transaction.credit.limit(lines[1]));
    for (const line of lines)
      await transaction.record({ credit: { ...line, limit: toDecimal(min(fromDecimal(line.limit), current)) } });
  }
}

/** After a write: undoes or redoes a merge whose batch has fallen or risen, and passes corrections on to heirs. */
export async function followMerges(context: Context, steps: readonly StepId[]): Promise<void> {
  const { transaction, directory } = context;
  if (steps.length === 0) return;
  const { written, amended } = await transaction.entries.touchedBy(steps);
  for (const id of new Set(amended.flatMap(({ batch }) => batch ?? [])))
    await reconcile(context, await transaction.entries.batch(id));

  const touched = new Set([...amended, ...written].flatMap(accountsOf));
  if (!(await directory.accounts([...touched])).some(({ successor }) => successor)) return;
  // The set grows as it is walked, since an heir may itself have been merged since.
  for (const id of touched) {
    const old = await directory.account(id);
    if (!old.successor) continue;
    const heir = await directory.heirOf(old);
    const batch = await transaction.entries.batch(old.successor.batch);
    const lineages = await transaction.entries.lineages(batch.entries);
    for (const lineage of lineages) await followSource(context, lineage);
    const transfers = await mergeTransfers(context, old, heir.id, (lineages[0] as Lineage).origin.at);
    if (transfers.length === 0) continue;
    const added = await addToBatch(context, batch, transfers, mergeReason(old, heir));
    for (const account of added.flatMap(accountsOf)) touched.add(account);
  }
}

/** A rate that a merge carried over falls, and rises again, with the change that it came from. */
async function followSource({ transaction, invoker: by, now: at }: Context, lineage: Lineage): Promise<void> {
  const { origin, amendments } = lineage;
  if (origin.kind !== 'rate' || origin.carries === undefined) return;
  const wanted = holds(await transaction.entries.lineage(origin.carries));
  if (wanted === holds(lineage)) return;
  const step = amendments.findLastIndex(({ kind }) => kind === 'void') + 1;
  if (!wanted) await transaction.amend(origin.number, { kind: 'void', by, at, entry: origin.number });
  else if (step > 0) await transaction.amend(origin.number, { kind: 'undo', by, at, step });
}

async function reconcile(context: Context, batch: Batch): Promise<void> {
  const { succession, entries } = batch;
  if (!succession || entries[0] === undefined) return;
  const [old, heir] = (await context.directory.accounts([succession.old, succession.heir])) as [Account, Account];
  const stands = holds(await context.transaction.entries.lineage(entries[0]));
  if (!stands && old.successor?.batch === batch.id) await restore(context, succession);
  const wouldLoop = (await context.directory.heirOf(heir)).id === old.id;
  if (stands && !old.successor && !wouldLoop) await applyMerge(context, batch, old, heir);
}

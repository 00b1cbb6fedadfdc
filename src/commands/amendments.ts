import * as z from 'zod';
import { fromDecimal } from '../ledger/amount.ts';
import { type Amendment, accountsOf, type Entry, type EntryNumber } from '../ledger/entry.ts';
import { holds } from '../ledger/flow.ts';
import { amend, type Lineage, liveInPlaceOf, standingOf, type Version, versionIn } from '../ledger/lineage.ts';
import { pairOf, samePair } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import { repeats } from '../ledger/schedule.ts';
import type { AccountId } from '../ledger/shares.ts';
import { parseTime } from '../ledger/time.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { count, reason, time } from './params.ts';

/** The lineage once the command has added its step, and the entry that the command was about. */
export interface Amended {
  readonly number: EntryNumber;
  readonly lineage: Lineage;
}

const MAX_AMENDMENTS = 200;
const returns = z.object({ iou: z.int() });
const iou = count("the IOU's number");

export async function lineageOf(context: Context, number: EntryNumber): Promise<Lineage> {
  await context.find.entry(number);
  return context.transaction.entries.lineage(number);
}

/** Repudiation is exempt: nobody can be shut out of it by the changes of others. */
function requireRoom({ origin, amendments }: Lineage): void {
  if (amendments.length < MAX_AMENDMENTS) return;
  throw new Refusal(
    'tooLarge',
    `#${origin.number} has been changed ${MAX_AMENDMENTS} times. Record a new IOU instead.`,
  );
}

/** An entry that can still be edited or voided. */
export async function liveVersion(
  context: Context,
  number: EntryNumber,
): Promise<{ lineage: Lineage; version: Version }> {
  const lineage = await lineageOf(context, number);
  const version = versionIn(standingOf(lineage), number);
  if (version.state === 'void') throw new Refusal('impossible', `#${number} is already void.`);
  if (version.state === 'replaced')
    throw new Refusal('impossible', `#${number} was replaced by #${version.replacedBy}.`);
  requireRoom(lineage);
  return { lineage, version };
}

/** The lineages that stand or fall with this one: itself alone, or its whole batch. */
async function withBatch({ transaction: { entries } }: Context, lineage: Lineage): Promise<Lineage[]> {
  const { batch } = lineage.origin;
  if (batch === undefined) return [lineage];
  const { isLink, entries: numbers } = await entries.batch(batch);
  if (isLink) {
    throw new Refusal(
      'impossible',
      `#${lineage.origin.number} only joins two accounts of one person. Refuse the IOU that is wrong instead.`,
    );
  }
  return (await entries.lineages(numbers)).filter((each) => liveEntries(each).length > 0);
}

const liveEntries = (lineage: Lineage): Entry[] =>
  standingOf(lineage).versions.flatMap(({ entry, state }) => (state === 'live' ? [entry] : []));

async function record(
  { transaction }: Context,
  number: EntryNumber,
  amendments: readonly [Lineage, Amendment][],
): Promise<Amended> {
  for (const [lineage, amendment] of amendments) await transaction.amend(lineage.origin.number, amendment);
  return { number, lineage: await transaction.entries.lineage(number) };
}

/** The invoker's accounts among these, counting one that was merged into theirs. */
export async function ownAmong({ directory, access }: Context, ids: readonly AccountId[]): Promise<AccountId[]> {
  const accounts = await directory.accounts([...new Set(ids)]);
  const heirs = await Promise.all(accounts.map((account) => directory.heirOf(account)));
  return accounts
    .filter((account, index) => access.owns(account) || access.owns(heirs[index] ?? account))
    .map(({ id }) => id);
}

/** What is brought back, once recorded, must still be allowed: blocks and credit limits may have changed meanwhile. */
export async function requireConsent(
  context: Context,
  before: readonly Lineage[],
  after: readonly Lineage[],
): Promise<void> {
  const { transaction, directory, access, now } = context;
  await access.requireNotBlocked(before, after);
  for (const [index, lineage] of after.entries()) {
    const { origin } = lineage;
    if (origin.kind !== 'iou' || origin.batch === undefined || !holds(lineage) || holds(before[index] as Lineage))
      continue;
    if ((await transaction.entries.batch(origin.batch)).kind !== 'route') continue;
    const [debtor, creditor] = accountsOf(origin) as [AccountId, AccountId];
    const [{ group }, { currency }, pair] = [await directory.account(debtor), origin.terms, pairOf(debtor, creditor)];
    const debts = await transaction.debts({ group, wanted: (each) => samePair(each, pair), asOf: now });
    const owed = debts.find((debt) => debt.from === debtor && debt.currency === currency)?.amount ?? 0n;
    transaction.relyOn(group, pair, currency);
    if (owed > fromDecimal(await transaction.credit.limit({ creditor, debtor, currency }))) {
      throw new Refusal('impossible', 'The credit limits no longer allow that routed payment. Route it afresh.');
    }
  }
}

export const voidIou = defineCommand({
  name: 'void',
  summary: 'Cancels an IOU, or a change of interest.',
  writes: true,
  params: z.object({ iou, why: reason('the reason').optional() }),
  returns,

  async run(context, { iou: number, why }) {
    const { lineage } = await liveVersion(context, number);
    const lineages = await withBatch(context, lineage);
    const voids = lineages.map((each): [Lineage, Amendment] => [
      each,
      {
        kind: 'void',
        by: context.invoker,
        at: context.now,
        entry: each.origin.batch === undefined ? number : each.origin.number,
        reason: why,
      },
    ]);
    await context.access.requireChange(
      lineages,
      voids.map(([each, amendment]) => amend(each, amendment)),
    );
    return record(context, number, voids);
  },

  present: async ({ number }) => ({ message: `#${number} is void.`, iou: number }),
});

export const repudiate = defineCommand({
  name: 'repudiate',
  summary: "Drops the parts of an IOU that touch the invoker's own accounts, or refuses a change of interest.",
  writes: true,
  params: z.object({
    iou,
    why: reason('the reason').optional(),
    effective: time('drop only the repeats from then on').optional(),
  }),
  returns,

  async run(context, { iou: number, why, effective: from }) {
    const lineage = await lineageOf(context, number);
    const live = liveEntries(lineage);
    if (live.length === 0) throw new Refusal('impossible', `#${number} is already void.`);
    const lineages = await withBatch(context, lineage);
    const own = await ownAmong(context, lineages.flatMap(liveEntries).flatMap(accountsOf));
    if (own.length === 0)
      throw new Refusal('forbidden', `No account of yours is in #${number}, so it is not yours to repudiate.`);

    const inBatch = lineage.origin.batch !== undefined;
    const schedule = live.flatMap((entry) => (entry.kind === 'iou' ? [entry.terms.schedule] : [])).find(repeats);
    if (from !== undefined && (!schedule || inBatch)) {
      throw new Refusal('malformed', `#${number} can only be repudiated whole. Leave effective out.`);
    }
    const effective = from !== undefined && schedule ? parseTime(from, schedule.zone) : undefined;
    const alreadyDone = standingOf(lineage).repudiations.some(
      (old) =>
        context.isInvoker(old.by) &&
        (old.effective ?? -Infinity) <= (effective ?? -Infinity) &&
        (inBatch || own.every((account) => old.accounts.includes(account))),
    );
    if (alreadyDone) throw new Refusal('impossible', `You have already repudiated #${number}.`);
    const refusal = { kind: 'repudiate', by: context.invoker, at: context.now, reason: why, effective } as const;
    return record(
      context,
      number,
      lineages.map((each) => [
        each,
        { ...refusal, entry: liveInPlaceOf(each, number).number, accounts: inBatch ? accountsOf(each.origin) : own },
      ]),
    );
  },

  present: async ({ number }) => ({ message: `You have repudiated #${number}.`, iou: number }),
});

export const accept = defineCommand({
  name: 'accept',
  summary: "Withdraws the invoker's repudiation.",
  writes: true,
  params: z.object({ iou }),
  returns,

  async run(context, { iou: number }) {
    const lineage = await lineageOf(context, number);
    const withdrawals = (await withBatch(context, lineage)).flatMap((each) => {
      const ids = new Set(standingOf(each).repudiations.flatMap(({ by }) => (context.isInvoker(by) ? [by] : [])));
      return [...ids].map((by): [Lineage, Amendment] => [
        each,
        { kind: 'accept', by, at: context.now, entry: liveInPlaceOf(each, number).number },
      ]);
    });
    if (withdrawals.length === 0)
      throw new Refusal('impossible', `You have not repudiated #${number}, so there is nothing to accept.`);
    requireRoom(lineage);
    const accepted = await record(context, number, withdrawals);
    const before = [...new Set(withdrawals.map(([each]) => each))];
    await requireConsent(
      context,
      before,
      await context.transaction.entries.lineages(before.map(({ origin }) => origin.number)),
    );
    return accepted;
  },

  present: async ({ number }) => ({ message: `You have accepted #${number}.`, iou: number }),
});

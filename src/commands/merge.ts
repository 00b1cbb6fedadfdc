import * as z from 'zod';
import type { Entry } from '../ledger/entry.ts';
import { pairOf, type Rate, rateAt, samePair } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Account } from '../store/records.ts';
import { ownersOf } from './access.ts';
import { applyMerge, grantsAfter, isOverOwned, mergeReason, mergeTransfers } from './account-merge.ts';
import { addToBatch, type BatchItem, newBatch, type Transfer } from './batch.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { word } from './params.ts';
import { spawnAccount } from './provisioning.ts';
import { plural } from './wire.ts';

export const merge = defineCommand({
  name: 'merge',
  summary: "Moves an account's balances, repeats, rates, credit limits and owners to another, which may be new.",
  writes: true,
  params: z.object({
    old: word('the account that is given up'),
    new: word('the account that takes its place'),
    grp: word('the group of accounts with no prefix').optional(),
  }),
  returns: z.object({ ious: z.array(z.int()) }),

  async run(context, { old: oldName, new: newName, grp }) {
    const { find, access, directory } = context;
    const [old] = (await find.accounts([oldName], grp)) as [Account];
    await access.requireAuthority(old);
    if (old.successor) throw new Refusal('impossible', `${old.name} has already been merged.`);
    const name = await find.accountName(newName, grp);
    const heir = await directory.heirOf((await find.accountNamed(name)) ?? (await spawnAccount(context, name)));
    if (heir.id === old.id) throw new Refusal('malformed', 'An account cannot be merged into itself.');
    await access.requireControl([heir]);
    // Whoever merges an account that nobody owns decides who gets it, which is a claim.
    if (ownersOf(old).length === 0) await access.requireClaim(old);
    const grants = grantsAfter(old, heir);
    if (isOverOwned(grants))
      throw new Refusal('impossible', `${old.name} and ${heir.name} belong to different people.`);
    // The old account's owners come to own the new one, which is a claim like any other.
    if (Object.entries(grants).some(([user, { mine }]) => mine !== heir.grants[Number(user)]?.mine))
      await access.requireClaim(heir);
    return mergeAccounts(context, old, heir, (transfers) => access.requireIssue(transfers));
  },

  present: async (entries) => ({
    message: `Merged, by ${plural(entries.length, 'IOU')}.`,
    ious: entries.map(({ number }) => number),
  }),
});

/** Without `check`, the two are accounts of one person who has linked their identities. */
export async function mergeAccounts(
  context: Context,
  old: Account,
  heir: Account,
  check?: (transfers: Transfer[]) => Promise<void>,
): Promise<Entry[]> {
  await context.transaction.relyOnHistoryOf(old.id);
  const transfers = await mergeTransfers(context, old, heir.id, context.now);
  const rates = await ratesToCarry(context, old, heir, check !== undefined);
  const { currency } = await context.directory.group(old.group);
  // With nothing to move, an IOU of nothing gives the merge a number to be told of and undone by.
  const marked = transfers.length > 0 ? transfers : [{ from: old.id, to: heir.id, currency, amount: 0n }];
  const batch = { ...(await newBatch(context, 'merge')), isLink: check ? undefined : true };
  const entries = await addToBatch(context, batch, [...marked, ...rates], mergeReason(old, heir));
  await applyMerge(context, batch, old, heir);
  // Only now is the heir the invoker's own, as an IOU with an outsider's main account needs it to be.
  await check?.(transfers);
  return entries;
}

/** The rates in force or still to come. A pair has one rate, so the heir's own dealings must not be at another. */
async function ratesToCarry(
  { transaction, now }: Context,
  old: Account,
  heir: Account,
  strict: boolean,
): Promise<BatchItem[]> {
  const [oldSheets, heirSheets, heirDebts, oldDebts] = await Promise.all([
    transaction.sheet(old.group),
    transaction.sheet(heir.group),
    transaction.debts({ group: heir.group, wanted: (pair) => pair.includes(heir.id), asOf: now }),
    transaction.debts({ group: old.group, wanted: (pair) => pair.includes(old.id), asOf: now }),
  ]);
  const fromNow = (rates: readonly Rate[]): Pick<Rate, 'when' | 'rate'>[] => [
    { when: now, rate: rateAt(rates, now) },
    ...rates.filter(({ when }) => when > now).map(({ when, rate }) => ({ when, rate })),
  ];
  const written = (rates: readonly Rate[]): string =>
    fromNow(rates)
      .map(({ when, rate }) => `${when} ${rate}`)
      .join();
  return oldSheets.flatMap(({ pair, rates }) => {
    const other = pair.find((id) => id !== old.id) as number;
    if (!pair.includes(old.id) || other === heir.id) return [];
    const theirs = heirSheets.find((sheet) => samePair(sheet.pair, pairOf(heir.id, other)))?.rates ?? [];
    const owing = (debts: typeof oldDebts): boolean => debts.some(({ from, to }) => from === other || to === other);
    if (written(rates) === written(theirs) || (written(rates) === written([]) && !owing(oldDebts))) return [];
    if (!owing(heirDebts) && written(theirs) === written([])) {
      // Every one is carried, so that when one is repudiated the one before it holds, as it would have.
      return rates.map(({ entry, rate, when }) => ({
        accounts: [heir.id, other] as const,
        rate,
        when: Math.max(when, now),
        carries: entry,
      }));
    }
    if (!strict) return [];
    throw new Refusal(
      'impossible',
      `${old.name} and ${heir.name} have different interest rates with the same account. Make them alike first.`,
    );
  });
}

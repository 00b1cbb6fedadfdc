import { z } from 'zod';
import { type Amendment, accountsOf, type EntryNumber } from '../ledger/entry.ts';
import { amend, isIou, type Lineage, standingOf, type Version, versionIn } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import { repeats } from '../ledger/schedule.ts';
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

async function record(context: Context, number: EntryNumber, lineage: Lineage, amendment: Amendment): Promise<Amended> {
  await context.transaction.amend(lineage.origin.number, amendment);
  return { number, lineage: amend(lineage, amendment) };
}

export const voidIou = defineCommand({
  name: 'void',
  summary: 'Cancels an IOU, or a change of interest.',
  writes: true,
  params: z.object({ iou, why: reason('the reason').optional() }),
  returns,

  async run(context, { iou: number, why }) {
    const { lineage } = await liveVersion(context, number);
    const amendment: Amendment = { kind: 'void', by: context.invoker, at: context.now, entry: number, reason: why };
    await context.access.requireChange(lineage, amend(lineage, amendment));
    return record(context, number, lineage, amendment);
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
    const { access, directory, invoker, now } = context;
    const lineage = await lineageOf(context, number);
    const { versions, repudiations } = standingOf(lineage);
    const live = versions.filter(({ state }) => state === 'live');
    if (live.length === 0) throw new Refusal('impossible', `#${number} is already void.`);
    const parties = await directory.accounts([...new Set(live.flatMap(({ entry }) => accountsOf(entry)))]);
    const accounts = parties.filter((account) => access.owns(account)).map(({ id }) => id);
    if (accounts.length === 0)
      throw new Refusal('forbidden', `No account of yours is in #${number}, so it is not yours to repudiate.`);

    const schedule = live
      .filter(isIou)
      .map(({ entry }) => entry.terms.schedule)
      .find(repeats);
    if (from !== undefined && !schedule) {
      throw new Refusal(
        'malformed',
        `#${number} does not repeat, so it can only be repudiated whole. Leave effective out.`,
      );
    }
    const effective = from !== undefined && schedule ? parseTime(from, schedule.zone) : undefined;
    const alreadyDone = repudiations.some(
      (old) =>
        old.by === invoker &&
        (old.effective ?? -Infinity) <= (effective ?? -Infinity) &&
        accounts.every((account) => old.accounts.includes(account)),
    );
    if (alreadyDone) throw new Refusal('impossible', `You have already repudiated #${number}.`);
    return record(context, number, lineage, {
      kind: 'repudiate',
      by: invoker,
      at: now,
      accounts,
      reason: why,
      effective,
    });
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
    if (!standingOf(lineage).repudiations.some(({ by }) => by === context.invoker)) {
      throw new Refusal('impossible', `You have not repudiated #${number}, so there is nothing to accept.`);
    }
    requireRoom(lineage);
    return record(context, number, lineage, { kind: 'accept', by: context.invoker, at: context.now });
  },

  present: async ({ number }) => ({ message: `You have accepted #${number}.`, iou: number }),
});

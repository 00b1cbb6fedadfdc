import type { Context } from '../commands/context.ts';
import { Narrator } from '../gateway/narrator.ts';
import { capitalised, day, excerpt, paragraph } from '../language/replies/reader.ts';
import { type Amendment, accountsOf, type Entry, type UserId } from '../ledger/entry.ts';
import { entryOfStep, type Lineage, standingOf, upToStep, versionIn } from '../ledger/lineage.ts';
import type { Batch, MoneyWrite, StepId } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';

/** One step of a lineage, as it stood then. */
interface Happening {
  readonly lineage: Lineage;
  readonly entry: Entry;
  /** The entry that it replaced, or that came back when it was undone. */
  readonly other?: Entry;
  readonly amendment?: Amendment;
}

const BATCH_NAMES: Record<Batch['kind'], string> = {
  settle: 'a plan to settle up',
  route: 'a routed payment',
  merge: 'a merge of two accounts',
};

async function happening({ entries }: Transaction, [origin, step]: StepId): Promise<Happening> {
  const lineage = upToStep(await entries.lineage(origin), step);
  const standing = standingOf(lineage);
  const { entry } = versionIn(standing, entryOfStep(lineage, step));
  const amendment = lineage.amendments.at(-1);
  const subject = amendment?.kind === 'undo' ? lineage.amendments[amendment.step - 1] : amendment;
  const other =
    subject?.kind === 'edit' && entry.kind === 'iou' ? versionIn(standing, entry.replaces).entry : undefined;
  return { lineage, entry, other, amendment };
}

/** Who is to hear of which steps: everyone with `ntfy` on an account in them, and the author of what is repudiated. */
export async function audienceOf(transaction: Transaction, { by, steps }: MoneyWrite): Promise<Map<UserId, StepId[]>> {
  const { directory } = transaction;
  const audience = new Map<UserId, StepId[]>();
  const actor = by === undefined ? by : (await directory.currentUser(by)).id;
  for (const step of steps) {
    const { entry, other, amendment, lineage } = await happening(transaction, step);
    const onlyMakesAccounts =
      !amendment && entry.kind === 'iou' && entry.terms.amount === 0n && entry.batch === undefined;
    if (onlyMakesAccounts) continue;
    const accounts = await directory.accounts([entry, ...(other ? [other] : [])].flatMap(accountsOf));
    const heirs = await Promise.all(accounts.map((account) => directory.heirOf(account)));
    const watchers = [...accounts, ...heirs].flatMap(({ grants }) =>
      Object.entries(grants).flatMap(([user, { notify }]) => (notify ? [Number(user)] : [])),
    );
    const disputed = amendment?.kind === 'repudiate' || amendment?.kind === 'accept';
    const authors = disputed ? await Promise.all([lineage.origin.by, entry.by].map(directory.currentUser)) : [];
    for (const user of new Set([...watchers, ...authors.map(({ id }) => id)])) {
      if (user !== actor) audience.set(user, [...(audience.get(user) ?? []), step]);
    }
  }
  return audience;
}

/** What the context's invoker is told of these steps. */
export async function composeAlert(
  context: Context,
  { by, steps }: MoneyWrite,
): Promise<{ text: string; refusable: number[] }> {
  const narrator = new Narrator(context);
  const all = await Promise.all(steps.map((step) => happening(context.transaction, step)));
  const told = all.filter(
    ({ entry }, index) =>
      entry.batch === undefined || all.findIndex((each) => each.entry.batch === entry.batch) === index,
  );
  const entries = all.flatMap(({ entry, other }) => [entry, ...(other ? [other] : [])]);
  const actor = by === undefined ? 'Someone' : await narrator.nameOfUser(by, entries.flatMap(accountsOf));
  const lines = await Promise.all(told.map(async (each) => `${actor} ${await deed(context, narrator, each)}`));

  const own = new Set((await context.access.ownAccounts()).map(({ id }) => id));
  const refusable = told.filter(
    ({ amendment, entry }) => (!amendment || amendment.kind === 'edit') && accountsOf(entry).some((id) => own.has(id)),
  );
  const refusal =
    refusable[0] &&
    `Wrong? Say "repudiate ${refusable[0].entry.number}"${refusable.length > 1 ? ', or another number' : ''}.`;
  const text = [...lines, paragraph(await narrator.inAll(entries, true), refusal)]
    .filter(Boolean)
    .join(lines.length > 1 ? '\n' : ' ');
  return { text, refusable: refusable.map(({ entry }) => entry.number) };
}

async function deed(
  { transaction }: Context,
  narrator: Narrator,
  { lineage, entry, other, amendment }: Happening,
): Promise<string> {
  const batch = entry.batch === undefined ? undefined : await transaction.entries.batch(entry.batch);
  const saying = async (each: Entry): Promise<string> => capitalised(await narrator.describe(each, { own: true }));
  const it = `#${entry.number}${batch ? `, ${BATCH_NAMES[batch.kind]}` : ''}`;
  const labelled =
    batch || entry.kind === 'rate' || entry.typed.reason === '' ? it : `${it} (${excerpt(entry.typed.reason)})`;
  const because = amendment && 'reason' in amendment && amendment.reason ? `: "${excerpt(amendment.reason)}"` : '';
  const from = async (time: number | undefined): Promise<string> =>
    time === undefined ? '' : ` from ${day(await narrator.reader(), time)} on`;
  switch (amendment?.kind) {
    case undefined:
      return batch && batch.kind !== 'route' ? `recorded ${it}.` : `recorded ${it}: ${await saying(entry)}.`;
    case 'edit':
      return `changed #${other?.number} to ${it}${await from(entry.kind === 'iou' ? entry.effective : undefined)}: ${await saying(entry)}.`;
    case 'void':
      return `deleted ${it}${because}.${batch ? '' : ` It said: ${await saying(entry)}.`}`;
    case 'repudiate':
      return `repudiated ${labelled}${await from(amendment.effective)}${because}.`;
    case 'accept':
      return `accepted ${labelled} after all.`;
    case 'undo': {
      const undone = lineage.amendments[amendment.step - 1]?.kind;
      if (undone === undefined) return `took back ${labelled}.`;
      if (undone === 'accept') return `repudiated ${labelled} again.`;
      return `put #${(other ?? entry).number} back${batch ? '' : `: ${await saying(other ?? entry)}`}.`;
    }
  }
}

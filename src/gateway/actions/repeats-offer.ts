import { accountNames } from '../../commands/wire.ts';
import { Branch, explanationOf, UNSURE } from '../../language/branch.ts';
import type { Intent } from '../../language/intent.ts';
import { intentsIn } from '../../language/intent-traits.ts';
import type { Someone } from '../../language/people.ts';
import { accountsOf, type Iou, type UserId } from '../../ledger/entry.ts';
import { dueRange } from '../../ledger/flow.ts';
import { standingOf, versionIn } from '../../ledger/lineage.ts';
import { dueAt, repeats } from '../../ledger/schedule.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { DAY, type Time } from '../../ledger/time.ts';
import type { Account, Group, User } from '../../store/records.ts';
import { groupBy } from '../../text/debts.ts';
import { capitalised, titled } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { ask } from '../dialogue/ask.ts';
import { loadOlderIous } from '../dialogue/memory.ts';
import { applyToTarget } from '../dialogue/patches.ts';
import { closeQuestion, loadQuestion } from '../dialogue/state.ts';
import type { Turn } from '../turn.ts';
import { suggestCorrection } from './suggestions.ts';

const MAX_LISTED = 10;
const MOVERS_SECONDS = 30 * DAY;

interface Running {
  readonly iou: Iou;
  /** The author of its first version. */
  readonly by: UserId;
  readonly next: Time;
}

async function loadRunning({ context, memory }: Turn, group: Group): Promise<Running[]> {
  // Someone who has only just joined had no view of the group when their message was read.
  const scopes = (await context.access.viewIn(group)).whole ? [{ group: group.id }] : memory.scopes;
  const ious = (await loadOlderIous(context, scopes, 1)).filter(
    (iou) => iou.group === group.id && repeats(iou.terms.schedule),
  );
  const running = ious.map(async (iou) => {
    const { schedule } = iou.terms;
    const lineage = await context.transaction.entries.lineage(iou.number);
    const { window, state } = versionIn(standingOf(lineage), iou.number);
    const { first, end } = dueRange({ schedule, window }, context.now + 1, (schedule.until ?? Infinity) - 1);
    return state === 'live' && first < end ? [{ iou, by: lineage.origin.by, next: dueAt(schedule, first) }] : [];
  });
  return (await Promise.all(running)).flat().reverse();
}

/** Returns who has come or gone since a repeat was last split, and notes these among them. */
async function addMovers({ context }: Turn, { number }: Iou, ids: readonly AccountId[]): Promise<Account[]> {
  const earlier: AccountId[] = JSON.parse((await context.transaction.note('movers', String(number))) ?? '[]');
  const all = [...new Set([...earlier, ...ids])];
  context.transaction.setNote('movers', String(number), { value: JSON.stringify(all), seconds: MOVERS_SECONDS });
  return context.directory.accounts(all);
}

/** Returns the change that splits a repeat anew from its next due date, if it can be split so. */
async function resplit(turn: Turn, { iou, next }: Running, movers: readonly Account[]): Promise<Intent[]> {
  const shares = ({ id }: Account): boolean => iou.terms.debtors.some(({ account }) => account === id);
  const named = (accounts: Account[]): Promise<Someone[] | undefined> =>
    Promise.all(accounts.map((each) => asMember(turn, each))).then((people) =>
      people.length > 0 ? people : undefined,
    );
  const include = await named(movers.filter((each) => each.sharing && !shares(each)));
  const exclude = await named(movers.filter((each) => !each.sharing && shares(each)));
  if (!include && !exclude) return [];
  const [pointer, patch] = [{ number: iou.number }, { ...(include && { include }), ...(exclude && { exclude }) }];
  try {
    const intent = { kind: 'patch', target: 'recorded', pointer, patch, reach: next } as const;
    return (await applyToTarget(turn, intent, new Branch())).filter(({ kind }) => kind === 'iou');
  } catch (error) {
    explanationOf(error);
    return [];
  }
}

/** An offer that was made before the last coming or going would now split among the wrong people. */
async function withdrawOffer({ context }: Turn, author: User, repeats: readonly Running[]): Promise<void> {
  const offered = intentsIn(...((await loadQuestion(context, author.id))?.choices ?? []));
  const isStale = offered.some(
    (intent) => intent.kind === 'iou' && repeats.some(({ iou }) => iou.number === intent.replaces?.number),
  );
  if (isStale) closeQuestion(context, author.id);
}

/** Offers one author to split their repeats anew, and returns what is said of that. */
async function offerTo(turn: Turn, group: Group, repeats: Running[], ids: AccountId[]): Promise<string | undefined> {
  const { context } = turn;
  const { iou, by } = repeats[0] as Running;
  const author = await context.directory.currentUser(by);
  await withdrawOffer(turn, author, repeats);
  if (context.as(author).access.isRemovedFrom(await context.directory.group(group.id)))
    return t('people.authorRemoved', { number: iou.number });
  const isOwn = context.isInvoker(by);
  if (!isOwn && !turn.room) return t('people.askAuthor');
  const intents: Intent[] = [];
  for (const each of repeats) intents.push(...(await resplit(turn, each, await addMovers(turn, each.iou, ids))));
  if (intents.length === 0) return undefined;
  if (isOwn) return ask(turn, [{ line: context.message ?? '', options: [{ intents }], doubt: UNSURE }]);
  return (await suggestCorrection(turn, iou.number, ...intents)) ?? t('people.askAuthor');
}

/** Lists the repeats that go on as they were though people have come or gone, and offers each to its author to re-split. */
export async function offerToResplit(turn: Turn, group: Group, people: Someone[], isJoining: boolean): Promise<string> {
  const all = await loadRunning(turn, group);
  if (all.length === 0) return '';
  const ids = (await Promise.all(people.map((who) => turn.account(who, group.name)))).map(({ id }) => id);
  const isShared = (iou: Iou): boolean => iou.terms.debtors.length > 1;
  const concerns = ({ iou }: Running): boolean =>
    isJoining
      ? isShared(iou) && !ids.every((id) => iou.terms.debtors.some(({ account }) => account === id))
      : accountsOf(iou).some((id) => ids.includes(id));
  const lines = await Promise.all(
    all
      .filter(concerns)
      .slice(0, MAX_LISTED)
      .map(async ({ iou }) =>
        t('people.stillRepeats', { number: iou.number, iou: capitalised(await turn.formatter.describe(iou)) }),
      ),
  );
  const affected = all.filter((each) => concerns(each) || isShared(each.iou)).slice(0, MAX_LISTED);
  for (const repeats of groupBy(affected, ({ by }) => String(by)))
    lines.push((await offerTo(turn, group, repeats, ids)) ?? '');
  return [...new Set(lines)].filter(Boolean).join('\n');
}

export const asMember = async ({ context }: Turn, { id, label }: Account): Promise<Someone> => ({
  account: (await accountNames(context.directory, [id]))(id),
  label: titled(label),
  kind: 'member',
});

import { Branch, explanationOf, UNSURE } from '../../language/branch.ts';
import type { Intent } from '../../language/intent.ts';
import type { Someone } from '../../language/people.ts';
import type { Iou } from '../../ledger/entry.ts';
import { dueRange } from '../../ledger/flow.ts';
import { standingOf, versionIn } from '../../ledger/lineage.ts';
import { dueAt, repeats } from '../../ledger/schedule.ts';
import type { Time } from '../../ledger/time.ts';
import type { Group } from '../../store/records.ts';
import { groupBy } from '../../text/debts.ts';
import { capitalised } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { ask } from '../dialogue/ask.ts';
import { loadOlderIous } from '../dialogue/memory.ts';
import { applyToTarget } from '../dialogue/patches.ts';
import type { Turn } from '../turn.ts';
import { suggestCorrection } from './suggestions.ts';

const MAX_LISTED = 10;

interface Running {
  readonly iou: Iou;
  readonly next: Time;
}

async function loadRunning({ context, memory }: Turn, group: Group): Promise<Running[]> {
  const ious = (await loadOlderIous(context, memory.scopes, 1)).filter(
    (iou) => iou.group === group.id && repeats(iou.terms.schedule),
  );
  const running = ious.map(async (iou) => {
    const { schedule } = iou.terms;
    const { window, state } = versionIn(standingOf(await context.transaction.entries.lineage(iou.number)), iou.number);
    const { first, end } = dueRange({ schedule, window }, context.now + 1, (schedule.until ?? Infinity) - 1);
    return state === 'live' && first < end ? [{ iou, next: dueAt(schedule, first) }] : [];
  });
  return (await Promise.all(running)).flat().reverse();
}

/** Returns the change that splits a repeat anew from its next due date, if it can be split so. */
async function resplit(turn: Turn, { iou, next }: Running, people: Someone[], isJoining: boolean): Promise<Intent[]> {
  const patch = isJoining ? { include: people } : { exclude: people };
  const intent = { kind: 'patch', target: 'recorded', pointer: { number: iou.number }, patch, reach: next } as const;
  try {
    return (await applyToTarget(turn, intent, new Branch())).filter(({ kind }) => kind === 'iou');
  } catch (error) {
    explanationOf(error);
    return [];
  }
}

/** Lists the repeats that go on as they were though people have come or gone, and offers each to its author to re-split. */
export async function offerToResplit(turn: Turn, group: Group, people: Someone[], isJoining: boolean): Promise<string> {
  const all = await loadRunning(turn, group);
  if (all.length === 0) return '';
  const ids = (await Promise.all(people.map((who) => turn.account(who, group.name)))).map(({ id }) => id);
  const concerns = ({ iou: { terms } }: Running): boolean =>
    isJoining
      ? terms.debtors.length > 1 && !ids.every((id) => terms.debtors.some(({ account }) => account === id))
      : [...terms.debtors, ...terms.creditors].some(({ account }) => ids.includes(account));
  const running = all.filter(concerns).slice(0, MAX_LISTED);
  const lines = await Promise.all(
    running.map(async ({ iou }) =>
      t('people.stillRepeats', { number: iou.number, iou: capitalised(await turn.formatter.describe(iou)) }),
    ),
  );
  const authors = await Promise.all(
    running.map(async ({ iou }) => (await turn.context.transaction.entries.lineage(iou.number)).origin.by),
  );
  for (const alike of groupBy(running, (_, index) => String(authors[index]))) {
    const intents: Intent[] = [];
    for (const each of alike) intents.push(...(await resplit(turn, each, people, isJoining)));
    if (intents.length === 0) continue;
    const isOwn = turn.context.isInvoker(authors[running.indexOf(alike[0])]);
    const offer = isOwn
      ? await ask(turn, [{ line: turn.context.message ?? '', options: [{ intents }], doubt: UNSURE }])
      : await suggestCorrection(turn, alike[0].iou.number, ...intents);
    lines.push(offer ?? t('people.askAuthor'));
  }
  return [...new Set(lines)].join('\n');
}

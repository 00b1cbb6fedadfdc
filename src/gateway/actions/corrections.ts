import { accept, liveVersion, repudiate, voidIou } from '../../commands/amendments.ts';
import { contentsOf } from '../../commands/import-record.ts';
import { undo } from '../../commands/undo.ts';
import { accountNames } from '../../commands/wire.ts';
import type { Choice, Intent } from '../../language/intent.ts';
import { toDecimal } from '../../ledger/amount.ts';
import { accountsOf, type Entry, type Iou } from '../../ledger/entry.ts';
import { dueRange } from '../../ledger/flow.ts';
import { isIou, liveInPlaceOf, standingOf, versionIn } from '../../ledger/lineage.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { dueAt, repeats } from '../../ledger/schedule.ts';
import type { Share } from '../../ledger/shares.ts';
import { HASHTAG } from '../../ledger/tags.ts';
import { capitalised, day, paragraph } from '../../text/format.ts';
import { clearLastBoardAction } from '../dialogue/last-board-action.ts';
import type { Actions, Turn } from '../turn.ts';
import { type OweArgs, oweArgs, record } from './ious.ts';

/** The call that would record the same IOU again, from what it meant and not from what was typed. */
async function argsOf({ context }: Turn, iou: Iou): Promise<OweArgs> {
  const { amount, currency, debtors, creditors, schedule } = iou.terms;
  const nameOf = await accountNames(context.directory, accountsOf(iou));
  const side = (shares: readonly Share[]): string =>
    shares.map(({ account, weight }) => `${weight === 1n ? '' : `${weight}*`}${nameOf(account)}`).join('+');
  return {
    grp: (await context.directory.group(iou.group)).name,
    amt: toDecimal(amount),
    cur: currency,
    from: side(debtors),
    to: side(creditors),
    why: iou.typed.reason,
    payment: iou.typed.payment ? 1 : undefined,
    when: schedule.start,
    tz: schedule.zone,
    rpt: schedule.every?.count,
    rptunit: schedule.every?.unit,
    til: schedule.until,
    replaces: iou.number,
  };
}

async function liveIou(turn: Turn, number: number | undefined): Promise<Iou> {
  const { version } = await liveVersion(turn.context, (await turn.entry(number)).number);
  if (!isIou(version))
    throw new Refusal('impossible', `#${version.entry.number} is a change of interest. Set a new rate instead.`);
  return version.entry;
}

/** Once more than one repeat has fallen due, a change may be meant for all of them or only for those to come. */
export async function reachQuestion(turn: Turn, choice: Choice): Promise<Choice> {
  const intent = choice.options[0]?.intents[0];
  if ((intent?.kind !== 'change' && intent?.kind !== 'repudiate') || intent.reach !== undefined) return choice;
  if (intent.kind === 'repudiate' ? intent.iou === undefined : intent.revision.when !== undefined) return choice;
  const { number } = await turn.entry(intent.iou);
  const version = versionIn(standingOf(await turn.context.transaction.entries.lineage(number)), number);
  if (!isIou(version) || version.state !== 'live') return choice;
  const due = { schedule: version.entry.terms.schedule, window: version.window };
  const { first, end } = dueRange(due, -Infinity, turn.context.now);
  if (end - first < 2) return choice;
  const toCome = dueRange(due, -Infinity, Infinity).end > end ? [dueAt(due.schedule, end)] : [];
  const reaches = ['all' as const, dueAt(due.schedule, end - 1), ...toCome];
  const rest = choice.options[0]?.intents.slice(1) ?? [];
  const options = reaches.map((reach) => ({ intents: [{ ...intent, iou: number, reach } as Intent, ...rest] }));
  return { ...choice, options, doubt: `#${number} has fallen due ${end - first} times. Which of them do you mean?` };
}

/** An edited message's IOUs take the places of those that it recorded before. Any left over are deleted. */
export async function reword(
  { context }: Turn,
  intents: readonly Intent[],
  earlier: readonly number[],
): Promise<Intent[]> {
  const lineages = await context.transaction.entries.lineages(earlier);
  const numbers = lineages.map((lineage, index) => liveInPlaceOf(lineage, earlier[index] as number).number);
  const changes = intents.map((whole, index): Intent => {
    const iou = numbers[index];
    return whole.kind === 'iou' && iou !== undefined
      ? { kind: 'change', iou, revision: { whole, afresh: true }, reach: 'all' }
      : whole;
  });
  return [...changes, ...numbers.slice(intents.length).map((iou): Intent => ({ kind: 'void', iou }))];
}

async function tell(turn: Turn, entry: Entry, what: string, own = false): Promise<string> {
  turn.concernsSpeakerAlone = own && turn.written.length === 0;
  turn.written.push(entry);
  return `${what}: ${await turn.formatter.describe(entry, { own })}.`;
}

export const correctionActions: Actions<'change' | 'stopRepeating' | 'void' | 'repudiate' | 'accept' | 'undo'> = {
  async change(turn, { iou, revision: { sum, reason, when, whole, afresh }, reach }) {
    const old = await argsOf(turn, await liveIou(turn, iou));
    const told = whole && (await oweArgs(turn, whole));
    if (told && afresh) return record(turn, { ...told, when: told.when ?? turn.saidAt, replaces: old.replaces });
    const kept = told && {
      // Tags alone are added to the old reason.
      why: whole.reason.replace(HASHTAG, '').trim() ? told.why : paragraph(String(old.why), whole.reason),
      when: told.when ?? old.when,
      ...(told.rpt ? {} : { rpt: old.rpt, rptunit: old.rptunit, til: old.til }),
    };
    const changed = told
      ? { ...old, ...told, ...kept }
      : {
          ...old,
          amt: sum?.amount ?? old.amt,
          cur: sum?.currency ?? old.cur,
          why: reason ?? old.why,
          when: when ?? old.when,
        };
    return record(turn, { ...changed, effective: reach === 'all' ? undefined : reach });
  },

  async stopRepeating(turn, { iou: wanted }) {
    const { number } = await turn.entry(wanted);
    const { versions } = standingOf(await turn.context.transaction.entries.lineage(number));
    const series = versions
      .filter(isIou)
      .filter(({ state, entry }) => state === 'live' && repeats(entry.terms.schedule));
    if (series.length === 0) throw new Refusal('impossible', `#${number} does not repeat.`);
    const lines: string[] = [];
    // An IOU that was changed from some date on repeats in several parts.
    for (const { entry, window } of series) {
      const { schedule } = entry.terms;
      const toCome = dueRange({ schedule, window }, turn.context.now + 1, (schedule.until ?? Infinity) - 1);
      if (toCome.first === toCome.end) continue;
      const hasBegun = dueRange({ schedule, window }, -Infinity, Infinity).first < toCome.first;
      // Ending on a due date prorates that repeat to nothing, and leaves those before it whole.
      lines.push(
        await (hasBegun
          ? record(turn, { ...(await argsOf(turn, entry)), til: dueAt(schedule, toCome.first) })
          : correctionActions.void(turn, { kind: 'void', iou: entry.number })),
      );
    }
    if (lines.length === 0) throw new Refusal('impossible', `#${number} has no more repeats to come.`);
    return lines.join('\n');
  },

  async void(turn, { iou, reason }) {
    const entry = await turn.entry(iou);
    await turn.call(voidIou, { iou: entry.number, why: reason });
    return tell(turn, entry, `#${entry.number} is deleted. It said`);
  },

  async repudiate(turn, { iou, reason, reach }) {
    if (iou === undefined)
      throw new Refusal('malformed', 'Which IOU? Say it like "repudiate 41". "history" lists them.');
    const { number } = await turn.entry(iou);
    const effective = reach === 'all' ? undefined : reach;
    const { lineage } = await turn.call(repudiate, { iou: number, why: reason, effective });
    const from = effective === undefined ? '' : ` from ${day(await turn.formatter.reader(), effective)} on`;
    return tell(turn, liveInPlaceOf(lineage, number), `You repudiated #${number}${from}. It said`, true);
  },

  async accept(turn, { iou }) {
    const { number } = await turn.entry(iou);
    const { lineage } = await turn.call(accept, { iou: number });
    return tell(turn, liveInPlaceOf(lineage, number), `You accepted #${number}`, true);
  },

  async undo(turn) {
    const undone = await turn.call(undo, {});
    clearLastBoardAction(turn.context);
    if (!Array.isArray(undone)) return `Your import of ${contentsOf(undone)} is undone.`;
    const lines = undone.map(({ number, lineage }) => {
      const last = lineage.amendments.at(-1);
      const kind = last?.kind === 'undo' ? lineage.amendments[last.step - 1]?.kind : undefined;
      if (kind === undefined) return tell(turn, lineage.origin, `#${number} is undone. It said`);
      if (kind === 'accept')
        return tell(turn, liveInPlaceOf(lineage, number), `#${number} is repudiated again. It said`, true);
      const { entry } = versionIn(standingOf(lineage), number);
      const restored = liveInPlaceOf(lineage, (kind === 'edit' && entry.kind === 'iou' && entry.replaces) || number);
      return tell(turn, restored, capitalised(`#${restored.number} is back`));
    });
    return (await Promise.all(lines)).join('\n');
  },
};

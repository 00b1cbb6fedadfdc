import { spendingIn } from '../../board/spending.ts';
import { outstanding } from '../../commands/outstanding.ts';
import { select } from '../../commands/selection.ts';
import { listed } from '../../commands/statement.ts';
import { tran } from '../../commands/tran.ts';
import { endsOf } from '../../commands/wire.ts';
import { Branch, Unclear } from '../../language/branch.ts';
import { isSpeaker } from '../../language/people.ts';
import type { Entry } from '../../ledger/entry.ts';
import { dueRange } from '../../ledger/flow.ts';
import { dueAt } from '../../ledger/schedule.ts';
import type { Atom } from '../../ledger/shares.ts';
import { balanceLines, netSummary } from '../../text/debts.ts';
import { capitalised, day, excerpt, money, nameOf, paragraph } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { chooseTarget, findDescribed } from '../dialogue/targets.ts';
import { entryLine, isRearrangement, PAGE } from '../item-lines.ts';
import type { Actions, Turn } from '../turn.ts';

import { nettedPart } from './balances.ts';

const MAX_FOUND = 5;
const MAX_REPEATS = 30;

async function lines(turn: Turn, entries: readonly Entry[]): Promise<string> {
  const [only, ...more] = entries;
  if (only && more.length === 0) turn.saveTopic({ iou: only.number });
  const shown = await Promise.all(entries.slice(0, MAX_FOUND).map((entry) => entryLine(turn, entry)));
  return [
    ...shown,
    ...(entries.length > MAX_FOUND ? [t('find.more', { count: entries.length - MAX_FOUND })] : []),
  ].join('\n');
}

export const questionActions: Actions<'explain' | 'find' | 'repeats' | 'paidByEach'> = {
  async explain(turn, { group, of, with: other }) {
    const { formatter, context } = turn;
    const [account, second] = await Promise.all([turn.account(of, group), other && turn.account(other, group)]);
    const isIn = ({ from, to }: Pick<Atom, 'from' | 'to'>): boolean =>
      [account, second ?? account].every(({ id }) => from === id || to === id);
    const [acct1, acct2] = await Promise.all([turn.reference(of, group), other && turn.reference(other, group)]);
    const { count, ious = [] } = await turn.call(tran, { acct1, acct2, grp: turn.room?.name, limit: PAGE });
    const spokenOf = [of, other].flatMap((who) => (who && !isSpeaker(who) ? who : []));
    turn.saveTopic({
      people: spokenOf.length > 0 ? spokenOf : undefined,
      iou: ious.length === 1 ? ious[0]?.version.entry.number : undefined,
    });
    if (ious.length === 0)
      return t('explain.nothing', { names: [of, other].flatMap((who) => (who ? turn.nameOf(who) : [])) });
    const told = ious.toReversed().map(async ({ version: { entry }, standing }) =>
      t('explain.line', {
        number: entry.number,
        iou: paragraph(
          capitalised(await formatter.describeStanding(entry, standing, { shows: isIn, withTotal: true })),
          (await isRearrangement(turn, entry)) && `(${t('iou.rearranged')})`,
        ),
      }),
    );
    const debts = (await outstanding(context, [account.group])).shown.filter(isIn);
    const reader = await formatter.reader([account.id, ...endsOf(debts)], debts);
    const netted = turn.room && (await nettedPart(turn, account.id, debts));
    return [
      count > PAGE && t('explain.earlier', { count: count - PAGE }),
      ...(await Promise.all(told)),
      second && debts.length > 0
        ? t('explain.leaves', { debts: balanceLines(reader, debts).join(' ') })
        : second
          ? await formatter.balanceBetween([{ from: account.id, to: second.id }])
          : netSummary(reader, account.id, debts),
      netted && paragraph(netted, t('balance.whyNetted')),
    ]
      .filter(Boolean)
      .join('\n');
  },

  async find(turn, { pointer }) {
    if (pointer.words !== undefined || pointer.amount !== undefined) {
      const { ious, isLoose } = await findDescribed(turn, pointer);
      const words = excerpt(pointer.words ?? pointer.amount ?? '', 40);
      if (ious.length === 0) return t('find.none', { words });
      return [isLoose && t('find.nearest', { words }), await lines(turn, ious)].filter(Boolean).join('\n');
    }
    const [newest] = turn.memory.recent;
    const isOfOne = pointer.number !== undefined || turn.repliesTo.length > 0 || turn.memory.topic?.iou !== undefined;
    if (!isOfOne && !newest) throw new Unclear({ id: 'find.nothingYet' });
    return lines(turn, [isOfOne ? await chooseTarget(turn, pointer, new Branch()) : (newest as Entry)]);
  },

  async repeats(turn, { group }) {
    const { context, formatter } = turn;
    const { groups, covers } = await select(context, { grp: turn.room ? group : turn.chosenGroup() });
    const series = (await Promise.all(groups.map((id) => context.transaction.sheet(id))))
      .flat()
      .filter(({ pair }) => covers(...pair))
      .flatMap((sheet) => sheet.series);
    const next = new Map<number, number>();
    for (const flow of series) {
      const { first, end } = dueRange(flow, context.now + 1, (flow.schedule.until ?? Infinity) - 1);
      if (first < end) next.set(flow.entry, dueAt(flow.schedule, first));
    }
    if (next.size === 0) return t('repeats.none');
    const reader = await formatter.reader();
    const told = (await listed(context, [...next.keys()].sort((a, b) => a - b).slice(0, MAX_REPEATS))).map(
      async ({ version: { entry }, standing }) =>
        t('repeats.line', {
          number: entry.number,
          iou: capitalised(await formatter.describeStanding(entry, standing)),
          next: day(reader, next.get(entry.number) as number, entry.terms.schedule.zone),
        }),
    );
    return [
      ...(await Promise.all(told)),
      ...(next.size > MAX_REPEATS ? [t('find.more', { count: next.size - MAX_REPEATS })] : []),
    ].join('\n');
  },

  async paidByEach(turn, { group }) {
    const { context, formatter } = turn;
    const { byAccount, totals } = await spendingIn(context, await select(context, { grp: group }), {});
    if (totals.length === 0) return t('find.nothingYet');
    const reader = await formatter.reader(
      byAccount.map(({ account }) => account),
      totals,
    );
    return [
      ...byAccount.slice(0, 4 * PAGE).map(({ account, paid, share, currency }) =>
        t('spending.byPerson', {
          name: capitalised(nameOf(reader, account)),
          paid: money(reader, paid, currency),
          share: money(reader, share, currency),
        }),
      ),
      t('spending.total', { sums: totals.map(({ amount, currency }) => money(reader, amount, currency)) }),
    ].join('\n');
  },
};

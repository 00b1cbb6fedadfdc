import { spending } from '../../board/commands.ts';
import type { Args } from '../../commands/command.ts';
import { execute } from '../../commands/execute.ts';
import { LedgerFormatter } from '../../gateway/ledger-formatter.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { inZone, type Time } from '../../ledger/time.ts';
import { attempt } from '../attempt.ts';
import { SpendingChart } from '../board/spending-chart.tsx';
import { hrefOf, type Query } from '../href.ts';
import { Notice, statusOf } from '../layout.tsx';
import { groupsInView } from '../overview.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { GroupPills, Pills } from '../pills.tsx';

const PERIODS = [
  ['month', 'This month'],
  ['last-month', 'Last month'],
  ['year', 'This year'],
  ['all', 'All time'],
] as const;

/** The first and last days. With no last, it runs until now. */
function daysOf(period: string, now: Time, zone: string): Query {
  const first = inZone(now, zone).toPlainDate().with({ day: 1 });
  if (period === 'month') return { from: String(first) };
  if (period === 'last-month')
    return { from: String(first.subtract({ months: 1 })), until: String(first.subtract({ days: 1 })) };
  if (period === 'year') return { from: String(first.with({ month: 1 })) };
  if (period === 'all') return {};
  throw new Refusal('malformed', `There is no period ${quote(period)}. Choose one above.`);
}

function boundsOf({ from, until }: Query): Args {
  const wrong = [from, until].find((date) => date && !/^\d{4}-\d\d-\d\d$/.test(date));
  if (wrong) throw new Refusal('malformed', `${quote(wrong)} is not a date like 2024-03-05.`);
  if (from && until && from > until) throw new Refusal('malformed', 'The first day comes after the last.');
  return { ...(from && { start: from }), ...(until && { end: `${until}T23:59:59` }) };
}

function byTag(visit: PageRequest): Promise<Answer> {
  const { from, until } = visit.fields;
  const hasDates = Boolean(from || until);
  const period = hasDates ? '' : visit.fields.period || 'month';
  return visit.read(async (context) => {
    const { all, chosen } = await groupsInView(context, visit.fields.group);
    const [group, { zone }] = [chosen?.name, chosen ?? (await context.find.home())];
    const { value: spent, refusal } = await attempt(() => {
      const bounds = boundsOf(hasDates ? { from, until } : daysOf(period, context.now, zone));
      return execute(context, spending, { ...bounds, ...(group && { grp: group }) });
    });
    const reader = await new LedgerFormatter(context).reader([], spent?.totals);
    const body = (
      <div class="narrow">
        <h1>Spending by tag</h1>
        <GroupPills
          groups={all}
          chosen={chosen}
          reader={context.invoker}
          hrefFor={(name) => hrefOf('spending', { group: name, period, from, until })}
        />
        <Pills
          label="Periods"
          of={PERIODS}
          chosen={period}
          hrefFor={(each) => hrefOf('spending', { group, period: each })}
        />
        <details class="card fold" open={hasDates}>
          <summary>Choose dates</summary>
          <form action="spending">
            {group && <input type="hidden" name="group" value={group} />}
            <div class="fields">
              <label>
                First day <input type="date" name="from" value={from} />
              </label>
              <label>
                Last day <input type="date" name="until" value={until} />
              </label>
            </div>
            <button type="submit">Show</button>
          </form>
        </details>
        <Notice result={refusal} />
        {spent?.totals.map((total) => (
          <SpendingChart
            reader={reader}
            rows={spent.rows.filter(({ currency }) => currency === total.currency)}
            total={total}
            hrefFor={(tag) => hrefOf('search', { q: `#${tag}`, type: 'iou', group: visit.fields.group })}
          />
        ))}
        {spent && (
          <p class="empty">
            {spent.totals.length === 0
              ? 'Nothing was spent in this period.'
              : 'To tag an IOU, put #food in its reason, or open it. Payments and repudiated shares are left out.'}
          </p>
        )}
      </div>
    );
    return { title: 'Spending', body, status: statusOf(refusal) };
  });
}

export const spendingRoutes: Route[] = [{ method: 'GET', url: '/spending', handle: byTag }];

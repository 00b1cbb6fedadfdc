import type { JSX } from 'preact';
import type { Context } from '../../commands/context.ts';
import type { Result } from '../../commands/wire.ts';
import type { Button } from '../../gateway/channel.ts';
import { previewMessage } from '../../gateway/dialogue/preview.ts';
import { handleMessage } from '../../gateway/say.ts';
import type { Group } from '../../store/records.ts';
import { listOf } from '../../text/message.ts';
import { Bars, Chart, type Figure } from '../charts.tsx';
import { hrefOf } from '../href.ts';
import { Card, Form, Notice, statusOf } from '../layout.tsx';
import { findRows, Rows } from '../listing.tsx';
import { keyOf, markPaid } from '../mark-paid.ts';
import { groupsInView, Overview, type Payment } from '../overview.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { GroupPills } from '../pills.tsx';

const RECENT = 5;

const homeOf = (group: Group | undefined): string => hrefOf('./', { group: group?.name });

function Headline({ totals }: { totals: readonly Figure[] }): JSX.Element {
  const [owed, owing] = [1n, -1n].map((sign) =>
    listOf(totals.filter(({ amount }) => sign * amount > 0n).map(({ text }) => text)),
  );
  return (
    <h1 class="headline">
      {owed && (
        <span>
          You are owed <b class="owed">{owed}</b>
        </span>
      )}{' '}
      {owing && (
        <span>
          You owe <b class="owing">{owing}</b>
        </span>
      )}
      {!owed && !owing && 'You are all square'}
    </h1>
  );
}

function MessageBox({ group, result }: { group: Group | undefined; result: Result | undefined }): JSX.Element {
  const buttons = (result?.buttons ?? []) as Button[];
  return (
    <section class="card" aria-label="Message">
      <Form id="say" action={homeOf(group)}>
        <label for="text">What happened?</label>
        <div class="inline">
          <input
            id="text"
            name="text"
            required
            maxLength={2000}
            autocomplete="off"
            autofocus={result !== undefined}
            placeholder="I paid 60 for dinner"
            aria-describedby="reading"
          />
          <button type="submit">Send</button>
        </div>
        <output id="reading" for="text" />
      </Form>
      <Notice result={result} />
      {buttons.length > 0 && (
        <Form class="inline" action={homeOf(group)} values={{ question: buttons[0]?.question }}>
          {buttons.map(({ label, says }) => (
            <button type="submit" class="quiet" name="text" value={says}>
              {label}
            </button>
          ))}
        </Form>
      )}
    </section>
  );
}

const Plan = ({ payments, chosen }: { payments: readonly Payment[]; chosen: Group | undefined }): JSX.Element => (
  <ul class="plan">
    {payments.map(({ group, debt, sentence, figure, isOwn }) => (
      <li>
        <span>
          {sentence} <b>{figure}</b> {!chosen && group.access !== 'personal' && <small>in {group.name}</small>}
        </span>
        {isOwn && (
          <Form action={homeOf(chosen)} values={{ paid: keyOf(debt), in: group.name }}>
            <button type="submit" class="quiet" aria-label={`Mark as paid: ${sentence} ${figure}`}>
              Mark as paid
            </button>
          </Form>
        )}
      </li>
    ))}
  </ul>
);

function home(visit: PageRequest, result?: Result): Promise<Answer> {
  return visit.read(async (context) => {
    const { all, chosen } = await groupsInView(context, visit.fields.group);
    const overview = new Overview(context, chosen ? [chosen] : all);
    const [totals, bars, charts, payments] = [
      await overview.totals(),
      await overview.bars(),
      await overview.charts(),
      await overview.payments(),
    ];
    const { rows } = await findRows(context, { group: chosen?.name, skip: 0, take: RECENT });
    const body = (
      <>
        <GroupPills
          groups={all}
          chosen={chosen}
          reader={context.invoker}
          hrefFor={(group) => hrefOf('./', { group })}
        />
        <Headline totals={totals} />
        <MessageBox group={chosen} result={result} />
        <div class="columns">
          <div>
            {bars.length > 0 && (
              <Card title="Balances">
                {bars.map((each) => (
                  <Bars bars={each} />
                ))}
              </Card>
            )}
            {charts.length > 0 && (
              <Card title="Your balance over time">
                {charts.map((points, index) => (
                  <Chart points={points} id={`chart${index}`} />
                ))}
              </Card>
            )}
          </div>
          <div>
            {payments.length > 0 && (
              <Card title="To settle up">
                <Plan payments={payments} chosen={chosen} />
              </Card>
            )}
            {rows.length > 0 && (
              <Card title="Latest">
                <Rows rows={rows} />
                <a href={hrefOf('history', { group: chosen?.name })}>All history</a>
              </Card>
            )}
          </div>
        </div>
        {rows.length === 0 && (
          <p class="empty">
            Nothing here yet. Say what happened above, or <a href="files">bring your history</a> from Splitwise, Spliit
            or IHateMoney.
          </p>
        )}
      </>
    );
    return { title: chosen?.name ?? 'Balances', body, status: statusOf(result) };
  });
}

const groupIn = async (context: Context, { fields }: PageRequest): Promise<number | undefined> =>
  fields.group ? (await context.find.group(fields.group)).id : undefined;

export const homeRoutes: Route[] = [
  { method: 'GET', url: '/', handle: home },
  {
    method: 'POST',
    url: '/',
    async handle(visit) {
      const { text = '', question, paid, in: group = '' } = visit.fields;
      const result = await visit.perform(async (context) => {
        if (paid !== undefined) return markPaid(context, group, paid);
        const within = await groupIn(context, visit);
        const { message, buttons } = await handleMessage(context, {
          kind: 'message',
          sender: context.caller.value,
          text,
          question,
          within,
        });
        return { message, buttons };
      });
      return home(visit, result);
    },
  },
  {
    method: 'POST',
    url: '/reading',
    handle: (visit) =>
      visit.read(async (context) => ({
        text: await previewMessage(context, visit.fields.text ?? '', await groupIn(context, visit)),
      })),
  },
];

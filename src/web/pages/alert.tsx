import type { Context } from '../../commands/context.ts';
import type { Result } from '../../commands/wire.ts';
import { act } from '../../gateway/act.ts';
import { type Alerted, readAlertLink } from '../../gateway/links.ts';
import { originOf } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { iouCard } from '../iou-card.tsx';
import { Card, Form, Notice, statusOf } from '../layout.tsx';
import type { Answer, Route, Visit } from '../visit.ts';
import { intentIn } from './iou.tsx';
import { sendSignInLink } from './sign-in.tsx';

// Where an alert's link leads. It acts on that alert's IOUs and address alone, so a forwarded mail signs nobody in.

async function opened(visit: Visit): Promise<[Visit, Alerted]> {
  const { store, policy } = visit.site;
  const alerted = await store.transact((transaction) => readAlertLink(transaction, policy, visit.fields.link ?? ''));
  if (!alerted) throw new Refusal('missing', 'This link has expired, or is not whole. Sign in to see the IOU.');
  const { user, alias } = alerted;
  return [visit.as({ user, caller: { type: alias.type, value: alias.value, app: alias.type } }), alerted];
}

async function show(request: Visit, result?: Result): Promise<Answer> {
  const [visit, { alias, ious }] = await opened(request);
  const action = `a/${visit.fields.link}`;
  return visit.read(async (context) => {
    const origins = new Map((await context.transaction.entries.get(ious)).map((entry) => [originOf(entry), entry]));
    const cards = [];
    for (const entry of origins.values())
      if (await context.access.sees(entry)) cards.push(await iouCard(context, entry.number, action));
    const isInvited = alias.status === 'invited';
    const isStopped = (await context.directory.hindrance(alias.type, alias.value)) === 'stopped';
    const where = alias.type === 'email' || alias.type === 'phone' ? alias.value : `you on ${alias.type}`;
    const body = (
      <div class="narrow">
        <h1>
          {cards.length > 1 ? 'IOUs with you in them' : cards.length > 0 ? 'An IOU with you in it' : 'Your account'}
        </h1>
        <Notice result={result} />
        {cards}
        <Card title={isInvited ? 'New to Yootles?' : 'Your account'}>
          <p class="muted">
            {isInvited
              ? `Yootles keeps track of who owes whom. You need do nothing. Claim the account to hear of later IOUs, and a link to sign in goes to ${where}.`
              : `To see all of your balances, have a link to sign in sent to ${where}.`}
          </p>
          <Form class="inline" action={action}>
            <button type="submit" class="quiet" name="do" value="claim">
              {isInvited ? 'Claim my account' : 'Send me a link'}
            </button>
            <button type="submit" class="quiet" name="do" value={isStopped ? 'resume' : 'stop'}>
              {isStopped ? 'Resume alerts' : 'Stop alerts'}
            </button>
          </Form>
        </Card>
      </div>
    );
    return { title: 'An IOU', body, status: statusOf(result) };
  });
}

/** It is no call of the user's, since asking to be left alone is not taking up an invitation. */
async function setStopped({ site }: Visit, { alias: { type, value } }: Alerted, stopped: boolean): Promise<Result> {
  await site.store.transact((transaction) =>
    transaction.record({ address: { type, value, hindrance: stopped ? 'stopped' : undefined } }),
  );
  return {
    status: 200,
    message: stopped
      ? 'No more alerts will be sent there. IOUs with you still count.'
      : 'Alerts will be sent there again.',
  };
}

async function actOn(context: Context, visit: Visit, { alias, ious }: Alerted): Promise<string> {
  if (visit.fields.do === 'claim') {
    await sendSignInLink(context, alias);
    return 'A link to sign in is on its way.';
  }
  const intent = intentIn(visit);
  const origins = (await context.transaction.entries.get(ious)).map(originOf);
  if (!origins.includes(originOf(await context.find.entry(intent.iou))))
    throw new Refusal('forbidden', 'This link is for another IOU. Sign in to change that one.');
  return act(context, intent);
}

export const alertRoutes: Route[] = [
  { method: 'GET', url: '/a/:link', isOpen: true, handle: show },
  {
    method: 'POST',
    url: '/a/:link',
    isOpen: true,
    async handle(request) {
      const [visit, alerted] = await opened(request);
      const { do: wish } = visit.fields;
      const result =
        wish === 'stop' || wish === 'resume'
          ? setStopped(visit, alerted, wish === 'stop')
          : visit.perform((context) => actOn(context, visit, alerted));
      return show(request, await result);
    },
  },
];

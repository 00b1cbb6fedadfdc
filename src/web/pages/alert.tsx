import type { JSX } from 'preact';
import { isItemId } from '../../board/ids.ts';
import { type Item, type Kind, loadItem, loadItems } from '../../board/item.ts';
import { asSeen } from '../../board/visibility.ts';
import type { Context } from '../../commands/context.ts';
import type { Result } from '../../commands/wire.ts';
import { act } from '../../gateway/act.ts';
import { type Alerted, readAlertLink } from '../../gateway/links.ts';
import { originOf } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { ItemId } from '../../store/board/records.ts';
import { isBoardForm, sendBoardForm } from '../board/forms.ts';
import { isPosting, postingCard } from '../board/posting.tsx';
import { iouCard } from '../iou-card.tsx';
import { Card, Form, Notice, statusOf } from '../layout.tsx';
import { Outcome } from '../outcome.ts';
import type { Answer, PageRequest, Route } from '../page-request.ts';
import { intentIn } from './iou.tsx';
import { sendSignInLink } from './sign-in.tsx';

// Where an alert's link leads. It acts on that alert's items and address alone, so a forwarded mail signs nobody in.

async function opened(visit: PageRequest): Promise<[PageRequest, Alerted]> {
  const { store, policy } = visit.site;
  const alerted = await store.transact((transaction) => readAlertLink(transaction, policy, visit.fields.link ?? ''));
  if (!alerted) throw new Refusal('missing', 'This link has expired, or is not whole. Sign in to see the IOU.');
  const { user, alias } = alerted;
  return [visit.as({ user, caller: { type: alias.type, value: alias.value, app: alias.type } }), alerted];
}

/** The IOUs, proposals and notes that the link is for, by their first ids, whoever may see them now. */
async function itemsOf(
  { transaction }: Context,
  { ious }: Alerted,
): Promise<Map<ItemId, [item: Item, number: number]>> {
  const items = await loadItems(transaction, ious.map(String));
  return new Map(items.flatMap((item, index) => (item ? [[item.id, [item, ious[index] as number]]] : [])));
}

function headingFor(kinds: readonly Kind[]): string {
  const [first] = kinds;
  if (first === undefined) return 'Your account';
  if (kinds.length > 1) return kinds.every((kind) => kind === 'iou') ? 'IOUs with you in them' : 'News for you';
  return first === 'iou' ? 'An IOU with you in it' : `A ${first} for you`;
}

async function show(request: PageRequest, result?: Result): Promise<Answer> {
  const [visit, alerted] = await opened(request);
  const { alias } = alerted;
  const action = `a/${visit.fields.link}`;
  return visit.read(async (context) => {
    const host = { action, outcome: new Outcome(visit, result), isByLink: true };
    const [cards, kinds] = [[] as JSX.Element[], [] as Kind[]];
    for (const [item, number] of (await itemsOf(context, alerted)).values()) {
      const seen = await asSeen(context, item, isPosting(item) ? undefined : String(number));
      if (!seen) continue;
      cards.push(await (isPosting(seen) ? postingCard(context, seen, host) : iouCard(context, number, host)));
      kinds.push(seen.kind);
    }
    const title = headingFor(kinds);
    const isInvited = alias.status === 'invited';
    const isStopped = (await context.directory.hindrance(alias.type, alias.value)) === 'stopped';
    const where = alias.type === 'email' || alias.type === 'phone' ? alias.value : `you on ${alias.type}`;
    const body = (
      <div class="narrow">
        <h1>{title}</h1>
        <Notice result={host.outcome.unplaced} />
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
    return { title, body, status: statusOf(result) };
  });
}

/** It is no call of the user's, since asking to be left alone is not taking up an invitation. */
async function setStopped(
  { site }: PageRequest,
  { alias: { type, value } }: Alerted,
  stopped: boolean,
): Promise<Result> {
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

async function actOn(context: Context, visit: PageRequest, alerted: Alerted): Promise<string> {
  if (visit.fields.do === 'claim') {
    await sendSignInLink(context, alerted.alias);
    return 'A link to sign in is on its way.';
  }
  const { intent, iou } = intentIn(visit);
  if (!(await itemsOf(context, alerted)).has(String(originOf(await context.find.entry(iou)))))
    throw new Refusal('forbidden', 'This link is for another IOU. Sign in to change that one.');
  return act(context, intent);
}

/** A link is for joining in: to comment, to take back one's own comment, and to rate what was posted. */
async function mayJoinIn(context: Context, { fields }: PageRequest, alerted: Alerted): Promise<boolean> {
  const { do: wish, item: id = '' } = fields;
  const item = isItemId(id) ? await loadItem(context.transaction, id) : undefined;
  if (!item || !(await itemsOf(context, alerted)).has(item.thread?.id ?? item.id)) return false;
  if (item.kind === 'comment') return wish === 'withdraw' && context.isInvoker(item.versions[0].by);
  return wish === 'comment' || (wish === 'rate' && isPosting(item));
}

async function send(visit: PageRequest, alerted: Alerted): Promise<Result> {
  const { do: wish } = visit.fields;
  if (wish === 'stop' || wish === 'resume') return setStopped(visit, alerted, wish === 'stop');
  if (!isBoardForm(visit)) return visit.perform((context) => actOn(context, visit, alerted));
  if (await visit.read((context) => mayJoinIn(context, visit, alerted))) return sendBoardForm(visit);
  return { status: 403, message: 'This link is not for that. Sign in to do it.' };
}

export const alertRoutes: Route[] = [
  { method: 'GET', url: '/a/:link', isOpen: true, handle: show },
  {
    method: 'POST',
    url: '/a/:link',
    isOpen: true,
    async handle(request) {
      const [visit, alerted] = await opened(request);
      return show(request, await send(visit, alerted));
    },
  },
];

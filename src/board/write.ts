import type { Context } from '../commands/context.ts';
import { pinCurrency } from '../commands/provisioning.ts';
import { toAmount, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { parseTag } from '../ledger/tags.ts';
import type { Content, Price, Writing } from '../store/board/records.ts';
import type { Group, User } from '../store/records.ts';
import { type Audience, type Item, loadItem } from './item.ts';
import { requireWithin } from './limits.ts';
import { tell, watchersAmong } from './tell.ts';
import { findItem, groupsIn, isAmong, threadOf, type VisibleItem } from './visibility.ts';

// What users write: proposals, notes, categories, comments, and new versions of them.

export interface Posting {
  readonly kind: 'proposal' | 'note' | 'category';
  readonly content: Content;
  /** Those inside any of them will see it, and nobody else ever. */
  readonly groups: readonly Group[];
  /** Who is alerted. By default, a proposal's groups are. */
  readonly addressees?: readonly User[];
}

export async function priceOf(context: Context, amount: string, code: string): Promise<Price> {
  const [worth, currency] = [toAmount(evaluate(amount)), await context.find.currency(code)];
  if (worth < 0n) throw new Refusal('malformed', `A price cannot be negative; it was ${quote(amount)}.`);
  await pinCurrency(context, currency);
  return { amount: toDecimal(worth), currency: currency.code };
}

/** Only a web address, since a page will make a link of it. */
export function parseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:')
    throw new Refusal('malformed', `${quote(text)} is not a web address that begins with http:// or https://.`);
  requireWithin(url.href.length, 'urlLength');
  return url.href;
}

export async function post(context: Context, { kind, content, groups, addressees }: Posting): Promise<VisibleItem> {
  const { access, transaction } = context;
  const ids = [...new Set(groups.map(({ id }) => id))];
  requireWithin(ids.length, 'categories');
  for (const group of groups) {
    if (!(await access.mayOverhear(group)))
      throw new Refusal('forbidden', `Only a member of ${group.name} can write to it.`);
  }
  const written = checked(kind, content);
  if (kind === 'category') {
    const [group] = groups as [Group];
    if (ids.length > 1) throw new Refusal('malformed', 'A category belongs to one group.');
    if (await transaction.board.categoryNamed(group.id, written.title))
      throw new Refusal('impossible', `There is already a category ${group.name}/${written.title}.`);
    requireWithin((await transaction.board.categoriesIn(group.id)).size + 1, 'categoriesInGroup');
  }
  await requireAmong(context, addressees ?? [], { groups: ids });
  const item = await record(context, { kind, ...written, groups: ids });
  const watchers = kind === 'proposal' ? await watchersAmong(context.directory, { groups: ids }) : [];
  await tell(context, item, addressees?.map(({ id }) => id) ?? watchers);
  return item;
}

/** It is for those who see what it answers. They hear of it if they are party to that, or have joined in. */
export async function reply(
  context: Context,
  parent: VisibleItem,
  content: Content,
  addressees: readonly User[] = [],
): Promise<VisibleItem> {
  const { transaction, directory } = context;
  if (parent.kind === 'category')
    throw new Refusal('impossible', 'A category has no thread. Add a note to it instead.');
  const root = (await loadItem(transaction, parent.thread?.id ?? parent.id)) as Item;
  requireWithin((root.marks.replies?.length ?? 0) + 1, 'replies');
  // An answer to an old comment on an IOU that has since been edited goes to the people who could read that comment.
  const { audience } = parent.current;
  await requireAmong(context, addressees, audience);
  const earlier = await threadOf(context, root);
  const item = await record(context, {
    kind: 'comment',
    ...checked('comment', content),
    ...('entry' in audience ? { iou: audience.entry.number } : audience),
    thread: root.id,
    parent: parent.id,
  });
  const watchers = 'entry' in audience ? await watchersAmong(directory, audience) : [];
  const speakers = [root, ...earlier].flatMap(({ versions }) => versions.map(({ by }) => by));
  await tell(context, item, [...watchers, ...speakers, ...addressees.map(({ id }) => id)]);
  return item;
}

/** Makes a new version, with a new id. The old ones can still be read. */
export async function revise(context: Context, item: VisibleItem, changes: Partial<Content>): Promise<VisibleItem> {
  const { id, kind, current, shown, versions } = item;
  const first = await context.transaction.board.writing(id);
  if (!first) throw new Refusal('impossible', `#${shown.id} belongs to the ledger, and is changed there.`);
  if (!context.isInvoker(first.by)) throw new Refusal('forbidden', `Only whoever wrote #${shown.id} can change it.`);
  if (item.isWithdrawn) throw new Refusal('impossible', `#${shown.id} is closed.`);
  if (shown !== current) throw new Refusal('impossible', `#${shown.id} was replaced by #${current.id}.`);
  requireWithin(versions.length + 1, 'versions');
  const written = checked(first.kind, { ...current, ...changes });
  if (kind === 'category' && written.title !== current.title)
    throw new Refusal('impossible', 'A category keeps its name.');
  // A couch for 400 that was approved of is not a couch for 4,000.
  const gist = ({ title, text, price }: Content): string => JSON.stringify([title, text, price]);
  const afresh = (kind === 'proposal' && gist(written) !== gist(current)) || undefined;
  const { iou, groups, thread, parent } = first;
  return record(context, { kind: first.kind, ...written, iou, groups, thread, parent, origin: id, afresh });
}

/** That is for its author, or for whoever manages its groups. */
export async function mayWithdraw(context: Context, { versions, current }: Item): Promise<boolean> {
  const { directory, access } = context;
  if (context.isInvoker(versions[0].by)) return true;
  const groups = await Promise.all((await groupsIn(directory, current.audience)).map(directory.group));
  // The other side of an argument must not be removed by whoever's personal group it touches.
  return groups.every((group) => group.access !== 'personal' && access.manages(group));
}

/** Closes a proposal, or takes a comment or a note off the board. */
export async function withdraw(context: Context, item: VisibleItem): Promise<void> {
  const { transaction, invoker: by, now: at } = context;
  const { id, kind, shown } = item;
  if (kind === 'category' || !(await transaction.board.writing(id)))
    throw new Refusal('impossible', `#${shown.id} is not a proposal, a comment or a note.`);
  if (item.isWithdrawn) throw new Refusal('impossible', `#${shown.id} is already closed.`);
  if (!(await mayWithdraw(context, item)))
    throw new Refusal('forbidden', `Only whoever wrote #${shown.id}, or manages its group, can do that.`);
  await transaction.record({ mark: { kind: 'withdraw', item: id, by, at } });
}

export function checked(kind: Writing['kind'], content: Content): Content {
  const [title, text] = [content.title.replace(/\s+/g, ' ').trim(), content.text.trim()];
  const { price, url } = content;
  requireWithin(title.length, 'titleLength');
  requireWithin(text.length, kind === 'comment' ? 'commentLength' : 'textLength');
  if ((kind === 'comment' ? text : title) === '')
    throw new Refusal('malformed', `A ${kind} needs ${kind === 'comment' ? 'some text' : 'a title'}.`);
  if (price && kind !== 'proposal') throw new Refusal('malformed', 'Only a proposal has a price.');
  return { title: kind === 'category' ? parseTag(title) : title, text, price, url: url ? parseUrl(url) : undefined };
}

async function record(context: Context, fields: Omit<Writing, 'id' | 'by' | 'at'>): Promise<VisibleItem> {
  const { transaction, invoker: by, now: at } = context;
  const isNumbered = fields.kind === 'proposal' || fields.kind === 'note';
  const id = isNumbered ? String(await transaction.next('entry')) : `c${await transaction.next('id')}`;
  await transaction.record({ writing: { id, by, at, ...fields } });
  return findItem(context, id);
}

async function requireAmong(context: Context, addressees: readonly User[], audience: Audience): Promise<void> {
  for (const user of addressees) {
    if (!(await isAmong(context.as(user), audience)))
      throw new Refusal('forbidden', `${user.name} could not see this, so it cannot be addressed to them.`);
  }
}

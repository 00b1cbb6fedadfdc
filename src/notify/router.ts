import { addressesOf, watchersOf } from '../commands/addresses.ts';
import type { Policy } from '../commands/context.ts';
import { endsOf } from '../commands/wire.ts';
import type { UserId } from '../ledger/entry.ts';
import { noticedBetween } from '../ledger/falling-due.ts';
import { DAY, type Time } from '../ledger/time.ts';
import { Backlog } from '../store/backlog.ts';
import type { Talk } from '../store/board/records.ts';
import type { Outbox, OutboxEvent } from '../store/outbox.ts';
import type { MoneyWrite, News, RepeatsDue, User } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Alert, Change, DigestOrder, Job } from './jobs.ts';
import { recipientsOf } from './ledger-events.ts';

/** What a user's next digest is to tell of. */
export const changesFor = ({ redis }: Store, user: UserId): Backlog<Change> => new Backlog(redis, `digest:${user}`);

/** Decides who is to hear of each event in the outbox, and at which address. */
export class Router {
  constructor(
    readonly store: Store,
    readonly policy: Policy,
    readonly outbox: Outbox,
  ) {}

  async jobsFor(event: OutboxEvent): Promise<Job[]> {
    if ('train' in event || 'habits' in event) return [];
    if ('letter' in event)
      return [{ channel: event.letter.type, id: `letter-${event.id}`, data: { letter: event.letter } }];
    if ('bounce' in event) {
      const { type, value } = event.bounce;
      const kept = await this.outbox.keptForBounce<Job & { at: Time }>(`${type}:${value}`);
      const lost = kept.filter(({ at }) => at > this.store.clock() - DAY);
      return (await Promise.all(lost.map((job) => this.elsewhere(job)))).flat();
    }
    return this.store.transact(async (transaction) => {
      if ('money' in event) return this.#forWrite(transaction, event.money);
      if ('due' in event) return this.#forRepeats(transaction, event.due);
      if ('talk' in event) return this.#forTalk(transaction, event.talk);
      if ('digest' in event) {
        const { user, at } = event.digest;
        return this.#route(transaction, `digest-${at}-${user}`, { user, digest: at, tried: [] });
      }
      if ('given' in event)
        return this.#route(transaction, `given-${event.id}`, { user: event.given.user, given: event.given, tried: [] });
      const { reminder } = event;
      return this.#route(transaction, `reminder-${event.id}`, { user: reminder.user, reminder, tried: [] });
    });
  }

  /** Returns what takes a failed job's place: the same for its reader's next address, or the alerts for a room's reply. */
  async elsewhere({ channel, id, data }: Job): Promise<Job[]> {
    if ('letter' in data) {
      const { tellsOf } = data.letter;
      return tellsOf ? this.store.transact((transaction) => this.#forWrite(transaction, tellsOf)) : [];
    }
    const tried = [...data.tried, `${channel}:${data.address}`];
    return this.store.transact((transaction) => this.#route(transaction, id.replace(/-\d+$/, ''), { ...data, tried }));
  }

  async #forWrite(transaction: Transaction, write: MoneyWrite): Promise<Job[]> {
    const { directory } = transaction;
    const author = write.by === undefined ? undefined : await directory.currentUser(write.by);
    const jobs: Job[] = [];
    for (const [id, steps] of await recipientsOf(transaction, write)) {
      const user = await directory.currentUser(id);
      const subject = write.import ? [write.import.undone ? 'unimport' : 'import', write.import.id] : steps[0];
      const [name, money] = [`${subject?.join('-')}-${id}`, { ...write, steps }];
      if (user.preferences.digest) await changesFor(this.store, user.id).add({ id: `change-${name}`, item: money });
      if (user.id === author?.id || (await sawReply(transaction, user, write, this.policy.reachable))) continue;
      jobs.push(...(await this.#route(transaction, `alert-${name}`, { user: id, money, tried: [] })));
    }
    return jobs;
  }

  async #forTalk(transaction: Transaction, talk: Talk): Promise<Job[]> {
    const jobs: Job[] = [];
    for (const id of talk.to) {
      const user = await transaction.directory.currentUser(id);
      const [name, news] = [`talk-${talk.item}-${id}`, { talk: { ...talk, to: [id] } }];
      if (user.preferences.digest) await changesFor(this.store, user.id).add({ id: `change-${name}`, item: news });
      if (await sawReply(transaction, user, talk, this.policy.reachable)) continue;
      jobs.push(...(await this.#route(transaction, name, { user: id, ...news, tried: [] })));
    }
    return jobs;
  }

  async #forRepeats(transaction: Transaction, due: RepeatsDue): Promise<Job[]> {
    const { origin, after, through } = due;
    const flows = noticedBetween(await transaction.entries.lineage(origin), after, through).map(({ flow }) => flow);
    const jobs = [...(await watchersOf(transaction.directory, endsOf(flows)))].map((user) =>
      this.#route(transaction, `due-${origin}-${through}-${user}`, { user, due, tried: [] }),
    );
    return (await Promise.all(jobs)).flat();
  }

  /** The job for the first of the reader's addresses that has not been tried. None, if there is no such. */
  async #route(
    transaction: Transaction,
    name: string,
    data: Pick<Alert, 'user' | 'tried'> & (News | Pick<DigestOrder, 'digest'>),
  ): Promise<Job[]> {
    const user = await transaction.directory.currentUser(data.user);
    if (user.preferences.muted && !('digest' in data)) return [];
    const addresses = await addressesOf(transaction, this.policy, user);
    const next = addresses.find(({ type, value }) => !data.tried.includes(`${type}:${value}`));
    return next
      ? [{ channel: next.type, id: `${name}-${data.tried.length}`, data: { ...data, address: next.value } }]
      : [];
  }
}

/** In the terminal, alerts are what stands for the other people's screens. */
async function sawReply(
  { directory }: Transaction,
  user: User,
  { conversation = '' }: MoneyWrite | Talk,
  channels: readonly string[],
): Promise<boolean> {
  const [channel = ''] = conversation.split(':');
  const room =
    channel === 'terminal' || !channels.includes(channel) ? undefined : await directory.groupByRoom(conversation);
  if (!room) return false;
  // Someone who was added by their address is not in the chat, whatever else they use.
  const ids = [user.id, ...(user.formerIds ?? [])];
  const isInChat = (await directory.accountsHeldBy(user.id, room.id)).some(
    ({ creator, claim, isOutOfChat, successor }) => ids.includes(claim?.by ?? creator) && !isOutOfChat && !successor,
  );
  return isInChat && user.aliases.some(({ type }) => type === channel);
}

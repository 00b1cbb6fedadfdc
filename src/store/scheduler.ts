import { nextOccurrence } from '../ledger/daytime.ts';
import type { EntryNumber, UserId } from '../ledger/entry.ts';
import { nextNotice } from '../ledger/falling-due.ts';
import type { Lineage } from '../ledger/lineage.ts';
import { DAY, type Time } from '../ledger/time.ts';
import type { Connection } from './connection.ts';
import { keys } from './keys.ts';
import type { User } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

export type ScheduledTask = readonly ['digest', UserId] | readonly ['repeat', origin: EntryNumber];

/** A digest that has nothing to say is not sent, so the last one may be long ago. */
const LAST_DIGEST_SECONDS = 3650 * DAY;
const DUE_AT_ONCE = '100';

const memberOf = (appointment: ScheduledTask): string => appointment.join(':');

/**
 * When each digest, and each notice of a repeat, is next owed. An appointment is moved in the same commit as the change
 * or the outbox event that calls for it, so none is kept twice, and one that is missed stays until it is kept.
 */
export class Scheduler {
  readonly #draft: UnitOfWork;
  readonly #now: Time;

  constructor(draft: UnitOfWork, now: Time) {
    this.#draft = draft;
    this.#now = now;
  }

  timeOf(appointment: ScheduledTask): Promise<Time | undefined> {
    return this.#draft.score(keys.agenda, memberOf(appointment));
  }

  set(appointment: ScheduledTask, time: Time | undefined): void {
    this.#draft.changes.setScore(keys.agenda, memberOf(appointment), time);
  }

  /** A notice that is overdue keeps its place. */
  async expectRepeats(lineage: Lineage): Promise<void> {
    const next = nextNotice(lineage, this.#now);
    if (next === undefined) return;
    const appointment: ScheduledTask = ['repeat', lineage.origin.number];
    this.set(appointment, Math.min(next, (await this.timeOf(appointment)) ?? next));
  }

  /** Likewise for a digest. The first tells of what happens from now on. */
  async expectDigest({ id, preferences: { digest, zone } }: User): Promise<void> {
    const appointed = await this.timeOf(['digest', id]);
    if (digest && appointed === undefined) this.noteDigest(id);
    if (digest && appointed !== undefined && appointed <= this.#now) return;
    this.set(['digest', id], digest && nextOccurrence(digest, zone, this.#now));
  }

  /** The moment up to which the user's digests have told. */
  async lastDigest(user: UserId): Promise<Time | undefined> {
    const time = await this.#draft.note(keys.note('digested', String(user)));
    return time === undefined ? time : Number(time);
  }

  noteDigest(user: UserId, through: Time = this.#now): void {
    const note = { value: String(through), seconds: LAST_DIGEST_SECONDS };
    this.#draft.changes.notes.set(keys.note('digested', String(user)), note);
  }
}

/** The most overdue first. */
export async function tasksDue(redis: Connection, now: Time): Promise<ScheduledTask[]> {
  const members = await redis.send<string[]>([
    'ZRANGEBYSCORE',
    keys.agenda,
    '-inf',
    String(now),
    'LIMIT',
    '0',
    DUE_AT_ONCE,
  ]);
  return members.map(appointmentOf);
}

/** Returns what the clock said when an appointment was last kept, or 0. */
export const lastKept = async (redis: Connection): Promise<Time> =>
  Number(await redis.send(['GET', keys.note('clock', 'kept')]));

export const tasksAfter = async (redis: Connection, time: Time): Promise<ScheduledTask[]> =>
  (await redis.send<string[]>(['ZRANGEBYSCORE', keys.agenda, `(${time}`, '+inf'])).map(appointmentOf);

function appointmentOf(member: string): ScheduledTask {
  const [kind, id] = member.split(':');
  return [kind, Number(id)] as ScheduledTask;
}

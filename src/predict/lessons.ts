import type { JobsOptions } from 'bullmq';
import type { GroupId } from '../ledger/entry.ts';
import type { OutboxEvent } from '../store/outbox.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import { ENOUGH } from './habits/glossary.ts';

export const QUEUE = 'predict';

/** It waits in the queue as JSON, across upgrades. It says only what to look at, so one that waits stands for any later. */
export type Subject = { readonly study: string } | { readonly group: GroupId };

export interface LessonJob {
  readonly id: string;
  readonly data: Subject;
  readonly options: JobsOptions;
}

const ATTEMPTS = 10;
/** A group with more IOUs than this learns little from one more, and takes longer over it, so it waits for several. */
const EAGER_IOUS = 100;
const PATIENT_MS = 30_000;

function jobFor(event: string, data: Subject, delay = 0): LessonJob {
  const subject = 'study' in data ? `study-${data.study}` : `group-${data.group}`;
  const options: JobsOptions = {
    deduplication: { id: `${subject}-${delay}`, keepLastIfActive: true },
    delay,
    // A job with no priority goes first, and a group's is short.
    priority: 'study' in data ? 1 : 0,
    attempts: ATTEMPTS,
    backoff: { type: 'custom' },
    removeOnComplete: true,
    removeOnFail: true,
  };
  return { id: `${subject}-${event}`, data, options };
}

/** The training that these events call for. If it cannot be told which groups are to learn, each does with its next IOU. */
export async function lessonsFor(
  store: Store,
  events: readonly OutboxEvent[],
  onTrouble: (error: unknown) => void,
): Promise<LessonJob[]> {
  const last = events.at(-1)?.id;
  if (last === undefined) return [];
  const studies = new Set(events.flatMap((event) => ('train' in event ? event.train : [])));
  const jobs = [...studies].map((study) => jobFor(last, { study }));
  if (!events.some((event) => 'money' in event || 'habits' in event)) return jobs;
  const forGroups = store.transact(async (transaction) => {
    const each = [...(await groupsIn(transaction, events))].map(async (group) => {
      const delay = await delayFor(transaction, group);
      return delay === undefined ? [] : jobFor(last, { group }, delay);
    });
    return (await Promise.all(each)).flat();
  });
  return [...jobs, ...((await forGroups.catch(onTrouble)) ?? [])];
}

async function groupsIn({ entries, imports }: Transaction, events: readonly OutboxEvent[]): Promise<Set<GroupId>> {
  const writes = events.flatMap((event) => ('money' in event ? event.money : []));
  const lineages = await entries.lineages(writes.flatMap(({ steps }) => steps.map(([origin]) => origin)));
  const imported = await Promise.all(writes.flatMap((write) => (write.import ? imports.get(write.import.id) : [])));
  return new Set([
    ...events.flatMap((event) => ('habits' in event ? event.habits : [])),
    ...[...imported, ...lineages.flatMap(({ origin, edits }) => [origin, ...edits])].flatMap((each) =>
      'group' in each ? each.group : [],
    ),
  ]);
}

/** Nothing, if the group has nothing to learn and nothing to forget. */
async function delayFor(transaction: Transaction, group: GroupId): Promise<number | undefined> {
  const [{ noHints }, count, learnt] = await Promise.all([
    transaction.directory.group(group),
    transaction.countIn({ group }),
    transaction.studies.habitsVersion(group),
  ]);
  if (noHints || count < ENOUGH.tags) return learnt === undefined ? undefined : 0;
  return learnt !== undefined && count > EAGER_IOUS ? PATIENT_MS : 0;
}

import type { JobsOptions } from 'bullmq';
import type { EntryNumber, GroupId } from '../ledger/entry.ts';
import type { OutboxEvent } from '../store/outbox.ts';
import type { Transaction } from '../store/transaction.ts';
import { ENOUGH } from './habits/word-stats.ts';

export const QUEUE = 'predict';

// These wait in the queue as JSON, across upgrades. A field may be added as optional; none may be renamed.

/** What some groups may have to learn from. Which groups is worked out in a job, so that no alert waits for that. */
export interface Changed {
  readonly origins: readonly EntryNumber[];
  readonly imports: readonly number[];
  readonly groups: readonly GroupId[];
}

/** That of a study or a group says only what to look at, so one that waits stands for any later. */
export type Subject = { readonly study: string } | { readonly group: GroupId } | { readonly changed: Changed };

export interface LessonJob {
  readonly id: string;
  readonly data: Subject;
  readonly options: JobsOptions;
}

const OPTIONS: JobsOptions = { attempts: 10, backoff: { type: 'custom' }, removeOnComplete: true, removeOnFail: true };
/** A group with more IOUs than this learns little from one more, and takes longer over it, so it waits for several. */
const EAGER_IOUS = 100;
const PATIENT_MS = 30_000;

const onceFor = (subject: string, cause: string, data: Subject, options: JobsOptions): LessonJob => ({
  id: `${subject}-${cause}`,
  data,
  options: { ...OPTIONS, ...options, deduplication: { id: subject, keepLastIfActive: true } },
});

/** The jobs that these events of the outbox call for. */
export function lessonsFor(events: readonly OutboxEvent[]): LessonJob[] {
  const cause = events.at(-1)?.id ?? '';
  const studies = new Set(events.flatMap((event) => ('train' in event ? event.train : [])));
  const writes = events.flatMap((event) => ('money' in event ? event.money : []));
  const changed: Changed = {
    origins: writes.flatMap(({ steps }) => steps.map(([origin]) => origin)),
    imports: writes.flatMap((write) => write.import?.id ?? []),
    groups: events.flatMap((event) => ('habits' in event ? event.habits : [])),
  };
  return [
    // A job with no priority goes first, and a group's is short.
    ...[...studies].map((study) => onceFor(`study-${study}`, cause, { study }, { priority: 1 })),
    ...(writes.length + changed.groups.length > 0
      ? [{ id: `changed-${cause}`, data: { changed }, options: OPTIONS }]
      : []),
  ];
}

/** A job for each group that has something to learn from these changes, or to forget. */
export async function groupLessons(transaction: Transaction, cause: string, changed: Changed): Promise<LessonJob[]> {
  const lineages = await transaction.entries.lineages(changed.origins);
  const imports = await Promise.all(changed.imports.map((id) => transaction.imports.get(id)));
  const sources = [...imports, ...lineages.flatMap(({ origin, edits }) => [origin, ...edits])];
  const groups = new Set([...changed.groups, ...sources.flatMap((each) => ('group' in each ? each.group : []))]);
  const jobs = [...groups].map(async (group) => {
    const delay = await delayFor(transaction, group);
    return delay === undefined ? [] : onceFor(`group-${group}-${delay}`, cause, { group }, { delay });
  });
  return (await Promise.all(jobs)).flat();
}

async function delayFor(transaction: Transaction, group: GroupId): Promise<number | undefined> {
  const [{ noHints }, count, learnt] = await Promise.all([
    transaction.directory.group(group),
    transaction.countIn({ group }),
    transaction.studies.habitsVersion(group),
  ]);
  if (noHints || count < ENOUGH.tags) return learnt === undefined ? undefined : 0;
  return learnt !== undefined && count > EAGER_IOUS ? PATIENT_MS : 0;
}

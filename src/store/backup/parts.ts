// A backup holds these as JSON, exactly as they stand, and every later version must read them. None may be changed.

/** A message that waits in a channel's queue. */
export type QueuedJob = readonly [kind: 'job', channel: string, id: string, data: unknown];

export type StudyPart =
  readonly [kind: 'study', fields: Readonly<Record<string, string>>] | readonly [kind: 'enrolment', json: string];

export type Part =
  | StudyPart
  | readonly [kind: 'appointment', name: string, time: string]
  | readonly [kind: 'event', id: string, field: string, json: string]
  | QueuedJob
  | readonly [kind: 'change', backlog: string, item: string, rank: string]
  /** One that is kept for ever has no time left to give. */
  | readonly [kind: 'note', name: string, value: string, millisecondsLeft: number | null]
  | readonly [kind: 'counter', name: string, last: string]
  /** It comes before the commit that made it. */
  | readonly [kind: 'entry', number: string, json: string]
  /** One that was made while the outbox and queues were being read may have slipped past, and is announced again. */
  | readonly [kind: 'commit', id: string, json: string, announceAgain: boolean];

/** Something that the operator must mend before a backup can be made or restored. */
export class BackupError extends Error {}

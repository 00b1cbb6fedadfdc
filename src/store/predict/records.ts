import type { UserId } from '../../ledger/entry.ts';
import type { Time } from '../../ledger/time.ts';

// These are stored as JSON, exactly as they stand. A field may be added as optional; none may be renamed.
// Each list is in the order in which Protocol Buffers numbers it.

export const STUDY_TYPES = ['class', 'rank', 'number', 'chance'] as const;
export const STUDY_STATUSES = ['running', 'paused', 'stopped'] as const;
export const VISIBILITIES = ['private', 'public'] as const;
export const PRIVILEGES = [
  'get_study',
  'delete_study',
  'get_roster',
  'post_roster',
  'get_role',
  'put_role',
  'delete_role',
  'get_panel',
  'get_control',
  'put_control',
  'post_table',
  'get_model',
  'post_model',
] as const;

export type StudyType = (typeof STUDY_TYPES)[number];
export type Privilege = (typeof PRIVILEGES)[number];

/** What a user goes by in the prediction service. */
export interface Enrolment {
  readonly identifier: string;
  readonly user: UserId;
  /** Sealed under the server's secret. */
  readonly key: string;
}

export interface StudySettings {
  readonly name: string;
  readonly type: StudyType;
  readonly status: (typeof STUDY_STATUSES)[number];
  readonly visibility: (typeof VISIBILITIES)[number];
}

/** The blocks that make up a table are numbered from `first`, and before `end`. */
export interface Extent {
  readonly first: number;
  readonly end: number;
  /** How many specimens, predictors and cells they hold. */
  readonly size: number;
}

export interface Study extends StudySettings {
  readonly id: string;
  /** An identifier. A group's own studies have none, and no roles. */
  readonly owner?: string;
  /** The privileges that are true, by identifier. */
  readonly roles: Readonly<Record<string, readonly Privilege[]>>;
  readonly createdAt: Time;
  /** Of all the blocks that were ever accepted. */
  readonly blockCount: number;
  readonly cellCount: number;
  readonly latestBlockAt?: Time;
  readonly table: Extent;
  /** The `end` of the table that its model was trained on. */
  readonly trained?: number;
}

export interface Prospects {
  readonly count: number;
  readonly latestAt?: Time;
}

import { timeOn } from './daytime.ts';
import { dueRange, type Flow, flowsOf } from './flow.ts';
import { isIou, type Lineage, standingOf } from './lineage.ts';
import { dueAt, repeats } from './schedule.ts';
import { DAY, inZone, type Time, toTime } from './time.ts';

// When people are told that a repeat has fallen due. No money depends on this.

/** A flow's repeats from one time through another. */
export interface Stretch {
  readonly flow: Flow;
  readonly from: Time;
  readonly through: Time;
}

const MORNING = 9 * 60;

/** A repeat that was given a date and no time falls at midnight, when nobody wants to hear of it. */
function noticeTime({ schedule }: Flow, index: number): Time {
  const due = inZone(dueAt(schedule, index), schedule.zone);
  return due.equals(due.startOfDay()) ? timeOn(due.toPlainDate(), MORNING, schedule.zone) : toTime(due);
}

/** The repeats that were still to come when they were recorded. A merge's only mirror those of the IOUs that it moved. */
function announced(lineage: Lineage): Flow[] {
  if (lineage.origin.batch !== undefined) return [];
  const { versions, repudiations } = standingOf(lineage);
  return versions
    .filter(isIou)
    .filter(({ state, entry }) => state === 'live' && repeats(entry.terms.schedule))
    .flatMap((version) => {
      const from = Math.max(version.entry.at + 1, version.window.from ?? -Infinity);
      return flowsOf({ ...version, window: { ...version.window, from } }, repudiations);
    })
    .filter(({ from, to }) => from !== to);
}

/** The indexes, from `first` and before `end`, of the repeats whose notices come after a time. */
function noticedAfter(flow: Flow, after: Time): { first: number; end: number } {
  let { first, end } = dueRange(flow, after - DAY, Infinity);
  while (first < end && noticeTime(flow, first) <= after) first++;
  return { first, end };
}

export function nextNotice(lineage: Lineage, after: Time): Time | undefined {
  // The flows of one entry fall due together, until a repudiation cuts some short.
  const unlike = new Map(announced(lineage).map((flow) => [`${flow.entry} ${flow.window.before}`, flow]));
  const times = [...unlike.values()].flatMap((flow) => {
    const { first, end } = noticedAfter(flow, after);
    return first < end ? noticeTime(flow, first) : [];
  });
  return times.length > 0 ? Math.min(...times) : undefined;
}

/** What the notices after one time, and up to another, tell of. */
export function noticedBetween(lineage: Lineage, after: Time, through: Time): Stretch[] {
  return announced(lineage).flatMap((flow) =>
    stretchOf(flow, { first: noticedAfter(flow, after).first, end: noticedAfter(flow, through).first }),
  );
}

/** The repeats that fall due between two times, both included. */
export function repeatsBetween(lineage: Lineage, from: Time, through: Time): Stretch[] {
  return announced(lineage).flatMap((flow) => stretchOf(flow, dueRange(flow, from, through)));
}

const stretchOf = (flow: Flow, { first, end }: { first: number; end: number }): Stretch[] =>
  first < end ? [{ flow, from: dueAt(flow.schedule, first), through: dueAt(flow.schedule, end - 1) }] : [];

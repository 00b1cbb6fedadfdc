import type { Amendment, Entry, EntryNumber, Iou, Repudiation, Window } from './entry.ts';
import type { Time } from './time.ts';

/**
 * An entry and all that became of it. Recording the origin is step 0, and each amendment is one more step.
 * Where it stands today is worked out from these alone.
 */
export interface Lineage {
  readonly origin: Entry;
  readonly edits: readonly Iou[];
  readonly amendments: readonly Amendment[];
}

export interface Version<E extends Entry = Entry> {
  readonly entry: E;
  state: 'live' | 'replaced' | 'void';
  /** An edit from some date on leaves the old version live, with a window that ends there. */
  window: Window;
  replacedBy?: EntryNumber;
}

export interface Standing {
  readonly versions: readonly Version[];
  readonly repudiations: readonly Repudiation[];
}

export const begin = (origin: Entry): Lineage => ({ origin, edits: [], amendments: [] });

export const amend = (lineage: Lineage, amendment: Amendment, edit?: Iou): Lineage => ({
  origin: lineage.origin,
  edits: edit ? [...lineage.edits, edit] : lineage.edits,
  amendments: [...lineage.amendments, amendment],
});

/** The lineage as it was once `step` had been taken. */
export function upToStep(lineage: Lineage, step: number): Lineage {
  const amendments = lineage.amendments.slice(0, step);
  const edits = lineage.edits.slice(0, amendments.filter(({ kind }) => kind === 'edit').length);
  return { origin: lineage.origin, edits, amendments };
}

export const undoneSteps = ({ amendments }: Lineage): Set<number> =>
  new Set(amendments.flatMap((amendment) => (amendment.kind === 'undo' ? [amendment.step] : [])));

export const endingBefore = (window: Window, time: Time): Window => ({
  ...window,
  before: Math.min(time, window.before ?? time),
});

export function standingOf(lineage: Lineage): Standing {
  const undone = undoneSteps(lineage);
  const versions: Version[] = [lineage.origin, ...lineage.edits].map((entry) => ({
    entry,
    state: 'void',
    window: (entry.kind === 'iou' && entry.window) || {},
  }));
  const version = (number: EntryNumber | undefined): Version => versionIn({ versions }, number);
  let repudiations: Repudiation[] = [];

  if (!undone.has(0)) version(lineage.origin.number).state = 'live';
  for (const [index, amendment] of lineage.amendments.entries()) {
    if (undone.has(index + 1)) continue;
    if (amendment.kind === 'edit') {
      const edit = version(amendment.entry) as Version<Iou>;
      replace(version(edit.entry.replaces), edit);
    } else if (amendment.kind === 'void') {
      version(amendment.entry).state = 'void';
    } else if (amendment.kind === 'repudiate') {
      repudiations.push(amendment);
    } else if (amendment.kind === 'accept') {
      repudiations = repudiations.filter(({ by }) => by !== amendment.by);
    }
  }
  return { versions, repudiations };
}

/** The edit takes over the old version's window, or the end of it, so that no repeat is ever counted by both. */
function replace(old: Version, edit: Version<Iou>): void {
  const { effective, number } = edit.entry;
  edit.state = 'live';
  edit.window = old.window;
  old.replacedBy = number;
  if (effective === undefined || effective <= (old.window.from ?? -Infinity)) {
    old.state = 'replaced';
  } else {
    edit.window = { ...old.window, from: effective };
    old.window = endingBefore(old.window, effective);
  }
}

export function versionIn({ versions }: Pick<Standing, 'versions'>, number: EntryNumber | undefined): Version {
  const version = versions.find(({ entry }) => entry.number === number);
  if (!version) throw new Error(`Entry ${number} is not in its lineage`);
  return version;
}

export const isIou = (version: Version): version is Version<Iou> => version.entry.kind === 'iou';

/** The entry that a step was about. */
export function entryOfStep(lineage: Lineage, step: number): EntryNumber {
  const amendment = lineage.amendments[step - 1];
  if (!amendment) return lineage.origin.number;
  return amendment.kind === 'undo' ? entryOfStep(lineage, amendment.step) : amendment.entry;
}

/** The entry with this number if it still counts, or else the latest that does. */
export function liveInPlaceOf(lineage: Lineage, number: EntryNumber): Entry {
  const live = standingOf(lineage).versions.filter(({ state }) => state === 'live');
  return (live.find(({ entry }) => entry.number === number) ?? live.at(-1))?.entry ?? lineage.origin;
}

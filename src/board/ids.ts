import type { GroupId } from '../ledger/entry.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { ItemId } from '../store/board/records.ts';

export interface IdParts {
  /** Empty for the numbers that people type, `c` for a comment or category, and `g` for a group. */
  readonly series: '' | 'c' | 'g';
  readonly number: number;
  /** On a repudiation's reason: its step in the lineage of the IOU with that number. */
  readonly step?: number;
}

const ID = /^(?:[cg][1-9]\d{0,9}|[1-9]\d{0,9}(?:r[1-9]\d{0,3})?)$/;

export const isItemId = (text: string): boolean => ID.test(text);

export function parseItemId(text: string): ItemId {
  const id = text.trim().toLowerCase().replace(/^#/, '');
  if (!isItemId(id)) throw new Refusal('malformed', `${quote(text)} is not an item's id, such as 41 or c12.`);
  return id;
}

export function partsOf(id: ItemId): IdParts {
  const [, series, number, step] = /^([cg]?)(\d+)(?:r(\d+))?$/.exec(id) ?? [];
  return { series: series as IdParts['series'], number: Number(number), step: step ? Number(step) : undefined };
}

export const idOf = ({ series, number, step }: IdParts): ItemId => `${series}${number}${step ? `r${step}` : ''}`;

export const groupItemId = (group: GroupId): ItemId => `g${group}`;

import { sameSecret, type Vault } from '../../commands/vault.ts';
import type { UserId } from '../../ledger/entry.ts';
import type { ItemId } from '../../store/board/records.ts';
import { idOf, partsOf } from '../ids.ts';

// A MixID is a version 8 UUID. Of its 30 free digits, 14 say what it names, and 16 are this hub's signature of those:
// so no two hubs have the same ones, and none has to be stored.

const SERIES = ['', 'c', 'g', 'user', 'hub'] as const;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, '0');

function uuidOf(vault: Vault, series: (typeof SERIES)[number], number: number, step = 0): string {
  const named = hex(SERIES.indexOf(series), 1) + hex(number, 9) + hex(step, 4);
  const signature = Buffer.from(vault.sign(`MixID ${named}`), 'base64url').toString('hex', 0, 8);
  return (named + signature).replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-8$3-8$4-');
}

export function mixIdOf(vault: Vault, id: ItemId): string {
  const { series, number, step } = partsOf(id);
  return uuidOf(vault, series, number, step);
}

export const userMixId = (vault: Vault, user: UserId): string => uuidOf(vault, 'user', user);
export const hubMixId = (vault: Vault): string => uuidOf(vault, 'hub', 0);

export const isUuid = (text: string): boolean => UUID.test(text);

/** Nothing, if the UUID is not that of an item of this hub's. */
export function itemIdIn(vault: Vault, uuid: string): ItemId | undefined {
  const digits = uuid.replace(/^(.{8})-(.{4})-.(..).*/, '$1$2$3');
  const read = (start: number, end: number): number => Number.parseInt(digits.slice(start, end), 16);
  const series = SERIES[read(0, 1)];
  if (series === undefined || series === 'user' || series === 'hub') return undefined;
  const id = idOf({ series, number: read(1, 10), step: read(10, 14) });
  return sameSecret(uuid.toLowerCase(), mixIdOf(vault, id)) ? id : undefined;
}

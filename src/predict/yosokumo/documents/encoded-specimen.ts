import querystring from 'node:querystring';
import type { Cell, Specimen } from '../../block.ts';
import { readValue, writeValue } from '../../value.ts';
import { invalid, quoteStart } from './conform.ts';
import { countIn, keyIn } from './numbers.ts';

const PAIR = /^([1-9]\d*)=(.*)$/s;
const KEY_PAIR = /^K=(0|[1-9]\d*)?$/;

/** A query that is not empty. It reads the same however much of it is escaped. */
export function decodeSpecimen(query: string): Specimen {
  // A specimen has no spaces, so one is a plus sign that something on the way took for a form's.
  const pairs = querystring.unescape(query).replaceAll(' ', '+').split('&');
  const keyPair = KEY_PAIR.exec(pairs[0] as string);
  return { key: keyIn(keyPair?.[1], 'K'), cells: pairs.slice(keyPair ? 1 : 0).map(cellIn) };
}

function cellIn(pair: string): Cell {
  const [, name, written] = PAIR.exec(pair) ?? [];
  const place = `The pair ${quoteStart(pair)}`;
  if (written === undefined)
    throw invalid(place, 'must be NAME=VALUE with a number for its name, or K=KEY at the start');
  const value = readValue(written);
  if (!value)
    throw invalid(place, 'must have a value within 64 bits and in one of the forms 2, +3, -4.0, +5E-1 and $6');
  return [String(countIn(name, 'A name')), value];
}

export const encodeSpecimen = ({ key, cells }: Specimen): string =>
  [...(key === undefined ? [] : [`K=${key}`]), ...cells.map(([name, value]) => `${name}=${writeValue(value)}`)].join(
    '&',
  );

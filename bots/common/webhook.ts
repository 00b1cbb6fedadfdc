import { timingSafeEqual } from 'node:crypto';
import { camelcaseKeysDeep } from 'messaging-api-common';
import { type HookRequest, Undecodable } from '../../src/gateway/channel.ts';

export function sameText(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** JSON with its names in camel case, as bottender's connectors take it. */
export function payloadOf<Payload>(json: Buffer | string): Payload {
  try {
    return camelcaseKeysDeep(JSON.parse(String(json))) as Payload;
  } catch {
    throw new Undecodable('A webhook was not JSON');
  }
}

export const queryOf = ({ target }: HookRequest): URLSearchParams => new URLSearchParams(target.split('?')[1]);

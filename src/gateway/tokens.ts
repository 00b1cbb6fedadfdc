import { sameSecret, type Vault } from '../commands/vault.ts';
import { peopleIn } from '../language/draft/patch.ts';
import type { Intent, Understanding } from '../language/intent.ts';
import { intentsIn } from '../language/intent-traits.ts';
import { DAY, type Time } from '../ledger/time.ts';

/** All that a token authorises. */
export interface Scope {
  readonly kind: 'iou' | 'question' | 'held' | 'stop' | 'nothing';
  readonly ids: readonly string[];
}

const LIFETIME: Time = 30 * DAY;
/** An unsubscribe link has to work for as long as anyone keeps the mail. */
const STOP_LIFETIME: Time = 3650 * DAY;
const MAX_IDS = 10;

/** Made of characters that can stand in a Message-ID or a URL. */
export function issueToken(vault: Vault, address: string, { kind, ids }: Scope, now: Time): string {
  const claim = [kind, ids.slice(0, MAX_IDS).join('~'), now + (kind === 'stop' ? STOP_LIFETIME : LIFETIME)].join('.');
  return `${claim}.${vault.sign(`${address} ${claim}`)}`;
}

/** The scope of the first of these that was made for this address and has not expired. */
export function scopeOf(
  vault: Vault,
  address: string,
  tokens: readonly string[] | undefined,
  now: Time,
): Scope | undefined {
  for (const token of tokens ?? []) {
    const [kind, ids = '', expires, signature = ''] = token.split('.');
    if (Number(expires) > now && sameSecret(signature, vault.sign(`${address} ${kind}.${ids}.${expires}`))) {
      return { kind: kind as Scope['kind'], ids: ids.split('~') };
    }
  }
  return undefined;
}

export const NOTHING: Scope = { kind: 'nothing', ids: ['0'] };

const WITHIN_AN_IOU: readonly Intent['kind'][] = [
  'repudiate',
  'revert',
  'accept',
  'show',
  'void',
  'stopRepeating',
  'comment',
  'thread',
  'tag',
  'untag',
];

/** Whether a token for these IOUs covers every reading of a message. */
export function keepsTo(understood: Understanding, ious: readonly number[]): boolean {
  const intents = understood.kind === 'lines' && !understood.readOn ? intentsIn(...understood.choices) : [];
  // A patch that names people could bring others into the IOU.
  const numberIn = (intent: Intent): number | undefined =>
    intent.kind === 'patch'
      ? intent.target === 'recorded' && peopleIn(intent.patch).length === 0
        ? intent.pointer.number
        : undefined
      : WITHIN_AN_IOU.includes(intent.kind) && 'iou' in intent
        ? intent.iou
        : undefined;
  return intents.length > 0 && intents.every((intent) => ious.includes(numberIn(intent) ?? 0));
}

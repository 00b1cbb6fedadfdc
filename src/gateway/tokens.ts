import { sameSecret, type Vault } from '../commands/vault.ts';
import type { Intent, Understanding } from '../language/intent.ts';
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
  'accept',
  'show',
  'void',
  'change',
  'stopRepeating',
  'comment',
  'thread',
  'tag',
  'untag',
];

/** Whether a token for these IOUs covers every reading of a message. */
export function keepsTo(understood: Understanding, ious: readonly number[]): boolean {
  const choices = understood.kind === 'lines' ? understood.choices : [];
  const intents = choices.flatMap(({ options }) => options.flatMap((option) => option.intents));
  return (
    intents.length > 0 &&
    intents.every(
      (intent) =>
        WITHIN_AN_IOU.includes(intent.kind) &&
        'iou' in intent &&
        ious.includes(intent.iou ?? 0) &&
        !('revision' in intent && intent.revision.whole),
    )
  );
}

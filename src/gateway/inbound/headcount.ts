import { setTimeout as sleep } from 'node:timers/promises';
import { DAY } from '../../ledger/time.ts';
import { t } from '../../text/message.ts';
import type { Channel, Incoming } from '../channel.ts';
import type { Turn } from '../turn.ts';

// The bot knows only those in a chat who have spoken to it or entered since it did. The provider can count the rest.

const TIMEOUT_MS = 1000;
const TOLD_SECONDS = 90 * DAY;

/** Returns how many are in the room of a message that may hold an amount. A provider that fails or is slow gives none. */
export async function countRoom({ countMembers }: Channel, { room, text }: Incoming): Promise<number | undefined> {
  if (!room || !countMembers || !/\d/.test(text)) return undefined;
  return Promise.race([countMembers(room.id).catch(() => undefined), sleep(TIMEOUT_MS, undefined, { ref: false })]);
}

/** Returns a warning if what was just split among everyone left out some of the chat. It is given once for each size. */
export async function warnOfMissing(turn: Turn, size: number | undefined): Promise<string | undefined> {
  const { context, room, written } = turn;
  const sharers = turn.parseContext.groups[0]?.members.filter(({ sharing }) => sharing).length ?? 0;
  const isSplit = written.some((entry) => entry.kind === 'iou' && entry.terms.debtors.length >= Math.max(2, sharers));
  if (!room || size === undefined || !(size > sharers) || !isSplit) return undefined;
  if ((await context.transaction.note('headcount', String(room.id))) === String(size)) return undefined;
  context.transaction.setNote('headcount', String(room.id), { value: String(size), seconds: TOLD_SECONDS });
  turn.buttons.push({ label: t('button.join'), says: 'join' });
  return t('reply.missing', { size, sharers });
}

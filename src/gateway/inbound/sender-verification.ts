import type { Policy } from '../../commands/context.ts';
import { enqueueMessage } from '../../commands/enqueue-message.ts';
import { NO_CONVERSATION, type ParseContext } from '../../language/context.ts';
import { understand } from '../../language/understand.ts';
import { quote } from '../../ledger/refusal.ts';
import { DAY } from '../../ledger/time.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Incoming, Outgoing } from '../channel.ts';
import { issueToken, keepsTo, NOTHING, type Scope, scopeOf } from '../tokens.ts';

/** A message that may be acted on, and the IOUs that it is known to answer. */
export interface Admitted {
  readonly message: Incoming;
  readonly about?: readonly number[];
}

const HELD_SECONDS = 3 * DAY;
/** Whoever forges mail must not be able to make us flood the address that they forge. */
const CONFIRMATIONS = { name: 'confirmations', most: 10, seconds: DAY };

/** Answers and IOU numbers read the same whoever is in the group. */
const emptyContext = (now: number): ParseContext => ({
  groups: [{ name: '', personal: true, currency: 'usd', zone: 'UTC', members: [] }],
  chosen: false,
  currencies: [],
  conversation: NO_CONVERSATION,
  now,
});

/** Lets a message through if its channel or a token of ours vouches for it, and otherwise holds it and asks. */
export async function verifySender(
  transaction: Transaction,
  policy: Policy,
  channel: string,
  message: Incoming,
): Promise<Admitted | undefined> {
  const { vault } = policy;
  const { now } = transaction;
  const scope = scopeOf(vault, message.sender, message.tokens, now) ?? NOTHING;
  const understood = understand(message.text, emptyContext(now));
  const answer = understood.kind === 'answer' ? understood.answer : undefined;
  const tell = (text: string, about: Scope): void => {
    const outgoing: Outgoing = {
      kind: 'reply',
      subject: 'Was this you?',
      text,
      thread: message.thread,
      token: issueToken(vault, message.sender, about, now),
    };
    enqueueMessage(transaction, vault, { type: channel, address: message.sender, asked: about === NOTHING }, outgoing);
  };

  if (scope.kind === 'held' && answer !== undefined) {
    const id = scope.ids[0] as string;
    const held = await transaction.note('held', id);
    // It stays until it expires, in case this process dies first. Its own id keeps it from being recorded twice.
    if (held !== undefined && (answer === 1 || answer === 'yes' || answer === 'ok'))
      return { message: { ...JSON.parse(vault.open(held)), unvouched: false } };
    transaction.setNote('held', id, undefined);
    tell(
      held === undefined ? 'That message is no longer held. Send it again.' : 'OK, it will not be acted on.',
      NOTHING,
    );
    return undefined;
  }
  if (scope.kind === 'question' && answer !== undefined) return { message: { ...message, question: scope.ids[0] } };

  const about = scope.kind === 'iou' ? scope.ids.map(Number) : undefined;
  if (!message.unvouched || (about && (answer === 'no' || keepsTo(understood, about)))) return { message, about };

  // With the text in it, a token confirms only the words that were shown.
  const id = vault.sign(`${message.sender} ${message.id} ${message.text}`);
  const isNew = (await transaction.note('held', id)) === undefined;
  if (isNew && (await transaction.tally.take(CONFIRMATIONS, vault.sign(message.sender)))) {
    const text = [...message.text].slice(0, 2001).join('');
    transaction.setNote('held', id, { value: vault.seal(JSON.stringify({ ...message, text })), seconds: HELD_SECONDS });
    const quoted = text.split('\n').map((line) => `> ${line}`);
    tell(
      [
        'This came in your name, but nothing proves that it was from you:',
        '',
        ...quoted,
        ...(message.file ? [`> (with the file ${quote(message.file.name)})`] : []),
        '',
        'Reply 1 if it was. Otherwise do nothing.',
      ].join('\n'),
      { kind: 'held', ids: [id] },
    );
  }
  return undefined;
}

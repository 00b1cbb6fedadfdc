import { parseAlias } from '../commands/aliases.ts';
import type { Command } from '../commands/command.ts';
import type { Context, Policy } from '../commands/context.ts';
import type { Dispatcher } from '../commands/dispatcher.ts';
import { enqueueMessage } from '../commands/enqueue-message.ts';
import type { Result } from '../commands/wire.ts';
import { KEYWORDS } from '../language/english/syntax/parser.ts';
import { isGivenName } from '../language/english/words/names.ts';
import { isThing } from '../language/english/words/things.ts';
import { isReserved } from '../language/english/words/vocabulary.ts';
import { fold, wordSet } from '../language/english/words/word-set.ts';
import { StoreUnavailable } from '../store/connection.ts';
import type { Store } from '../store/store.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Channel, ChannelEvent, Inbox, Incoming, Outgoing } from './channel.ts';
import { countRoom } from './inbound/headcount.ts';
import { type Admitted, verifySender } from './inbound/sender-verification.ts';
import { handleMessage, type MessageResult, say } from './say.ts';
import { issueToken, NOTHING, scopeOf } from './tokens.ts';

export interface GatewayOptions {
  readonly dispatcher: Dispatcher;
  readonly store: Store;
  readonly policy: Policy;
  readonly onTrouble: (trouble: unknown) => void;
}

/** A sender who is turned away is told so, but not each time: every SMS costs the operator. */
const REFUSALS_TOLD = { name: 'refusals-told', most: 1, seconds: 60 };

/** Where every channel hands in what it hears. */
export class Gateway {
  readonly #options: GatewayOptions;

  constructor(options: GatewayOptions) {
    this.#options = options;
  }

  /** For a channel that shows the reply itself, there and then. */
  converse(channel: string, message: Incoming): Promise<Result> {
    return this.#run({ name: channel }, { message }, async () => {});
  }

  /** For a channel whose replies go by its queue. They are committed with the message, so neither is without the other. */
  inboxOf(channel: Channel): Inbox {
    const { store, onTrouble } = this.#options;
    return {
      take: (event) =>
        event.kind === 'message'
          ? this.#receive(channel, event)
          : store.transact((transaction) => this.#note(transaction, channel.name, event)),
      isTransient: (error) => error instanceof StoreUnavailable,
      report: onTrouble,
    };
  }

  async #receive(channel: Channel, received: Incoming): Promise<void> {
    const { store, policy } = this.#options;
    const needsScreening = received.unvouched || (received.tokens ?? []).length > 0;
    const admitted = needsScreening
      ? await store.transact((transaction) => verifySender(transaction, policy, channel.name, received))
      : { message: received };
    if (!admitted) return;
    const { sender, room } = admitted.message;
    const { thread } = received;
    const to = { type: channel.name, address: room?.id ?? sender, asked: true };
    const roomSize = await countRoom(channel, admitted.message);

    const { status, message } = await this.#run(
      channel,
      { ...admitted, roomSize },
      async ({ transaction, directory, now }, said) => {
        if (!room && channel.window)
          transaction.setNote('heard', `${channel.name}:${sender}`, { value: String(now), seconds: channel.window });
        if (!room && (await directory.hindrance(channel.name, sender)) === 'unreachable')
          await transaction.record({ address: { type: channel.name, value: sender } });
        if (said.message === '') return;
        const token = issueToken(policy.vault, to.address, said.scope ?? NOTHING, now);
        const { steps, author } = transaction;
        const tellsOf = room && steps.length > 0 ? { by: author.by, steps } : undefined;
        enqueueMessage<Outgoing>(
          transaction,
          policy.vault,
          { ...to, tellsOf },
          {
            kind: 'reply',
            subject: 'Your message',
            text: said.message,
            buttons: said.buttons,
            thread,
            token,
          },
        );
      },
    );
    if (status === 503) throw new StoreUnavailable(message);
    if (status === 500) throw new Error('A message could not be handled');
    // A 402 is the same id with other text, which only a redelivery gone wrong can be.
    if (status === 200 || status === 402) return;
    await store.transact(async (transaction) => {
      if (!(await transaction.tally.take(REFUSALS_TOLD, `${channel.name}:${sender}`))) return;
      enqueueMessage<Outgoing>(transaction, policy.vault, to, {
        kind: 'reply',
        subject: 'Your message',
        text: message,
        thread,
      });
    });
  }

  #run(
    { name: channel, hasButtons }: Pick<Channel, 'name' | 'hasButtons'>,
    { message, about, roomSize }: Admitted & { roomSize?: number },
    reply: (context: Context, said: MessageResult) => Promise<void>,
  ): Promise<Result> {
    const command: Command = {
      ...say,
      async run(context) {
        const said = await handleMessage(context, message, { about, hasButtons, roomSize });
        await reply(context, said);
        return said;
      },
    };
    const { id, edit, text, sender } = message;
    const idem = id === undefined ? undefined : this.#options.policy.vault.sign(`${channel} ${id} ${edit?.id}`);
    return this.#options.dispatcher.call({ ...parseAlias(`${channel}:${sender}`), app: channel }, command, {
      text,
      ...(idem && { idem }),
    });
  }

  async #note(transaction: Transaction, type: string, event: Exclude<ChannelEvent, Incoming>): Promise<void> {
    const { directory, now } = transaction;
    if (event.kind === 'moved') {
      const [group, taken] = await Promise.all([
        directory.groupByRoom(`${type}:${event.room}`),
        directory.groupByRoom(`${type}:${event.to}`),
      ]);
      // If someone has spoken under the new id already, that group keeps its IOUs and gives up the room.
      if (group && taken) await transaction.record({ group: { ...taken, room: undefined } });
      if (group) await transaction.record({ group: { ...group, room: `${type}:${event.to}` } });
      return;
    }
    const { kind, address: value } = event;
    if ('tokens' in event && event.tokens && !scopeOf(this.#options.policy.vault, value, event.tokens, now)) return;
    if (kind === 'lost' || kind === 'unreachable') transaction.post({ bounce: { type, value } });
    if (kind === 'lost') return;
    const was = await directory.hindrance(type, value);
    const hindrance = kind === 'start' ? undefined : kind === 'stop' ? 'stopped' : (was ?? 'unreachable');
    if (hindrance !== was) await transaction.record({ address: { type, value, hindrance } });
  }
}

/** Words of the grammar that people are called, though the dictionary does not know it. */
const ALSO_NAMES = wordSet('tag ever');

/** Whether the word before a colon could be who is speaking, and is not the start of what they say: "Dinner: 60". */
export const couldBeSpeaker = (word: string): boolean =>
  isGivenName(fold(word)) ||
  ALSO_NAMES.has(fold(word)) ||
  !(isReserved(fold(word)) || isThing(fold(word)) || KEYWORDS.has(fold(word)));

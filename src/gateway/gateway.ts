import type { Dispatcher } from '../commands/dispatcher.ts';
import { KEYWORDS } from '../language/syntax/parser.ts';
import { isGivenName } from '../language/words/dictionary.ts';
import { isThing } from '../language/words/things.ts';
import { isReserved } from '../language/words/vocabulary.ts';
import { fold } from '../language/words/word-set.ts';
import type { Incoming } from './channel.ts';

export interface Reply {
  readonly text: string;
  /** False when the ledger could not be reached, and the provider should deliver the message again. */
  readonly handled: boolean;
}

/** Where every channel hands in its messages: one in, one reply out. */
export class Gateway {
  readonly #dispatcher: Dispatcher;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
  }

  async receive(channel: string, { sender, text, id, name, room }: Incoming): Promise<Reply> {
    const given = { text, name, room: room?.id, title: room?.title, idem: id && `${channel}:${id}` };
    const args = Object.fromEntries(
      Object.entries(given).filter((entry): entry is [string, string] => entry[1] !== undefined),
    );
    const { status, message } = await this.#dispatcher.call(
      { type: channel, value: sender, app: channel },
      'say',
      args,
    );
    return { text: message, handled: status < 500 };
  }
}

/** Whether the word before a colon could be who is speaking, and is not the start of what they say: "Dinner: 60". */
export const couldBeSpeaker = (word: string): boolean =>
  isGivenName(fold(word)) || !(isReserved(fold(word)) || isThing(fold(word)) || KEYWORDS.has(fold(word)));
